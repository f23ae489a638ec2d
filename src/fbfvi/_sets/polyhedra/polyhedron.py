"""Polyhedron, and SciPy's LinearConstraint: read the arguments, and keep the constraints as they were given."""

import math
from typing import Any, Literal, TypeAlias

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ...core.arguments import array, common_size, shaped
from ...core.vectors import Vector
from ..base import Bound, ConvexSet, Shape, bound, box_bounds, dimension, flatten, holds_no_number
from ..bounds import split_bounds
from ..description import MAX_ENTRIES, Linear, check_size, compressed, linear, too_large
from .build import cheapest_set

System: TypeAlias = tuple[Any, Vector, Any, Vector]  # A_ub, b_ub, A_eq, b_eq


class Polyhedron(ConvexSet):
    """{x : A_ub x ≤ b_ub, A_eq x = b_eq, lower ≤ x ≤ upper}, with dense or sparse matrices.

    In place of lower and upper, `bounds` takes (lower, upper), a (low, high) pair for each variable, or SciPy's
    Bounds. There are no bounds by default. A matrix as the unknown is read row by row.

    The solver is chosen for you, up to 2,000,000 rows or variables. With backend="quadprog", a polyhedron that is small
    enough goes to quadprog first. Constraints may be redundant, degenerate or badly scaled.
    """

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
        self._system = _systems(A_ub, b_ub, A_eq, b_eq)
        self._built: dict[Shape, ConvexSet] = {}  # for each shape of the unknown
        if self._system is None:
            return
        n = self._system[0].shape[1]
        self._size = n
        box = np.broadcast(self._lower, self._upper)
        if box.ndim == 0 or box.size == n:
            self._flat((n,), "x")  # an empty set is refused now. Other bounds must wait for the shape of the unknown.
        elif n % box.size or box.shape == (1,):
            raise ValueError(f"sizes must be equal: the bounds have {box.size}, a row of A_ub or A_eq has {n}")

    def _flat(self, shape: Shape, name: str) -> ConvexSet:
        if shape in self._built:
            return self._built[shape]
        n = math.prod(shape)
        self._check_size(n, name)
        given = self._given(shape, name)
        is_same_for_all_shapes = np.broadcast(self._lower, self._upper).size in (1, n)
        flat = self._built.get((n,)) if is_same_for_all_shapes else None
        if flat is None:
            flat = cheapest_set(given, self._backend)
        flat._keep_feasible = self._keep_feasible
        self._built[shape] = flat
        return flat

    def _project(self, x: Vector) -> Vector:
        return self._flat(x.shape, "x")._project(x)

    def _given(self, shape: Shape, name: str = "x") -> Linear:
        n = math.prod(shape)
        lower, upper = np.broadcast_arrays(self._lower, self._upper)
        lower = flatten(lower, shape, name)
        upper = flatten(upper, shape, name)
        if self._system is None:
            return linear(n, lower, upper)
        A_ub, b_ub, A_eq, b_eq = self._system
        if not b_eq.size:
            rows = A_ub
        elif not b_ub.size:
            rows = A_eq
        else:
            rows = scipy.sparse.vstack([compressed(A_ub), compressed(A_eq)], "csr")
        least = np.concatenate([np.full(b_ub.size, -math.inf), b_eq])
        most = np.concatenate([b_ub, b_eq])
        return linear(n, lower, upper, rows, least, most)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """An older pickle has no `_system`. It holds the rows in `_waiting`, or only rewritten in `_constraints`."""
        waiting = state.pop("_waiting", None)
        rewritten = state.pop("_constraints", None)
        state.pop("_large", None)
        defaults = {"_system": waiting and waiting[0], "_built": {}}
        vars(self).update(defaults | state)
        if self._system is None and rewritten is not None:
            rows = rewritten.rows
            least = rewritten.lower[self._size :]
            most = rewritten.upper[self._size :]
            is_equation = least == most
            self._system = (rows[~is_equation], most[~is_equation], rows[is_equation], most[is_equation])
            self._rows_as_given = False


def from_scipy(constraint: Any, n: int, name: str, point: str) -> Linear:
    """The rows of a LinearConstraint on n variables. Messages call it `name`, and the unknown `point`."""
    if constraint.A.shape[1] != n:
        raise ValueError(f"{point} has size {n}, but {name}.A has {constraint.A.shape[1]} columns")
    least = bound(constraint.lb, f"{name}.lb", -math.inf)
    most = bound(constraint.ub, f"{name}.ub", math.inf)
    # Sparse rows may fall into blocks, and two dense ones may be a budget. Neither has a limit on its size.
    if isinstance(constraint.A, np.ndarray) and least.size > 2 and _entries(constraint.A) > MAX_ENTRIES:
        raise too_large(constraint.A.shape, _entries(constraint.A), f"{name}.A")
    given = linear(n, rows=constraint.A, least=least, most=most)
    shaped(given.rows.data, f"{name}.A")  # raises an error if an entry is not finite
    empty = holds_no_number(given.least, given.most)
    if empty.any():
        raise ValueError(f"the set is empty: no number lies between {name}.lb and {name}.ub at index {empty.argmax()}")
    return given


def _systems(A_ub: Any, b_ub: ArrayLike | None, A_eq: Any, b_eq: ArrayLike | None) -> System | None:
    """Checked copies, of which one pair may have no rows. None if neither pair is given."""
    pairs = {"ub": _system(A_ub, b_ub, "ub"), "eq": _system(A_eq, b_eq, "eq")}
    sample_rows = {f"a row of A_{kind}": np.empty(pair[0].shape[1]) for kind, pair in pairs.items() if pair}
    n = common_size(**sample_rows)
    if n is None:
        return None
    no_rows = (np.empty((0, n)), np.empty(0))
    return (pairs["ub"] or no_rows) + (pairs["eq"] or no_rows)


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


def _entries(matrix: Any) -> int:
    """The entries that a sparse copy would hold."""
    return int(matrix.nnz if hasattr(matrix, "nnz") else np.count_nonzero(matrix))


def _matrix(given: Any, name: str) -> Any:
    """A checked copy, which is sparse if the matrix is."""
    if hasattr(given, "shape"):
        check_size(given.shape, _entries(given), name)  # before any copy is made
    if not hasattr(given, "nnz"):
        dense = given.toarray() if hasattr(given, "toarray") else given
        return np.atleast_2d(array(dense, name, (1, 2)))
    if given.ndim == 1:
        given = given.reshape(-1, given.shape[-1])
    matrix = scipy.sparse.csr_array(given, copy=True)
    matrix.data = shaped(matrix.data, name)
    return matrix
