"""A ball cut by a polyhedral set."""

from functools import partial
from typing import Any

import numpy as np
import scipy

from .._support.vectors import EPS, ROUNDING
from ..core.vectors import Map, Vector, norm
from .base import ConvexSet
from .description import Linear
from .simple import Ball

# t grows by this factor until it brackets the root. So P is never given a point far beyond what is needed, which would
# cost it digits.
BRACKET_GROWTH = 16
# A distance counts as the radius if its relative error is at most this, which is the rounding of a norm.
RADIUS_TOLERANCE = 2 * EPS
# Brent's method runs to the least relative tolerance that SciPy allows, with next to no absolute one. It needs about
# ten iterations, and the limit is only a guard.
BRENT_OPTIONS = {"rtol": 4 * EPS, "xtol": 1e-300, "maxiter": 200}


class CutBall(ConvexSet):
    """The intersection of a ball around c with a set whose projection is P.

    If μ is the ball's multiplier, the projection of x is P(c + t(x − c)) with t = 1/(1 + μ). Its distance from c
    grows with t, and the square of that distance is piecewise linear in t², so Brent's method soon finds t.
    """

    def __init__(self, ball: Ball, cut: ConvexSet, size: int) -> None:
        self._center = np.full(size, ball._center)
        self._radius = ball._radius
        self._cut = cut
        self._size = size
        self._nearest = cut._projector()(self._center)  # P(c)
        self._gap = norm(self._nearest - self._center)
        if self._gap > self._radius + ROUNDING * (self._radius + norm(self._center)):
            raise ValueError(
                f"the set is empty: the ball has radius {self._radius:g}, "
                f"and the other sets lie {self._gap:g} from its center"
            )

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored pickle may hold a Polyhedron in place of its flat set."""
        vars(self).update(state, _cut=state["_cut"]._flat((state["_size"],), "x"))

    def _describe(self, n: int) -> Linear:
        return self._cut._describe(n)

    def _project(self, x: Vector) -> Vector:
        return self._project_with(self._cut._project, x)

    def _projector(self) -> Map:
        return partial(self._project_with, self._cut._projector())

    def _project_with(self, P: Map, x: Vector) -> Vector:
        center, radius = self._center, self._radius
        offset = x - center
        length = norm(offset)
        if not length < np.inf:
            return np.full(x.size, np.nan)
        if self._gap >= radius or length == 0:  # the set is one point, or x is the center
            return self._nearest.copy()

        # Bracket t: its point lies in the ball at `low`, and outside at `high`.
        low = 0.0
        distance_at_low = self._gap
        high = min(BRACKET_GROWTH * radius / length, 1.0)
        while True:
            y = P(x if high == 1 else center + high * offset)
            distance_at_high = norm(y - center)
            if not distance_at_high <= radius:  # also if it is NaN
                break
            if high == 1:  # the ball is not active
                return y
            low = high
            distance_at_low = distance_at_high
            high = min(BRACKET_GROWTH * high, 1.0)

        # Brent's method works on s = (t/high)².
        s_low = (low / high) ** 2

        def point_at(s: float) -> Vector:
            return P(center + high * s**0.5 * offset)

        def excess(s: float) -> float:
            """The distances at the ends are known. They are not computed again, or rounding could change a sign."""
            if s == 1:
                distance = distance_at_high
            elif s == s_low:
                distance = distance_at_low
            else:
                distance = norm(point_at(s) - center)
            if abs(distance - radius) <= RADIUS_TOLERANCE * radius:
                return 0.0
            return (distance / radius) ** 2 - 1

        return point_at(scipy.optimize.brentq(excess, s_low, 1.0, disp=False, **BRENT_OPTIONS))
