"""Mehrotra's predictor-corrector method for an affine problem. It can fail if H is not monotone.

Each finite limit of an inequality is written ±(Kc)ᵢ + s = b, with a slack s > 0 and a multiplier z > 0. The sign is +
for an upper limit. The method follows the central path, on which all products s·z are equal, as they go to zero.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...core.vectors import Vector
from .affine_problem import AffineProblem, Candidate
from .kkt import ACTIVE_WEIGHT, INACTIVE_WEIGHT

# A step goes at most this fraction of the way to where a slack or a multiplier is zero. It is the customary value.
FRACTION_TO_BOUNDARY = 0.995
# The centring parameter is σ = (the predicted gap / the present gap) to this power, as in Mehrotra's method.
CENTRING_EXPONENT = 3


def interior_point_iterates(
    problem: AffineProblem, start: Candidate, primal_distance: float, dual_distance: float
) -> Iterator[Candidate]:
    """Candidates without end. The distances are guesses at how far c and the multipliers have yet to move."""
    state = _State(problem, start, primal_distance, dual_distance)
    while True:
        state.advance()
        yield problem.candidate(state.c, state.multipliers())


class _Direction(NamedTuple):
    """A Newton direction, and the length of the step along it."""

    dc: Vector
    ds: Vector
    dz: Vector
    d_equation_multipliers: Vector
    length: float


class _State:
    """The unknown c, the slacks s and multipliers z of the inequalities, and the multipliers of the equations."""

    def __init__(self, problem: AffineProblem, start: Candidate, primal_distance: float, dual_distance: float) -> None:
        lower, upper = problem.lower, problem.upper
        self._problem = problem
        self._is_equation = lower == upper
        with_upper = (np.isfinite(upper) & ~self._is_equation).nonzero()[0]
        with_lower = (np.isfinite(lower) & ~self._is_equation).nonzero()[0]
        # For each inequality: the value i that it limits, its sign, and b.
        self._indices = np.r_[with_upper, with_lower]
        self._signs = np.r_[np.ones(with_upper.size), -np.ones(with_lower.size)]
        self._limits = np.r_[upper[with_upper], -lower[with_lower]]

        self.c = start.values[: problem.g.size]
        self._equation_multipliers = start.multipliers * self._is_equation
        # All products s·z start near the same value. A limit that is near keeps its multiplier, if that is larger.
        product = primal_distance * dual_distance
        slack = self._limits - self._signed(start.values)
        kept_multipliers = self._signed(start.multipliers) * (slack <= primal_distance)
        self._z = np.maximum(kept_multipliers, product / np.maximum(slack, primal_distance))
        self._s = np.maximum(slack, product / self._z)

    def multipliers(self) -> Vector:
        """ν, with one entry for each value."""
        return np.asarray(self._equation_multipliers + self._sum_by_value(self._signs * self._z))

    def advance(self) -> None:
        """One iteration: a predictor and a corrector, with one factorisation."""
        problem = self._problem
        s, z = self._s, self._z
        values = problem.system.values(self.c)
        dual_residual = problem.g + problem.system.gradient(self.c, self.multipliers())
        primal_residual = self._limits - self._signed(values) - s
        weights = np.where(self._is_equation, ACTIVE_WEIGHT, self._sum_by_value(z / s) + INACTIVE_WEIGHT)
        solve = problem.system.factorise(weights)

        def newton_direction(product_change: Vector) -> _Direction:
            """It removes both residuals, and has z·ds + s·dz = product_change. The system has ds and dz eliminated."""
            targets = self._sum_by_value(self._signs * (z * primal_residual - product_change) / s) / weights
            step = solve(dual_residual, np.where(self._is_equation, problem.lower - values, targets))
            ds = primal_residual - self._signed(step.values)
            dz = (product_change - z * ds) / s
            fastest_decrease = -np.minimum(ds / s, dz / z).min(initial=0.0)
            length = 1 / max(1.0, fastest_decrease / FRACTION_TO_BOUNDARY)
            return _Direction(step.values[: self.c.size], ds, dz, step.multipliers * self._is_equation, length)

        direction = newton_direction(-s * z)
        if s.size:  # with equations alone, the predictor is exact
            predictor = direction
            gap = s @ z
            predicted_gap = (s + predictor.length * predictor.ds) @ (z + predictor.length * predictor.dz)
            sigma = min(float(predicted_gap / gap), 1.0) ** CENTRING_EXPONENT
            direction = newton_direction(sigma * gap / s.size - s * z - predictor.ds * predictor.dz)

        length = direction.length
        self.c = self.c + length * direction.dc
        self._s = s + length * direction.ds
        self._z = z + length * direction.dz
        self._equation_multipliers = self._equation_multipliers + length * direction.d_equation_multipliers

    def _signed(self, per_value: Vector) -> Vector:
        """For each inequality, ± the entry of the value that it limits."""
        return np.asarray(self._signs * per_value[self._indices])

    def _sum_by_value(self, per_inequality: Vector) -> Vector:
        """For each value, the sum over the inequalities that limit it, of which there are at most two."""
        return np.bincount(self._indices, per_inequality, self._is_equation.size).astype(float, copy=False)
