"""Projection onto a polyhedron: by a fast solver, and by pivoting where that fails."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ..._support.vectors import Vector
from ..base import ProjectionError, squares
from .constraints import Constraints
from .solvers import ACCEPTED, Daqp, by_quadprog, in_scaled_variables

if TYPE_CHECKING:
    from .pivoting import Pivoting

WIDEST = 1e-9  # the largest violation that is forgiven, beside the size of the point


class Projector:
    """The projection for one run or thread: a fast solver's answer if it passes the check, and else by pivoting.

    With a scale, it is the projection in the norm ‖(·)/scale‖.
    """

    def __init__(self, constraints: Constraints, backend: str, scale: Vector | None = None) -> None:
        self._set, self._daqp = constraints, Daqp(constraints.spread)
        self._fast: Callable[[Vector, float], Vector | None] = self._daqp
        self._pivoting: Pivoting | None = None
        self._pivoted = False
        self._scale = np.ones(constraints.rows.shape[1]) if scale is None else np.sqrt(squares(scale))
        if scale is not None:
            self._fast = in_scaled_variables(constraints, self._scale)
        elif backend == "quadprog":
            self._fast = self._quadprog_first

    def __call__(self, x: Vector) -> Vector:
        size = self._set.spread.size(x)
        if not size < 1e300:
            return np.full(x.size, math.nan)
        if size == 0:
            return x.copy()
        y = self._pivoting.unchanged(x) if self._pivoted and self._pivoting else None
        if y is None or not self._inside(y):
            y, self._pivoted = self._fast(x, size), False
        if y is None:
            y, self._pivoted = self._pivot(x), True
        return y.clip(*self._set.box) if self._set.boxed else y

    def _inside(self, y: Vector, size: float = 0.0) -> bool:
        """The absolute term forgives rounding noise in right-hand sides that were meant to be zero."""
        return bool(self._set.gaps(y).max() <= WIDEST * self._set.size(y) + ACCEPTED * max(size, 1.0))

    def _pivot(self, x: Vector) -> Vector:
        from .pivoting import Pivoting  # slow to import, and rarely needed

        columns, sides, fixed = self._set.one_sided
        solver, self._pivoting = self._pivoting, None  # an interrupt must not leave half a pivot behind
        if solver is None or not self._inside(y := solver(x)):
            solver = Pivoting(-columns.T, -sides, fixed, self._scale)
            y = solver(x)
            if not self._inside(y) and self._inside(y, self._set.size(x)):  # off by the rounding errors of a far x
                y = solver(y)
            if not self._inside(y):
                raise ProjectionError("could not project onto the polyhedron: it is empty, or nearly so")
        self._pivoting = solver
        return y

    def _quadprog_first(self, x: Vector, size: float) -> Vector | None:
        y = by_quadprog(self._set.spread, x, 2.0 ** math.frexp(size)[1])
        return self._daqp(x, size) if y is None else y
