"""One step of the Josephy–Newton method: linearise F, and solve that problem over the linear constraints of C."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np
import scipy

from ..._sets.base import ProjectionError
from ..._sets.description import Linear, moves_from, row_lengths
from ..._sets.multipliers import projection_multipliers
from ..._support.elimination import Matrix
from ...core.vectors import Vector, norm
from ..scaled_problem import Point, ScaledProblem
from .affine_solver import solve_affine
from .kkt import PlanCache

# The forcing term is the relative residual to which the linearised problem is solved. This is its first and its
# largest value for a nonlinear F.
MAX_FORCING_TERM = 0.1
# If ‖w‖ is below this fraction of ‖F‖, the constraints balance F, and a projection shows their multipliers.
MAX_BALANCED_RESIDUAL = 0.01
# That projection is of a point within this fraction of ‖x‖ from x, so that it meets the constraints near x.
MAX_PROJECTED_MOVE = 1e-3


class Linearisation:
    """The model F(x + c) ≈ F(x) + J(x)·c in the user's units, on the linear constraints C.

    jacobian_at: gives J at a point.
    solve_exactly: whether the first step is solved to full accuracy, which pays if F is affine or J was dear.
    max_fill: the entries of a factor beyond which no good order of elimination is sought.
    """

    def __init__(self, jacobian_at: Callable[[Point], Matrix], solve_exactly: bool, C: Linear, max_fill: int) -> None:
        nonzero = row_lengths(C.rows) > 0
        self._C = Linear(C.lower, C.upper, C.rows[nonzero], C.least[nonzero], C.most[nonzero])
        self._jacobian_at = jacobian_at
        self._plans = PlanCache(max_fill)
        self._forcing_term = 0.0 if solve_exactly else MAX_FORCING_TERM
        self._multipliers: Vector | None = None  # of the last step, from which the next one starts
        self._cached_point: Point | None = None
        self._cached_jacobian: Matrix = None

    def entries_and_fill(self, point: Point) -> tuple[int, int]:
        """The entries of the Jacobian, and those of a triangular factor of the KKT matrix."""
        n = point.x.size
        J = self._jacobian(point)
        plan = self._plans.plan(J, self._C.rows)
        entries = J.nnz if scipy.sparse.issparse(J) else J.size
        fill = n * n // 2 if plan is None else plan.fill
        return entries, fill

    def newton_point(self, problem: ScaledProblem, point: Point, step: float, length: float) -> Point:
        """P(u − λG), where u solves the problem linearised at `point`, and G is the model's F(u).

        `step` is λ, and `length` is a scaled guess at the distance to u.
        """
        x, Fx = point.sample
        J = self._jacobian(point)
        scale = 1.0 if problem.scale is None else problem.scale
        moves = moves_from(self._C, x)
        plan = self._plans.plan(J, self._C.rows)
        if self._multipliers is None:
            self._multipliers = self._first_multipliers(point, step * float(np.min(scale)) ** 2)
        expected_move = np.maximum(length * scale / math.sqrt(x.size), np.abs(x))
        c, self._multipliers = solve_affine(J, Fx, moves, expected_move, plan, self._forcing_term, self._multipliers)
        new = problem.evaluate(problem.scaled(x + c) - step * scale * (Fx + J @ c), step)

        # The worse the model has predicted F, the less accurately the next one is solved. This follows Eisenstat and
        # Walker, SIAM J. Sci. Comput. 17, 1996.
        y, Fy = new.sample
        model_error = norm(scale * (Fy - Fx - J @ (y - x)))
        relative_error = model_error / point.residual if model_error < point.residual else 1.0
        self._forcing_term = MAX_FORCING_TERM * relative_error**2
        return new

    def _jacobian(self, point: Point) -> Matrix:
        if self._cached_point is not point:
            self._cached_jacobian = self._jacobian_at(point)
            self._cached_point = point
        return self._cached_jacobian

    def _first_multipliers(self, point: Point, unscaled_step: float) -> Vector | None:
        """Near a solution, the multipliers are about those of the projection of x − tF(x), divided by t."""
        if self._C.rows.nnz and point.residual < MAX_BALANCED_RESIDUAL * norm(point.Fx):
            x, Fx = point.sample
            t = min(unscaled_step, MAX_PROJECTED_MOVE * norm(x) / norm(Fx)) or 1.0
            with suppress(ProjectionError):
                return np.concatenate(projection_multipliers(self._C, x, t * Fx)) / t
        return None
