"""A ball cut by a polyhedral set."""

from functools import partial
from typing import Any

import numpy as np
import scipy

from .._support.vectors import EPS, ROUNDING, Map, Vector, norm
from .base import ConvexSet
from .description import Linear
from .simple import Ball


class CutBall(ConvexSet):
    """The intersection of a ball around c with a set whose projection is P.

    If μ is the ball's multiplier, the projection of x is P(c + t(x − c)) with t = 1/(1 + μ). Its distance from c
    grows with t, and the square of that distance is piecewise linear in t², so Brent's method soon finds t.
    """

    def __init__(self, ball: Ball, cut: ConvexSet, size: int) -> None:
        self._center, self._radius, self._cut, self._size = np.full(size, ball._center), ball._radius, cut, size
        self._nearest = cut._projector()(self._center)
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
        return self._search(self._cut._project, x)

    def _projector(self) -> Map:
        return partial(self._search, self._cut._projector())

    def _search(self, project: Map, x: Vector) -> Vector:
        center, radius, offset = self._center, self._radius, x - self._center
        length = norm(offset)
        if not length < np.inf:
            return np.full(x.size, np.nan)
        if self._gap >= radius or length == 0:
            return self._nearest.copy()
        low, high = 0.0, min(16 * radius / length, 1.0)  # a far x is approached in steps, to keep P's input small
        y, inner = project(x if high == 1 else center + high * offset), self._gap
        while (outer := norm(y - center)) <= radius:
            if high == 1:
                return y
            low, high, inner = high, min(16 * high, 1.0), outer
            y = project(x if high == 1 else center + high * offset)
        start, noise = (low / high) ** 2, 2 * EPS * radius

        def excess(square: float) -> float:
            """At t = high·√square. The values at the ends are known, and rounding must not change their signs."""
            if square in (start, 1.0):
                reach = outer if square == 1 else inner
            else:
                reach = norm(project(center + high * square**0.5 * offset) - center)
            return 0.0 if abs(reach - radius) <= noise else (reach / radius) ** 2 - 1

        square = scipy.optimize.brentq(excess, start, 1.0, xtol=1e-300, rtol=4 * EPS, maxiter=200, disp=False)
        return project(center + high * square**0.5 * offset)
