"""A dual active-set method for a set without an interior, whose equations force many variables onto their bounds.

It maximises the same dual function as Newton's method, and differs in two ways. It factorises the rows by QR, and so
tells apart angles whose squares the normal equations lose. And its line search is exact, so that it passes a
breakpoint at which a variable leaves its bound, where a backtracking search stops short of it again and again.
"""

import math
from collections.abc import Iterator

import numpy as np
import scipy

from ..._support.vectors import Mask
from ...core.vectors import Vector
from .check import PROMISED_ERROR, Check, Proposal, clipped, residual_floor

# Added to the diagonal, relative to it, so that rows may be dependent. 1e-18 does as well, while 1e-16 and 1e-23 each
# lose some of the projections that only this method finds.
REGULARISATION = 1e-20
MAX_STEPS = 150  # on an empty set every step gains


class ActiveSet:
    """For one scale. It holds the rows as a dense matrix."""

    def __init__(self, check: Check) -> None:
        self._check = check
        self._scaled_rows = check.C.matrix.toarray() * check.scale

    def proposals(self, x: Vector, multipliers: Vector) -> Iterator[Proposal]:
        """From these multipliers on, the first point whose rows are accurate enough and have stopped improving."""
        check = self._check
        C = check.C
        z = x - check.displacement(multipliers)
        previous_error = math.inf
        for _ in range(MAX_STEPS):
            y = clipped(z, C.lower, C.upper)
            values = C.A.dot(y)
            error = check.relative_residual(y, values, multipliers, residual_floor(x, y))
            if previous_error / 2 <= error <= PROMISED_ERROR:
                yield Proposal(y, multipliers)
                return
            previous_error = error
            change = self._step(z, values, multipliers)
            if not np.isfinite(change).all():
                return
            multipliers = multipliers + change
            z = z - check.displacement(change)

    def _step(self, z: Vector, values: Vector, multipliers: Vector) -> Vector:
        """The change of the multipliers along Newton's direction. It ends where one of an inequality reaches zero."""
        C = self._check.C
        violations = values - clipped(values, C.least, C.most)
        signs = np.sign(np.where(multipliers != 0, multipliers, violations)) * ~C.is_equation
        active = (signs != 0) | C.is_equation
        free = self._check.free(z)
        limits = np.where(signs > 0, C.most, C.least)
        residuals = np.where(active, values - limits, 0.0)

        # A violated row stays inactive if the step would give its multiplier the wrong sign.
        direction = self._direction(active, free, residuals)
        while (blocked := (multipliers == 0) & (direction * signs < 0)).any():
            active = active & ~blocked
            direction = self._direction(active, free, residuals)

        to_zero = np.where(direction * signs < 0, -multipliers / direction, math.inf)
        length = min(self._best_length(z, direction, residuals), to_zero.min())
        return np.where(to_zero == length, -multipliers, length * direction)

    def _direction(self, active: Mask, free: Mask, residuals: Vector) -> Vector:
        """Solve (BBᵀ + Δ)·direction = residuals by QR of [B, √Δ]ᵀ, for the face's part B of AD and a small Δ."""
        direction = np.zeros(residuals.size)
        if not active.any():
            return direction
        roots = np.sqrt(REGULARISATION * self._check.diagonal[active])
        stacked = np.vstack([self._scaled_rows[active][:, free].T, np.diag(roots)])
        triangle = np.linalg.qr(stacked, mode="r")
        direction[active] = scipy.linalg.cho_solve((triangle, False), residuals[active], check_finite=False)
        return direction

    def _best_length(self, z: Vector, direction: Vector, residuals: Vector) -> float:
        """The t in [0, 1] that maximises the dual function along the direction.

        Its slope starts at direction·residuals, and falls piecewise linearly: each variable adds to the curvature
        while z − t·displacement lies between its bounds.
        """
        check = self._check
        C = check.C
        displacement = check.displacement(direction)
        at_lower = (z - C.lower) / displacement
        at_upper = (z - C.upper) / displacement
        enters = np.minimum(at_lower, at_upper).clip(0, 1)
        leaves = np.maximum(at_lower, at_upper).clip(0, 1)
        passes = enters < leaves
        added = (displacement * displacement / check.weights)[passes]
        least_curvature = REGULARISATION * direction @ (check.diagonal * direction)

        breakpoints = np.concatenate([[0.0], enters[passes], leaves[passes]])
        order = breakpoints.argsort(kind="stable")
        curvatures = np.concatenate([[least_curvature], added, -added])[order].cumsum()
        lengths = np.append(breakpoints[order], 1.0)
        falls = np.maximum(curvatures, least_curvature) * np.diff(lengths)
        return float(np.interp(direction @ residuals, np.append(0.0, falls.cumsum()), lengths))
