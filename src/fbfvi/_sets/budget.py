"""A box cut by one two-sided linear constraint."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .._support.vectors import EPS
from ..core.arguments import number, shaped
from ..core.vectors import BLOCK, Map, Vector
from .base import Bound, ConvexSet, box_bounds, dimension, holds_no_number, squares
from .description import Linear, linear, row_limit
from .simple import MAX_PASSES, is_within_rounding

# The set is called empty only if the box misses the budget by more than this fraction of Σ|weightsᵢ·xᵢ|, which allows
# for the rounding of that sum.
EMPTINESS_TOLERANCE = 8 * EPS
# The kinks that the secant method may choose. Bisection then takes over, which keeps the search O(log n).
MAX_SECANT_STEPS = 12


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
        least, most = row_limit(np.array([least, most]), not given.any()).tolist()
        if holds_no_number(least, most):
            raise ValueError(f"the set is empty: no number lies between at_least = {least} and at_most = {most}")
        # The constraint is stored divided by a power of two. That is exact, and no square of a weight then overflows.
        _, exponent = math.frexp(np.abs(given).max())
        self._unit = 2.0**exponent
        self._weights = given / self._unit
        self._least = least / self._unit
        self._most = most / self._unit
        self._checked_size: int | None = None
        if self._size is not None:
            self._check_size(self._size, "weights")

    def _check_size(self, size: int, name: str) -> None:
        """With data that broadcast, whether the set is empty depends on the shape of the unknown."""
        super()._check_size(size, name)
        if size == self._checked_size:  # a number that was true once stays true, whichever thread wrote it
            return
        weights = np.broadcast_to(self._weights, size)
        with np.errstate(invalid="ignore"):  # 0·inf
            terms_at_bounds = np.where(weights == 0, 0.0, [weights * self._lower, weights * self._upper])
        low = terms_at_bounds.min(axis=0)
        high = terms_at_bounds.max(axis=0)
        always_above = low.sum() - EMPTINESS_TOLERANCE * np.abs(low).sum() > self._most
        always_below = high.sum() + EMPTINESS_TOLERANCE * np.abs(high).sum() < self._least
        if always_above or always_below:
            raise ValueError(
                f"the set is empty: weights·x ranges over [{low.sum() * self._unit:g}, "
                f"{high.sum() * self._unit:g}] on the box in dimension {size}, which misses "
                f"[at_least, at_most] = [{self._least * self._unit:g}, {self._most * self._unit:g}]"
            )
        self._checked_size = size

    def _project(self, x: Vector) -> Vector:
        weights = self._weights if self._weights.ndim else np.full(x.size, self._weights)
        return self._project_along(weights, weights, x)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        weights = np.full(scale.size, self._weights)
        direction = squares(scale) * weights
        return scale, lambda x: self._project_along(direction, weights, x)

    def _describe(self, n: int) -> Linear:
        row = np.full((1, n), self._unit * self._weights)
        return linear(n, self._lower, self._upper, row, self._unit * self._least, self._unit * self._most)

    def _project_along(self, direction: Vector, weights: Vector, x: Vector) -> Vector:
        """clip(x − μ·direction) for the least |μ| that meets the budget."""
        y = x.clip(self._lower, self._upper)
        spent = float(weights @ y)
        if self._least <= spent <= self._most:
            return y
        target = self._most if spent > self._most else self._least
        for _ in range(MAX_PASSES):
            sign = 1.0 if spent > target else -1.0
            mu = _multiplier(_blocks(x, weights, direction, self._lower, self._upper), target, sign)
            x = x - mu * direction
            x.clip(self._lower, self._upper, out=y)
            spent = float(weights @ y)
            if is_within_rounding(spent - target, target, weights, y):
                break
        return y


class _Block(NamedTuple):
    """The data of some consecutive variables, few enough to stay in the cache. A bound may be one number for all."""

    x: Vector
    weights: Vector
    direction: Vector
    lower: Vector
    upper: Vector

    def spent(self, mu: float) -> float:
        """This block's part of weights·y(μ)."""
        return float(self.weights @ (self.x - mu * self.direction).clip(self.lower, self.upper))

    def kinks(self, sign: float) -> tuple[Vector, Vector]:
        """The t at which each entry of x − sign·t·direction meets its lower bound, and its upper one."""
        return sign * (self.x - self.lower) / self.direction, sign * (self.x - self.upper) / self.direction


def _blocks(*data: Vector) -> list[_Block]:
    """Split the fields of a _Block, given for all variables, into pieces of BLOCK variables."""
    starts = range(0, data[0].size, BLOCK)
    return [_Block(*[array[i : i + BLOCK] if array.ndim else array for array in data]) for i in starts]


def _multiplier(blocks: list[_Block], target: float, sign: float) -> float:
    """The μ with weights·y(μ) = target, given its sign. The search is for t = |μ|."""

    def excess(t: float) -> float:
        """It is positive at 0, and falls with t."""
        return sign * (sum(block.spent(sign * t) for block in blocks) - target)

    with np.errstate(all="ignore"):  # a weight of zero or an infinite bound gives no kink, but inf or NaN
        kinks = np.concatenate([t[(t > 0) & (t < math.inf)] for block in blocks for t in block.kinks(sign)])
        kinks.sort()
        left, right = _bracket(kinks, excess)

        # Between the two, the excess is linear, and only the entries that are off their bounds make it fall.
        slope = 0.0
        for block in blocks:
            at_lower, at_upper = block.kinks(sign)
            free = (np.minimum(at_lower, at_upper) <= left) & (np.maximum(at_lower, at_upper) >= right)
            slope += float((block.weights * free) @ block.direction)
        if slope:
            return sign * min(left + excess(left) / slope, right)

        # Far away, an entry's two kinks can round to one. The excess is then discontinuous at an end of a flat piece.
        falls_at_right = right < math.inf and excess((left + right) / 2) > 0
        return sign * (right if falls_at_right else left)


def _bracket(kinks: Vector, excess: Callable[[float], float]) -> tuple[float, float]:
    """The neighbouring kinks between which `excess` falls to zero, with 0 before the first and inf after the last."""
    low, high = -1, kinks.size  # the excess is positive at the kink `low`, and not at the kink `high`
    steps = 0
    secant_root = math.nan
    last_t = math.nan
    last_value = math.nan
    while high - low > 1:
        if steps < MAX_SECANT_STEPS and math.isfinite(secant_root):
            next_kink = int(kinks.searchsorted(secant_root))
            k = min(max(next_kink, low + 1), high - 1)
        else:
            k = (low + high) // 2
        steps += 1
        t = float(kinks[k])
        value = excess(t)
        if value <= 0:
            high = k
        else:
            low = k
        secant_root = t - value * (t - last_t) / (value - last_value) if value != last_value else math.nan
        last_t, last_value = t, value
    left = float(kinks[low]) if low >= 0 else 0.0
    right = float(kinks[high]) if high < kinks.size else math.inf
    return left, right
