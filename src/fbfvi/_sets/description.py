"""Linear constraints as the user gave them."""

import math
from typing import Any, NamedTuple

import numpy as np
import scipy

from .._support.vectors import Mask
from ..core.vectors import Vector

# The largest polyhedron that goes to the solvers. The copies and factors of a larger one take many gigabytes.
MAX_SIDE = 2_000_000  # rows or variables
MAX_ENTRIES = 20_000_000  # that are not zero
# The squares of entries in this range neither overflow nor underflow, even in a long sum.
MIN_SAFE_ENTRY, MAX_SAFE_ENTRY = 1e-140, 1e140
# A row of zeros has no terms by which to judge the rounding of its limit. So that limit counts as zero up to this size,
# which is the error that docs/sets.md allows a row whose terms are of size one.
MAX_ROUNDED_ZERO = 1e-9


class Linear(NamedTuple):
    """lower ≤ x ≤ upper and least ≤ rows·x ≤ most, with `rows` in compressed sparse row form."""

    lower: Vector
    upper: Vector
    rows: Any
    least: Vector
    most: Vector


def linear(
    n: int, lower: Any = -math.inf, upper: Any = math.inf, rows: Any = None, least: Any = 0.0, most: Any = 0.0
) -> Linear:
    """From anything that broadcasts, as a copy."""
    matrix = compressed(np.empty((0, n)) if rows is None else rows)
    m = matrix.shape[0]
    is_zero_row = np.diff(matrix.indptr) == 0
    return Linear(
        lower=np.full(n, lower, float),
        upper=np.full(n, upper, float),
        rows=matrix,
        least=row_limit(np.full(m, least, float), is_zero_row),
        most=row_limit(np.full(m, most, float), is_zero_row),
    )


def row_limit(limit: Vector | float, is_zero_row: Mask | bool) -> Vector:
    """The limit as given, or zero if the row has only zeros and the limit is zero but for rounding."""
    return np.where(is_zero_row & (np.abs(limit) <= MAX_ROUNDED_ZERO), 0.0, limit)


def compressed(rows: Any) -> Any:
    """A copy in compressed rows, with no entry that is zero or repeated."""
    if isinstance(rows, np.ndarray):  # SciPy's own conversion takes three times as long
        dense = np.asarray(rows, dtype=float)
        nonzero = dense != 0
        columns = np.broadcast_to(np.arange(dense.shape[1], dtype=np.intc), dense.shape)[nonzero]
        starts = np.zeros(len(dense) + 1, np.intc)
        starts[1:] = nonzero.sum(axis=1).cumsum()
        return scipy.sparse.csr_array((dense[nonzero], columns, starts), dense.shape)
    matrix = scipy.sparse.csr_array(rows, dtype=float, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    return matrix


def stacked(pieces: list[tuple[Any, Linear]], n: int) -> Linear:
    """The intersection of constraints on parts of n variables, each given by indices, a slice, or ... for all."""
    lower = np.full(n, -math.inf)
    upper = np.full(n, math.inf)
    variables = np.arange(n)
    rows = []
    for part, piece in pieces:
        lower[part] = np.maximum(lower[part], piece.lower)
        upper[part] = np.minimum(upper[part], piece.upper)
        columns = variables[part][piece.rows.indices]
        rows.append(scipy.sparse.csr_array((piece.rows.data, columns, piece.rows.indptr), (piece.least.size, n)))
    least = np.concatenate([piece.least for _, piece in pieces])
    most = np.concatenate([piece.most for _, piece in pieces])
    return Linear(lower, upper, scipy.sparse.vstack(rows, "csr"), least, most)


def moves_from(C: Linear, x: Vector) -> Linear:
    """The constraints on a move from x, which counts as exactly feasible."""

    def shifted(low: Vector, high: Vector, values: Vector) -> tuple[Vector, Vector]:
        can_move = low < high
        down = np.minimum(low - values, 0.0) * can_move
        up = np.maximum(high - values, 0.0) * can_move
        return down, up

    lower, upper = shifted(C.lower, C.upper, x)
    least, most = shifted(C.least, C.most, C.rows @ x)
    return Linear(lower, upper, C.rows, least, most)


def row_lengths(rows: Any) -> Vector:
    """The Euclidean ones, also where their squares would overflow."""
    lengths = np.zeros(rows.shape[0])
    used = np.diff(rows.indptr) > 0
    starts = rows.indptr[:-1][used]
    sizes = np.abs(rows.data)
    if sizes.min(initial=1.0) > MIN_SAFE_ENTRY and sizes.max(initial=1.0) < MAX_SAFE_ENTRY:
        lengths[used] = np.sqrt(np.add.reduceat(sizes * sizes, starts))
    else:
        lengths[used] = np.hypot.reduceat(sizes, starts)  # ten times as slow
    return lengths


def scaled(matrix: Any, rows: Vector, columns: Vector) -> Any:
    """diag(rows)·matrix·diag(columns), for a matrix that is dense or in compressed rows."""
    if isinstance(matrix, np.ndarray):
        return rows[:, None] * matrix * columns
    data = np.repeat(rows, np.diff(matrix.indptr)) * matrix.data * columns[matrix.indices]
    return type(matrix)((data, matrix.indices, matrix.indptr), matrix.shape)


def check_size(shape: tuple[int, ...], entries: int, name: str) -> None:
    if max(shape, default=0) > MAX_SIDE or entries > MAX_ENTRIES:
        raise too_large(shape, entries, name)


def too_large(shape: tuple[int, ...], entries: int, name: str) -> ValueError:
    return ValueError(
        f"{name} has shape {shape} and {entries:,} entries, too large for a polyhedron: the limits are "
        f"{MAX_SIDE:,} rows or variables, and {MAX_ENTRIES:,} entries. Use BudgetBox, Simplex, Product or your "
        "own projection"
    )
