"""A dense Jacobian from finite differences that stay inside C, kept up to date by Broyden's formula."""

import math

import numpy as np

from ...core.vectors import Vector, norm
from ..scaled_problem import Point, ScaledProblem

# The spacing of the differences, relative to the distance travelled. It must rise above noise in F.
RELATIVE_SPACING = 1e-3
# A direction is normal to the affine hull of C if the projection leaves less than this fraction of a move along it,
# and of one against it.
MAX_NORMAL_FRACTION = 1e-9
# A move shorter than this fraction of ‖x‖ is taken for an error of the projection.
MIN_RELATIVE_MOVE = 1e-12
# If the projection leaves more than this fraction of a move, the opposite one is not tried.
SUFFICIENT_FRACTION = 0.5


class FiniteDifferenceJacobian:
    """The Jacobian near a point, from at most n evaluations of F at the distance relative_spacing·length.

    F is not known across the affine hull of C. Any derivative will do there, since the constraints forbid such moves,
    so it is taken to be a multiple of the identity, as large as the largest entry that is known.
    """

    def __init__(
        self, problem: ScaledProblem, point: Point, length: float, relative_spacing: float = RELATIVE_SPACING
    ) -> None:
        n = point.x.size
        self._scale = problem.unscaled(np.ones(n))
        self._spacing = relative_spacing * length
        self._last_point = point
        moves, changes = _secants(problem, point, self._spacing)
        inverse = np.linalg.pinv(moves)
        along_hull = (inverse @ changes).T
        onto_normals = np.eye(n) - inverse @ moves
        self._scaled_jacobian = along_hull + np.abs(along_hull).max() * onto_normals

    def at(self, point: Point) -> Vector:
        """The Jacobian in the user's units, after Broyden's update J += (ΔF − J·Δx)Δxᵀ/‖Δx‖² from the last point.

        A move that is shorter than the spacing makes no update.
        """
        move = point.x - self._last_point.x
        change = point.Fx - self._last_point.Fx
        self._last_point = point
        distance = norm(move)
        if distance > self._spacing:
            self._scaled_jacobian += np.outer(change - self._scaled_jacobian @ move, move / distance / distance)
        return np.asarray(self._scaled_jacobian / np.outer(self._scale, self._scale))


def _secants(problem: ScaledProblem, point: Point, spacing: float) -> tuple[Vector, Vector]:
    """Moves that span the affine hull of C, and the change in F along each, as the rows of two matrices.

    If the projection undoes a move both along a direction and against it, the direction is normal to the hull. So each
    direction costs at most two projections and one evaluation. The directions come from pivoted Gram–Schmidt.
    """
    n = point.x.size
    least_move = MAX_NORMAL_FRACTION * spacing + MIN_RELATIVE_MOVE * norm(point.x)
    unexplored = np.eye(n)  # the orthogonal projector onto the directions that are not yet accounted for
    moves = []
    changes = []
    for _ in range(n):
        direction = unexplored[unexplored.diagonal().argmax()]
        direction = direction / norm(direction)
        y, progress = _feasible_neighbour(problem, point.x, spacing * direction)
        if progress > least_move:
            neighbour = problem.point(y, problem.F(y))
            move = neighbour.x - point.x
            if math.isfinite(neighbour.residual):
                moves.append(move)
                changes.append(neighbour.Fx - point.Fx)
            direction = unexplored @ move
            direction /= norm(direction)
        support = direction.nonzero()[0]  # on a box it is one variable, and the update then takes O(n)
        unexplored[support] -= np.outer(direction[support], direction)
    return np.reshape(moves, (-1, n)), np.reshape(changes, (-1, n))


def _feasible_neighbour(problem: ScaledProblem, x: Vector, move: Vector) -> tuple[Vector, float]:
    """P(x + move) or P(x − move) in the user's units, and how far it has got from x in the direction of its move."""
    length = norm(move)
    best = x
    best_progress = 0.0
    for signed_move in (move, -move):
        y, _ = problem.project(x + signed_move)
        progress = float((problem.scaled(y) - x) @ signed_move / length)
        if progress > best_progress:
            best = y
            best_progress = progress
        if best_progress > SUFFICIENT_FRACTION * length:
            break
    return best, best_progress
