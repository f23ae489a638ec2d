"""Solve linear systems by elimination, dense or sparse, and foresee what that costs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import scipy

from .vectors import Indices, Vector

Matrix: TypeAlias = Any  # an array, or one of SciPy's sparse arrays, which have no type information
Solver = Callable[[Vector], Vector]

CROWDED = 10  # an unknown with this many times √n neighbours goes last: the minimum degree rule is slow on it
STEEPEST = 8  # the fill is taken to grow by this factor at most when the unknowns double; random graphs reach 15
ON_DIAGONAL = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
PANELS = {"relax": 4, "panel_size": 4}  # SuperLU's defaults take twice as long on very sparse matrices


@dataclass(frozen=True)
class Plan:
    """An order of elimination, and the entries of a triangular factor. That estimate is low, often by half."""

    order: Indices
    entries: int  # of the matrix
    fill: int


def plan(matrix: Matrix, limit: int) -> Plan:
    """For a sparse matrix, and for all whose pattern is part of its own and its transpose's.

    If the factor would have more than `limit` entries, the order may be poor: a good one can take minutes to find.
    """
    n = matrix.shape[0]
    links = scipy.sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), (n, n))
    links = links + links.T
    crowded = np.diff(links.indptr) > CROWDED * math.sqrt(n)
    others = (~crowded).nonzero()[0]
    inner = links[others][:, others]
    if fill := _fill_beyond(inner, limit):
        return Plan(np.arange(n), links.nnz, fill)
    order = np.concatenate([others[_minimum_degree(inner)], crowded.nonzero()[0]])
    return Plan(order, links.nnz, _fill(links, order))


def _minimum_degree(links: Matrix) -> Indices:
    """SuperLU's order. A factorisation that drops every entry costs little more than that."""
    if not (n := links.shape[0]):
        return np.arange(0)
    dominant = _narrow((links + 4 * n * scipy.sparse.eye_array(n)).tocsc())
    factors = scipy.sparse.linalg.spilu(dominant, 1e30, 1, permc_spec="MMD_AT_PLUS_A", **ON_DIAGONAL)
    return np.argsort(factors.perm_c)


def _fill_beyond(links: Matrix, limit: int) -> int:
    """The fill, if its growth on an eighth, a quarter and half of the graph shows it to be above the limit. Or zero."""
    n = links.shape[0]
    if n * n / 2 <= limit:
        return 0
    outwards = scipy.sparse.csgraph.reverse_cuthill_mckee(links, symmetric_mode=True)[::-1]
    entries, place = links.tocoo(), outwards.argsort()
    if n * int((place[entries.row] - place[entries.col]).max(initial=0)) <= limit:  # even a band would do
        return 0
    before = math.inf
    for doublings in (3, 2, 1):
        first = outwards[: n // 2**doublings]
        part = links[first][:, first]
        fill = _fill(part, _minimum_degree(part))
        if (foreseen := fill * min(fill / before, STEEPEST) ** doublings) > limit:
            return math.ceil(foreseen)
        before = fill
    return 0


def _fill(links: Matrix, order: Indices) -> int:
    """Row i of the factor holds the path in the elimination tree from each of its entries up to i. Take the longest."""
    below = scipy.sparse.tril(links[order][:, order], -1, "csr")
    n, counts = below.shape[0], np.diff(below.indptr)
    rows = np.repeat(np.arange(n), counts)
    below.data = rows.astype(float)  # the edges of least weight then join the same subtrees as all edges do
    tree = scipy.sparse.csgraph.minimum_spanning_tree(_narrow(below)).tocoo()
    low, high = np.minimum(tree.row, tree.col), np.maximum(tree.row, tree.col)
    parent, ancestor, depth = list(range(n)), list(range(n)), [0] * n
    for node, top in zip(low[high.argsort()].tolist(), np.sort(high).tolist(), strict=True):
        while (above := ancestor[node]) != node:
            ancestor[node], node = top, above
        parent[node] = ancestor[node] = top
    for node in reversed(range(n)):
        depth[node] = depth[parent[node]] + 1
    depths = np.array(depth)
    np.maximum.at(counts, rows, depths[below.indices] - depths[rows])
    return int(n + counts.sum(dtype=np.int64))


def factorise(matrix: Matrix) -> Solver:
    """A sparse matrix is eliminated in the order of its rows. A singular one gives NaN or inf."""
    if not scipy.sparse.issparse(matrix):
        lu, pivots, _ = scipy.linalg.lapack.dgetrf(matrix)
        return lambda side: scipy.linalg.lapack.dgetrs(lu, pivots, side)[0]
    try:
        solver: Solver = scipy.sparse.linalg.splu(_narrow(matrix.tocsc()), "NATURAL", **ON_DIAGONAL, **PANELS).solve
    except RuntimeError as error:
        if "singular" not in str(error):  # SuperLU reports a failed allocation in the same way
            raise MemoryError(str(error)) from error
        return lambda side: np.full(side.size, math.nan)
    return solver


def _narrow(matrix: Matrix) -> Matrix:
    """SuperLU takes only 32-bit indices, and so does the spanning tree of older SciPy releases."""
    matrix.indices = matrix.indices.astype(np.intc, copy=False)
    matrix.indptr = matrix.indptr.astype(np.intc, copy=False)
    return matrix
