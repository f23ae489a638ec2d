"""A semismooth Newton method that maximises the dual function. It also refines the answers of other solvers.

The gradient of that function is the rows' residual at y = clip(x − D²Aᵀν). On a face with the active rows R and the
free variables F, a step solves the normal equations

    (A_RF·D_F²·A_RFᵀ + δ·its diagonal)·Δν = the residuals of R.

The regularisation δ lets dependent rows be factorised, and damps the steps as in the Levenberg–Marquardt method. While
the face and δ stay the same, so do the factors.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..._support.vectors import EPS, Mask, largest
from ...core.vectors import Map, Vector
from .check import PROMISED_ERROR, Check, Proposal, clipped, residual_floor
from .unit_rows import TINY

# When to stop
ROUNDING_RESIDUAL = 4 * EPS  # at this relative residual nothing is left to gain
# Rounded data may allow only a larger one. That shows when a full step moves y by less than this fraction.
SETTLED_MOVE = 1e-11
MIN_SIZE_PER_X = 1e-3  # y has the rounding errors of x, so it counts as at least this fraction of x
SETBACK_STEPS = 10  # a refused proposal or a shortened step uses up this much patience

# The regularisation δ
USUAL_DELTA = 1e-13
MAX_DELTA = 1.0
MAX_DELTA_GROWTH = 1e4  # after a shortened step, δ is divided by the step's length, but grows by no more than this
DELTA_FALL = 100  # after a full step it falls by this factor: to USUAL_DELTA, or to EPS if the steps gain slowly

# Armijo's line search
SUFFICIENT_GAIN = 1e-4  # the customary fraction of the predicted gain that a step must make
BACKTRACKING = 0.25
MAX_BACKTRACKS = 30  # the last length is below EPS

LinearSolver = Callable[[Vector, Mask, Mask, Vector], Map]  # from D², the face and the regularisation


class _Point(NamedTuple):
    multipliers: Vector
    z: Vector  # x − D²Aᵀν. It is updated step by step, which keeps more digits than ν has.
    y: Vector  # clip(z)
    values: Vector  # Ay


class Newton:
    """For one run or thread. `latest` is the last iterate, whether it was proposed or not."""

    def __init__(self, linear_solver: LinearSolver, check: Check) -> None:
        self._linear_solver = linear_solver
        self._check = check
        self._C = check.C
        self._factors: tuple[bytes, Map] | None = None  # a key, and the solver for it
        self.latest = Proposal(np.zeros(check.C.lower.size), np.zeros(check.C.least.size))

    def proposals(self, x: Vector, guess: Proposal | None, patience: int) -> Iterator[Proposal]:
        """Each point at which it comes to rest. It gives up once `patience` steps have not halved the residual."""
        check = self._check
        point = self._point(np.zeros(self._C.least.size), x)
        if guess is not None:
            point = self._warm_start(guess, point)
        delta = USUAL_DELTA
        previous_error = math.inf
        has_settled = False
        steps_left = patience
        residual_to_halve = largest(check.residuals(point.values, point.multipliers))
        while steps_left > 0:
            self.latest = Proposal(point.y, point.multipliers)
            error = check.relative_residual(point.y, point.values, point.multipliers, residual_floor(x, point.y))
            is_slow = error > previous_error / 2
            if error <= ROUNDING_RESIDUAL or (is_slow and has_settled and error <= PROMISED_ERROR):
                yield self.latest
                # It was refused, perhaps because z has drifted away from the multipliers.
                point = self._point(point.multipliers, x - check.displacement(point.multipliers))
                steps_left -= SETBACK_STEPS

            new, length = self._step(point, delta)
            steps_left -= 1 if length == 1 else SETBACK_STEPS
            has_settled = length in (0, 1) and largest(new.y - point.y) <= _settled_move(new.y, x)
            point = new
            previous_error = error
            delta = _next_delta(delta, length, is_slow)

            residual = largest(check.residuals(point.values, point.multipliers))
            if residual < residual_to_halve / 2:
                steps_left = patience
                residual_to_halve = residual

    def face_solver(self, active: Mask, free: Mask) -> Map:
        """From the residuals of a face's rows to the change of their multipliers."""
        return self._solver(active, free, USUAL_DELTA * self._diagonal(free))

    def _step(self, point: _Point, delta: float) -> tuple[_Point, float]:
        """Newton's step, shortened until it gains, and its length. No multiplier changes its sign on the way."""
        check = self._check
        C = self._C
        multipliers = point.multipliers
        shifted_values = point.values + check.diagonal * multipliers
        limits = clipped(shifted_values, C.least, C.most)
        active = (shifted_values != limits) | C.is_equation
        free = check.free(point.z)

        # A row that is not active loses its multiplier, which moves the others.
        dropped = multipliers * ~active
        residuals = (point.values - limits + C.A.dot(free * check.displacement(dropped))) * active
        regularisation = delta * self._diagonal(free)
        direction = self._solver(active, free, regularisation)(residuals) - dropped

        signs = np.sign(np.where(multipliers != 0, multipliers, point.values - limits)) * ~C.is_equation
        limits = np.where(signs > 0, C.most, np.where(signs < 0, C.least, limits))
        gradient = point.values - limits
        for length in BACKTRACKING ** np.arange(MAX_BACKTRACKS):
            change = length * direction
            changes_sign = (multipliers + change) * signs < 0
            change = np.where(changes_sign, -multipliers, change)
            new = self._point(multipliers + change, point.z - check.displacement(change))
            # Without this penalty, multipliers that are not unique could run away at no cost.
            penalty = float(change @ (regularisation * change)) / 2
            gain = self._gain(point, new, change, limits) - penalty
            if gain > 0 and gain >= SUFFICIENT_GAIN * (change @ gradient):
                return new, float(length)
        return point, 0.0

    def _warm_start(self, guess: Proposal, cold: _Point) -> _Point:
        """The best of: zero multipliers, the guess's, a multiple of them, a solution on its face, and the latest."""
        check = self._check
        x = cold.z
        active, free = check.face(guess)

        # The multiple that brings the free variables nearest to the guess's point serves when x has been scaled.
        displacement = check.displacement(guess.multipliers)
        weighted = free * displacement / check.weights
        multiple = max(float(weighted @ (x - guess.y) / (weighted @ displacement + TINY)), 0.0)
        best = cold
        for factor in 1.0, multiple:
            best = self._better(best, self._point(factor * guess.multipliers, x - factor * displacement))

        for delta in USUAL_DELTA, EPS:  # the second serves a face so ill-conditioned that the first leaves residuals
            solve = self._solver(active, free, delta * self._diagonal(free))
            on_face, y, residual = self._solve_on_face(guess, best, solve, active, free)
            best = self._better(best, on_face)
            if residual <= _settled_move(y, cold.y):
                break

        latest = self.latest.multipliers
        if latest is guess.multipliers:
            return best
        return self._better(best, self._point(latest, x - check.displacement(latest)))

    def _solve_on_face(
        self, guess: Proposal, start: _Point, solve: Map, active: Mask, free: Mask
    ) -> tuple[_Point, Vector, float]:
        """Iterative refinement on the guess's face, as long as each solve halves the residual.

        It gives the result without its multipliers of the wrong sign, the point on the face, and the residual there.
        """
        check = self._check
        C = self._C
        limits = np.where(active, np.where(guess.multipliers > 0, C.most, C.least), 0.0)
        multipliers = start.multipliers
        z = start.z
        previous_residual = math.inf
        while True:
            y = np.where(free, z, guess.y)
            residuals = (C.A.dot(y) - limits) * active
            residual = largest(residuals)
            if not ROUNDING_RESIDUAL * largest(y) < residual < previous_residual / 2:
                break
            previous_residual = residual
            change = solve(residuals)
            multipliers = multipliers + change
            z = z - check.displacement(change)
        wrong = multipliers * (multipliers * guess.multipliers < 0) * ~C.is_equation
        return self._point(multipliers - wrong, z + check.displacement(wrong)), y, residual

    def _better(self, old: _Point, new: _Point) -> _Point:
        """The one at which the dual function is larger."""
        C = self._C
        signs = np.where(new.multipliers != 0, new.multipliers, old.multipliers)
        limits = np.where(signs > 0, C.most, np.where(signs < 0, C.least, 0.0))
        gain = self._gain(old, new, new.multipliers - old.multipliers, limits)
        return new if gain > 0 else old

    def _gain(self, old: _Point, new: _Point, change: Vector, limits: Vector) -> float:
        """The rise of the dual function, in a form that is free of cancellation."""
        move = new.y - old.y
        from_point = move / self._check.weights @ (move / 2 + (old.y - new.z))
        from_multipliers = change @ (old.values - limits)
        return float(from_point + from_multipliers)

    def _point(self, multipliers: Vector, z: Vector) -> _Point:
        y = clipped(z, self._C.lower, self._C.upper)
        return _Point(multipliers, z, y, self._C.A.dot(y))

    def _solver(self, active: Mask, free: Mask, regularisation: Vector) -> Map:
        key = active.tobytes() + free.tobytes() + regularisation.tobytes()
        if self._factors is None or self._factors[0] != key:
            self._factors = None  # the old factors are freed first
            solver = self._linear_solver(self._check.weights, active, free, regularisation)
            self._factors = (key, solver)
        return self._factors[1]

    def _diagonal(self, free: Mask) -> Vector:
        """The diagonal of a face's normal equations. A row that has no free variable counts as if all were free."""
        diagonal: Vector = self._C.squared_A.dot(self._check.weights * free)
        return np.where(diagonal > 0, diagonal, self._check.diagonal)


def _settled_move(y: Vector, x: Vector) -> float:
    return SETTLED_MOVE * max(largest(y), MIN_SIZE_PER_X * largest(x))


def _next_delta(delta: float, length: float, is_slow: bool) -> float:
    if length < 1:
        return min(delta / max(length, 1 / MAX_DELTA_GROWTH), MAX_DELTA)
    if delta > USUAL_DELTA:
        return max(delta / DELTA_FALL, USUAL_DELTA)
    if is_slow:
        return max(delta / DELTA_FALL, EPS)
    return delta
