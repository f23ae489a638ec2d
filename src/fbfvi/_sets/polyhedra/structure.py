"""What linear constraints may be in disguise: bounds, one budget, or separate blocks."""

from collections.abc import Iterator

import numpy as np
import scipy

from ..._support.vectors import ROUNDING, Indices
from ...core.vectors import Vector
from ..description import Linear


def without_short_rows(given: Linear) -> Linear:
    """A row with one entry becomes a bound. A row with no entry, or with no finite limit, is left out."""
    lower, upper, rows, least, most = given
    counts = np.diff(rows.indptr)
    is_bound = counts == 1
    places = rows.indptr[:-1][is_bound]
    variables = rows.indices[places]
    ends = np.array([least[is_bound], most[is_bound]]) / rows.data[places]  # swapped by a negative coefficient
    lower, upper = lower.copy(), upper.copy()
    np.maximum.at(lower, variables, ends.min(axis=0))
    np.minimum.at(upper, variables, ends.max(axis=0))

    has_limit = np.isfinite(least) | np.isfinite(most)
    kept = ((counts > 1) & has_limit).nonzero()[0]
    return Linear(_not_above(lower, upper), upper, rows[kept], least[kept], most[kept])


def _not_above(low: Vector, high: Vector) -> Vector:
    """low, but high where a division has rounded low to just above it."""
    return np.where((low > high) & np.isclose(low, high, rtol=ROUNDING, atol=0), high, low)


def one_budget(given: Linear) -> tuple[Vector, float, float] | None:
    """The rows as one constraint low ≤ weights·x ≤ high, if they are multiples of the first."""
    rows = given.rows
    m, n = rows.shape
    first_row = slice(0, rows.indptr[1])
    weights = np.zeros(n)
    weights[rows.indices[first_row]] = rows.data[first_row]
    if m == 1:
        return weights, given.least.item(), given.most.item()

    counts = np.diff(rows.indptr)
    have_one_pattern = counts[0] > 0 and (counts == counts[0]).all() and weights[rows.indices].all()
    if not have_one_pattern:
        return None
    ratios = (rows.data / weights[rows.indices]).reshape(m, -1)
    multiples = ratios[:, :1]
    if not (np.abs(ratios - multiples) <= ROUNDING * np.abs(multiples)).all():
        return None
    ends = np.array([given.least, given.most]) / multiples[:, 0]
    low = ends.min(axis=0).max()
    high = ends.max(axis=0).min()
    return weights, float(_not_above(low, high)), float(high)


def are_simplices(given: Linear) -> bool:
    """Whether each row, with the bounds of its variables, is a simplex."""
    lower, upper, rows, least, most = given
    are_sums = (rows.data == 1).all() and (least == most).all()
    start_at_zero = not lower[rows.indices].any()
    totals = np.repeat(most, np.diff(rows.indptr))
    are_capped = (upper[rows.indices] < totals).any()
    return bool(are_sums and start_at_zero and not are_capped)


class Groups:
    """The connected components of the graph that joins each row to its variables.

    `count` is the number of those that hold a row, and `free` are the variables in no row.
    """

    def __init__(self, given: Linear) -> None:
        m = given.least.size
        graph = scipy.sparse.block_array([[None, given.rows], [given.rows.T, None]])
        _, labels = scipy.sparse.csgraph.connected_components(graph, directed=False)
        self._given = given
        self._row_labels = labels[:m]
        self._variable_labels = labels[m:]
        self._used_labels = np.unique(self._row_labels)
        self.count = self._used_labels.size
        self.free = (~np.isin(self._variable_labels, self._used_labels)).nonzero()[0]

    def __iter__(self) -> Iterator[tuple[Indices, Linear]]:
        """The variables of each group, and their constraints."""
        lower, upper, matrix, least, most = self._given
        for rows, variables in zip(self._members(self._row_labels), self._members(self._variable_labels), strict=True):
            wide = matrix[rows]
            columns = variables.searchsorted(wide.indices)
            narrow = type(matrix)((wide.data, columns, wide.indptr), (rows.size, variables.size))
            yield variables, Linear(lower[variables], upper[variables], narrow, least[rows], most[rows])

    def _members(self, labels: Indices) -> list[Indices]:
        """The places that bear each of the used labels."""
        order = labels.argsort(kind="stable")
        starts = labels[order].searchsorted(self._used_labels, "left")
        ends = labels[order].searchsorted(self._used_labels, "right")
        return [order[start:end] for start, end in zip(starts, ends, strict=True)]
