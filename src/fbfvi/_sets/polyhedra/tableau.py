"""Linear equations in reduced form, kept up to date as equations come and go.

An entry that should have cancelled to zero must not survive as rounding noise: it could become a pivot, and a
large scale would magnify it. So every product is given a tiny random imaginary part. These parts spread as the
rounding errors do, and tell for each entry how much noise it may hold.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dpotrf, dpotrs

from ..._support.vectors import Vector

Traced: TypeAlias = NDArray[np.complex128]

TRACE = 1e-30  # the imaginary part that stands for a relative error of one
WORN = 1e3  # rounding errors, magnified
CANCELLED = 1e-12  # an entry this small beside the terms that made it is taken for zero


class Tableau:
    """The active constraints Ay = b, solved for some of the variables: `table` is [U, c, M] = M·[A, b, I].

    Each row of U has a one in its `basic` column, where the others have zeros. That variable is the one which
    is cheapest to move, so U·diag(scale) is well conditioned once its rows are scaled.
    """

    def __init__(self, scale: Vector) -> None:
        self.scale, self.n = scale, scale.size
        self.table: Traced = np.empty((0, self.n + 1), complex)
        self.basic: list[int] = []
        self.active: list[int] = []
        self.drops = 0
        self._random = np.random.default_rng(0)
        self._factored: tuple[Vector, Vector] | None = None

    def reduce(self, constraint: Vector) -> Traced:
        """What is left of [a, b] after the basic variables are eliminated, as a row of the table."""
        row, factors = np.concatenate([constraint, np.zeros(len(self.active))]), constraint[self.basic]
        used = factors.nonzero()[0]
        rows = self.table[used]
        return _cleaned(self._traced(row) - self._traced(factors[used]) @ rows, abs(factors[used]) @ abs(rows.real))

    def add(self, index: int, row: Traced) -> None:
        """Take in a reduced row whose first n entries are not all zero."""
        column = int(np.abs(row[: self.n].real * self.scale).argmax())
        table = np.zeros((len(self.table) + 1, row.size + 1), complex)
        table[:-1, :-1], table[-1, :-1], table[-1, -1] = self.table, row, 1.0
        self.table = table
        self._pivot(len(table) - 1, column)
        self.basic.append(column)
        self.active.append(index)

    def drop(self, position: int) -> None:
        column = self.n + 1 + position
        row = int(np.abs(self.table[:, column].real / self.scale[self.basic]).argmax())
        self._pivot(row, column)
        self.table = np.delete(np.delete(self.table, row, 0), column, 1)
        del self.basic[row], self.active[position]
        self.drops += 1

    def worn(self) -> bool:
        """Whether constraints that were dropped have left large rounding errors behind."""
        noise = np.abs(self.table[:, : self.n].imag) * self.scale / self.scale[self.basic, None]
        return self.drops > 0 and bool((noise > WORN * TRACE).any())

    def nearest(self, x: Vector) -> tuple[Vector, Vector]:
        """The projection onto Ay = b, and its multipliers: (x − y)/scale² = Aᵀ·multipliers."""
        if not self.active:
            return x.copy(), np.empty(0)
        if self._factored is None:
            scaled = self.table[:, : self.n].real * self.scale
            self._factored = self.table.real.copy(), dpotrf(scaled @ scaled.T)[0]
        table, factor = self._factored
        U, c, M = table[:, : self.n], table[:, self.n], table[:, self.n + 1 :]
        reduced = dpotrs(factor, U @ x - c)[0]
        y = x - self.scale**2 * (reduced @ U)
        y[self.basic] = 0.0
        y[self.basic] = c - U @ y  # from the constraints, so that they hold however far away x is
        return y, reduced @ M

    def _pivot(self, row: int, column: int) -> None:
        unit = self.table[row] / self.table[row, column]
        touched = self.table[:, column].nonzero()[0]
        change = self._traced(self.table[touched, column])[:, None] * self._traced(unit)
        self.table[touched] = _cleaned(self.table[touched] - change, np.abs(change.real))
        self.table[row], self.table[row, column], self._factored = unit, 1.0, None

    def _traced(self, values: NDArray[Any]) -> Traced:
        return np.asarray(values * (1 + 1j * TRACE * self._random.standard_normal(values.size)))


def _cleaned(values: Traced, terms: Vector) -> Traced:
    values[np.abs(values.real) <= CANCELLED * (terms + np.abs(values.imag) / TRACE)] = 0.0
    return values
