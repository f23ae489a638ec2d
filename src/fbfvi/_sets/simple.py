"""Sets whose projection has a closed form."""

import math

import numpy as np
from numpy.typing import ArrayLike

from .._support.arguments import number, positive, shaped
from .._support.vectors import EPS, ROUNDING, Map, Vector, norm
from .base import Bound, ConvexSet, box_bounds, dimension, squares
from .description import Linear, linear

REPEATS = 20  # a repeat removes the cancellation in x − μ·direction, and gains 15 digits for a point far away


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
        return x.copy() if distance <= self._radius else self._center + self._radius * (offset / distance)


class Halfspace(ConvexSet):
    """{x : normal·x ≤ offset}."""

    _entrywise = ("_normal",)
    _polyhedral = True

    def __init__(self, normal: ArrayLike, offset: float) -> None:
        self._normal = shaped(normal, "normal")
        self._offset = number(offset, "offset", infinite=True)
        self._size = dimension(normal=self._normal)
        if self._offset == -math.inf or (self._offset < 0 and not self._normal.any()):
            raise ValueError(f"the set is empty: normal·x ≤ offset has no solution for offset = {offset}")

    def _project(self, x: Vector) -> Vector:
        return self._weighted(np.ones(x.size))[1](x)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        normal = np.broadcast_to(self._normal, scale.shape)
        length = norm(normal) or 1.0
        unit, offset = normal / length, self._offset / length
        direction = squares(scale) * unit
        direction /= direction @ unit or 1.0

        def project(x: Vector) -> Vector:
            if (excess := float(unit @ x) - offset) <= 0:
                return x.copy()
            for _ in range(REPEATS):
                x = x - excess * direction
                if is_met(excess := float(unit @ x) - offset, offset, unit, x):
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
        d = squares(scale)
        return scale, lambda x: onto_weighted_simplices(x, self._total, d)

    def _describe(self, n: int) -> Linear:
        return linear(n, 0.0, math.inf, np.ones((1, n)), self._total, self._total)


def is_met(excess: float, side: float, row: Vector, y: Vector) -> bool:
    """Whether row·y misses its side by no more than the rounding of its own terms. NaN counts as met."""
    return not (abs(excess) > ROUNDING * abs(side) and abs(excess) > ROUNDING * (np.abs(row) @ np.abs(y)))


def onto_simplices(x: Vector, total: float | Vector) -> Vector:
    """Project each row of x onto a simplex; `total` is a number or a column."""
    ordered = np.sort(x)[..., ::-1]
    top = ordered[..., :1]  # subtracted first, so that a huge x does not round the total away
    levels = ((ordered - top).cumsum(-1) - total) / np.arange(1, x.shape[-1] + 1)
    return np.asarray(np.maximum(x - top - levels.max(-1, keepdims=True), 0.0))


def onto_weighted_simplices(x: Vector, total: float | Vector, d: Vector) -> Vector:
    """As `onto_simplices`, in the norm with weights 1/d. The answer is max(x − μd, 0), with one μ for each row."""
    starts = np.arange(0, x.size, x.shape[-1]).reshape(*x.shape[:-1], 1)
    for _ in range(REPEATS):
        order = (x / -d).argsort() + starts
        shift = d * ((x.take(order).cumsum(-1) - total) / d.take(order).cumsum(-1)).max(-1, keepdims=True)
        x = x - shift
        y: Vector = np.maximum(x, 0.0) * (total > 0)
        if not ((np.abs(y.sum(-1, keepdims=True) - total)) > 2 * EPS * math.sqrt(x.shape[-1] + 16) * total).any():
            break
    return y
