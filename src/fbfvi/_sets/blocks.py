"""A set that constrains separate blocks of the variables separately."""

from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np
import scipy

from ..core.vectors import Map, Vector
from .base import ConvexSet, squares
from .description import Linear, linear, stacked
from .simple import Simplex, onto_simplices, onto_weighted_simplices


class Blocks(ConvexSet):
    """Given as pairs (part, flat set), where a part is a slice or an array of indices.

    Simplices of one size are projected together, as the rows of one array.

    _batches: for each size of simplex, their indices as rows and their totals as a column.
    _others: the pairs of all other sets.
    """

    _rows_as_given = False

    def __init__(self, blocks: list[tuple[Any, ConvexSet]], size: int) -> None:
        self._size = size
        self._keep_feasible = any(factor._keep_feasible for _, factor in blocks)
        self._costly = any(factor._costly for _, factor in blocks)
        self._others = [(part, factor) for part, factor in blocks if type(factor) is not Simplex]
        self._batches = _simplex_batches(blocks, size)
        self._inherit()

    def _inherit(self) -> None:
        """Take over the properties that all factors have."""
        self._trusted = all(factor._trusted for _, factor in self._others)
        self._polyhedral = all(factor._polyhedral for _, factor in self._others)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored pickle may lack what is inherited, and hold a Polyhedron in place of its flat set."""
        indices = np.arange(state["_size"])
        others = [(part, factor._flat(indices[part].shape, "x")) for part, factor in state["_others"]]
        vars(self).update(state, _others=others)
        self._inherit()

    def _project(self, x: Vector) -> Vector:
        pieces = [(part, factor._project) for part, factor in self._others]
        return _project_by_parts(pieces + self._batch_projections(), x)

    def _projector(self) -> Map:
        pieces = [(part, factor._projector()) for part, factor in self._others]
        return partial(_project_by_parts, pieces + self._batch_projections())

    def _batch_projections(self) -> list[tuple[Any, Map]]:
        return [(batch, partial(onto_simplices, total=totals)) for batch, totals in self._batches]

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        nearest_scale = scale.copy()
        pieces: list[tuple[Any, Map]] = []
        for part, factor in self._others:
            nearest_scale[part], project = factor._weighted(scale[part])
            pieces.append((part, project))
        for batch, totals in self._batches:
            project = partial(onto_weighted_simplices, total=totals, direction=squares(scale[batch]))
            pieces.append((batch, project))
        return nearest_scale, partial(_project_by_parts, pieces)

    def _describe(self, n: int) -> Linear:
        indices = np.arange(n)
        pieces = [(indices[part], factor._describe(indices[part].size)) for part, factor in self._others]
        for batch, totals in self._batches:
            count, size = batch.shape
            sums = scipy.sparse.kron(scipy.sparse.identity(count), np.ones((1, size)))
            simplices = linear(batch.size, lower=0.0, rows=sums, least=totals[:, 0], most=totals[:, 0])
            pieces.append((batch.ravel(), simplices))
        return stacked(pieces, n)


def _simplex_batches(blocks: list[tuple[Any, ConvexSet]], n: int) -> list[tuple[Any, Vector]]:
    all_indices = np.arange(n)
    indices_by_size = defaultdict(list)
    totals_by_size = defaultdict(list)
    for part, factor in blocks:
        if type(factor) is Simplex:
            indices = all_indices[part]
            indices_by_size[indices.size].append(indices)
            totals_by_size[indices.size].append([factor._total])
    return [(np.array(indices_by_size[size]), np.array(totals_by_size[size])) for size in indices_by_size]


def _project_by_parts(pieces: list[tuple[Any, Map]], x: Vector) -> Vector:
    y = np.empty_like(x)
    for part, project in pieces:
        y[part] = project(x[part])
    return y
