"""How far an iterate is from the goal. Measuring has an F and a P of its own, and is never counted or timed."""

import functools
import math

import numpy as np

from .. import Vector
from .case import Case
from .through_solve import with_maps

RESIDUAL = "residual"  # ‖y − P(y − F(y))‖ at y = P(xₙ), since xₙ may lie outside C, where F need not be defined
DISTANCE = "distance"  # ‖xₙ − x*‖, as in the paper
STEP = "step"  # ‖xₙ − xₙ₋₁‖


class Gauge:
    """The measures of one case."""

    def __init__(self, case: Case) -> None:
        (self.F, self.P, self.start), _ = with_maps(case, None, lambda F, P, x: (F, P, x))
        self.case = case
        self.names = [RESIDUAL, STEP, *case.measures]
        if case.solution is not None:
            self.names.insert(1, DISTANCE)


class Reading:
    """The measures of the iterate xₙ, each computed when it is first asked for. NaN stands for no value."""

    def __init__(self, gauge: Gauge, x: Vector, previous: Vector | None) -> None:
        self.x = x
        self._gauge = gauge
        self._previous = previous
        self._values: dict[str, float] = {}

    @functools.cached_property
    def projected(self) -> Vector:
        return self._gauge.P(self.x)

    def __getitem__(self, name: str) -> float:
        if name not in self._values:
            self._values[name] = self._measure(name)
        return self._values[name]

    def _measure(self, name: str) -> float:
        case = self._gauge.case
        if name == RESIDUAL:
            return self._residual()
        if name == STEP:
            return math.nan if self._previous is None else norm(self.x - self._previous)
        if name == DISTANCE:
            assert case.solution is not None
            return norm(self.x - case.solution.ravel())
        value = np.asarray(case.measures[name](self.projected.reshape(case.x0.shape).copy()))
        if value.size != 1 or value.dtype.kind not in "iuf":
            raise TypeError(f"the measure {name} must return one real number, not {value.tolist()!r:.60}")
        return float(value.item())

    def _residual(self) -> float:
        y = self.projected
        try:
            Fy = self._gauge.F(y)
        except (ArithmeticError, ValueError):  # as log does on the boundary, at a point that the method has not chosen
            return math.nan
        return norm(y - self._gauge.P(y - Fy)) if np.isfinite(Fy).all() else math.nan


def norm(x: Vector) -> float:
    return math.sqrt(x @ x)
