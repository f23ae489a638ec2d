"""Affine models of the problem: from the user's Jacobian, or from one that is measured inside C."""

import math
from contextlib import suppress

import numpy as np
from scipy import sparse

from ..._sets.base import ProjectionError
from ..._sets.description import Linear, moves_from, row_lengths
from ..._sets.multipliers import of_projection
from ..._support.elimination import Matrix
from ..._support.jacobian import Jacobian
from ..._support.vectors import Vector, norm
from ..space import Point, Space
from .affine import Linearised, solve_affine
from .system import Pattern

ROUGH = 0.1  # the share of its error that the model of a nonlinear F is asked to leave, at first and at most
BALANCED = 0.01  # if the constraints take up all but this share of F, a projection knows their multipliers
REACH = 1e-3  # of a probe, as a share of the way since the last measurement
NORMAL = 1e-9  # a constraint or a move with a smaller share inside the affine hull of C is normal to it
UNRESOLVED = 1e-12  # a move below this share of the point is rounding
MOSTLY = 0.5  # if the projection leaves this share of a probe, the opposite one is not tried


def limits(C: Linear, x: Vector) -> tuple[Vector, Vector]:
    """Those of (c, Ac), for a move c from x."""
    lower, upper, _, least, most = moves_from(C, x)
    return np.concatenate((lower, least)), np.concatenate((upper, most))


class GivenModel:
    """F(x) + J(x)c, in the user's units, with the Jacobian taken anew at each point."""

    def __init__(self, jacobian: Jacobian, C: Linear, most_fill: int) -> None:
        used = row_lengths(C.rows) > 0
        self._jacobian, self._C = jacobian, Linear(C.lower, C.upper, C.rows[used], C.least[used], C.most[used])
        self._pattern = Pattern(most_fill)
        self._accuracy = 0.0 if jacobian.affine else ROUGH
        self._multipliers: Vector | float = 0.0
        self._last: tuple[Vector, Matrix] | None = None

    def _at(self, space: Space, x: Vector) -> Matrix:
        if self._last is None or self._last[0] is not x:
            self._last = x, self._jacobian.at(space.F, x)
        return self._last[1]

    def size(self, space: Space, point: Point) -> tuple[int, int]:
        """The entries of the Jacobian, and those of a triangular factor."""
        J, n = self._at(space, point.unscaled[0]), point.x.size
        order = self._pattern.plan(J, self._C.rows)
        return J.nnz if sparse.issparse(J) else J.size, n * n // 2 if order is None else order.fill

    def solution(self, space: Space, point: Point, step: float, length: float) -> Point:
        """The worse the model has predicted F, the less accurately it is solved next (Eisenstat and Walker)."""
        x, Fx = point.unscaled
        J, rows, scale = self._at(space, x), self._C.rows, 1.0 if space.scale is None else space.scale
        problem, order = Linearised(J, Fx, rows, *limits(self._C, x)), self._pattern.plan(J, rows)
        if np.ndim(self._multipliers) == 0 and rows.nnz and point.residual < BALANCED * norm(point.Fx):
            short = min(step * float(np.min(scale)) ** 2, REACH * norm(x) / norm(Fx)) or 1.0
            with suppress(ProjectionError):
                self._multipliers = np.concatenate(of_projection(self._C, x, short * Fx)) / short
        sizes = np.maximum(length * scale / math.sqrt(x.size), np.abs(x))
        c, self._multipliers = solve_affine(problem, sizes, order, self._accuracy, self._multipliers)
        new = space.evaluate(space.scaled(x + c) - step * scale * (Fx + J @ c), step)
        y, Fy = new.unscaled
        missed = norm(scale * (Fy - Fx - J @ (y - x)))
        self._accuracy = ROUGH * (missed / point.residual) ** 2 if missed < point.residual else ROUGH
        return new


class MeasuredModel:
    """F as an affine map on the affine hull of C, and C as a polyhedron in an orthonormal basis of that hull."""

    def __init__(self, space: Space, point: Point, length: float, C: Linear) -> None:
        """Raises LinAlgError if rounding has made the probes dependent."""
        moves, changes = secants(space, point, REACH * length)
        self._basis, triangle = np.linalg.qr(moves.T)
        self._slopes = np.linalg.solve(triangle.T, changes).T  # the Jacobian times the basis
        lower, upper = limits(C, point.unscaled[0])
        normals = np.vstack([np.eye(point.x.size), C.rows.toarray()]) * (1.0 if space.scale is None else space.scale)
        rows = normals @ self._basis
        across = np.linalg.norm(rows, axis=1) > NORMAL * np.linalg.norm(normals, axis=1)
        self._kept = across & (lower < upper) & (np.isfinite(lower) | np.isfinite(upper))
        self._C, self._rows = C, rows[self._kept]

    def solution(self, space: Space, point: Point, step: float, length: float) -> Point:
        """Solve the model that is exact at the point, and correct it by what F is there (Broyden's update)."""
        V, free = self._basis, np.full(self._basis.shape[1], math.inf)
        lower, upper = (side[self._kept] for side in limits(self._C, point.unscaled[0]))
        sides = np.concatenate((-free, lower)), np.concatenate((free, upper))
        c, _ = solve_affine(Linearised(V.T @ self._slopes, point.Fx @ V, self._rows, *sides), length)
        new = space.evaluate(point.x + V @ c - step * (point.Fx + self._slopes @ c), step)
        move = (new.x - point.x) @ V
        if (size := norm(new.x - point.x)) > REACH * length:
            self._slopes += np.outer(new.Fx - point.Fx - self._slopes @ move, move / size / size)
        return new


def secants(space: Space, point: Point, reach: float) -> tuple[Vector, Vector]:
    """Short moves within C that span its affine hull, and the change in F along each, as rows.

    If the projection undoes a move both along a direction and against it, the direction is normal to
    the hull. So each direction costs at most two projections and one evaluation.
    """
    n, rounding = point.x.size, NORMAL * reach + UNRESOLVED * norm(point.x)
    unexplored, moves, changes = np.eye(n), [], []  # the projector onto the directions not yet accounted for
    for _ in range(n):
        direction = unexplored[unexplored.diagonal().argmax()]
        direction = direction / norm(direction)
        y, share = _farthest(space, point.x, direction, reach)
        if share * reach > rounding:
            near = space.point(y, space.F(y))
            move = near.x - point.x
            if math.isfinite(near.residual):
                moves.append(move)
                changes.append(near.Fx - point.Fx)
            direction = unexplored @ move
            direction /= norm(direction)
        touched = direction.nonzero()[0]
        unexplored[touched] -= np.outer(direction[touched], direction)
    return np.reshape(moves, (-1, n)), np.reshape(changes, (-1, n))


def _farthest(space: Space, x: Vector, direction: Vector, reach: float) -> tuple[Vector, float]:
    """P(x ± reach·direction) in the user's units, and the share of the move that the projection leaves."""
    best, most = x, 0.0
    for way in (direction, -direction):
        y, _ = space.project(x + reach * way)
        if (share := float((space.scaled(y) - x) @ way / reach)) > most:
            best, most = y, share
        if most > MOSTLY:
            break
    return best, most
