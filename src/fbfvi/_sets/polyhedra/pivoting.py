"""A slow, careful projection onto a small polyhedron, for the points on which the other solvers lose their digits.

They multiply the rows with each other, which squares the angles between them. Rows with one huge coefficient have small
angles, and so have almost any in a metric whose scales lie far apart. This is the dual active-set method of Goldfarb
and Idnani (Math. Program. 27, 1983), with so many digits that the squares do no harm.
"""

from collections.abc import Iterator
from decimal import Context, localcontext
from typing import Any

import numpy as np

from ..._support.vectors import JITTER, Vector
from .check import Check, Proposal

PRECISE, ROUNDING = Context(prec=100, traps=[]), 1e-40  # a share that the errors of these digits do not reach
VIOLATED, CANCELLED = 1e-14, 1e-12  # beside their terms: a gap that counts, and a sum of rows that is taken for zero

_precise: Any = np.frompyfunc(PRECISE.create_decimal_from_float, 1, 1)


class Pivoting:
    """The constraints are lower ≤ Gy ≤ upper with G = (I, A). `sides` is 1 or −1 where one is held at a limit.

    With multipliers λ, the values fall by Mλ, where M = G·scale²·Gᵀ. The table is M with the held constraints solved
    for: from their falls, it gives their multipliers and the falls of all others.
    """

    def __init__(self, check: Check) -> None:
        C, n = check.C, check.scale.size
        self._G, self._n = np.vstack([np.eye(n), C.matrix.toarray()]), n
        self._lower, self._upper = np.concatenate([C.lower, C.least]), np.concatenate([C.upper, C.most])
        self._rows, self._work = _precise(self._G[n:]), 0
        self._table, self._sides = np.zeros((len(self._G),) * 2, object), np.zeros(len(self._G), int)
        with localcontext(PRECISE):
            for column, square in zip(self._G.T, _precise(check.squares), strict=True):
                entries = _precise(column[used := column.nonzero()[0]])
                self._table[np.ix_(used, used)] += np.outer(square * entries, entries)

    def proposals(self, x: Vector, work: int) -> Iterator[Proposal]:
        """It starts from its last face, and gives up once it has changed this many entries of the table."""
        with localcontext(PRECISE):
            found = self._solve(_precise(x), work)
        if found is not None:
            yield found

    def _solve(self, x: Any, work: int) -> Proposal | None:
        start, passed, self._work = np.concatenate([x, self._rows @ x]), list[int](), work
        while self._work >= 0:
            held, limits = self._sides != 0, np.where(self._sides > 0, self._upper, self._lower)
            found = self._table[:, held] @ (start[held] - _precise(limits[held]))
            multipliers, values = (found * held).astype(float), np.where(held, limits, (start - found).astype(float))
            signed = multipliers * self._sides * (self._lower < self._upper)
            if signed.min() < 0:
                self._pivot(int(signed.argmin()), 0)
                continue
            gaps = values - values.clip(self._lower, self._upper)
            terms = np.abs(self._G) @ np.abs(values[: self._n])
            excess = np.abs(gaps) - VIOLATED * terms - ROUNDING * np.abs(values).max()
            excess[passed] = 0.0
            if not excess[worst := int(excess.argmax())] > 0:
                return Proposal((values - gaps)[: self._n], multipliers[self._n :])
            side = 1 if gaps[worst] > 0 else -1
            limit = _precise((self._upper if side > 0 else self._lower)[worst])
            if not self._enter(worst, side, found, start[worst] - limit):
                passed.append(worst)
        return None

    def _enter(self, new: int, side: int, found: Any, fall: Any) -> bool:
        """Raise its multiplier until it holds, and release those that fall to zero. False if nothing can move it."""
        while True:
            rates, held = side * self._table[:, new], self._sides != 0
            shares = rates[held].astype(float)
            rest, terms = side * self._G[new] + shares @ self._G[held], np.abs(shares) @ np.abs(self._G[held])
            dependent = (np.abs(rest) <= CANCELLED * terms + JITTER * terms.max()).all()
            falling = (rates * self._sides < -CANCELLED * dependent) & (self._lower < self._upper)
            times = {int(i): -found[i] / rates[i] for i in falling.nonzero()[0]}
            if not dependent:
                times[new] = (fall - found[new]) / rates[new]
            if not times:
                return False
            if (first := min(times, key=times.__getitem__)) == new:
                self._pivot(new, side)
                return True
            found = found + times[first] * rates
            self._pivot(first, 0)

    def _pivot(self, i: int, side: int) -> None:
        """Exchange the roles of a constraint's multiplier and its fall. An interrupt leaves the old table whole."""
        table, sides = self._table.copy(), self._sides.copy()
        used, pivot = table[i].nonzero()[0], table[i, i]
        row, column = table[i, used] / pivot, table[used, i]
        table[np.ix_(used, used)] -= np.outer(column, row)
        table[i, used], table[used, i], table[i, i], sides[i] = -row, column / pivot, 1 / pivot, side
        self._table, self._sides, self._work = table, sides, self._work - used.size**2 - len(table) * 20
