"""A box cut by one two-sided linear constraint."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .._support.arguments import number, shaped
from .._support.vectors import BLOCK, EPS, Map, Vector
from .base import Bound, ConvexSet, box_bounds, dimension, squares
from .description import Linear, linear
from .simple import REPEATS, is_met


class BudgetBox(ConvexSet):
    """{x : lower ≤ x ≤ upper, at_least ≤ weights·x ≤ at_most}; weights may have any sign or be zero.

    The projection is y(μ) = clip(x − μ·weights) for one multiplier μ. The sum weights·y(μ) falls with μ
    and is linear between at most 2n kinks, so a search of the sorted kinks finds μ exactly in O(n log n).
    """

    _entrywise = ("_lower", "_upper", "_weights")
    _polyhedral = True

    def __init__(
        self,
        lower: Bound,
        upper: Bound,
        weights: ArrayLike = 1.0,
        at_least: float | None = -math.inf,
        at_most: float | None = math.inf,
    ) -> None:
        self._lower, self._upper = box_bounds(lower, upper)
        given = shaped(weights, "weights")
        self._size = dimension(lower=self._lower, upper=self._upper, weights=given)
        least = -math.inf if at_least is None else number(at_least, "at_least", infinite=True)
        most = math.inf if at_most is None else number(at_most, "at_most", infinite=True)
        if least > most or least == math.inf or most == -math.inf:
            raise ValueError(f"the set is empty: no number lies between at_least = {least} and at_most = {most}")
        self._unit = 2.0 ** math.frexp(np.abs(given).max())[1]  # an exact rescaling: no square overflows
        self._weights, self._least, self._most = given / self._unit, least / self._unit, most / self._unit
        self._checked_size: int | None = None
        if self._size is not None:
            self._check_size(self._size, "weights")

    def _check_size(self, size: int, name: str) -> None:
        """With data that broadcast, whether the set is empty depends on the shape of the unknown."""
        super()._check_size(size, name)
        if size == self._checked_size:  # a number that was true once stays true, whichever thread wrote it
            return
        w = np.broadcast_to(self._weights, size)
        with np.errstate(invalid="ignore"):
            ends = np.where(w == 0, 0.0, [w * self._lower, w * self._upper])
        low, high = ends.min(0), ends.max(0)
        if (
            low.sum() - 8 * EPS * np.abs(low).sum() > self._most
            or high.sum() + 8 * EPS * np.abs(high).sum() < self._least
        ):
            raise ValueError(
                f"the set is empty: weights·x ranges over [{low.sum() * self._unit:g}, "
                f"{high.sum() * self._unit:g}] on the box in dimension {size}, which misses "
                f"[at_least, at_most] = [{self._least * self._unit:g}, {self._most * self._unit:g}]"
            )
        self._checked_size = size

    def _project(self, x: Vector) -> Vector:
        w = self._weights if self._weights.ndim else np.full(x.size, self._weights)
        return self._along(x, w, w)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        w = np.full(scale.size, self._weights)
        direction = squares(scale) * w
        return scale, lambda x: self._along(x, w, direction)

    def _describe(self, n: int) -> Linear:
        row = np.full((1, n), self._unit * self._weights)
        return linear(n, self._lower, self._upper, row, self._unit * self._least, self._unit * self._most)

    def _along(self, x: Vector, w: Vector, direction: Vector) -> Vector:
        """clip(x − μ·direction) for the least |μ| that meets the budget."""
        y = x.clip(self._lower, self._upper)
        spent = float(w @ y)
        if self._least <= spent <= self._most:
            return y
        target = self._most if spent > self._most else self._least
        for _ in range(REPEATS):
            shift = self._multiplier(x, w, direction, target, spent > target)
            x = x - shift * direction
            x.clip(self._lower, self._upper, out=y)
            spent = float(w @ y)
            if is_met(spent - target, target, w, y):
                break
        return y

    def _multiplier(self, x: Vector, w: Vector, direction: Vector, target: float, upwards: bool) -> float:
        """The μ with w·y(μ) = target. It is positive if `upwards`."""
        data = (x, w, direction, self._lower, self._upper)
        blocks = [[a[i : i + BLOCK] if a.ndim else a for a in data] for i in range(0, x.size, BLOCK)]
        sign = 1.0 if upwards else -1.0

        def excess(t: float) -> float:
            """Falls with t = |μ|, and is positive at 0."""
            return sign * (sum(float(u @ (z - sign * t * v).clip(a, b)) for z, u, v, a, b in blocks) - target)

        with np.errstate(all="ignore"):
            times = (sign * (z - end) / v for z, _, v, *ends in blocks for end in ends)
            kinks = np.concatenate([t[(t > 0) & (t < math.inf)] for t in times])
            kinks.sort()
            left, right = _bracket(kinks, excess)
            slope = 0.0
            for z, u, v, a, b in blocks:
                one, two = sign * (z - a) / v, sign * (z - b) / v
                free = (np.minimum(one, two) <= left) & (np.maximum(one, two) >= right)
                slope += float((u * free) @ v)
            if slope:
                return sign * min(left + excess(left) / slope, right)
            # Far away, an entry's two kinks can round to one, so that the excess jumps at an end of a flat piece.
            return sign * (right if right < math.inf and excess((left + right) / 2) > 0 else left)


def _bracket(kinks: Vector, excess: Callable[[float], float]) -> tuple[float, float]:
    """The neighbouring kinks between which `excess` falls to zero. Secants guess, and bisection is the fallback."""
    low, high, tries = -1, kinks.size, 0
    guess = last = last_value = math.nan
    while high - low > 1:
        k = (low + high) // 2
        if tries < 12 and math.isfinite(guess):
            k = min(max(int(kinks.searchsorted(guess)), low + 1), high - 1)
        t = float(kinks[k])
        value, tries = excess(t), tries + 1
        low, high = (low, k) if value <= 0 else (k, high)
        guess = t - value * (t - last) / (value - last_value) if value != last_value else math.nan
        last, last_value = t, value
    return float(kinks[low]) if low >= 0 else 0.0, float(kinks[high]) if high < kinks.size else math.inf
