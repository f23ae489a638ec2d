"""The one check of a projection: its optimality conditions, each relative to the size of its own terms.

With D = diag(scale), y is the projection of x in the norm ‖D⁻¹·‖ exactly if there are multipliers ν with

    y = clip(x − D²Aᵀν, lower, upper)                                      (stationarity)
    least ≤ Ay ≤ most, νᵢ > 0 only at most, and νᵢ < 0 only at least       (the rows)

Such a ν maximises the dual function, which is concave and piecewise quadratic. A row is *active* if it is an equation
or has a multiplier, and a variable is *free* if it lies strictly between its bounds. The active rows and the free
variables make a *face* of the set, and one piece of the dual function.
"""

from typing import NamedTuple

import numpy as np

from ..._support.vectors import Mask, largest
from ...core.vectors import Vector
from .unit_rows import TINY, UnitRows

# The largest relative error of any answer, as docs/sets.md promises. Rounded data need that much.
PROMISED_ERROR = 1e-9

# A row whose terms should all be zero holds only rounding errors. So the denominator of its relative residual gets a
# floor, times the row's smallest coefficient. The floor is one for points of ordinary size, and otherwise:
FLOOR_PER_SIZE = 1e-2  # this fraction of small points,
MIN_FLOOR = 1e-4  # but no less than this;
FLOOR_PER_LARGE_SIZE = 1e-6  # or this fraction of a large y, so that the promised error is a few units of its rounding.


class Proposal(NamedTuple):
    """A point within the bounds, and the multipliers of the unit rows."""

    y: Vector
    multipliers: Vector


class Tolerance(NamedTuple):
    """The most that `Errors` may be: `error` for the two conditions, and `cancellation`."""

    error: float
    cancellation: float


class Errors(NamedTuple):
    """How far a proposal is from the projection. Each may be NaN."""

    rows: float  # the largest relative residual of a row
    stationarity: float  # the largest relative residual of a variable
    cancellation: float  # the terms of Aᵀν relative to the points. Large ones that cancel hide an error in y.

    def failure(self, tolerance: Tolerance) -> str | None:
        """The first condition that fails, in words, or None if all hold."""
        if not self.rows <= tolerance.error:
            return f"a row has a relative residual of {self.rows:.1e}, where {tolerance.error:g} is allowed"
        if not self.stationarity <= tolerance.error:
            return (
                f"the point differs from the one that its multipliers give by a relative {self.stationarity:.1e}, "
                f"where {tolerance.error:g} is allowed"
            )
        if not self.cancellation <= tolerance.cancellation:
            return (
                f"the multipliers are {self.cancellation:.1e} times as large as the point, "
                f"where {tolerance.cancellation:g} is allowed"
            )
        return None


class Check:
    """The optimality conditions for one scale, and the parts of them that the solvers share."""

    def __init__(self, C: UnitRows, scale: Vector) -> None:
        self.C = C
        self.scale = scale
        self.weights = scale * scale  # D²
        self.diagonal = C.squared_A.dot(self.weights) + TINY  # of AD²Aᵀ
        # The cancellation is at most this times max|ν| / max|y|.
        column_sums = C.abs_AT.dot(np.ones(C.least.size))
        self._amplification = largest(scale * column_sums) * largest(scale)

    def errors(self, x: Vector, proposal: Proposal, tolerance: Tolerance) -> Errors:
        """The tolerance says which bounds hold their variables firmly, and when a bound on the cancellation will do."""
        C = self.C
        y, multipliers = proposal
        floor = residual_floor(x, y)
        rows = self.relative_residual(y, C.A.dot(y), multipliers, floor)

        z = x - self.displacement(multipliers)
        terms = self.scale * C.abs_AT.dot(np.abs(multipliers))  # of DAᵀν
        size = largest(y / self.scale)
        mismatch = y - clipped(z, C.lower, C.upper)
        stationarity = largest(mismatch / (self.scale * (terms + size) + floor))

        cancellation = largest(terms) / max(size, TINY)
        if cancellation > tolerance.cancellation:
            # A variable that lies firmly on a bound is exact, however large its terms are.
            is_loose = (np.abs(z - y) / self.scale <= tolerance.error * terms) & (C.lower < C.upper)
            cancellation = largest(terms * is_loose) / max(size, largest(x / self.scale * is_loose), TINY)
        return Errors(rows, stationarity, cancellation)

    def completed(self, x: Vector, multipliers: Vector, tolerance: Tolerance) -> Proposal | None:
        """The projection, if it has these multipliers. This is the quick check: y is stationary by construction.

        It does without MIN_FLOOR, which would let a wrong face pass if all data are tiny.
        """
        C = self.C
        y = clipped(x - self.displacement(multipliers), C.lower, C.upper)
        size = largest(y)
        if not self._amplification * largest(multipliers) <= tolerance.cancellation * size:
            return None
        values = C.A.dot(y)
        # |Ay| is a lower bound on the terms |A||y|, and normally it is large enough to spare their product.
        if largest(self.residuals(values, multipliers) / (np.abs(values) + TINY)) <= tolerance.error:
            return Proposal(y, multipliers)
        floor = _floor(largest(x), size, TINY)
        if self.relative_residual(y, values, multipliers, floor) <= tolerance.error:
            return Proposal(y, multipliers)
        return None

    def relative_residual(self, y: Vector, values: Vector, multipliers: Vector, floor: float) -> float:
        """maxᵢ |residualᵢ| / (Σⱼ|aᵢⱼyⱼ| + floor·minⱼ|aᵢⱼ|), where `values` is Ay."""
        terms = self.C.abs_A.dot(np.abs(y))
        terms += floor * self.C.smallest_coefficients
        return largest(self.residuals(values, multipliers) / terms)

    def residuals(self, values: Vector, multipliers: Vector) -> Vector:
        """The natural residual of the rows' conditions. It is zero exactly where they hold."""
        return values - clipped(values + self.diagonal * multipliers, self.C.least, self.C.most)

    def displacement(self, multipliers: Vector) -> Vector:
        """D²Aᵀν."""
        displacement: Vector = self.weights * self.C.AT.dot(multipliers)
        return displacement

    def face(self, proposal: Proposal) -> tuple[Mask, Mask]:
        """The active rows and the free variables."""
        active = (proposal.multipliers != 0) | self.C.is_equation
        return active, self.free(proposal.y)

    def free(self, point: Vector) -> Mask:
        return (self.C.lower < point) & (point < self.C.upper)


def residual_floor(x: Vector, y: Vector) -> float:
    """The floor of a relative residual's denominator."""
    return _floor(largest(x), largest(y), MIN_FLOOR)


def _floor(x_size: float, y_size: float, minimum: float) -> float:
    for_small_points = min(FLOOR_PER_SIZE * max(x_size, y_size), 1.0)
    return max(for_small_points, minimum, FLOOR_PER_LARGE_SIZE * y_size)


def clipped(v: Vector, low: Vector, high: Vector) -> Vector:
    """As NumPy's clip, with a third of its overhead."""
    return np.minimum(np.maximum(v, low), high)
