"""The operator and the projection as a method sees them: counted, and on flat vectors."""

import math

import numpy as np

from ._sets.base import ConvexSet, ProjectionError
from ._support.guard import at_trial_point
from ._support.jacobian import Jacobian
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

    def __init__(self, F: Map, P: CountedProjection, jacobian: Jacobian | None = None) -> None:
        self.function = F
        self._P = P
        self._jacobian = jacobian
        self.was_asked_for_jacobian = False
        self.calls = 0
        self.first_norm = math.inf  # of the first value of F
        self.first_nonzero = np.array(False)  # the entries of that value that are not 0

    def __call__(self, x: Vector) -> Vector:
        if self._P.failure is not None and np.isnan(x).any():
            return np.full(x.size, math.nan)
        self.calls += 1
        value = self.function(x)
        if self.calls == 1:
            self.first_norm = norm(value)
            self.first_nonzero = value != 0
        return value

    def at_trial_point(self, x: Vector) -> Vector:
        """F(x), or NaN if its arithmetic fails at a point that was our choice: any but the first."""
        return at_trial_point(self, x) if self.calls else self(x)

    def ask_for_jacobian(self) -> Jacobian | None:
        """The Jacobian, if the user gave one."""
        self.was_asked_for_jacobian = True
        return self._jacobian
