"""Measure the residual and its noise at a point, and remember the best point."""

import math

import numpy as np

from .._core.types import Iterate
from .._support.vectors import EPS, Map, Vector, norm


class Judge:
    """Computes true residuals. They cost a projection, so a stopping rule asks for few."""

    def __init__(self, F: Map, P: Map, tol: float) -> None:
        self._F, self._P, self.tol = F, P, tol
        self.x: Vector | None = None
        self.Fx: Vector | None = None
        self.residual = math.inf

    def measure(self, state: Iterate) -> tuple[Vector, Vector, float]:
        """The feasible point of an iterate, F there, and the residual."""
        y = self._P(state.x) if state.y is None else state.y
        if self.x is None and np.isfinite(y).all():  # an answer, even if F is interrupted
            self.x = y
        Fy = self._F(y) if state.y is None or state.Fy is None else state.Fy
        residual = norm(y - self._P(y - Fy)) if np.isfinite(Fy).all() else math.inf
        if math.isnan(residual):
            residual = math.inf
        elif 0 < EPS * norm(y) > self.tol and residual < math.inf:
            residual = max(residual, self._hidden(y, Fy))
        return y, Fy, residual

    def keep(self, y: Vector, Fy: Vector, residual: float) -> None:
        """Make y the answer if it is the best so far."""
        if residual < self.residual:
            self.x, self.Fx, self.residual = y, Fy, residual

    def consider(self, state: Iterate) -> float:
        """Measure an iterate, and keep it if it is the best so far."""
        y, Fy, residual = self.measure(state)
        self.keep(y, Fy, residual)
        return residual

    def noise(self, y: Vector) -> float:
        """The size of the errors in one value of the residual near y, from eight points on a short line in C.

        Third differences cancel all that is smooth, and have 20 times the variance of the errors. A kink
        spoils only one of the two.
        """
        rng = np.random.default_rng(0)
        line = self._P(y + 1e-5 * (np.abs(y) + (np.abs(y).mean() or 1.0)) * rng.standard_normal(y.size)) - y
        sizes = []
        for first in (1, 5):
            difference = np.zeros(y.size)
            for k, weight in enumerate((1, -3, 3, -1), first):
                z = y + k / 8 * line
                difference += weight * (z - self._P(z - self._F(z)))
            sizes.append(norm(difference) / math.sqrt(20))
        return min(sizes)

    def _hidden(self, y: Vector, Fy: Vector) -> float:
        """A lower bound on the residual that survives when y is so large that y − F(y) rounds to y."""
        scale = norm(y) / (norm(Fy) or math.inf)
        return norm(y - self._P(y - scale * Fy)) / scale if 1 < scale < math.inf else 0.0
