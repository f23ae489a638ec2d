"""Make a set of linear constraints: closed forms where they exist, and otherwise a set with solvers."""

import threading
from contextlib import suppress
from typing import Any

import numpy as np

from ..._support.vectors import largest
from ..._support.warn import warn
from ...core.vectors import Map, Vector
from ..base import ConvexSet, ProjectionError, box_bounds
from ..blocks import Blocks
from ..budget import BudgetBox
from ..description import Linear, check_size
from ..simple import Box, Simplex
from .emptiness import is_empty
from .parallel_rows import COARSE_COPY, readings
from .projector import Projector
from .route import Route, Solver, goes_to_quadprog, may_have_blocks, splits_into_blocks
from .structure import Groups, one_budget, without_short_rows

# Rows that are opposite but for rounding meet far away. A set is suspected of that if its nearest point lies this many
# times as far from the origin as its farthest constraint.
MAX_PLAUSIBLE_DISTANCE = 1e6
ROUNDED_COPY_HINT = ". If an inequality is a rounded copy of the equations, leave it out"
ROUNDED_COPY_WARNING = (
    f"No point satisfies the constraints as given. Inequalities that agree with the equations to {COARSE_COPY:g} "
    "were taken for rounded copies of them, and left out."
)


def cheapest_set(given: Linear, backend: str = "daqp") -> ConvexSet:
    """A closed form, a set with solvers, or such sets on separate blocks of the variables."""
    has_entries = np.diff(given.rows.indptr) > 0
    largest_values = np.where(has_entries, np.finfo(float).max, 0.0)
    is_impossible = (given.least > largest_values) | (given.most < -largest_values)
    if is_impossible.any():
        raise ValueError(f"the set is empty: no point satisfies row {is_impossible.argmax()} of its constraints")
    if goes_to_quadprog(given, backend):
        return _with_solvers(given, backend)
    if not may_have_blocks(given):
        return _one_set(given)

    given = without_short_rows(given)
    groups = Groups(given)
    if not splits_into_blocks(given, groups):
        return _one_set(given)
    blocks = [(variables, _one_set(constraints)) for variables, constraints in groups]
    if groups.free.size:
        blocks.append((groups.free, Box(given.lower[groups.free], given.upper[groups.free])))
    if len(blocks) == 1:
        return blocks[0][1]
    return Blocks(blocks, given.lower.size)


def _one_set(given: Linear) -> ConvexSet:
    """The closed form, if there is one."""
    lower, upper = box_bounds(given.lower, given.upper)
    if not given.least.size:
        return Box(lower, upper)
    budget = one_budget(given)
    if budget is not None:
        weights, low, high = budget
        is_sum = low == high >= 0 and (weights == 1).all()
        if is_sum and not lower.any() and (upper >= high).all():
            return Simplex(high)
        with suppress(ValueError):  # it finds the set empty, but the solvers forgive more rounding
            return BudgetBox(lower, upper, weights, low, high)
    check_size(given.rows.shape, given.rows.nnz, "the matrix of the constraints")
    return _with_solvers(given, "daqp")


def _with_solvers(given: Linear, backend: str) -> ConvexSet:
    """The first reading of the data on which the origin has a plausible projection.

    The data are taken literally if they can be. A failed projection alone does not show that the set is empty.
    """
    literal = SolvedSet(given, backend)
    rows = literal._route.rows
    candidates = readings(given, rows) if literal._route.seeks_parallel_rows else [(0.0, given)]
    first_distant = None
    first_failed = None
    for tolerance, reading in candidates:
        candidate = literal if reading is given else SolvedSet(reading, backend)
        try:
            nearest = Projector(candidate._route).answer(np.zeros(given.lower.size))
        except ProjectionError:
            first_failed = first_failed or candidate
            continue
        candidate._route.guess = nearest
        if largest(nearest.y) <= MAX_PLAUSIBLE_DISTANCE * rows.distance:
            if tolerance == COARSE_COPY:
                warn(ROUNDED_COPY_WARNING)
            return candidate
        first_distant = first_distant or candidate

    if first_distant is None and is_empty(rows):
        is_equation = given.least == given.most
        hint = ROUNDED_COPY_HINT if is_equation.any() and not is_equation.all() else ""
        raise ValueError(f"the set is empty: no point satisfies all its constraints{hint}")
    return first_distant or first_failed or literal


class SolvedSet(ConvexSet):
    """A polyhedron without a closed form. Each thread that calls `.project` keeps solvers of its own."""

    _polyhedral = True

    def __init__(self, given: Linear, backend: str) -> None:
        self._linear = given
        self._backend = backend
        self._size = given.lower.size
        self._route = Route(given, backend)
        self._costly = Solver.DAQP not in self._route.order
        self._per_thread = threading.local()

    def _project(self, x: Vector) -> Vector:
        if not hasattr(self._per_thread, "project"):
            self._per_thread.project = self._projector()
        y: Vector = self._per_thread.project(x)
        return y

    def _projector(self) -> Map:
        return Projector(self._route)

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        is_constant = not scale.min() < scale.max()
        return scale, Projector(self._route, None if is_constant else scale)

    def _describe(self, n: int) -> Linear:
        return self._linear

    def __getstate__(self) -> dict[str, Any]:
        return {"_linear": self._linear, "_backend": self._backend, "_keep_feasible": self._keep_feasible}

    def __setstate__(self, state: dict[str, Any]) -> None:
        SolvedSet.__init__(self, state["_linear"], state.get("_backend", "daqp"))
        self._keep_feasible = state.get("_keep_feasible", False)
