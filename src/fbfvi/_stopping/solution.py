"""Is this a solution? Its residual must be at most tol, and not only because F is small or has faded."""

import math
from dataclasses import dataclass, replace

from .._support.vectors import POINT_ROUNDING, largest
from ..core.types import Iterate
from ..core.vectors import Vector, distance, norm
from .best import Best
from .fading import SlopeTest
from .newton import Verdict
from .problem import Measured, Problem
from .runaway import Runaway
from .zero_regions import has_faded_to_zero

MIN_ORDINARY_SIZE = 1e-3  # of F or of a point; tol is meant for sizes of about 1
MIN_SIZE_IN_TOLS = 1e3  # a point must be this many times tol to have three right digits
EXACT_RESIDUAL = 1e-12  # relative to the point; a smaller residual leaves no doubt about those digits
SLOPE_SPACING = 1e-3  # over which F's slope is measured, relative to the size of the point
MAX_STEP = 1e300  # keeps a step finite where F underflows
MIN_STEP_RATIO = 1e3  # F's inverse slope replaces the method's step only if it is this many times as long
MAX_TRUSTED_WAIT = 10  # iterations without a lower score; after more, a low one may be a lucky draw of a noisy F
MAX_TIGHTENING = 100  # after a refusal, the score must fall by at most this factor before the next examination


@dataclass(frozen=True)
class Examination:
    """`error` is at most tol only at a solution. `doubted` means that the residual is, although this is none."""

    point: Measured
    error: float
    doubted: bool = False
    undecided: bool = False  # whether F is flat there, and a solution near could be neither shown nor refuted


def too_coarse(problem: Problem, answer: Measured) -> bool:
    """Whether the start and the answer are both so small that tol does not secure three digits."""
    size = max(largest(problem.start), largest(answer.x))
    is_tiny = size < min(MIN_SIZE_IN_TOLS * problem.tol, MIN_ORDINARY_SIZE)
    return is_tiny and answer.residual > EXACT_RESIDUAL * largest(answer.x)


class ResidualRule:
    """Examines the iterates whose score is small, and ever fewer of them while it has to refuse."""

    def __init__(self, problem: Problem, best: Best) -> None:
        self.latest: Examination | None = None
        self.doubted = False  # the run is where the residual is at most tol, and no solution
        self._problem = problem
        self._best = best
        self._runaway = Runaway(problem)
        self._tol = problem.tol
        self._first_score = 0.0
        self._max_score = problem.tol  # of an iterate that is examined
        self._next_examination = 0  # the first iteration at which one may be
        self._refusals = 0

    def accepts_start(self, start: Vector) -> bool:
        return False

    def score(self, state: Iterate, previous: Vector) -> float:
        return distance(state.x, previous) / state.step if state.estimate is None else state.estimate

    def accepts(self, nit: int, state: Iterate, score: float) -> bool:
        if nit == 1:
            self._first_score = score
        if 0 < score < self._runaway.next_milestone:
            self._runaway.pass_milestone(state, score)
        if self.doubted and score > self._tol:  # the run has left that place
            self.doubted = False
            self._max_score = self._tol
            self._next_examination = 0

        is_promising = score <= self._max_score or (score >= self._best.score and self._is_rounding(state, score))
        if not is_promising or nit < self._next_examination:
            return False
        if nit - self._best.nit > MAX_TRUSTED_WAIT:
            state = replace(state, Fy=None)  # evaluate F again
        self.latest = None  # its vectors are freed first
        self.latest = self.examine(state)
        self.doubted = self.latest.doubted
        if self.latest.error <= self._tol:
            return True

        # The score was too hopeful. So ask more of it, and wait for longer after each refusal.
        self._refusals += 1
        self._max_score = max(self._max_score / MAX_TIGHTENING, score * self._tol / self.latest.error)
        self._next_examination = nit + self._refusals**2 // 4
        return False

    def _is_rounding(self, state: Iterate, score: float) -> bool:
        """Whether the score stands for a move that x cannot resolve. If it has stopped falling, x may be a solution."""
        return score * state.step <= POINT_ROUNDING * norm(state.x) <= self._tol

    def examine(self, state: Iterate, noisy: bool = False) -> Examination:
        """Noise moves every point, so a noisy run skips the test with a long step."""
        problem = self._problem
        point = problem.measure(state)
        if point.residual > problem.tol or point.Fx is None:
            return Examination(point, point.residual)
        if not noisy and (move := self._move_by_long_step(point.x, point.Fx, state.step)):
            return Examination(point, move, doubted=True)
        verdict = self._seek_zero(point.x, point.Fx)
        if verdict is Verdict.FADES:
            return Examination(point, math.nextafter(problem.tol, math.inf), doubted=True)
        return Examination(point, point.residual, undecided=verdict is Verdict.UNKNOWN)

    def _move_by_long_step(self, y: Vector, Fy: Vector, step: float) -> float:
        """‖y − P(y − λF(y))‖ for a step λ > 1 that suits F, or 0 if that is negligible.

        The residual has λ = 1, and so is small everywhere if F is. Here λ is the method's step. If F was small from
        the start, the method may not have found its scale, and λ is F's inverse slope where that is far longer.
        """
        problem = self._problem
        began_small = min(self._first_score, problem.operator.first_norm) < MIN_ORDINARY_SIZE
        if began_small and Fy.any():
            inverse_slope = _inverse_slope(problem, y, Fy)
            if inverse_slope > MIN_STEP_RATIO * step:
                step = inverse_slope
        if not step > 1:
            return 0.0
        move = distance(y, problem.P(y - step * Fy))
        return 0.0 if move <= max(problem.tol, POINT_ROUNDING * norm(y)) else move

    def _seek_zero(self, y: Vector, Fy: Vector) -> Verdict:
        """Whether a zero is near y, whose residual is at most tol. The cheap tests come first."""
        self._runaway.arrive(y)
        slopes = SlopeTest(self._problem, y, Fy)
        doubtful = slopes.doubtful_entries(self._best.state)
        if slopes.fades(doubtful & (Fy != 0)):
            return Verdict.FADES
        if has_faded_to_zero(slopes.neighbourhood, doubtful & (Fy == 0)):
            return Verdict.FADES
        return self._runaway.judge(y, Fy, slopes.flat_direction) if Fy.any() else Verdict.ZERO


def _inverse_slope(problem: Problem, y: Vector, Fy: Vector) -> float:
    """Of F along −F(y), but no longer than a step that moves y by its own size."""
    trial_step = min(SLOPE_SPACING * max(norm(y), 1.0) / norm(Fy), MAX_STEP)
    trial = problem.P(y - trial_step * Fy)
    change = distance(problem.operator.at_trial_point(trial), Fy)
    if not change > 0:
        return trial_step
    return min(distance(trial, y) / change, trial_step / SLOPE_SPACING)
