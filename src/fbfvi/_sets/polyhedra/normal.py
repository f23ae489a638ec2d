"""The constraints of a large polyhedron, and the two things that are solved with them: a face, and the whole."""

import numpy as np
import piqp
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from ..._support.elimination import Matrix, Plan, Solver, factorise, plan
from ..._support.vectors import Vector, largest
from ..description import Linear, row_lengths

FEW = 200  # with at most this many rows, the system of a face is dense
FILLED, MANY = 0.2, 3000  # so it is with up to MANY, and the rows too, if this share of their entries is not zero
CROWDED = 50  # a variable in more rows stays an unknown of that system, which it would otherwise fill
GROWTH, CHEAP = 15, 200_000  # conjugate gradients replace a factor beyond this multiple of the system, plus this size
MOST_FILL = 30_000_000  # or beyond this size, which takes a gigabyte or two
PIQP_FILL = 5_000_000  # beyond this size PIQP is not asked, since it would take many minutes


class SparseConstraints:
    """The set for the variables x/scale, with rows of length one. Its rows must not be zero."""

    def __init__(self, given: Linear, scale: Vector | None = None, like: "SparseConstraints | None" = None) -> None:
        """`like` is the same set in another scale, which has done the planning."""
        scale = np.ones(given.lower.size) if scale is None else scale
        rows = given.rows @ sparse.diags_array(scale)
        self.lengths = row_lengths(rows)
        self.matrix = sparse.diags_array(1 / self.lengths) @ rows
        self.lower, self.upper = given.lower / scale, given.upper / scale
        self.least, self.most = given.least / self.lengths, given.most / self.lengths
        self.weights = abs(self.matrix).sum(axis=1)  # how large a row's terms are, for a point of size one
        m, n = rows.shape
        dense = m <= MANY and rows.nnz >= FILLED * m * n
        self.rows: Matrix = self.matrix.toarray() if dense else self.matrix
        self.columns: Matrix = self.rows.T
        planned = m > FEW and not dense
        self._crowded = np.bincount(rows.indices, minlength=n) > (CROWDED if planned else m)
        self._plan: Plan | None = like._plan if like else None
        if like is None and planned:
            self._plan = plan(self._system(abs(self.matrix), np.ones(n, bool), 1.0), MOST_FILL)
        self.fill = self._plan.fill if self._plan else m * m // 2
        self.direct = self._plan is None or self.fill <= min(GROWTH * self._plan.entries + CHEAP, MOST_FILL)

    def _system(self, rows: Matrix, free: NDArray[np.bool_], ridge: float) -> Matrix:
        """AAᵀ + ridge for the free columns of these rows. The crowded columns form a border instead."""
        inner, border = rows[:, free & ~self._crowded], rows[:, free & self._crowded]
        normal = inner @ inner.T + ridge * sparse.eye_array(rows.shape[0])
        if not border.shape[1]:
            return normal.tocsr()
        return sparse.block_array([[normal, border], [border.T, -sparse.eye_array(border.shape[1])]], format="csr")

    def factorise(self, binding: NDArray[np.bool_], free: NDArray[np.bool_], ridge: float) -> Solver:
        """Solves (AAᵀ + ridge)ν = gaps for the binding rows and the free columns. The other multipliers are zero."""
        m, unknowns = binding.size, np.concatenate([binding, free[self._crowded]])
        places = unknowns.nonzero()[0]
        if not binding.any():
            return np.zeros_like
        if self._plan is None:
            part = self.rows[places][:, free]
            normal = part @ part.T
            solver = factorise((normal.toarray() if sparse.issparse(normal) else normal) + ridge * np.eye(places.size))
        elif self.direct:
            order = self._plan.order[unknowns[self._plan.order]]
            within, places = places.searchsorted(order), order
            solver = factorise(self._system(self.rows[binding], free, ridge)[within][:, within])
        else:
            places = binding.nonzero()[0]
            solver = _iterative(self.rows[places][:, free], ridge)

        def solve(gaps: Vector) -> Vector:
            side, answer = np.zeros(unknowns.size), np.zeros(unknowns.size)
            side[:m] = gaps
            answer[places] = solver(side[places])
            return answer[:m]

        return solve

    def by_interior_point(self, x: Vector) -> Vector:
        """PIQP's multipliers for the projection of x, whatever it says of them. Its tolerances are absolute."""
        unit = max(largest(x), self.lower.max(), -self.upper.min(), self.least.max(), -self.most.min()) or 1.0
        equal, solver = self.least == self.most, piqp.SparseSolver()
        limited = ~equal & (np.isfinite(self.least) | np.isfinite(self.most))
        solver.settings.eps_abs = solver.settings.eps_rel = 1e-11
        solver.settings.eps_duality_gap_abs = solver.settings.eps_duality_gap_rel = 1e-13
        equations = sparse.csc_matrix(self.matrix[equal]), self.most[equal] / unit
        others = sparse.csc_matrix(self.matrix[limited]), self.least[limited] / unit, self.most[limited] / unit
        solver.setup(
            sparse.eye(x.size, format="csc"), -x / unit, *equations, *others, self.lower / unit, self.upper / unit
        )
        solver.solve()
        multipliers = np.zeros(equal.size)
        multipliers[equal], multipliers[limited] = solver.result.y, solver.result.z_u - solver.result.z_l
        return np.nan_to_num(unit * multipliers)


def _iterative(part: Matrix, ridge: float) -> Solver:
    """Rows that tie their variables too closely for a sparse factor are mostly far from parallel, which suits this."""
    m, transposed = part.shape[0], part.T.tocsr()
    normal = LinearOperator((m, m), lambda v: part @ (transposed @ v) + ridge * v, dtype=float)
    return lambda side: cg(normal, side, rtol=1e-4, maxiter=500)[0]
