"""SciPy's root finders on the residual x − P(x − F(x)), as methods, so that `solve` counts and judges them too."""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.optimize import root

from fbfvi import Iterate, Map, Vector

OPTIONS = {"hybr": {"xtol": 0.0}, "df-sane": {"ftol": 0.0, "fatol": 0.0}}  # these switch SciPy's stopping tests off


@dataclass(frozen=True)
class RootFinder:
    """Run SciPy's solver until it gives up, spends `budget` evaluations, or has a residual of `tol` in C.

    If `solve` does not accept that point, the solver starts again from it, and aims a hundred times lower.
    """

    name: str
    tol: float
    budget: int

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        search = _Search(F, P, P(x), self.tol, self.budget)
        options = OPTIONS[self.name] | {"maxfev": self.budget}
        while True:
            with contextlib.suppress(_Done):
                root(search.residual, search.best.x, method=self.name, options=options)
            yield search.best
            if not 0 < search.least <= search.goal or search.budget <= 0:
                return
            search.goal = search.least / 100


class _Done(Exception):
    """Ends SciPy's run from inside the function that it calls."""


class _Search:
    """The function whose root is sought. It remembers the best point."""

    def __init__(self, F: Map, P: Map, start: Vector, goal: float, budget: int) -> None:
        self.F = F
        self.P = P
        self.goal = goal
        self.budget = budget
        self.best = Iterate(start, estimate=1.0)
        self.least = math.inf

    def residual(self, x: Vector) -> Vector:
        value, state, size = self._evaluate(x.copy())
        if size <= self.goal and not np.array_equal(y := self.P(x), x):  # the answer must lie in C
            _, state, size = self._evaluate(y)
        if size < self.least:
            self.best = state
            self.least = size
        if size <= self.goal:
            self.best = Iterate(state.x, y=state.x, Fy=state.Fy, estimate=size)
        if size <= self.goal or self.budget <= 0:
            raise _Done
        return value

    def _evaluate(self, x: Vector) -> tuple[Vector, Iterate, float]:
        self.budget -= 1
        Fx = self.F(x)
        value = x - self.P(x - Fx)
        size = math.sqrt(value @ value)
        return value, Iterate(x, Fy=Fx, estimate=size), size
