"""The problem as the stopping tests see it, and the true residual of a point."""

import math
from dataclasses import dataclass

import numpy as np

from .._counted import CountedOperator, CountedProjection
from .._support.vectors import EPS
from ..core.types import Iterate
from ..core.vectors import Map, Vector, norm

# A zero is near within NEAR_FACTOR·√tol. A double zero needs the root: x² is at most tol for |x| ≤ √tol.
NEAR_FACTOR = 0.1
MAX_NEAR = 3e-3  # however loose tol is


@dataclass(frozen=True)
class Measured:
    """A point x of C, and ‖x − P(x − F(x))‖. That residual is inf if it is not finite or not known."""

    x: Vector
    Fx: Vector | None = None
    residual: float = math.inf


@dataclass(frozen=True)
class Problem:
    """`F` evaluates the `operator` at points of our own choice, and is NaN where its arithmetic fails."""

    F: Map
    operator: CountedOperator
    P: CountedProjection
    users_projection: bool  # whether a function of the user's is part of P
    start: Vector
    tol: float

    @property
    def near(self) -> float:
        """The distance within which a zero of F counts as near."""
        return min(NEAR_FACTOR * math.sqrt(self.tol), MAX_NEAR)

    def feasible(self, state: Iterate) -> Vector:
        """The point of C that an iterate offers as the answer."""
        return self.P(state.x) if state.y is None else state.y

    def measure(self, state: Iterate) -> Measured:
        """That point and its residual. This costs a projection or more, so it is done for few iterates."""
        y = self.feasible(state)
        Fy = self.F(y) if state.y is None or state.Fy is None else state.Fy
        if not np.isfinite(Fy).all():
            return Measured(y, Fy)
        residual = norm(y - self.P(y - Fy))
        if not residual < math.inf:
            return Measured(y, Fy)
        if EPS * norm(y) > self.tol:
            residual = max(residual, self._residual_bound(y, Fy))
        return Measured(y, Fy, residual)

    def _residual_bound(self, y: Vector, Fy: Vector) -> float:
        """A lower bound on the residual that survives when y is so large that y − F(y) rounds to y.

        ‖y − P(y − tF(y))‖ / t does not grow with t, so each t > 1 gives one. Here tF(y) is made as large as y.
        """
        absorbed = norm(np.where(y - Fy == y, Fy, 0.0))  # a large entry of F must not hide these
        size = absorbed if absorbed > self.tol else norm(Fy)
        if size == 0:
            return 0.0
        t = norm(y) / size
        if not 1 < t < math.inf:
            return 0.0
        return norm(y - self.P(y - t * Fy)) / t
