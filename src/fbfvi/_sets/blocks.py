"""A set that constrains separate blocks of the variables separately."""

import math
from collections import defaultdict
from functools import partial
from typing import Any

import numpy as np
import scipy

from .._support.vectors import Map, Vector
from .base import ConvexSet, squares
from .description import Linear, linear, stacked
from .simple import Simplex, onto_simplices, onto_weighted_simplices


class Blocks(ConvexSet):
    """Given as pairs of a slice or an index array, and a flat set. Simplices of one size are projected in one batch."""

    _rows_as_given = False

    def __init__(self, blocks: list[tuple[Any, ConvexSet]], size: int) -> None:
        self._size = size
        self._keep_feasible = any(factor._keep_feasible for _, factor in blocks)
        self._costly = any(factor._costly for _, factor in blocks)
        self._others = [(part, factor) for part, factor in blocks if type(factor) is not Simplex]
        simplices, indices = defaultdict(list), np.arange(size)
        for part, factor in blocks:
            if type(factor) is Simplex:
                simplices[indices[part].size].append((indices[part], factor._total))
        self._batches: list[tuple[Any, Vector]] = [
            (np.array([part for part, _ in group]), np.array([[total] for _, total in group]))
            for group in simplices.values()
        ]
        self._inherit()

    def _inherit(self) -> None:
        self._trusted = all(factor._trusted for _, factor in self._others)
        self._polyhedral = all(factor._polyhedral for _, factor in self._others)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A stored pickle may lack what is inherited, and hold a Polyhedron in place of its flat set."""
        indices = np.arange(state["_size"])
        others = [(part, factor._flat(indices[part].shape, "x")) for part, factor in state["_others"]]
        vars(self).update(state, _others=others)
        self._inherit()

    def _project(self, x: Vector) -> Vector:
        return _assemble([(part, factor._project) for part, factor in self._others] + self._batched(), x)

    def _projector(self) -> Map:
        return partial(_assemble, [(part, factor._projector()) for part, factor in self._others] + self._batched())

    def _batched(self) -> list[tuple[Any, Map]]:
        return [(indices, partial(onto_simplices, total=totals)) for indices, totals in self._batches]

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        honoured = scale.copy()
        pieces: list[tuple[Any, Map]] = []
        for part, factor in self._others:
            honoured[part], project = factor._weighted(scale[part])
            pieces.append((part, project))
        for indices, totals in self._batches:
            pieces.append((indices, partial(onto_weighted_simplices, total=totals, d=squares(scale[indices]))))
        return honoured, partial(_assemble, pieces)

    def _describe(self, n: int) -> Linear:
        indices = np.arange(n)
        pieces = [(indices[part], factor._describe(indices[part].size)) for part, factor in self._others]
        for batch, totals in self._batches:
            sums = scipy.sparse.kron(scipy.sparse.identity(len(batch)), np.ones((1, batch.shape[1])))
            pieces.append((batch.ravel(), linear(batch.size, 0.0, math.inf, sums, totals[:, 0], totals[:, 0])))
        return stacked(pieces, n)


def _assemble(pieces: list[tuple[Any, Map]], x: Vector) -> Vector:
    y = np.empty_like(x)
    for part, project in pieces:
        y[part] = project(x[part])
    return y
