"""How far an iterate is from the goal. Measuring has an F and a P of its own, and is never counted or timed."""

import functools
import math
from collections.abc import Mapping

import numpy as np

from .._support.vectors import EPS
from ..core import Vector
from .case import Case, counted
from .settings import BUDGET, BUILT_IN, DISTANCE, RESIDUAL, STEP

ROUNDING = 1000 * EPS  # relative. A method with short steps comes to rest many units of the last place from a solution
COLUMNS = "problem start method success outcome nit nfev nproj njev time_ms median_ms min_ms max_ms repeats hardware"
RESERVED = frozenset([*BUILT_IN, BUDGET, *COLUMNS.split()])  # no measure of the user's may have these names


class Gauge:
    """The measures of one case."""

    def __init__(self, case: Case) -> None:
        problem = counted(case)
        self.F = problem.F
        self.P = problem.P
        self.case = case
        self.names = [RESIDUAL, STEP, *case.measures]
        if case.solution is not None:
            self.names.insert(1, DISTANCE)


class Reading:
    """The measures of the iterate xₙ, each computed when it is first asked for, and what the method reported with it.

    NaN stands for no value.
    """

    def __init__(self, gauge: Gauge, x: Vector, previous: Vector | None, reported: Mapping[str, float]) -> None:
        self.x = x
        self._gauge = gauge
        self._previous = previous
        self._values = dict(reported)

    @functools.cached_property
    def projected(self) -> Vector:
        return self._gauge.P(self.x)

    def __getitem__(self, name: str) -> float:
        if name not in self._values:
            self._values[name] = self._measure(name)
        return self._values[name]

    def rounding(self, name: str) -> float:
        """The difference in a measure that rounding can make: its own, and that of x."""
        signs = np.random.default_rng(0).choice([-1.0, 1.0], self.x.size)
        nudge = ROUNDING * signs * self.x
        if name in self._gauge.names:
            nudged = Reading(self._gauge, self.x + nudge, self._previous, {})
            change = abs(nudged[name] - self[name])
        else:  # only the method could tell
            change = norm(nudge)
        return max((size for size in (change, ROUNDING * abs(self[name])) if math.isfinite(size)), default=0.0)

    def _measure(self, name: str) -> float:
        case = self._gauge.case
        if name == RESIDUAL:
            return self._residual()
        if name == STEP:
            return math.nan if self._previous is None else norm(self.x - self._previous)
        if name == DISTANCE:
            assert case.solution is not None
            return norm(self.x - case.solution.ravel())
        if name not in case.measures:  # a quantity that the method has not reported this time
            return math.nan
        point = self.projected.reshape(case.x0.shape).copy()
        return one_number(case.measures[name](point), name)

    def _residual(self) -> float:
        y = self.projected
        try:
            Fy = self._gauge.F(y)
        except (ArithmeticError, ValueError):  # as log does on the boundary, at a point that the method has not chosen
            return math.nan
        return norm(y - self._gauge.P(y - Fy)) if np.isfinite(Fy).all() else math.nan


def one_number(given: object, name: str) -> float:
    value = np.asarray(given)
    if value.size != 1 or value.dtype.kind not in "iuf":
        raise TypeError(f"the measure {name} must be one real number, not {value.tolist()!r:.60}")
    return float(value.item())


def norm(x: Vector) -> float:
    return math.sqrt(x @ x)
