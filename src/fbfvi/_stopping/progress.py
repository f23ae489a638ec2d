"""Watch a run for a failure, and keep the evidence."""

import math
from dataclasses import replace

from .._results import Detour
from .._support.vectors import EPS, ROUNDING
from ..core.types import Iterate, Status
from ..core.vectors import Vector, distance, norm
from . import diagnoses
from .best import Best
from .diagnoses import Checkpoint
from .probes import Errors, measure_errors
from .problem import Problem
from .solution import ResidualRule

MAX_GROWTH = 1e30  # of an iterate or a score, relative to the first or to 1; no run comes back from there
REST_TEST_INTERVAL = 100  # iterations without a lower score, between two tests of whether the iterates still move
MIN_MOVE = 2 * EPS  # relative to the iterate; a stiff problem still lowers its residual by moves just above this
FIRST_CHECKPOINT = 25  # the others follow whenever the number of iterations has doubled
FIRST_REVIEW = 400  # a review of the errors costs some twenty evaluations, which a shorter run would feel


class Watch:
    """Ends a run that diverges or comes to rest. Given the residual rule, it also ends one that errors hold back."""

    def __init__(self, problem: Problem, best: Best, rule: ResidualRule | None) -> None:
        self.trail: list[Checkpoint] = []
        self.errors: Errors | None = None  # if they ended the run
        self.first_score = 0.0
        self.best_detour = Best(problem.start)
        self._problem = problem
        self._best = best
        self._rule = rule
        self._huge_norm = max(norm(problem.start), 1.0) / EPS  # at this size, the start is a rounding error of x
        self._huge_score = math.inf
        self._has_escaped = False  # whether the latest iterate was that large, and no gain
        self._iterations_without_gain = 0  # the detours do not count
        self._previous = problem.start  # the iterate before the next test for rest
        self._farthest = 0.0  # from the start, among the iterates that were tested for rest
        self._next_checkpoint = FIRST_CHECKPOINT
        self._doubted = False  # the rule's `doubted`, as of the latest iterate

    def after(self, nit: int, state: Iterate, score: float) -> Status | None:
        """Called for each iterate that the rule has not accepted. Returns the status of a failure, if there is one."""
        best = self._best
        rule = self._rule
        if type(state) is Detour:
            self.best_detour.offer(nit, state, score)
            return None
        if nit == 1:
            self.first_score = score
            self._huge_score = MAX_GROWTH * max(score, 1.0)

        if not math.isfinite(score):
            return Status.DIVERGED if self._has_escaped else Status.NON_FINITE
        self._has_escaped = score > best.score and norm(state.x) > self._huge_norm
        if self._has_escaped and score >= self._huge_score:
            return Status.DIVERGED

        if rule is not None and rule.latest is not None:
            if rule.latest.error == math.inf:
                return Status.NON_FINITE
            if self._doubted and not rule.doubted:  # the run has left a place where F has faded; its scores are void
                best.forget_score()
                self.trail.clear()
            self._doubted = rule.doubted

        best.offer(nit, state, score)
        if nit == best.nit:
            self._iterations_without_gain = 0
        else:
            self._iterations_without_gain += 1
            phase = self._iterations_without_gain % REST_TEST_INTERVAL
            if phase == REST_TEST_INTERVAL - 1:
                self._previous = state.x
            elif phase == 0 and (status := self._test_for_rest(state.x)):
                return status
        return self._review(nit, state) if nit >= self._next_checkpoint else None

    def checkpoint(self, nit: int, state: Iterate) -> Checkpoint:
        farthest = max(self._farthest, distance(state.x, self._problem.start))
        return Checkpoint(nit, self._best.score, farthest, state.step)

    def _test_for_rest(self, x: Vector) -> Status | None:
        start = self._problem.start
        size = norm(x)
        self._farthest = max(self._farthest, distance(x, start))
        if size > MAX_GROWTH * max(norm(start), 1.0):
            return Status.DIVERGED
        # The smaller bound needs the reviews, which end a run that only rounding errors keep moving.
        is_reviewed = self._rule is not None and not self._doubted
        least_move = MIN_MOVE if is_reviewed else ROUNDING
        return Status.STALLED if distance(x, self._previous) <= least_move * size else None

    def _review(self, nit: int, state: Iterate) -> Status | None:
        """Add a checkpoint. If the run is slowing, measure the errors of F, and end it if they are the cause."""
        problem = self._problem
        self._next_checkpoint = 2 * nit
        self.trail.append(self.checkpoint(nit, state))
        if self._rule is None or nit < FIRST_REVIEW:
            return None
        if len(self.trail) < 3 or not diagnoses.slowing(self.trail):
            return None
        point = problem.measure(replace(self._best.state, Fy=None))  # its own value was the luckiest of many
        if point.Fx is None or point.residual == math.inf:
            return None
        errors = measure_errors(problem, point.x, point.Fx, nit)
        gain = diagnoses.gain(self.trail[-2], self.trail[-1])
        by_rounding = not self._doubted and diagnoses.held_by_rounding(errors, point.residual, gain)
        by_noise = diagnoses.held_by_noise(errors, point.residual, problem.tol, nit, gain)
        if by_rounding or by_noise:
            self.errors = errors
            return Status.STALLED
        return None
