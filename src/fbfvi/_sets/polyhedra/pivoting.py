"""A slow, careful projection onto a polyhedron, for the points on which the fast solvers lose their digits.

Those solvers factor products of the constraints with each other, which squares the angles between them. A thin
wedge has small angles, and so has almost any polyhedron in a metric whose scales lie far apart. This is the dual
active-set method of Goldfarb and Idnani with Gauss-Jordan elimination in place of those factors.
"""

import numpy as np
from numpy.typing import NDArray

from ..._support.vectors import Vector
from .tableau import Tableau

VIOLATED = 4e-15  # beside the terms of the constraint
STALE = 50  # more constraints dropped than are active, after which the tableau is built anew


class Pivoting:
    """Projects onto Ay ≤ b in the norm ‖(·)/scale‖. The first `fixed` rows are equations.

    Each call starts from the active set of the last one.
    """

    def __init__(self, A: Vector, b: Vector, fixed: int, scale: Vector) -> None:
        self._data, self._fixed = np.column_stack([A, b]), fixed
        self._A, self._b, self._sizes = self._data[:, :-1], b, np.abs(A)
        self._tableau = Tableau(scale)
        self._rebuild(list(range(fixed)))

    def unchanged(self, x: Vector) -> Vector | None:
        """The projection, if the last active set is the right one."""
        y, multipliers = self._nearest(x)
        return None if self._wrong(multipliers).any() or self._violated(y, []) is not None else y

    def __call__(self, x: Vector) -> Vector:
        """The projection. If the set is empty, or rounding makes the method cycle, a point outside the set."""
        y, multipliers = self._restart(x)
        passed: list[int] = []
        for _ in range(100 + 10 * len(self._b)):
            index = self._violated(y, passed)
            if index is None and not self._tableau.worn():
                break
            if index is None or self._tableau.drops > STALE + len(self._tableau.active):
                self._rebuild(sorted(self._tableau.active))
                y, multipliers = self._restart(x)
                passed = []
            elif found := self._enter(index, x, multipliers):
                y, multipliers = found
            else:
                passed.append(index)
        return y

    def _rebuild(self, active: list[int]) -> None:
        self._tableau = tableau = Tableau(self._tableau.scale)
        for index in active:
            if (row := tableau.reduce(self._data[index]))[: tableau.n].any():
                tableau.add(index, row)

    def _restart(self, x: Vector) -> tuple[Vector, Vector]:
        """Drop constraints until no multiplier has the wrong sign."""
        while True:
            y, multipliers = self._nearest(x)
            if not (wrong := self._wrong(multipliers)).any():
                return y, multipliers
            self._tableau.drop(int((multipliers * wrong).argmin()))

    def _enter(self, index: int, x: Vector, multipliers: Vector) -> tuple[Vector, Vector] | None:
        """Make a violated constraint active, and drop those whose multipliers fall to zero on the way.

        None if it depends on the active ones, and either holds with them or contradicts them.
        """
        tableau, n = self._tableau, x.size
        row = tableau.reduce(self._data[index])
        if not row[:n].any():
            direction = row[n + 1 :].real
            if row[n].real >= 0 or not self._wrong(direction).any():
                return None
            multipliers = self._advance(multipliers, direction, self._wrong(direction))
            if not (row := tableau.reduce(self._data[index]))[:n].any():
                return self._restart(x)
        tableau.add(index, row)
        multipliers = np.append(multipliers, 0.0)
        while True:
            y, goal = self._nearest(x)
            wrong = self._wrong(goal)
            wrong[-1] = False  # the new multiplier is positive, unless by rounding
            if not wrong.any():
                return y, goal
            multipliers = self._advance(multipliers, goal - multipliers, wrong)

    def _advance(self, multipliers: Vector, direction: Vector, falling: NDArray[np.bool_]) -> Vector:
        """Move the multipliers until the first of the falling ones is zero, and drop its constraint."""
        places = falling.nonzero()[0]
        times = np.divide(
            multipliers[places], -direction[places], out=np.zeros(places.size), where=multipliers[places] > 0
        )
        first = int(places[times.argmin()])
        self._tableau.drop(first)
        return np.delete(multipliers + times.min() * direction, first)

    def _nearest(self, x: Vector) -> tuple[Vector, Vector]:
        tableau = self._tableau
        y, multipliers = tableau.nearest(x)
        gap, size = self._gaps(y, tableau.active)
        if (np.abs(gap) > 16 * VIOLATED * size).any():  # a needless refinement would add noise in a thin wedge
            y[tableau.basic] -= tableau.table[:, y.size + 1 :].real @ gap
        return y, multipliers

    def _wrong(self, multipliers: Vector) -> NDArray[np.bool_]:
        return (multipliers < 0) & (np.array(self._tableau.active) >= self._fixed)

    def _gaps(self, y: Vector, rows: list[int] | slice) -> tuple[Vector, Vector]:
        return self._A[rows] @ y - self._b[rows], self._sizes[rows] @ np.abs(y)

    def _violated(self, y: Vector, passed: list[int]) -> int | None:
        """The inequality that y violates most."""
        gap, size = self._gaps(y, slice(None))
        gap -= VIOLATED * size
        gap[: self._fixed] = gap[self._tableau.active + passed] = 0.0
        return int(gap.argmax()) if (gap > 0).any() else None
