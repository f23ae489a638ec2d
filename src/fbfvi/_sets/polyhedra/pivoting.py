"""A slow, careful projection onto a small polyhedron, for the points on which the other solvers lose their digits.

They multiply the rows with each other, which squares the angles between them. Rows with one huge coefficient have small
angles, and so have almost any in a metric whose scales lie far apart. This is the dual active-set method of Goldfarb
and Idnani (Math. Program. 27, 1983), with so many digits that the squares do no harm.

The constraints are lower ≤ Gy ≤ upper with G = (I, A), so bounds and rows are treated alike. With multipliers λ, the
values Gy lie below Gx by the *decreases* Mλ, where M = GD²Gᵀ. The *table* is M after a principal pivot on each active
constraint: from the decreases of the active constraints, it gives their multipliers and the decreases of all others.
"""

from collections.abc import Iterator
from decimal import Context, localcontext
from typing import Any

import numpy as np

from ..._support.vectors import POINT_ROUNDING
from ...core.vectors import Vector
from .check import Check, Proposal

# The square of a condition number of 1e30 leaves 40 of these digits.
HIGH_PRECISION = Context(prec=100, traps=[])
HIGH_PRECISION_ERROR = 1e-40  # relative to the largest value
# The data themselves are doubles. Relative to the terms of a sum:
MIN_VIOLATION = 1e-14  # a constraint that is violated by less counts as met
MAX_DEPENDENT_REST = 1e-12  # a combination of rows that is smaller counts as zero
PIVOT_OVERHEAD = 20  # the work of a pivot beyond its changed entries, for each constraint; a rough measurement

# Where a constraint is held
AT_LOWER, INACTIVE, AT_UPPER = -1, 0, 1

_to_decimal: Any = np.frompyfunc(HIGH_PRECISION.create_decimal_from_float, 1, 1)


class Pivoting:
    """It keeps its table from one projection for the next."""

    def __init__(self, check: Check) -> None:
        C = check.C
        self._n = check.scale.size
        self._G = np.vstack([np.eye(self._n), C.matrix.toarray()])
        self._lower = np.concatenate([C.lower, C.least])
        self._upper = np.concatenate([C.upper, C.most])
        self._is_inequality = self._lower < self._upper
        self._A = _to_decimal(self._G[self._n :])
        self._work_left = 0

        size = len(self._G)
        self._sides = np.full(size, INACTIVE)
        self._table = np.zeros((size, size), object)
        with localcontext(HIGH_PRECISION):
            for column, weight in zip(self._G.T, _to_decimal(check.weights), strict=True):
                used = column.nonzero()[0]
                entries = _to_decimal(column[used])
                self._table[np.ix_(used, used)] += np.outer(weight * entries, entries)

    def proposals(self, x: Vector, max_work: int) -> Iterator[Proposal]:
        """It starts from its last face, and gives up once it has changed `max_work` entries of the table."""
        self._work_left = max_work
        with localcontext(HIGH_PRECISION):
            found = self._solve(_to_decimal(x))
        if found is not None:
            yield found

    def _solve(self, x: Any) -> Proposal | None:
        n = self._n
        at_x = np.concatenate([x, self._A @ x])
        immovable: list[int] = []
        while self._work_left >= 0:
            active = self._sides != INACTIVE
            limits = np.where(self._sides == AT_UPPER, self._upper, self._lower)
            # The multiplier of each active constraint, and the decrease of each other one.
            solved = self._table[:, active] @ (at_x[active] - _to_decimal(limits[active]))
            multipliers = (solved * active).astype(float)
            values = np.where(active, limits, (at_x - solved).astype(float))

            signed = multipliers * self._sides * self._is_inequality
            if signed.min() < 0:  # only after a warm start
                self._pivot(int(signed.argmin()), INACTIVE)
                continue

            violations = values - values.clip(self._lower, self._upper)
            terms = np.abs(self._G) @ np.abs(values[:n])
            excess = np.abs(violations) - MIN_VIOLATION * terms - HIGH_PRECISION_ERROR * np.abs(values).max()
            excess[immovable] = 0.0
            worst = int(excess.argmax())
            if not excess[worst] > 0:
                return Proposal((values - violations)[:n], multipliers[n:])

            side = AT_UPPER if violations[worst] > 0 else AT_LOWER
            limit = self._upper[worst] if side == AT_UPPER else self._lower[worst]
            if not self._activate(worst, side, solved, at_x[worst] - _to_decimal(limit)):
                immovable.append(worst)
        return None

    def _activate(self, new: int, side: int, solved: Any, needed_decrease: Any) -> bool:
        """Raise the multiplier of a violated constraint until it holds, and release those that fall to zero on the way.

        False if nothing can move that constraint.
        """
        while True:
            rates = side * self._table[:, new]  # of `solved`, for each unit of the new multiplier
            is_dependent = self._depends_on_active(new, side, rates)
            is_falling = (rates * self._sides < -MAX_DEPENDENT_REST * is_dependent) & self._is_inequality
            # The ratio test
            steps = {int(i): -solved[i] / rates[i] for i in is_falling.nonzero()[0]}
            if not is_dependent:
                steps[new] = (needed_decrease - solved[new]) / rates[new]
            if not steps:
                return False
            first = min(steps, key=steps.__getitem__)
            if first == new:
                self._pivot(new, side)
                return True
            solved = solved + steps[first] * rates
            self._pivot(first, INACTIVE)

    def _depends_on_active(self, new: int, side: int, rates: Any) -> bool:
        """Whether the new row is a combination of the active ones, up to the rounding of the data."""
        active = self._sides != INACTIVE
        coefficients = rates[active].astype(float)
        rest = side * self._G[new] + coefficients @ self._G[active]
        terms = np.abs(coefficients) @ np.abs(self._G[active])
        return bool((np.abs(rest) <= MAX_DEPENDENT_REST * terms + POINT_ROUNDING * terms.max()).all())

    def _pivot(self, i: int, side: int) -> None:
        """Exchange the roles of a constraint's multiplier and its decrease."""
        table = self._table.copy()
        used = table[i].nonzero()[0]
        pivot = table[i, i]
        row = table[i, used] / pivot
        column = table[used, i]
        table[np.ix_(used, used)] -= np.outer(column, row)
        table[i, used] = -row
        table[used, i] = column / pivot
        table[i, i] = 1 / pivot
        sides = self._sides.copy()
        sides[i] = side
        self._table, self._sides = table, sides  # at once, so that an interrupt leaves them consistent
        self._work_left -= used.size**2 + PIVOT_OVERHEAD * len(table)
