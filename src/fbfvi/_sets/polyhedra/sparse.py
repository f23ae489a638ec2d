"""Projection onto a large polyhedron with few entries, by Newton's method on the multipliers ν of its rows.

The projection of x is y = clip(x − Aᵀν) for the ν that maximises a concave, piecewise quadratic function. On one piece,
a *face*, the same rows and bounds bind, and a step is one linear system. While the face stays, so do its factors. Where
Newton's method does not soon find the face, the interior-point solver PIQP does, and its answer is polished.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..._support.elimination import Solver
from ..._support.vectors import EPS, Vector, largest
from ..base import ProjectionError
from .normal import PIQP_FILL, SparseConstraints
from .qp import WIDEST

TIGHT = 4 * EPS  # the error in a row at which a projection is done, beside the size of that row's terms
SETTLED = 1e-11  # rounded data may allow only a larger error. It counts if a step has moved y by less than this share
FAR = 1e-3  # the size of a point is at least this share of that of x, whose rounding errors it has
FIRST_STEPS, STEPS = 30, 200  # of Newton's method, before PIQP is asked and after; PIQP costs about the first number
LEAST_RIDGE, MOST_RIDGE = 1e-13, 1.0  # lets dependent rows be factorised; it grows while steps have to be shortened
RELAXED = 100  # and falls by this factor after a full step
SHORTER, TRIES = 0.25, 30  # in the line search
SUFFICIENT = 1e-4  # share of the predicted gain that a step must make


@dataclass(frozen=True)
class _Face:
    rows: NDArray[np.bool_]  # those that bind
    free: NDArray[np.bool_]  # the variables between their bounds
    y: Vector  # the others stay as they are here
    sides: Vector  # on which the rows lie
    signs: Vector  # of their multipliers; zero for an equation
    ridge: float
    solve: Solver

    def is_that(self, rows: NDArray[np.bool_], free: NDArray[np.bool_], ridge: float) -> bool:
        return self.ridge == ridge and np.array_equal(self.rows, rows) and np.array_equal(self.free, free)


@dataclass(frozen=True)
class _Point:
    """The multipliers ν, z = x − Aᵀν, y = clip(z), and the values Ay."""

    multipliers: Vector
    z: Vector
    y: Vector
    values: Vector


class SparseProjector:
    """For one run or thread. `multipliers` are those of the last projection."""

    def __init__(self, constraints: SparseConstraints) -> None:
        self._set = constraints
        self._face: _Face | None = None
        self.multipliers = np.zeros(constraints.least.size)

    def __call__(self, x: Vector) -> Vector:
        C = self._set
        if not largest(x) < 1e300:
            return np.full(x.size, math.nan)
        origin = self._point(np.zeros(C.least.size), x)
        found = self._newton(x, self._warm(origin), FIRST_STEPS if C.direct else STEPS)
        if found is None and C.fill <= PIQP_FILL:
            guess = C.by_interior_point(x)
            found = self._newton(x, self._point(guess, x - C.columns @ guess), STEPS)
        if found is None:
            raise ProjectionError("could not project onto the polyhedron: it is empty, or nearly so")
        self.multipliers = found.multipliers
        return found.y.copy()

    def _point(self, multipliers: Vector, z: Vector) -> _Point:
        y = z.clip(self._set.lower, self._set.upper)
        return _Point(multipliers, z, y, self._set.rows @ y)

    def _warm(self, origin: _Point) -> _Point:
        """The projection onto the last face, if its multipliers are better than none."""
        if (face := self._face) is None:
            return origin
        gaps = self._set.rows @ np.where(face.free, origin.z, face.y) - face.sides
        guess = face.solve(gaps * face.rows)
        guess[guess * face.signs < 0] = 0.0
        point, gain = self._moved(origin, guess, face.sides)
        return point if gain > 0 else origin

    def _newton(self, x: Vector, point: _Point, steps: int) -> _Point | None:
        """A point that passes the check: it is feasible, and lies on each row that has a multiplier."""
        C, ridge, before, moved = self._set, LEAST_RIDGE, math.inf, math.inf
        for _ in range(steps):
            trial = point.values + point.multipliers
            sides = trial.clip(C.least, C.most)
            size = max(largest(point.y), FAR * largest(x), 1e-300)
            error = largest((point.values - sides) / C.weights) / size
            if EPS * largest(point.multipliers) > WIDEST * size and error <= WIDEST:  # z has lost its digits
                return None
            if error <= TIGHT or (before / 2 < error <= WIDEST and moved <= SETTLED * size):
                return point
            rows, free = (trial != sides) | (C.least == C.most), (C.lower < point.z) & (point.z < C.upper)
            solve = self._face.solve if self._face and self._face.is_that(rows, free, ridge) else None
            kept, self._face = solve is not None, None  # the old factors are freed first
            signs = np.sign(trial - sides) * (C.least < C.most)
            self._face = _Face(rows, free, point.y, sides, signs, ridge, solve or C.factorise(rows, free, ridge))
            new, length = self._step(point, self._face)
            if not length and ridge == MOST_RIDGE:  # nothing gains any more
                return point if error <= WIDEST else None
            before, moved = error, largest(new.y - point.y)
            ridge = (
                max(ridge / RELAXED, LEAST_RIDGE) if length == 1 else min(ridge / max(length, RELAXED**-2), MOST_RIDGE)
            )
            # Long steps leave rounding errors in z. Only the last short ones, on one face, may.
            point = new if kept else self._point(new.multipliers, x - C.columns @ new.multipliers)
        return None

    def _step(self, point: _Point, face: _Face) -> tuple[_Point, float]:
        """Newton's step, shortened until it gains, and its length. No multiplier changes its sign on the way."""
        C, multipliers, sides = self._set, point.multipliers, face.sides
        dropped = np.where(face.rows, 0.0, multipliers)
        gaps = point.values - sides
        if dropped.any():
            gaps += C.rows @ (face.free * (C.columns @ dropped))
        direction = face.solve(gaps * face.rows) - dropped
        signs = np.sign(np.where(multipliers != 0, multipliers, point.values - sides)) * (C.least < C.most)
        own_sides = np.where(signs > 0, C.most, np.where(signs < 0, C.least, sides))
        length = 1.0
        for _ in range(TRIES):
            change = length * direction
            change = np.where((multipliers + change) * signs < 0, -multipliers, change)
            new, gain = self._moved(point, change, own_sides)
            gain -= (
                face.ridge * float(change @ change) / 2
            )  # or multipliers that are not unique could run away for free
            if gain > 0 and gain >= SUFFICIENT * (change @ (point.values - own_sides)):
                return new, length
            length *= SHORTER
        return point, 0.0

    def _moved(self, point: _Point, change: Vector, sides: Vector) -> tuple[_Point, float]:
        """The point with these changed multipliers, and the gain in the concave function, free of cancellation."""
        new = self._point(point.multipliers + change, point.z - self._set.columns @ change)
        move = new.y - point.y
        return new, float(move @ (move / 2 + (point.y - new.z)) + change @ (point.values - sides))
