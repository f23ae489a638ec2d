"""Gauss–Newton steps on the penalised Fischer–Burmeister equations. They need no monotonicity, and prove nothing.

The unknowns are x, which stays in C, and the multipliers ν of the rows A of C. At a solution, the limits on the values
(x, Ax) are complementary to the dual values (F(x) + Aᵀν, −ν). The equations Φ(x, ν) = 0 say so, and the merit is ‖Φ‖.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..._sets.description import Linear, moves_from
from ..._support.jacobian import Jacobian
from ..._support.monotonicity import Sample
from ..._support.vectors import EPS
from ...core.types import Iterate
from ...core.vectors import Map, Vector, distance, norm
from ..region import Region
from ..safeguard import SUFFICIENT_DECREASE
from ..scaled_problem import Point, ScaledProblem
from .affine_solver import solve_affine
from .finite_differences import FiniteDifferenceJacobian
from .schedule import MAX_DENSE_SIZE

# The most steps.
MAX_STEPS = 100
# The steps also end when this many in a row have not decreased the merit sufficiently.
MAX_STEPS_WITHOUT_GAIN = 15
# The most halvings in one line search, which then has tried a billionth of the step.
MAX_HALVINGS = 30
# A step need only improve on the worst of this many points, so the line search can cross a ridge.
LINE_SEARCH_MEMORY = 5
# The weight of the product of a slack and its dual value. Without it, a far bound would excuse any F.
PENALTY = 0.1
# The diagonal of the normal equations grows by this fraction, which keeps them definite.
RELATIVE_RIDGE = 1e-12
# The relative spacing of the finite differences. It balances the errors of truncation and of rounding.
RELATIVE_SPACING = math.sqrt(EPS)


def least_squares(F: Map, P: Map, start: Sample, jacobian: Jacobian | None) -> Iterator[Iterate]:
    """Steps from `start`, until they stop gaining. The matrices are dense, so there are none if C has too many rows."""
    x, Fx = start
    problem = ScaledProblem(F, P)
    C = Region(P, x).linear()
    n = C.lower.size
    m = C.least.size
    if m > MAX_DENSE_SIZE:
        return
    A = C.rows.toarray()
    value_jacobian = np.pad(np.vstack([np.eye(n), A]), ((0, 0), (0, m)))  # of (x, Ax) with respect to (x, ν)
    point = problem.point(x, Fx)
    nu = np.zeros(m)
    recent: list[tuple[Point, Vector]] = []
    for _ in range(MAX_STEPS):
        x = point.x
        dual_jacobian = np.block([[_jacobian_at(problem, point, jacobian), A.T], [np.zeros((m, n)), -np.eye(m)]])
        # Dividing a dual value by the norm of its gradient gives it the units of a slack.
        row_norms = np.where(dual_jacobian.any(axis=1), np.linalg.norm(dual_jacobian, axis=1), 1.0)

        recent = [*recent[-MAX_STEPS_WITHOUT_GAIN:], (point, nu)]
        merits = [_merit(C, *unknowns, row_norms) for unknowns in recent]  # all with the present norms, to compare
        goal = SUFFICIENT_DECREASE * merits[0] if len(merits) > MAX_STEPS_WITHOUT_GAIN else math.inf
        if not 0 < min(merits) < goal:
            return

        phi, d_value, d_dual = _equations(C, point, nu, row_norms)
        phi_jacobian = d_value[:, None] * value_jacobian + (d_dual / row_norms)[:, None] * dual_jacobian
        normal_matrix = phi_jacobian.T @ phi_jacobian * (1 + RELATIVE_RIDGE * np.eye(n + m))
        moves = _feasible_moves(C, x, rows=value_jacobian[n:])
        move, _ = solve_affine(normal_matrix, phi @ phi_jacobian, moves, expected_size=1 + np.abs(np.r_[x, nu]))

        for _ in range(MAX_HALVINGS):
            point = problem.evaluate(x + move[:n])
            if not math.isfinite(norm(point.x)):  # the projection has failed, and a detour is not worth many more tries
                return
            if _merit(C, point, nu + move[n:], row_norms) < max(merits[-LINE_SEARCH_MEMORY:]):
                break
            move /= 2
        else:
            return
        nu = nu + move[n:]
        residual = distance(point.x, P(point.x - point.Fx))
        yield Iterate(point.x, 1.0, point.x, point.Fx, residual)


def _jacobian_at(problem: ScaledProblem, point: Point, jacobian: Jacobian | None) -> Vector:
    """The user's Jacobian as a dense matrix, or new finite differences if it is missing or wrong."""
    if jacobian and not jacobian.wrong:
        return np.asarray(jacobian.at(problem.F, point.x) @ np.eye(point.x.size))
    return FiniteDifferenceJacobian(problem, point, max(norm(point.x), 1.0), RELATIVE_SPACING).at(point)


def _feasible_moves(C: Linear, x: Vector, rows: Vector) -> Linear:
    """The constraints on a move of (x, ν), which leave ν free. `rows` is [A, 0]."""
    moves = moves_from(C, x)
    unbounded = np.full(C.least.size, math.inf)
    return Linear(np.append(moves.lower, -unbounded), np.append(moves.upper, unbounded), rows, moves.least, moves.most)


def _merit(C: Linear, point: Point, nu: Vector, row_norms: Vector) -> float:
    phi, _, _ = _equations(C, point, nu, row_norms)
    return norm(phi)


def _equations(C: Linear, point: Point, nu: Vector, row_norms: Vector) -> tuple[Vector, Vector, Vector]:
    """Φ, and the derivatives of each entry with respect to its value v and to its dual value d.

    For the limits l ≤ v ≤ u, the entry is φ(v − l, −φ(u − v, −d)).
    """
    values = np.r_[point.x, C.rows @ point.x]
    duals = np.r_[point.Fx + nu @ C.rows, -nu] / row_norms
    inner, inner_da, inner_db = _fischer_burmeister(np.r_[C.upper, C.most] - values, -duals)
    phi, outer_da, outer_db = _fischer_burmeister(values - np.r_[C.lower, C.least], -inner)
    return phi, outer_da + outer_db * inner_da, outer_db * inner_db


def _fischer_burmeister(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    """φ(a, b) = a + b − √(a² + b²) + PENALTY·a₊b₊ (Chen, Chen and Kanzow), with ∂φ/∂a and ∂φ/∂b.

    It is zero exactly where 0 ≤ a ⊥ b ≥ 0. A missing limit has the slack a = ∞, and then φ = b.
    """
    radius = np.hypot(a, b)
    penalty = PENALTY * ((a > 0) & (b > 0))
    phi = a + b - radius + penalty * a * b
    radius[radius == 0] = 1.0  # at the kink, this picks the generalised gradient (1, 1)
    da = 1 - a / radius + penalty * b
    db = 1 - b / radius + penalty * a
    no_limit = a == np.inf
    return np.where(no_limit, b, phi), np.where(no_limit, 0.0, da), np.where(no_limit, 1.0, db)
