"""The operator and the projection as a method sees them: counted, and on flat vectors."""

import math
from functools import partial

import numpy as np

from .._sets.base import Projection, ProjectionError
from .._support.guard import leaves_domain
from .._support.vectors import Map, Vector, norm


class CountedProjection:
    """P for one run. The default method also uses `weighted`, and reads `projection`.

    A set's solver that fails after the first call gives NaN, and its complaint is kept as `failure`.
    """

    def __init__(self, projection: Projection) -> None:
        self.projection, self._project, self.calls = projection, projection.__call__, 0
        self.failure: str | None = None

    def __call__(self, x: Vector, project: Map | None = None) -> Vector:
        self.calls += 1
        try:
            return (project or self._project)(x)
        except ProjectionError as error:
            if self.calls == 1:
                raise
            self.failure = str(error)
            return np.full(x.size, math.nan)

    def weighted(self, scale: Vector) -> tuple[Vector, Map]:
        honoured, project = self.projection.weighted(scale)
        return honoured, partial(self, project=project)


class CountedOperator:
    """F for one run. It is not shown the NaN of a failed projection."""

    def __init__(self, F: Map, P: CountedProjection) -> None:
        self._F, self._P, self.calls = F, P, 0
        self.first_norm, self.first_nonzero = math.inf, np.array(False)  # of the first value: its size, and where

    def __call__(self, x: Vector) -> Vector:
        if self._P.failure is not None and np.isnan(x).any():
            return np.full(x.size, math.nan)
        self.calls += 1
        value = self._F(x)
        if self.calls == 1:
            self.first_norm, self.first_nonzero = norm(value), value != 0
        return value

    def at_trial_point(self, x: Vector) -> Vector:
        """F(x), or NaN if its arithmetic fails at a point that was our choice: any but the first."""
        try:
            return self(x)
        except (ArithmeticError, ValueError) as error:
            if self.calls == 1 or not leaves_domain(error):
                raise
            return np.full(x.size, math.nan)
