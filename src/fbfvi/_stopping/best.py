"""Which point is the best so far?"""

import math
from collections.abc import Iterable

import numpy as np

from .._core.types import Iterate
from .._support.vectors import Vector
from .problem import Measured


class Best:
    """The iterate with the lowest score, and its number. A score of 0 only says that the iterate did not move."""

    def __init__(self, start: Vector) -> None:
        self.state, self.score, self.nit = Iterate(start), math.inf, 0

    def offer(self, nit: int, state: Iterate, score: float) -> None:
        if 0 < score < self.score:
            self.state = state if state.y is None else Iterate(state.y, state.step, state.y, state.Fy)  # x may go
            self.score, self.nit = score, nit

    def forget_score(self) -> None:
        self.score = math.inf


def least_residual(points: Iterable[Measured]) -> Measured | None:
    """The first of the best, among those for which the projection worked."""
    return min((point for point in points if np.isfinite(point.x).all()), key=lambda p: p.residual, default=None)
