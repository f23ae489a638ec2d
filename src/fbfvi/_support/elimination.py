"""Solve linear systems by elimination, dense or sparse, and estimate beforehand what that costs.

The fill is the number of entries of a triangular factor. The graph of a matrix joins i and j if it has an entry there.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
import scipy

from ..core.vectors import Vector
from .vectors import Indices

Matrix: TypeAlias = Any  # an array, or one of SciPy's sparse arrays, which have no type information
Solver = Callable[[Vector], Vector]

# A node with more than this multiple of √n neighbours is dense. It goes last, since the minimum degree rule is slow on
# it. The approximate minimum degree ordering (AMD) has the same default.
DENSE_DEGREE = 10
# The fill is extrapolated from parts of the graph that are this many doublings short of the whole. By trial.
PART_DOUBLINGS = (3, 2, 1)
# It is taken to grow by at most this factor in each doubling. That is cautious: random graphs reach 15.
MAX_FILL_GROWTH = 8
# SuperLU's options for pivots on the diagonal, which keep the order of elimination.
DIAGONAL_PIVOTS = {"diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
# Its options for small supernodes. Its defaults take twice as long on very sparse matrices.
SMALL_SUPERNODES = {"relax": 4, "panel_size": 4}
# Its options for an incomplete factorisation that keeps next to no entry.
DROP_ALL = {"drop_tol": 1e30, "fill_factor": 1}


@dataclass(frozen=True)
class Plan:
    """An order of elimination, and an estimate of its fill. That estimate is low, often by half."""

    order: Indices
    entries: int  # of the matrix and its transpose together
    fill: int


def plan(matrix: Matrix, limit: int) -> Plan:
    """For a matrix in compressed rows, and for all whose pattern is part of its own and its transpose's.

    If the fill would be above `limit`, the order may be poor: a good one can take minutes to find.
    """
    n = matrix.shape[0]
    pattern = scipy.sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), (n, n))
    graph = pattern + pattern.T
    is_dense = np.diff(graph.indptr) > DENSE_DEGREE * math.sqrt(n)
    dense_nodes = is_dense.nonzero()[0]
    sparse_nodes = (~is_dense).nonzero()[0]
    sparse_graph = graph[sparse_nodes][:, sparse_nodes]
    excessive_fill = _fill_above(limit, sparse_graph)
    if excessive_fill is not None:
        return Plan(np.arange(n), graph.nnz, excessive_fill)
    order = np.concatenate([sparse_nodes[_minimum_degree_order(sparse_graph)], dense_nodes])
    return Plan(order, graph.nnz, _estimated_fill(graph, order))


def _minimum_degree_order(graph: Matrix) -> Indices:
    """SuperLU's order. SciPy gives it only with a factorisation, but one that drops every entry costs little."""
    n = graph.shape[0]
    if not n:
        return np.arange(0)
    # The entries of a graph are at most 2, so this is diagonally dominant and needs no pivoting.
    dominant = _with_32_bit_indices((graph + 4 * n * scipy.sparse.eye_array(n)).tocsc())
    factors = scipy.sparse.linalg.spilu(dominant, permc_spec="MMD_AT_PLUS_A", **DROP_ALL, **DIAGONAL_PIVOTS)
    return np.argsort(factors.perm_c)


def _fill_above(limit: int, graph: Matrix) -> int | None:
    """The fill, if its growth on an eighth, a quarter and half of the graph shows it to be above the limit."""
    n = graph.shape[0]
    if n * n / 2 <= limit:  # even a dense factor would do
        return None
    breadth_first = scipy.sparse.csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True)[::-1]
    position = breadth_first.argsort()
    edges = graph.tocoo()
    bandwidth = int((position[edges.row] - position[edges.col]).max(initial=0))
    if n * bandwidth <= limit:  # even a banded factor would do
        return None
    last_fill = math.inf
    for doublings in PART_DOUBLINGS:
        nodes = breadth_first[: n // 2**doublings]
        part = graph[nodes][:, nodes]
        fill = _estimated_fill(part, _minimum_degree_order(part))
        growth = min(fill / last_fill, MAX_FILL_GROWTH)
        extrapolated = fill * growth**doublings
        if extrapolated > limit:
            return math.ceil(extrapolated)
        last_fill = fill
    return None


def _estimated_fill(graph: Matrix, order: Indices) -> int:
    """A lower bound on the fill.

    Row i of the factor holds the paths in the elimination tree from each entry of row i of the matrix up to i. This
    counts only the longest of them, or the entries themselves if they are more.
    """
    lower = scipy.sparse.tril(graph[order][:, order], -1, "csr")
    n = lower.shape[0]
    row_counts = np.diff(lower.indptr)
    rows = np.repeat(np.arange(n), row_counts)
    # With each edge weighted by its later node, a minimum spanning tree has the same elimination tree as the graph.
    # That leaves fewer than n edges for the loops in Python.
    lower.data = rows.astype(float)
    spanning_tree = scipy.sparse.csgraph.minimum_spanning_tree(_with_32_bit_indices(lower))
    depths = _elimination_tree_depths(spanning_tree)
    np.maximum.at(row_counts, rows, depths[lower.indices] - depths[rows])
    return int(n + row_counts.sum(dtype=np.int64))


def _elimination_tree_depths(graph: Matrix) -> Indices:
    """The depth of each node in the elimination tree, which is built by Liu's algorithm with path compression."""
    n = graph.shape[0]
    edges = graph.tocoo()
    earlier_nodes = np.minimum(edges.row, edges.col)
    later_nodes = np.maximum(edges.row, edges.col)
    by_later = later_nodes.argsort()
    parent = list(range(n))  # a root is its own parent
    ancestor = list(range(n))
    for node, later in zip(earlier_nodes[by_later].tolist(), later_nodes[by_later].tolist(), strict=True):
        while ancestor[node] != node:  # climb to the root of the subtree
            above = ancestor[node]
            ancestor[node] = later
            node = above
        parent[node] = later
        ancestor[node] = later
    depths = [0] * n
    for node in reversed(range(n)):
        depths[node] = depths[parent[node]] + 1
    return np.array(depths)


def factorise(matrix: Matrix) -> Solver:
    """A solver from the LU factors. A sparse matrix is eliminated in its own order. A singular one gives NaN or inf."""
    if not scipy.sparse.issparse(matrix):
        lu, pivots, _ = scipy.linalg.lapack.dgetrf(matrix)
        return lambda right_side: scipy.linalg.lapack.dgetrs(lu, pivots, right_side)[0]
    try:
        columns = _with_32_bit_indices(matrix.tocsc())
        solver: Solver = scipy.sparse.linalg.splu(columns, "NATURAL", **DIAGONAL_PIVOTS, **SMALL_SUPERNODES).solve
    except RuntimeError as error:
        if "singular" not in str(error):  # SuperLU reports a failed allocation in the same way
            raise MemoryError(str(error)) from error
        return lambda right_side: np.full(right_side.size, math.nan)
    return solver


def _with_32_bit_indices(matrix: Matrix) -> Matrix:
    """Convert the indices in place. SuperLU takes no wider ones, and nor does the spanning tree of SciPy 1.15."""
    matrix.indices = matrix.indices.astype(np.intc, copy=False)
    matrix.indptr = matrix.indptr.astype(np.intc, copy=False)
    return matrix
