"""The normal equations of a face: (A_RF·D_F²·A_RFᵀ + regularisation)·Δν = residuals, for active R and free F.

A variable that appears in many rows, a *dense column*, would fill that matrix. So it stays an unknown of its own: with
B for these columns and N for the matrix without them, the system that is factorised is

    [ N    B      ] [ Δν ]   [ residuals ]
    [ Bᵀ   −D_B⁻² ] [ w  ] = [ 0         ].
"""

from typing import Any

import numpy as np
import scipy

from ..._support.elimination import Matrix, Plan, Solver, factorise, plan
from ..._support.vectors import Indices, Mask
from ...core.vectors import Vector
from .unit_rows import UnitRows

MAX_UNORDERED_ROWS = 200  # even a full factor of this size is cheap, so any order of elimination will do
MAX_ROWS_PER_COLUMN = 50  # a variable in more rows is a dense column
# Newton's method needs only an approximate step.
CG_TOLERANCE = 1e-4
MAX_CG_ITERATIONS = 500


class NormalEquations:
    """For all faces of one set. `plan` is the order of elimination, or None where any order will do.

    `fill` estimates the entries of a triangular factor. No good order is sought if that exceeds `max_fill`.
    """

    def __init__(self, C: UnitRows, max_fill: int) -> None:
        m, n = C.matrix.shape
        is_planned = not C.dense and m > MAX_UNORDERED_ROWS
        rows_per_column = np.bincount(C.matrix.indices, minlength=n)
        self._C = C
        self._is_dense_column = rows_per_column > (MAX_ROWS_PER_COLUMN if is_planned else m)
        self._order = np.arange(m)
        self.plan: Plan | None = None
        self.fill = m * m // 2
        if C.dense:
            return

        # With G = [A, I], padded by a zero row for each dense column, G·diag(weights)·Gᵀ holds both diagonal blocks.
        size = m + int(self._is_dense_column.sum())
        padded = C.matrix.copy()
        padded.resize(size, n)
        self._G = scipy.sparse.hstack([padded, scipy.sparse.eye_array(size, format="csr")], "csr")
        self._border: Any = None
        if size > m:
            B = C.matrix[:, self._is_dense_column]
            self._border = scipy.sparse.block_array([[None, B], [B.T, None]], format="csr")
        if is_planned:
            weights = np.concatenate([~self._is_dense_column, np.ones(size)])
            pattern = self._system(abs(self._G), np.arange(size), weights)
            self.plan = plan(pattern, max_fill)
            self._order = self.plan.order
            self.fill = self.plan.fill

    def by_factor(self, weights: Vector, active: Mask, free: Mask, regularisation: Vector) -> Solver:
        """From the residuals of all rows to Δν, which is zero in those that are not active. `weights` is D²."""
        if not active.any():
            return np.zeros_like
        if self._C.dense:
            places = active.nonzero()[0]
            part = self._C.A[places].compress(free, axis=1) * np.sqrt(weights[free])
            return _at(places, factorise(part @ part.T + np.diag(regularisation[places])))

        is_unknown = np.concatenate([active, free[self._is_dense_column]])
        places = self._order[is_unknown[self._order]]
        sparse_weights = weights * free * ~self._is_dense_column
        all_weights = np.concatenate([sparse_weights, regularisation, -1 / weights[self._is_dense_column]])
        system = self._system(self._G, places, all_weights)
        solve = _at(places, factorise(system.T))  # it is symmetric, and its transpose is in compressed columns
        m = active.size
        if is_unknown.size == m:
            return solve
        zeros = np.zeros(is_unknown.size - m)
        return lambda residuals: solve(np.concatenate([residuals, zeros]))[:m]

    def by_cg(self, weights: Vector, active: Mask, free: Mask, regularisation: Vector) -> Solver:
        """The same by conjugate gradients, with Jacobi's preconditioner.

        Rows whose factor would be too full are mostly far from parallel, which suits this method.
        """
        if not active.any():
            return np.zeros_like
        places = active.nonzero()[0]
        part = self._C.A[places]
        transposed = part.T.tocsr()
        free_weights = weights * free
        added = regularisation[places]
        preconditioner = scipy.sparse.diags_array(1 / ((part * part) @ free_weights + added))

        def product(v: Vector) -> Vector:
            return np.asarray(part @ (free_weights * (transposed @ v)) + added * v)

        def solve(residuals: Vector) -> Vector:
            linalg = scipy.sparse.linalg
            matrix = linalg.LinearOperator(preconditioner.shape, product, dtype=float)
            change, _ = linalg.cg(matrix, residuals, rtol=CG_TOLERANCE, maxiter=MAX_CG_ITERATIONS, M=preconditioner)
            return np.asarray(change)

        return _at(places, solve)

    def _system(self, G: Matrix, places: Indices, weights: Vector) -> Matrix:
        """G·diag(weights)·Gᵀ plus the border, for the unknowns at these places."""
        part = G[places]
        weighted = part.copy()
        weighted.data *= weights[part.indices]
        weighted.eliminate_zeros()
        system = weighted @ part.T
        if self._border is None:
            return system
        return system + self._border[places][:, places]


def _at(places: Indices, solver: Solver) -> Solver:
    """A solver for the entries at these places, as one for whole vectors."""

    def solve(right_side: Vector) -> Vector:
        solution = np.zeros(right_side.size)
        solution[places] = solver(right_side[places])
        return solution

    return solve
