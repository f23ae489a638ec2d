"""An affine variational inequality over a polyhedron, in units in which its data have about size one.

Its constraints are bounds on the unknown c and on the rows Ac. With K = [I; A], both are limits on the values Kc.
"""

from dataclasses import dataclass

import numpy as np

from ..._support.vectors import EPS, largest
from ...core.vectors import Vector, norm
from .kkt import KKTSystem

# The rounding error of a residual, relative to the size of its terms: a few machine epsilons, for its few operations.
RESIDUAL_ROUNDING = 4 * EPS


@dataclass(frozen=True)
class Candidate:
    """A point c with multipliers ν."""

    values: Vector  # Kc, whose first n entries are c
    multipliers: Vector  # one for each value: positive at an active upper limit, and negative at a lower one
    residual: float  # the norm of the natural residual, which is zero exactly at a solution; inf in place of NaN


@dataclass(frozen=True)
class AffineProblem:
    """Find c and ν with Hc + g + Kᵀν = 0 and lower ≤ Kc ≤ upper, where only an active limit has a multiplier."""

    system: KKTSystem  # holds H and A
    g: Vector
    lower: Vector
    upper: Vector

    def candidate(self, c: Vector, multipliers: Vector) -> Candidate:
        """Only the rows' multipliers are read. Those of the bounds are chosen so that Hc + g + Kᵀν = 0."""
        n = c.size
        values = self.system.values(c)
        multipliers = np.concatenate((np.zeros(n), multipliers[n:]))
        multipliers[:n] = -self.g - self.system.gradient(c, multipliers)
        residual = norm(self.natural_residual(values, multipliers))
        return Candidate(values, multipliers, residual if residual < np.inf else np.inf)

    def natural_residual(self, values: Vector, multipliers: Vector) -> Vector:
        """clip(Kc + ν, lower, upper) − Kc, which is zero where the limits hold and are complementary to ν."""
        return np.asarray(np.clip(multipliers + values, self.lower, self.upper) - values)

    def rounding(self, candidate: Candidate) -> float:
        """The residual that rounding alone leaves at a candidate."""
        return RESIDUAL_ROUNDING * (norm(candidate.values) + norm(candidate.multipliers) + largest(self.g))
