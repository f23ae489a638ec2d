"""The operator and the projection as a method sees them: counted, and on flat vectors."""

import math

import numpy as np

from ._sets.base import ConvexSet, ProjectionError
from ._support.guard import leaves_domain
from .core.vectors import Map, Vector, norm


class CountedProjection:
    """P for one run. If a solver fails, it gives NaN, and the error is kept as `failure`."""

    def __init__(self, C: ConvexSet) -> None:
        self.C = C
        self.calls = 0
        self._project = C._projector()
        self.failure: ProjectionError | None = None

    def __call__(self, x: Vector, project: Map | None = None) -> Vector:
        self.calls += 1
        try:
            return (project or self._project)(x)
        except ProjectionError as error:
            self.failure = error
            return np.full(x.size, math.nan)


class CountedOperator:
    """F for one run. It is not shown the NaN of a failed projection."""

    def __init__(self, F: Map, P: CountedProjection) -> None:
        self._F = F
        self._P = P
        self.calls = 0
        self.first_norm = math.inf  # of the first value of F
        self.first_nonzero = np.array(False)  # the entries of that value that are not 0

    def __call__(self, x: Vector) -> Vector:
        if self._P.failure is not None and np.isnan(x).any():
            return np.full(x.size, math.nan)
        self.calls += 1
        value = self._F(x)
        if self.calls == 1:
            self.first_norm = norm(value)
            self.first_nonzero = value != 0
        return value

    def at_trial_point(self, x: Vector) -> Vector:
        """F(x), or NaN if its arithmetic fails at a point that was our choice: any but the first."""
        try:
            return self(x)
        except (ArithmeticError, ValueError) as error:
            if self.calls == 1 or not leaves_domain(error):
                raise
            return np.full(x.size, math.nan)
