"""Polyhedral sets as sparse linear constraints, and the cheapest set that holds given constraints."""

import math
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from ..._support.arguments import shaped
from ..._support.vectors import Vector
from ..base import ConvexSet, Shape, bound, box_bounds, flatten
from ..blocks import Blocks
from ..budget import BudgetBox
from ..cut_ball import CutBall
from ..description import Linear, from_system, linear, stacked
from ..simple import Box, Halfspace, Simplex
from .large import DENSE_ROWS, LargePolyhedron, check_size, fits_dense, is_large
from .polyhedron import Polyhedron, dense_polyhedron

BLOCK_COST = 200  # a block of its own costs about as much as a Polyhedron in this many variables
MOST_BLOCKS = 100  # more are projected sooner as one sparse set, unless all are simplices, which go in a batch
ROUNDING = 1e-14


def from_scipy(constraint: Any, n: int, name: str, point: str) -> Linear:
    """SciPy's LinearConstraint."""
    if constraint.A.shape[1] != n:
        raise ValueError(f"{point} has size {n}, but {name}.A has {constraint.A.shape[1]} columns")
    rows = sparse.csr_array(constraint.A)
    shaped(rows.data, f"{name}.A")
    least, most = bound(constraint.lb, f"{name}.lb", -math.inf), bound(constraint.ub, f"{name}.ub", math.inf)
    if (empty := (least > most) | (least == math.inf) | (most == -math.inf)).any():
        raise ValueError(f"the set is empty: no number lies between {name}.lb and {name}.ub at index {empty.argmax()}")
    return linear(n, -math.inf, math.inf, rows, least, most)


def polyhedral(flat: ConvexSet) -> bool:
    if isinstance(flat, Blocks):
        return all(polyhedral(factor) for _, factor in flat._others)
    return isinstance(flat, Box | Halfspace | Simplex | BudgetBox | Polyhedron | LargePolyhedron)


def as_given(given: ConvexSet, shape: Shape) -> Linear | None:
    """The set's rows in the user's order and units. None for a stored set that has not kept them."""
    n = math.prod(shape)
    if isinstance(given, Polyhedron) and (system := given._system or (given._waiting and given._waiting[0])):
        return from_system(system, *(flatten(side, shape, "x") for side in (given._lower, given._upper)))
    flat = given._flat(shape, "x")
    if isinstance(flat, Blocks) or (isinstance(flat, Polyhedron) and flat._constraints):
        return None
    found, unit = describe(flat, n), flat._unit if isinstance(flat, BudgetBox) else 1.0
    return Linear(found.lower, found.upper, unit * found.rows, unit * found.least, unit * found.most)


def describe(flat: ConvexSet, n: int) -> Linear:
    """The linear constraints of a set, which are all its constraints if it is polyhedral."""
    match flat:
        case Box() | Polyhedron(_constraints=None):
            return linear(n, flat._lower, flat._upper)
        case Halfspace():
            return linear(n, -math.inf, math.inf, np.full((1, n), flat._normal), -math.inf, flat._offset)
        case Simplex():
            return linear(n, 0.0, math.inf, np.ones((1, n)), flat._total, flat._total)
        case BudgetBox():
            return linear(n, flat._lower, flat._upper, np.full((1, n), flat._weights), flat._least, flat._most)
        case Polyhedron(_constraints=C) if C:
            return linear(n, *C.box, C.rows, C.lower[n:], C.upper[n:])
        case LargePolyhedron():
            return flat._linear
        case Blocks():
            return _describe_blocks(flat, n)
        case CutBall():
            return describe(flat._cut, n)
    return linear(n, -math.inf, math.inf)


def _describe_blocks(flat: Blocks, n: int) -> Linear:
    indices = np.arange(n)
    pieces = [(indices[part], describe(factor, indices[part].size)) for part, factor in flat._others]
    for batch, totals in flat._batches:
        sums = sparse.kron(sparse.identity(len(batch)), np.ones((1, batch.shape[1])))
        pieces.append((batch.ravel(), linear(batch.size, 0.0, math.inf, sums, totals[:, 0], totals[:, 0])))
    order = np.concatenate([part for part, _ in pieces]).argsort()
    lower, upper, rows, least, most = zip(*(piece for _, piece in pieces), strict=True)
    box = np.concatenate(lower)[order], np.concatenate(upper)[order]
    return linear(n, *box, sparse.block_diag(rows, "csc")[:, order], np.concatenate(least), np.concatenate(most))


def merge(parts: list[Linear]) -> ConvexSet:
    """The intersection: a Box, a BudgetBox, a Polyhedron, or such sets on separate blocks of the variables."""
    whole = stacked(parts)
    m, n = whole.rows.shape
    if (whole.least == math.inf).any() or (whole.most == -math.inf).any():
        raise ValueError("the set is empty: a constraint has an infinite side that no point can reach")
    if m <= 1 or (n <= BLOCK_COST and m <= DENSE_ROWS):
        return _one_set(whole)
    whole = _without_short_rows(whole)
    m = whole.rows.shape[0]
    links = sparse.bmat([[None, whole.rows], [whole.rows.T, None]])
    labels = connected_components(links, directed=False)[1]
    used = np.unique(labels[:m])
    one_is_cheaper = fits_dense((m, n)) and used.size * BLOCK_COST**2 > n**2
    if not m or one_is_cheaper or (used.size > MOST_BLOCKS and not (used.size == m and _are_simplices(whole))):
        return _one_set(whole)
    free = (~np.isin(labels[m:], used)).nonzero()[0]
    blocks: list[tuple[Any, ConvexSet]] = [(free, Box(whole.lower[free], whole.upper[free]))] if free.size else []
    for i, j in zip(_groups(labels[:m], used), _groups(labels[m:], used), strict=True):
        piece = whole.rows[i]
        piece = sparse.csr_array((piece.data, j.searchsorted(piece.indices), piece.indptr), (i.size, j.size))
        blocks.append((j, _one_set(Linear(whole.lower[j], whole.upper[j], piece, whole.least[i], whole.most[i]))))
    return blocks[0][1] if len(blocks) == 1 else Blocks(blocks, n)


def _are_simplices(given: Linear) -> bool:
    lower, upper, rows, least, most = given
    capped = upper[rows.indices] < np.repeat(most, np.diff(rows.indptr))
    return bool((rows.data == 1).all() and (least == most).all() and not lower[rows.indices].any() and not capped.any())


def _groups(labels: Any, used: Any) -> list[Any]:
    """For each used label, the indices that have it, in rising order."""
    order = labels.argsort(kind="stable")
    starts, ends = labels[order].searchsorted(used), labels[order].searchsorted(used, "right")
    return [order[start:end] for start, end in zip(starts, ends, strict=True)]


def _without_short_rows(given: Linear) -> Linear:
    """A row with one entry is a bound, and a row with none or with no finite side says nothing."""
    lower, upper, rows, least, most = given
    counts = np.diff(rows.indptr)
    if ((counts == 0) & ((least > 0) | (most < 0))).any():
        raise ValueError("the set is empty: a constraint has only zeros on its left side, and excludes zero")
    single = counts == 1
    first = rows.indptr[:-1][single]
    ends = np.array([least[single], most[single]]) / rows.data[first]
    lower, upper = lower.copy(), upper.copy()
    np.maximum.at(lower, rows.indices[first], ends.min(0))
    np.minimum.at(upper, rows.indices[first], ends.max(0))
    keep = ((counts > 1) & (np.isfinite(least) | np.isfinite(most))).nonzero()[0]
    return Linear(_meet(lower, upper), upper, rows[keep], least[keep], most[keep])


def _meet(low: Any, high: Any) -> Any:
    """low, but high where a division has rounded it just above that."""
    return np.where((low > high) & np.isclose(low, high, rtol=ROUNDING, atol=0), high, low)


def _one_set(given: Linear) -> ConvexSet:
    lower, upper, rows = given.lower, given.upper, given.rows
    if not rows.shape[0]:
        return Box(lower, upper)
    if (budget := _budget(given)) is not None:
        weights, low, high = budget
        if low == high >= 0 and (weights == 1).all() and not lower.any() and (upper >= high).all():
            return Simplex(high)
        return BudgetBox(lower, upper, weights, low, high)
    check_size(rows.shape, rows.nnz, "the matrix of the constraints")
    box_bounds(lower, upper)  # says so if they leave no room
    return LargePolyhedron(given) if is_large(rows.shape, rows.nnz) else dense_polyhedron(given)


def _budget(given: Linear) -> tuple[Vector, float, float] | None:
    """The rows as one constraint low ≤ weights·x ≤ high, if they are multiples of the first."""
    rows, (m, n) = given.rows, given.rows.shape
    weights = rows[:1].toarray()[0]
    if m == 1:
        return weights, given.least.item(), given.most.item()
    counts = np.diff(rows.indptr)
    if not counts[0] or (counts != counts[0]).any() or not weights[rows.indices].all():
        return None
    ratios = (rows.data / weights[rows.indices]).reshape(m, -1)
    if not np.allclose(ratios, ratios[:, :1], rtol=ROUNDING, atol=0):
        return None
    ends = np.array([given.least, given.most]) / ratios[:, 0]
    high = float(ends.max(0).min())
    low = float(_meet(ends.min(0).max(), high))
    return None if low > high and fits_dense((m, n)) else (weights, low, high)  # Polyhedron forgives more rounding
