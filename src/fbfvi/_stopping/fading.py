"""Tell an F that is small because a zero is near from one that is small because it has faded.

exp(−x) and x·exp(−x²) fall below any tolerance, and at last round to 0, far from any solution.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._core.counting import CountedOperator
from .._core.types import Iterate
from .._support.vectors import EPS, Map, Vector, distance, norm

Entries = NDArray[np.bool_]

UNDERFLOW = 1e-250  # a value this small beside a region of zeros is taken to be underflowing
ROUNDS = 3  # small entries of very different sizes hide each other, so they are probed in turn


class Fading:
    """Examines the entries of F(y) that are at most tol, at a point y whose residual is at most tol.

    The others are balanced by constraints. F is evaluated in C only, and only if the run's own values do not
    settle the matter.
    """

    def __init__(self, F: CountedOperator, P: Map, start: Vector, y: Vector, Fy: Vector, tol: float) -> None:
        self._F, self._P, self._start, self._y, self._Fy, self._tol = F.at_trial_point, P, start, y, Fy, tol
        self._first_nonzero, self._rounding = F.first_nonzero, 64 * EPS * F.first_norm
        self._grain = max(4 * EPS, min(self._rounding, tol))  # a smaller change in F may be one step of rounding
        self._near = min(0.1 * math.sqrt(tol), 3e-3) + 1e-9 * (1 + _top(y))  # a zero within this distance is near

    def doubtful(self, earlier: Iterate) -> Entries:
        """The small entries of F, but for those that an earlier point close by shows to have a zero near."""
        small = np.abs(self._Fy) <= self._tol
        close = max(self._near, min(100 * self._near, 0.01, 0.01 * _top(self._y - self._start)))
        if earlier.y is None or earlier.Fy is None or _top(earlier.y - self._y) > close:
            return small
        return small & ~self._vanish_nearby(earlier.y, earlier.Fy, self._grain)

    def found(self, doubtful: Entries) -> bool:
        """Whether any of these entries has faded."""
        y, Fy = self._y, self._Fy
        # Fᵢ = 0 is no cause for doubt where yᵢ = 0, nor if it was 0 at the start, unless yᵢ has been stuck far out.
        stuck = (y == self._start) & (np.abs(y) > 8) if self._first_nonzero.any() else True
        zero = doubtful & (Fy == 0) & (y != 0) & (self._first_nonzero | stuck)
        return self._fades(doubtful & (Fy != 0)) or self._rounds_to_zero(zero)

    def _vanish_nearby(self, z: Vector, Fz: Vector, least_change: float) -> Entries:
        """The entries of F whose slope between y and z would take them to zero within a short way."""
        change = np.abs(Fz - self._Fy)
        return (change > least_change) & (np.abs(self._Fy) * (_top(z - self._y) / self._near) <= change)

    def _fades(self, small: Entries) -> bool:
        """Take a short step against the small entries of F. Its slope tells how far off their zero is."""
        y, Fy = self._y, self._Fy
        for _ in range(ROUNDS):
            if not small.any():
                break
            push = np.where(small, Fy, 0.0)
            size = norm(push)
            push /= size
            z, settled = self._P(y - 0.1 * self._near * push), np.abs(push) >= 0.01 * _top(push)
            if distance(z, y) > max(1e-3 * self._near, 16 * EPS * norm(y)) and (Fy / size) @ (z - y) < 0:  # not held
                Fz = self._F(z)
                change = distance(Fz, Fy)
                way = float(push @ (y - z)) * (size / change) if change else math.inf
                way = way if change > self._grain else max(way, 2 * self._near)
                if way > self._near and not self._zero_ahead(push, way, z, Fz):
                    return True
                vanishing = small & self._vanish_nearby(z, Fz, UNDERFLOW)
                settled = vanishing if vanishing.any() else settled
            small = small & ~settled
        return False

    def _zero_ahead(self, push: Vector, way: float, z: Vector, Fz: Vector) -> bool:
        """Where the slope is small, as for x³, step well past the zero that it predicts at the distance `way`.

        The zero is real if C ends the step at once, if F is affine that far, or if F falls and turns round.
        """
        y, Fy = self._y, self._Fy
        limit = 0.5 * max(_top(y), 1.0)
        far = self._P(y - min(16 * way, limit) * push)
        if distance(far, y) <= self._near:
            return True
        value = self._F(far)
        predicted = (Fz - Fy) * (distance(far, y) / distance(z, y))
        if way <= limit and distance(value - Fy, predicted) <= 0.1 * norm(predicted):
            return True
        entries = push != 0
        if np.array_equal(value[entries], Fy[entries]):  # a constant: 0.1 + 0.2 − 0.3 is meant to be zero
            return norm(Fy[entries]) <= self._rounding
        if not value[entries].any():
            return not self._blurred_edge(entries, far, y, norm(Fy[entries]))
        return bool(push @ (Fz - Fy) <= 0 and value[entries] @ (far - y)[entries] > 0)

    def _rounds_to_zero(self, zero: Entries) -> bool:
        """Whether these entries of F, which are exactly 0 at y, lie in a region where F has faded to 0."""
        if not zero.any():
            return False
        y = self._y
        for k, anchor in enumerate(self._anchors(zero)):
            if k == 0:  # most zeros are isolated
                zero = zero & ~(np.abs(self._F(_towards(y, anchor, self._near))) > self._grain)
                if not zero.any():
                    return False
            if (size := norm(self._F(anchor)[zero])) > 0:
                return self._blurred_edge(zero, y, anchor, size)
        return False

    def _anchors(self, zero: Entries) -> Iterator[Vector]:
        """Points of C at which F may not be 0: the start, and then some on the way to the origin."""
        last = self._y
        for k in range(2 + int(math.log(max(_top(self._start[zero]), 1.0), 16))):
            anchor = self._P(np.where(zero, self._start * 16.0**-k, self._start))
            if distance(anchor, last) > 0:
                yield (last := anchor)

    def _blurred_edge(self, entries: Entries, inside: Vector, outside: Vector, size: float) -> bool:
        """Bisect for the edge of a region where these entries of F are 0; their norm is `size` at `outside`.

        From the edge of true zeros, F rises like a power of the distance. A faded F underflows there, or
        stays at one last unit of rounding.
        """
        width = 1e-4 * min(distance(inside, outside), 1.0)
        middle = _towards(inside, outside, width / 2)  # the edge may be right here
        while size > UNDERFLOW and distance(inside, outside) > width + 1e-12 * norm(inside):
            if (value := norm(self._F(middle)[entries])) == 0:
                inside = middle
            else:
                outside, size = middle, value
            middle = (inside + outside) / 2
        if not UNDERFLOW < size <= self._tol:
            return size <= UNDERFLOW
        return norm(self._F(self._P(outside + 8 * (outside - inside)))[entries]) < 2 * size


def _top(v: Vector) -> float:
    return float(max(v.max(), -v.min()))


def _towards(a: Vector, b: Vector, length: float) -> Vector:
    """The point at this distance from a on the way to b, but not beyond b."""
    return a + length / max(distance(a, b), length) * (b - a)
