"""Tell an entry of F that is small because a zero is near from one that is small because it has faded.

exp(−x) and x·exp(−x²) fall below any tolerance far from any solution. What gives them away is their slope: the zero of
the secant is not near. Entries of F above tol need no test, since constraints balance them.
"""

import math

import numpy as np

from .._support.vectors import POINT_ROUNDING, Mask, largest
from ..core.types import Iterate
from ..core.vectors import Vector, distance, norm
from .neighbourhood import Neighbourhood
from .problem import Problem
from .zero_regions import MIN_RISE, UNDERFLOW, has_faded_edge

# An earlier point of the run shows F's slope at y only if the secant between them is short.
MAX_SECANT = 0.01  # its length, both as it is and relative to the distance from the start
MIN_NEAR_PER_SECANT = 0.01  # `near`, relative to its length

MAX_PROBES = 3  # small entries of very different sizes hide each other, so they are probed in turn
MIN_PROBED_ENTRY = 0.01  # relative to the largest; a probe says nothing of a smaller one
PROBE_LENGTH = 0.1  # relative to `near`
MIN_PROBE_LENGTH = 1e-3  # relative to `near`; if C cuts a probe shorter, a constraint holds the point
OVERSHOOT = 16  # x^p vanishes p times as far off as its slope predicts, so this passes the zero for any usual p
MAX_NONLINEARITY = 0.1  # F counts as affine if its slope predicts a far change to within this relative error


class SlopeTest:
    """For a point y whose residual is at most tol."""

    def __init__(self, problem: Problem, y: Vector, Fy: Vector) -> None:
        self.neighbourhood = Neighbourhood(problem, y, Fy)
        # That of a probe which changed other entries of F, but not the probed ones. Newton's method must judge it.
        self.flat_direction: Vector | None = None

    def doubtful_entries(self, earlier: Iterate) -> Mask:
        """The small entries of F, but for those that an earlier point close by shows to have a zero near.

        This evaluates nothing, and clears every entry in an ordinary run.
        """
        around = self.neighbourhood
        small = np.abs(around.Fy) <= around.problem.tol
        if earlier.y is None or earlier.Fy is None:
            return small
        travelled = largest(around.y - around.problem.start)
        longest_secant = min(around.near / MIN_NEAR_PER_SECANT, MAX_SECANT, MAX_SECANT * travelled)
        if largest(earlier.y - around.y) > max(around.near, longest_secant):
            return small
        return small & ~self._vanish_nearby(earlier.y, earlier.Fy, around.least_change)

    def fades(self, doubtful: Mask) -> bool:
        """Probe these entries of F, none of which is 0, by short steps against them. Whether any has faded."""
        around = self.neighbourhood
        for _ in range(MAX_PROBES):
            if not doubtful.any():
                break
            size = norm(around.Fy[doubtful])
            settled = np.abs(around.Fy) >= MIN_PROBED_ENTRY * largest(around.Fy[doubtful])
            z = around.P(around.y - PROBE_LENGTH * around.near * self._unit(doubtful))
            if self._is_free_move(z, size):
                Fz = around.F(z)
                if not self._shows_zero(doubtful, size, z, Fz):
                    return True
                vanishing = doubtful & self._vanish_nearby(z, Fz, UNDERFLOW)
                if vanishing.any():
                    settled = vanishing
                elif not self._is_steep_along(Fz - around.Fy, doubtful):
                    self.flat_direction = -self._unit(doubtful)
            doubtful = doubtful & ~settled
        return False

    def _unit(self, entries: Mask) -> Vector:
        """These entries of F(y), with 0 for the others, as a vector of length one."""
        direction = np.where(entries, self.neighbourhood.Fy, 0.0)
        direction /= norm(direction)
        return direction

    def _is_free_move(self, z: Vector, size: float) -> bool:
        """Whether C has let a probe move, and against F. Dividing by the size of F keeps the product from underflow."""
        around = self.neighbourhood
        least_length = max(MIN_PROBE_LENGTH * around.near, POINT_ROUNDING * norm(around.y))
        return distance(z, around.y) > least_length and bool((around.Fy / size) @ (z - around.y) < 0)

    def _vanish_nearby(self, z: Vector, Fz: Vector, least_change: float) -> Mask:
        """The entries i whose secant between y and z has its zero near: |Fᵢ(y)|·‖z − y‖∞ ≤ near·|Fᵢ(z) − Fᵢ(y)|."""
        around = self.neighbourhood
        relative_length = largest(z - around.y) / around.near
        change = Fz - around.Fy
        np.abs(change, out=change)
        needed_change = around.Fy * relative_length
        np.abs(needed_change, out=needed_change)
        return (change > least_change) & (needed_change <= change)

    def _shows_zero(self, entries: Mask, size: float, z: Vector, Fz: Vector) -> bool:
        """Whether the probe z shows a zero of these entries, whose norm is `size`: near, or confirmed farther off."""
        around = self.neighbourhood
        change = distance(Fz, around.Fy)
        distance_to_zero = distance(z, around.y) * (size / change) if change else math.inf
        if not change > around.least_change:  # rounding may have made that slope, so it cannot show a zero near
            distance_to_zero = max(distance_to_zero, 2 * around.near)
        if not distance_to_zero > around.near:
            return True
        return self._has_zero_ahead(self._unit(entries), distance_to_zero, z, Fz) or self._touches_zero(entries)

    def _has_zero_ahead(self, direction: Vector, distance_to_zero: float, z: Vector, Fz: Vector) -> bool:
        """Where the slope is small, as for x³, step well past the zero that the probe z predicts, and look at F."""
        around = self.neighbourhood
        y, Fy = around.y, around.Fy
        max_length = max(largest(y), 1.0) / 2
        length = min(OVERSHOOT * distance_to_zero, max_length)
        far = around.P(y + length / distance(z, y) * (z - y))
        if distance(far, y) <= around.near:  # C ends the step at once
            return True
        F_far = around.F(far)
        predicted = (Fz - Fy) * (distance(far, y) / distance(z, y))
        if distance_to_zero <= max_length and distance(F_far - Fy, predicted) <= MAX_NONLINEARITY * norm(predicted):
            return True
        entries = direction != 0
        if np.array_equal(F_far[entries], Fy[entries]):  # a constant: 0.1 + 0.2 − 0.3 is meant to be zero
            return norm(Fy[entries]) <= around.rounding
        if not F_far[entries].any():
            return not has_faded_edge(around, entries, far, y, norm(Fy[entries]))
        falls_at_first = direction @ (Fz - Fy) <= 0
        has_turned_round = F_far[entries] @ (far - y)[entries] > 0
        return bool(falls_at_first and has_turned_round)

    def _touches_zero(self, entries: Mask) -> bool:
        """Whether F rises on both sides close by, as at a zero of even order, where it does not change its sign."""
        around = self.neighbourhood
        for length in (OVERSHOOT, -OVERSHOOT):
            side = around.P(around.y + length * around.near * self._unit(entries))
            if not norm(around.F(side)[entries]) >= MIN_RISE * norm(around.Fy[entries]):
                return False
        return True

    def _is_steep_along(self, direction: Vector, entries: Mask) -> bool:
        """Whether any of these entries has a zero near in this direction.

        If F rotates, a probe changes only the other entries, and a second one along that change settles the first.
        """
        around = self.neighbourhood
        z = around.P(around.y + PROBE_LENGTH * around.near / (norm(direction) or math.inf) * direction)
        vanishing = self._vanish_nearby(z, around.F(z), UNDERFLOW)
        return bool((entries & vanishing).any())
