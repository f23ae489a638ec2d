"""The KKT system of one step on an affine problem, dense or sparse.

The problem has the matrix H and the rows A. Its constraints limit the values Kc = (c, Ac), and a step solves

    H·dc + Kᵀ·dν = −r,   dν = W(K·dc − p)

for a dual residual r, a primal residual p and diagonal weights W. A huge weight makes a constraint an equation, and a
tiny one drops it. Write b for the bounds' part of a vector and a for the rows'. Eliminating dν_b leaves

    [ H + W_b    Aᵀ   ] [ dc   ]   [ W_b·p_b − r ]
    [ A        −1/W_a ] [ dν_a ] = [ p_a         ]
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from ..._support.elimination import Matrix, Plan, Solver, factorise, plan
from ..._support.vectors import Indices, largest
from ...core.vectors import Vector

# The weight that makes a constraint an equation. The data have size one, so it is infinite to working precision.
ACTIVE_WEIGHT = 1e30
# The weight that drops a constraint. It is not zero, since the system holds its inverse.
INACTIVE_WEIGHT = 1 / ACTIVE_WEIGHT

# A system with at most this many variables and rows together is solved as a dense one.
MAX_ALWAYS_DENSE = 150
# So is a larger one, if H and A have at least this fraction of n² entries.
MIN_DENSITY = 0.1

# The primal regularisation raises each diagonal entry of H to about this, so that H may be singular.
MIN_DIAGONAL = 1e-10
# It adds at least this fraction of the entry, so that rounding does not absorb it.
MIN_RELATIVE_RIDGE = 1e-13
# The dual regularisation keeps the weight of a row below this, so that rows may be dependent.
MAX_ROW_WEIGHT = 1e10
# If a sparse factorisation is unstable, these shifts of the diagonal are tried in turn. They shorten a step, and do not
# move the solution. Pivoting in their place would fill the factors of a problem with dense rows.
STABILISING_SHIFTS = (1e-7, 1e-4)

# The most steps of iterative refinement of a sparse solution.
MAX_REFINEMENTS = 3
# They end once a correction is at most this fraction of the solution.
REFINEMENT_TOLERANCE = 1e-3
# The factorisation is unstable if the last correction is above this fraction of the solution.
MAX_STABLE_CORRECTION = 0.5


class Step(NamedTuple):
    values: Vector  # K·dc, whose first n entries are dc
    multipliers: Vector  # dν


class PlanCache:
    """Remembers the plan of elimination for the last sparsity pattern of H, which the next Jacobian mostly has too."""

    def __init__(self, max_fill: int) -> None:
        self._max_fill = max_fill
        self._pattern: bytes | None = None
        self._plan: Plan | None = None

    def plan(self, H: Matrix, A: Matrix) -> Plan | None:
        """None if the system is better solved as a dense one. A must be the same at each call."""
        n = H.shape[0]
        m = A.shape[0]
        if not scipy.sparse.issparse(H) or n + m <= MAX_ALWAYS_DENSE or H.nnz + A.nnz >= MIN_DENSITY * n * n:
            return None
        pattern = H.indptr.tobytes() + H.indices.tobytes()
        if pattern != self._pattern:
            self._plan = plan(_saddle_matrix(H, A), self._max_fill)
            self._pattern = pattern
        return self._plan


class KKTSystem:
    """The system for given H and A, to be factorised for any weights. Without a plan, the factorisation is dense."""

    def __init__(self, H: Matrix, A: Matrix, plan: Plan | None) -> None:
        self._n = H.shape[0]
        self._H = H.toarray() if plan is None and scipy.sparse.issparse(H) else H
        self._A = A
        self._At = A.T
        self._plan = plan
        diagonal = np.abs(H.diagonal())
        self._ridge = np.maximum(MIN_DIAGONAL - diagonal, MIN_RELATIVE_RIDGE * diagonal)
        if plan is not None:
            self._permuted = _saddle_matrix(H, A)[plan.order][:, plan.order].tocsc()

    def values(self, c: Vector) -> Vector:
        """Kc."""
        return np.concatenate((c, self._A @ c))

    def gradient(self, c: Vector, multipliers: Vector) -> Vector:
        """Hc + Kᵀν. With g added, it is the gradient of the Lagrangian if H is symmetric."""
        n = self._n
        return np.asarray(self._H @ c + multipliers[:n] + self._At @ multipliers[n:])

    def factorise(self, weights: Vector) -> Callable[[Vector, Vector], Step]:
        """The step as a function of r and p. No weight may be zero."""
        n = self._n
        bound_weights = weights[:n]
        row_weights = 1 / (1 / weights[n:] + 1 / MAX_ROW_WEIGHT)
        diagonal = bound_weights + self._ridge
        if self._plan is None:
            solve = self._dense_solver(diagonal, row_weights)
        else:
            solve = self._sparse_solver(self._plan.order, diagonal, row_weights)

        def step(r: Vector, p: Vector) -> Step:
            solution = solve(np.concatenate((bound_weights * p[:n] - r, p[n:])))
            dc = solution[:n]
            row_multipliers = solution[n:]
            row_values = p[n:] + row_multipliers / weights[n:]
            bound_multipliers = bound_weights * (dc - p[:n])
            return Step(np.concatenate((dc, row_values)), np.concatenate((bound_multipliers, row_multipliers)))

        return step

    def _dense_solver(self, diagonal: Vector, row_weights: Vector) -> Solver:
        """LU of the Schur complement H + AᵀWA. Equations stay as rows, or their multipliers would lose their digits."""
        n = self._n
        is_equation = row_weights >= MAX_ROW_WEIGHT / 2  # the weights that the regularisation has at least halved
        At_W = self._At * np.where(is_equation, 0.0, row_weights)
        matrix = self._H + At_W @ self._A
        matrix.flat[:: n + 1] += diagonal
        if is_equation.any():
            E = self._A[is_equation]
            if scipy.sparse.issparse(E):
                E = E.toarray()
            matrix = np.block([[matrix, E.T], [E, np.diag(-1 / row_weights[is_equation])]])
        solve_reduced = factorise(matrix)

        def solve(right_side: Vector) -> Vector:
            top, bottom = right_side[:n], right_side[n:]
            reduced = solve_reduced(np.concatenate((top + At_W @ bottom, bottom[is_equation])))
            dc = reduced[:n]
            row_multipliers = row_weights * (self._A @ dc - bottom)
            row_multipliers[is_equation] = reduced[n:]
            return np.concatenate((dc, row_multipliers))

        return solve

    def _sparse_solver(self, order: Indices, diagonal: Vector, row_weights: Vector) -> Solver:
        """Sparse LU with pivots on the diagonal, which suit a monotone H and keep the factors sparse."""
        whole_diagonal = np.concatenate((diagonal, -1 / row_weights))
        unused_shifts = list(STABILISING_SHIFTS)

        def shifted_matrix(shift: float) -> Matrix:
            entries = (whole_diagonal + shift * np.sign(whole_diagonal))[order]
            indptr = np.arange(order.size + 1, dtype=np.intc)
            return self._permuted + scipy.sparse.csc_array((entries, indptr[:-1], indptr))  # faster than diags_array

        matrix = shifted_matrix(0.0)
        solver = factorise(matrix)

        def solve(right_side: Vector) -> Vector:
            nonlocal matrix, solver
            permuted_solution, stable = _refined_solution(matrix, solver, right_side[order])
            while not stable and unused_shifts:
                matrix = shifted_matrix(unused_shifts.pop(0))
                solver = factorise(matrix)
                permuted_solution, stable = _refined_solution(matrix, solver, right_side[order])
            solution = np.empty(right_side.size)
            solution[order] = permuted_solution
            return solution

        return solve


def _saddle_matrix(H: Matrix, A: Matrix) -> Matrix:
    """[H, Aᵀ; A, 0], for a sparse H."""
    return scipy.sparse.block_array([[H, A.T], [A, None]], format="csr") if A.shape[0] else H


def _refined_solution(matrix: Matrix, solver: Solver, right_side: Vector) -> tuple[Vector, bool]:
    """The solution after iterative refinement, and whether the factors are good enough for that to converge."""
    solution = solver(right_side)
    for _ in range(MAX_REFINEMENTS):
        correction = solver(right_side - matrix @ solution)
        solution += correction
        if largest(correction) <= REFINEMENT_TOLERANCE * largest(solution):
            break
    return solution, largest(correction) <= MAX_STABLE_CORRECTION * largest(solution)
