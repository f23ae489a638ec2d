"""The constraints lower ≤ y ≤ upper and least ≤ Ay ≤ most, with each row of A scaled to length one."""

from typing import Any

import numpy as np

from ...core.vectors import Vector
from ..description import Linear, row_lengths

TINY = 1e-300  # added to a denominator that may be zero
SCALING_SWEEPS = 2  # of the geometric scaling


class UnitRows:
    """The scaling changes no row's relative residual. `matrix` is A in compressed rows, and `A` is dense if asked."""

    def __init__(self, given: Linear, dense: bool) -> None:
        rows = given.rows
        lengths = row_lengths(rows)
        is_used = lengths > 0
        self.lengths = np.where(is_used, lengths, 1.0)
        self.lower, self.upper = given.lower, given.upper
        self.least = given.least / self.lengths
        self.most = given.most / self.lengths
        self.is_equation = self.least == self.most
        # The farthest constraint is this far from the origin, and so the set is no nearer.
        self.distance = float(max(self.lower.max(), -self.upper.min(), self.least.max(), -self.most.min(), 0.0))

        entries = np.repeat(1 / self.lengths, np.diff(rows.indptr)) * rows.data
        self.matrix = type(rows)((entries, rows.indices, rows.indptr), rows.shape)
        self.dense = dense
        self.A: Any = self.matrix.toarray() if dense else self.matrix
        self.abs_A = abs(self.A)
        self.squared_A = self.A * self.A
        # SciPy makes a new object for each transpose, which costs more than a small product.
        self.AT = self.A.T
        self.abs_AT = self.abs_A.T

        starts = rows.indptr[:-1][is_used]
        self.smallest_coefficients = np.ones(lengths.size)
        self.smallest_coefficients[is_used] = np.minimum.reduceat(np.abs(entries), starts) + TINY


def equilibrate(A: Any, scale: Vector) -> tuple[Vector, Vector]:
    """Geometric scaling: factors for the rows and the columns that bring the entries' geometric means near one."""
    m, n = A.shape
    log_entries = np.log(np.abs(A.data) + TINY)
    row_counts = np.diff(A.indptr)
    rows = np.repeat(np.arange(m), row_counts)
    columns = A.indices
    column_counts = np.bincount(columns, minlength=n)
    log_column_scale = np.log(scale)
    for _ in range(SCALING_SWEEPS):
        row_sums = np.bincount(rows, log_entries + log_column_scale[columns], m)
        log_row_scale = -row_sums / np.maximum(row_counts, 1)
        column_sums = np.bincount(columns, log_entries + log_row_scale[rows] + log_column_scale[columns], n)
        log_column_scale -= column_sums / np.maximum(column_counts, 1)
    return np.exp(log_row_scale), np.exp(log_column_scale)
