"""Sets whose projection has a closed form."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._support.vectors import EPS, ROUNDING
from ..core.arguments import number, positive, shaped
from ..core.vectors import Map, Vector, norm
from .base import Bound, ConvexSet, box_bounds, dimension, squares
from .description import Linear, linear, row_limit

# For a point far away, x − μ·direction cancels and misses the constraint, so the projection is repeated from there.
# Each pass gains about 15 digits, and this many cover the range of a float.
MAX_PASSES = 20
# A sum of n rounded terms is off by about √n·EPS. So a simplex's total counts as met if its relative error is at most
# SUM_ROUNDING·√(n + EXTRA_TERMS).
SUM_ROUNDING = 2 * EPS
# This allows for the roundings that do not grow with n.
EXTRA_TERMS = 16


class Box(ConvexSet):
    """{x : lower ≤ x ≤ upper}. Bounds broadcast against the unknown, and may be infinite or None."""

    _entrywise = ("_lower", "_upper")
    _polyhedral = True

    def __init__(self, lower: Bound = -math.inf, upper: Bound = math.inf) -> None:
        self._lower, self._upper = box_bounds(lower, upper)
        self._size = dimension(lower=self._lower, upper=self._upper)

    def _project(self, x: Vector) -> Vector:
        return x.clip(self._lower, self._upper)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        return scale, self._project

    def _describe(self, n: int) -> Linear:
        return linear(n, self._lower, self._upper)


class Ball(ConvexSet):
    """{x : ‖x − center‖ ≤ radius}."""

    _entrywise = ("_center",)

    def __init__(self, center: ArrayLike, radius: float) -> None:
        self._center = shaped(center, "center")
        self._radius = number(radius, "radius", infinite=True)
        if self._radius < 0:
            raise ValueError(f"the set is empty: radius is {radius}")
        self._size = dimension(center=self._center)

    def _project(self, x: Vector) -> Vector:
        offset = x - self._center
        distance = norm(offset)
        if distance <= self._radius:
            return x.copy()
        return self._center + self._radius * (offset / distance)


class Halfspace(ConvexSet):
    """{x : normal·x ≤ offset}."""

    _entrywise = ("_normal",)
    _polyhedral = True

    def __init__(self, normal: ArrayLike, offset: float) -> None:
        self._normal = shaped(normal, "normal")
        is_zero_row = not self._normal.any()
        self._offset = float(row_limit(number(offset, "offset", infinite=True), is_zero_row))
        self._size = dimension(normal=self._normal)
        if self._offset == -math.inf or (self._offset < 0 and is_zero_row):
            raise ValueError(f"the set is empty: normal·x ≤ offset has no solution for offset = {offset}")

    def _project(self, x: Vector) -> Vector:
        _, project = self._weighted(np.ones(x.size))
        return project(x)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        """For a unit normal a, a point outside goes to x − (a·x − offset)·D²a/(a·D²a)."""
        normal = np.broadcast_to(self._normal, scale.shape)
        length = norm(normal) or 1.0
        unit_normal = normal / length
        offset = self._offset / length
        direction = squares(scale) * unit_normal
        direction /= (direction @ unit_normal) or 1.0

        def project(x: Vector) -> Vector:
            excess = float(unit_normal @ x) - offset
            if excess <= 0:
                return x.copy()
            for _ in range(MAX_PASSES):
                x = x - excess * direction
                excess = float(unit_normal @ x) - offset
                if is_within_rounding(excess, offset, unit_normal, x):
                    break
            return x

        return scale, project

    def _describe(self, n: int) -> Linear:
        return linear(n, rows=np.full((1, n), self._normal), least=-math.inf, most=self._offset)


class Simplex(ConvexSet):
    """{x ≥ 0 : Σx = total}, projected by one sort (Held, Wolfe and Crowder, 1974)."""

    _polyhedral = True

    def __init__(self, total: float = 1.0) -> None:
        if number(total, "total") < 0:
            raise ValueError(f"the set is empty: total is {total}")
        self._total = positive(total, "total", or_zero=True)

    def _project(self, x: Vector) -> Vector:
        return onto_simplices(x, self._total)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        direction = squares(scale)
        return scale, lambda x: onto_weighted_simplices(x, self._total, direction)

    def _describe(self, n: int) -> Linear:
        return linear(n, lower=0.0, rows=np.ones((1, n)), least=self._total, most=self._total)


def is_within_rounding(excess: float, right_side: float, row: Vector, y: Vector) -> bool:
    """Whether excess = row·y − right_side is no more than the rounding error of its terms.

    NaN counts as within, since another pass would not mend it.
    """
    error = abs(excess)
    return not (error > ROUNDING * abs(right_side) and error > ROUNDING * (np.abs(row) @ np.abs(y)))


def onto_simplices(x: Vector, total: float | Vector) -> Vector:
    """Project each row of x onto a simplex; `total` is a number or a column.

    The answer is max(x − μ, 0), where μ is the largest of (the sum of the k largest entries − total)/k.
    """
    descending = np.sort(x)[..., ::-1]
    greatest = descending[..., :1]  # subtracted first, so that a huge x does not round the total away
    partial_sums = (descending - greatest).cumsum(axis=-1)
    counts = np.arange(1, x.shape[-1] + 1)
    mu = ((partial_sums - total) / counts).max(axis=-1, keepdims=True)
    return np.asarray(np.maximum(x - greatest - mu, 0.0))


def onto_weighted_simplices(x: Vector, total: float | Vector, direction: Vector) -> Vector:
    """As `onto_simplices`, in the norm with the weights 1/d, where d is the `direction`.

    The answer is max(x − μd, 0), where μ is the largest of (Σxᵢ − total)/Σdᵢ, over the k entries of largest xᵢ/dᵢ.
    """
    n = x.shape[-1]
    row_starts = np.arange(0, x.size, n).reshape(*x.shape[:-1], 1)
    tolerance = SUM_ROUNDING * math.sqrt(n + EXTRA_TERMS) * total
    for _ in range(MAX_PASSES):
        order = (x / -direction).argsort() + row_starts  # as indices into the flattened array
        candidates = (x.take(order).cumsum(axis=-1) - total) / direction.take(order).cumsum(axis=-1)
        mu = candidates.max(axis=-1, keepdims=True)
        x = x - direction * mu
        y: Vector = np.maximum(x, 0.0) * (total > 0)  # a total of zero leaves exactly the origin
        error = np.abs(y.sum(axis=-1, keepdims=True) - total)
        if not (error > tolerance).any():
            break
    return y
