"""Newton's jumps: measure the Jacobian inside C, and solve the linearised problem."""

import math
from collections.abc import Iterator

import numpy as np

from .._core.types import Iterate
from .._support.vectors import Vector, norm
from .interior import solve_affine
from .region import Region
from .space import Point, Space
from .walk import Walk

LARGEST = 1000  # number of variables: the matrices are dense
REACH = 1e-3  # of a probe, as a share of the way since the last measurement
TRIES, MISSES = 8, 3  # with one Jacobian, at most; a miss after a hit ends them too


class Newton:
    """Offers jumps to a slow walk, once that has spent about as much as a Jacobian costs."""

    def __init__(self, region: Region, origin: Vector) -> None:
        n = origin.size
        self._region, self._origin = region, origin
        self._due = max(30, n, n * n / 200) if n <= LARGEST else math.inf  # n² moves pay for the n³ of the algebra

    def jumps(self, walk: Walk) -> Iterator[Iterate]:
        """If a Jacobian is due, iterate with it. A miss is no move of the walk, but the next try starts there."""
        if walk.moves < self._due:
            return
        point, hit, misses, n = walk.answer, False, 0, self._origin.size
        length = walk.space.travel(point, self._origin)
        self._due, self._origin = 2 * walk.moves + n, point.unscaled[0]
        A, b = self._region.inequalities()
        moves, changes = _secants(walk.space, point, REACH * length)
        try:
            model = _Model(walk.space, moves, changes, length, A, b)
        except np.linalg.LinAlgError:  # dependent moves: a missed jump
            return
        for _ in range(TRIES):
            point = model.solution(point, walk.step)
            if outcome := walk.jump_to(point):
                hit = True
                yield outcome
            elif hit or (misses := misses + 1) == MISSES or not math.isfinite(point.residual):
                return


class _Model:
    """F as an affine map on the affine hull of C, and C as a polyhedron in an orthonormal basis of that hull."""

    def __init__(self, space: Space, moves: Vector, changes: Vector, length: float, A: Vector, b: Vector) -> None:
        self._space, self._length = space, length
        self._basis, triangle = np.linalg.qr(moves.T)
        self._slopes = np.linalg.solve(triangle.T, changes).T  # the Jacobian times the basis
        A = A if space.scale is None else A * space.scale
        rows = A @ self._basis
        sizes = np.linalg.norm(rows, axis=1)
        keep = sizes > 1e-9 * np.linalg.norm(A, axis=1)  # the others are constant on the hull
        self._A, self._b, self._sizes = A[keep], b[keep], sizes[keep]
        self._rows = rows[keep] / sizes[keep, None]

    def solution(self, point: Point, step: float) -> Point:
        """Solve the model that is exact at the point, and correct it by what F is there (Broyden's update)."""
        V, slack = self._basis, np.maximum(self._b - self._A @ point.x, 0) / self._sizes
        c = solve_affine(V.T @ self._slopes, point.Fx @ V, self._rows, slack, self._length)
        new = self._space.evaluate(point.x + V @ c - step * (point.Fx + self._slopes @ c), step)
        move = (new.x - point.x) @ V
        if (size := norm(new.x - point.x)) > REACH * self._length:
            self._slopes += np.outer(new.Fx - point.Fx - self._slopes @ move, move / size / size)
        return new


def _secants(space: Space, point: Point, reach: float) -> tuple[Vector, Vector]:
    """Short moves within C that span its affine hull, and the change in F along each, as rows.

    If the projection undoes a move both along a direction and against it, the direction is normal to
    the hull. So each direction costs at most two projections and one evaluation.
    """
    n, rounding = point.x.size, 1e-9 * reach + 1e-12 * norm(point.x)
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
        if most > 0.5:
            break
    return best, most
