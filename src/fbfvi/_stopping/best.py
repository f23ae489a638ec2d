"""Which point is the best so far?"""

import math
from collections.abc import Iterable

import numpy as np

from ..core.types import Iterate
from ..core.vectors import Vector
from .problem import Measured


class Best:
    """The iterate with the lowest score, and its number `nit`.

    A score of 0 is ignored, since it may only say that the iterate did not move.
    """

    def __init__(self, start: Vector) -> None:
        self.score = math.inf
        self.nit = 0
        self._point = start
        self._step = 1.0
        self._is_feasible = False  # whether the method offered the point as one of C
        self._value: Vector | None = None  # F there

    @property
    def state(self) -> Iterate:
        y = self._point if self._is_feasible else None
        return Iterate(self._point, self._step, y, self._value)

    def offer(self, nit: int, state: Iterate, score: float) -> None:
        if 0 < score < self.score:
            self.score = score
            self.nit = nit
            self._point = state.x if state.y is None else state.y  # one vector is kept, not both
            self._step = state.step
            self._is_feasible = state.y is not None
            self._value = state.Fy

    def forget_score(self) -> None:
        self.score = math.inf


def least_residual(points: Iterable[Measured]) -> Measured | None:
    """The first point with the least residual, among those for which the projection worked."""
    finite = (point for point in points if np.isfinite(point.x).all())
    return min(finite, key=lambda point: point.residual, default=None)
