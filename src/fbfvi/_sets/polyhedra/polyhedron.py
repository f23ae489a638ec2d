"""Polyhedra: check the constraints, and hand them to a QP solver."""

import math
import warnings
from contextlib import suppress
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ..._support.arguments import array, common_size, shaped
from ..._support.vectors import Map, Vector
from ..base import Bound, ConvexSet, ProjectionError, Shape, bound, box_bounds, dimension, flatten, split_bounds
from ..description import Linear, from_system
from .constraints import Constraints
from .large import WarmSet, check_size, fits_dense, is_large
from .qp import Projector
from .rows import COARSE, FORGIVEN, SAME, System, independent, separated, unit_rows, with_edges

ROUNDED = (
    f"No point satisfies the constraints as given. Inequalities that agree with the equations to {COARSE:g} "
    "were taken for rounded copies of them, and left out."
)


class Polyhedron(WarmSet):
    """{x : A_ub x ≤ b_ub, A_eq x = b_eq, lower ≤ x ≤ upper}, with dense or sparse matrices.

    In place of lower and upper, `bounds` takes one (low, high) pair or one for each variable, as in SciPy's
    linprog. There are no bounds by default. A matrix as the unknown is read row by row.

    A small polyhedron goes to a dense active-set solver. The default backend, DAQP, is set up once and starts
    from the last active set. quadprog starts afresh, and a point on which it fails is passed to DAQP. A large one
    stays sparse, up to 2,000,000 rows or variables. Constraints may be redundant, degenerate or badly scaled.
    """

    _entrywise = ("_lower", "_upper")
    _waiting: tuple[System, dict[Shape, ConvexSet]] | None = None  # for the shape that the bounds broadcast to
    _system: System | None = None  # as given; a pickle of an earlier release lacks it
    _large: ConvexSet | None = None  # the same set, if it is too large for the dense solvers

    def __init__(
        self,
        A_ub: Any = None,
        b_ub: ArrayLike | None = None,
        A_eq: Any = None,
        b_eq: ArrayLike | None = None,
        lower: Bound = None,
        upper: Bound = None,
        backend: Literal["daqp", "quadprog"] = "daqp",
        *,
        bounds: Any = None,
    ) -> None:
        if backend not in ("daqp", "quadprog"):
            raise ValueError(f"backend must be 'daqp' or 'quadprog', not {backend!r}")
        if bounds is not None:
            if lower is not None or upper is not None:
                raise ValueError("give either bounds, or lower and upper, but not both")
            lower, upper = split_bounds(bounds, "bounds")
            self._keep_feasible = bool(np.any(getattr(bounds, "keep_feasible", False)))
        self._backend: Literal["daqp", "quadprog"] = backend
        self._lower, self._upper = box_bounds(lower, upper)
        self._size = dimension(lower=self._lower, upper=self._upper)
        self._constraints: Constraints | None = None
        if (system := _systems(A_ub, b_ub, A_eq, b_eq)) is None:
            return
        self._system, self._size = system, (n := system[0].shape[1])
        low, high = np.broadcast_arrays(self._lower, self._upper)
        if not low.ndim or low.size == n:
            self._build(system, np.full(n, low.ravel()), np.full(n, high.ravel()))
        elif n % low.size or low.shape == (1,):
            raise ValueError(f"sizes must be equal: the bounds have {low.size}, a row of A_ub or A_eq has {n}")
        else:
            self._waiting = system, {}

    def _build(self, system: System, lower: Vector, upper: Vector) -> None:
        A, b, E, e = system
        shape, entries = (b.size + e.size, lower.size), _entries(A) + _entries(E)
        if is_large(shape, entries) and (self._backend == "daqp" or not fits_dense(shape)):
            from .linear import merge  # slow to import

            self._large = merge([from_system(system, lower, upper)])
            self._large._keep_feasible = self._keep_feasible
        else:
            self._constraints = _constraints((_dense(A), b, _dense(E), e), lower, upper)

    def _flat(self, shape: Shape, name: str) -> ConvexSet:
        if self._constraints is None and self._waiting is None and self._large is None:
            return super()._flat(shape, name)
        self._check_size(math.prod(shape), name)
        if self._waiting is None and max(self._lower.ndim, self._upper.ndim) < 2:
            return self._large or self
        lower, upper = (flatten(side, shape, name) for side in np.broadcast_arrays(self._lower, self._upper))
        if self._waiting is None:
            return self._large or self
        system, built = self._waiting
        if shape not in built:
            flat = Polyhedron(*system, lower, upper, self._backend)._flat((lower.size,), name)
            flat._keep_feasible = self._keep_feasible
            built[shape] = flat
        return built[shape]

    def _projector(self) -> Map:
        if self._constraints is None:
            lower, upper = self._lower, self._upper
            return lambda x: x.clip(lower, upper)
        return Projector(self._constraints, self._backend)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        if self._constraints is None or scale.min() == scale.max():
            return scale, self._projector()
        return scale, Projector(self._constraints, self._backend, scale)


def dense_polyhedron(given: Linear) -> Polyhedron:
    """For the dense solvers, whatever its size."""
    lower, upper, rows, least, most = given
    A, equal = rows.toarray(), least == most
    below, above = ~equal & (most < math.inf), ~equal & (least > -math.inf)
    system = np.vstack([A[below], -A[above]]), np.concatenate([most[below], -least[above]]), A[equal], least[equal]
    flat = Polyhedron(lower=lower, upper=upper)
    flat._constraints = _constraints(system, lower, upper)
    return flat


def _constraints(system: System, lower: Vector, upper: Vector) -> Constraints:
    """The constraints of a set that is not empty. The data are taken literally if they can be."""
    (A, b), (E, e) = unit_rows(*system[:2], "ub"), independent(*unit_rows(*system[2:], "eq"))
    tried = None
    for same in (SAME, FORGIVEN, COARSE):
        with suppress(ValueError, ProjectionError):
            rows, most, equations, sides = separated(A, b, E, e, same)
            if len(rows) == tried:  # nothing more was left out
                continue
            tried = len(rows)
            constraints = _stacked(*with_edges(rows, most), equations, sides, lower, upper)
            nearest = Projector(constraints, "daqp")(np.zeros(lower.size))
            # Two rewritten rows that are opposite but for their rounding errors meet somewhere very far away.
            near = 1e6 * _stacked(rows, most, equations, sides, lower, upper).reach
            if np.isin(most, b).all() or np.abs(nearest).max() <= near:
                if same == COARSE:
                    warnings.warn(ROUNDED, stacklevel=4)
                return constraints
    hint = ". If an inequality is a rounded copy of the equations, leave it out" if len(E) and len(A) else ""
    raise ValueError(f"the set is empty: no point satisfies A_ub x ≤ b_ub, A_eq x = b_eq and lower ≤ x ≤ upper{hint}")


def _stacked(A: Vector, b: Vector, E: Vector, e: Vector, lower: Vector, upper: Vector) -> Constraints:
    return Constraints(np.vstack([A, E]), np.r_[lower, np.full(len(b), -math.inf), e], np.r_[upper, b, e])


def _entries(matrix: Any) -> int:
    return int(matrix.nnz if hasattr(matrix, "nnz") else np.count_nonzero(matrix))


def _dense(matrix: Any) -> Vector:
    return np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix)


def _systems(A_ub: Any, b_ub: ArrayLike | None, A_eq: Any, b_eq: ArrayLike | None) -> System | None:
    ub, eq = _system(A_ub, b_ub, "ub"), _system(A_eq, b_eq, "eq")
    rows = {f"a row of A_{kind}": np.empty(pair[0].shape[1]) for kind, pair in (("ub", ub), ("eq", eq)) if pair}
    if (n := common_size(**rows)) is None:
        return None
    none = np.empty((0, n)), np.empty(0)
    (A, b), (E, e) = ub or none, eq or none
    return A, b, E, e


def _system(matrix: Any, side: ArrayLike | None, kind: str) -> tuple[Vector, Vector] | None:
    if matrix is None and side is None:
        return None
    if matrix is None or side is None:
        raise ValueError(f"A_{kind} and b_{kind} must be given together")
    A = _matrix(matrix, f"A_{kind}")
    b = array(bound(side, "b_ub", math.inf), "b_ub", infinite=True) if kind == "ub" else array(side, "b_eq")
    if b.ndim and b.size != A.shape[0]:
        raise ValueError(f"b_{kind} has size {b.size}, but A_{kind} has {A.shape[0]} rows")
    return A, np.broadcast_to(b, A.shape[0])


def _matrix(given: Any, name: str) -> Any:
    """A checked copy, which is sparse if the matrix is."""
    check_size(getattr(given, "shape", ()), getattr(given, "nnz", 0), name)  # before any copy is made
    if not hasattr(given, "nnz"):
        return np.atleast_2d(array(_dense(given) if hasattr(given, "toarray") else given, name, (1, 2)))
    from scipy.sparse import csr_array

    matrix = csr_array(given.reshape(-1, given.shape[-1]) if given.ndim == 1 else given, copy=True)
    matrix.data = shaped(matrix.data, name)
    return matrix
