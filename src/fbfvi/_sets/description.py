"""Linear constraints as the user gave them."""

import math
from typing import Any, NamedTuple

import numpy as np

from .._support.vectors import Vector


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
    from scipy import sparse  # slow to import

    matrix = sparse.csr_array((0, n) if rows is None else rows, dtype=float, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    least, most = (np.full(matrix.shape[0], side, float) for side in (least, most))
    return Linear(np.full(n, lower, float), np.full(n, upper, float), matrix, least, most)


def stacked(parts: list[Linear]) -> Linear:
    """The intersection."""
    from scipy import sparse

    lower, upper, rows, least, most = zip(*parts, strict=True)
    box = np.max(lower, 0), np.min(upper, 0)
    return Linear(*box, sparse.vstack(rows, "csr"), np.concatenate(least), np.concatenate(most))


def from_system(system: tuple[Any, Vector, Any, Vector], lower: Any, upper: Any) -> Linear:
    """A_ub x ≤ b_ub, and then A_eq x = b_eq."""
    A, b, E, e = system
    return stacked([linear(A.shape[1], lower, upper, A, -math.inf, b), linear(A.shape[1], rows=E, least=e, most=e)])


def moves_from(C: Linear, x: Vector) -> Linear:
    """The constraints on a move from x, which counts as exactly feasible."""

    def shifted(low: Vector, high: Vector, values: Vector) -> tuple[Vector, Vector]:
        return np.minimum(low - values, 0.0) * (low < high), np.maximum(high - values, 0.0) * (low < high)

    return Linear(*shifted(C.lower, C.upper, x), C.rows, *shifted(C.least, C.most, C.rows @ x))


def row_lengths(rows: Any) -> Vector:
    """The Euclidean ones, also where their squares would overflow."""
    lengths, used = np.zeros(rows.shape[0]), np.diff(rows.indptr) > 0
    lengths[used] = np.hypot.reduceat(np.abs(rows.data), rows.indptr[:-1][used])
    return lengths
