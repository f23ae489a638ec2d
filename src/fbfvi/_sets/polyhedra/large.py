"""A polyhedron that stays sparse, and the sizes from which one does."""

import threading
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from ..._support.vectors import Map, Vector
from ..base import ConvexSet, ProjectionError, squares
from ..description import Linear

if TYPE_CHECKING:
    from .normal import SparseConstraints

DENSE_VARIABLES, DENSE_ROWS = 2_000, 10_000  # the most that the dense solvers take
SMALL, PER_VARIABLE = 500, 25  # above this many variables they are the slower ones, unless there are more entries
MOST_SIDE, MOST_ENTRIES = 2_000_000, 20_000_000  # rows or variables, and entries that are not zero


def fits_dense(shape: tuple[int, int]) -> bool:
    return shape[0] <= DENSE_ROWS and shape[1] <= DENSE_VARIABLES


def is_large(shape: tuple[int, int], entries: int) -> bool:
    return not fits_dense(shape) or (shape[1] > SMALL and entries <= PER_VARIABLE * shape[1])


def check_size(shape: tuple[int, ...], entries: int, name: str) -> None:
    if max(shape, default=0) > MOST_SIDE or entries > MOST_ENTRIES:
        raise ValueError(
            f"{name} has shape {shape} and {entries:,} entries, too large for a polyhedron: the limits are "
            f"{MOST_SIDE:,} rows or variables, and {MOST_ENTRIES:,} entries. Use BudgetBox, Simplex, Product or your "
            "own projection"
        )


class WarmSet(ConvexSet):
    """Each thread that calls `.project` keeps a solver of its own, which starts from that thread's last face."""

    _warm: threading.local | None = None

    def _project(self, x: Vector) -> Vector:
        warm = self._warm
        if warm is None:
            warm = self._warm = threading.local()
        if not hasattr(warm, "project"):
            warm.project = self._projector()
        y: Vector = warm.project(x)
        return y

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_warm": None}


class LargePolyhedron(WarmSet):
    """No row may be zero. Where the sparse solver fails on a set that fits the dense ones, they take over."""

    _costly = True

    def __init__(self, given: Linear) -> None:
        from .normal import PIQP_FILL  # slow to import

        self._linear, self._size = given, given.lower.size
        self._plain: SparseConstraints | None = None
        self._dense: ConvexSet | None = None
        try:
            self._projector()(np.zeros(self._size))
        except ProjectionError:
            if (fill := self._constraints().fill) > PIQP_FILL:
                raise ValueError(
                    "found no point of the set. It is empty, or too hard for the iterative solver: its rows tie the "
                    f"variables so closely that a factor has about {fill:,} entries, and the limit is {PIQP_FILL:,}"
                ) from None
            raise ValueError("the set is empty, or nearly so: found no point that meets all its constraints") from None

    def _constraints(self) -> "SparseConstraints":
        from .normal import SparseConstraints

        self._plain = self._plain or SparseConstraints(self._linear)
        return self._plain

    def _projector(self) -> Map:
        return self._weighted(np.ones(self._linear.lower.size))[1]

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        from .normal import SparseConstraints
        from .sparse import SparseProjector

        project: Map = SparseProjector(self._constraints())
        if scale.min() < scale.max():
            units = np.sqrt(squares(scale))
            project = partial(
                self._in_units, SparseProjector(SparseConstraints(self._linear, units, self._plain)), units
            )
        if not fits_dense(self._linear.rows.shape):
            return scale, project
        from .polyhedron import dense_polyhedron

        dense: Map | None = None

        def either(x: Vector) -> Vector:
            nonlocal dense
            if dense is None:
                try:
                    return project(x)
                except ProjectionError:
                    self._dense = self._dense or dense_polyhedron(self._linear)
                    dense = self._dense._weighted(scale)[1]
            return dense(x)

        return scale, either

    def _in_units(self, project: Map, units: Vector, x: Vector) -> Vector:
        """A variable on a bound stays exactly on it."""
        lower, upper, y = self._linear.lower, self._linear.upper, project(x / units)
        return np.where(y <= lower / units, lower, np.where(y >= upper / units, upper, (y * units).clip(lower, upper)))

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_plain": None, "_dense": None}
