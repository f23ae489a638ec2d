"""When a run ends: the paper's rule, the residual rule, and the watch for failure that they share."""

import math
from abc import ABC, abstractmethod
from dataclasses import replace

from .._core.counting import CountedOperator
from .._core.types import Iterate, Status
from .._support.vectors import EPS, Map, Vector, distance, norm
from .fading import Fading
from .judge import Judge

PATIENCE = 100  # iterations without a better point, between two tests for a stall
FIRST_REVIEW = 100  # progress is reviewed after this many iterations, and then whenever their number has doubled


class StoppingRule(ABC):
    """Gives each iterate a cheap score, tests it when that is small, and watches the scores for a failure.

    Its answers are a Status, or None for "go on". The point to return is left with `judge`.
    """

    goal: str  # what is at most tol after a success
    doubted = False  # the residual was at most tol at a point that is no solution
    noise = 0.0  # the size of the errors in the residual, if they ended the run
    _rest = 64  # a move of at most this many rounding units is no move

    def __init__(self, judge: Judge, start: Vector) -> None:
        self.judge, self.nit, self._start, self._tol = judge, 0, start, judge.tol
        self._origin = self._last = self._best = Iterate(start)
        self._first = self._score = 0.0
        self._lowest = self._limit = math.inf
        self._trigger, self._improved = judge.tol, 0

    def at_start(self) -> Status | None:
        return None

    def after(self, nit: int, state: Iterate) -> Status | None:
        before, score = self._score, self._rate(state, self._last.x)
        move = distance(state.x, self._last.x) if (nit - self._improved) % PATIENCE == 0 else None
        self.nit, self._last, self._score = nit, state, score
        if nit == 1:
            self._first, self._limit = score, 1e30 * max(score, 1.0)
        if not score < self._limit:
            blew_up = math.isfinite(score) or before > 1e6 * max(self._lowest, EPS * self._first)
            return Status.DIVERGED if blew_up else Status.NON_FINITE
        if score <= self._trigger and (status := self._test(nit, state)) is not None:
            return status
        if 0 < score < self._lowest:
            self._best = state if state.y is None else Iterate(state.y, state.step, state.y, state.Fy)  # x may go
            self._lowest, self._improved = score, nit
        elif move is not None:
            if (size := norm(state.x)) > 1e30 * max(norm(self._start), 1.0):
                return Status.DIVERGED
            if move <= (64 if self.doubted else self._rest) * EPS * size:
                return Status.STALLED
        return None

    def conclude(self, status: Status) -> Status:
        """The final status. The answer is left with the judge, and the iterates are let go."""
        if status in (Status.MAX_ITER, Status.STALLED) and self._last_chance():
            status = Status.CONVERGED
        elif status is Status.STOPPED:
            self.judge.consider(self._last)
        if status is not Status.CONVERGED:
            status = self._fall_back(status)
        self._last = self._best = self._origin
        return status

    def _fall_back(self, status: Status) -> Status:
        """After a failure, the point with the lowest score or the start may be better than the last."""
        if 0 < self._improved < self.nit:
            self.judge.consider(self._best)
        if self._improved < self.nit or status is not Status.MAX_ITER or self.nit == 1:
            self.judge.consider(self._origin)
        if self.judge.x is None and self._improved:  # the projection has stopped working
            self.judge.x = self._best.x
        return Status.NON_FINITE if status is not Status.DIVERGED and self.judge.residual == math.inf else status

    def salvage(self) -> None:
        """After an interrupt, measure the point with the lowest score and no other."""
        self.judge.consider(self._best)

    @abstractmethod
    def _rate(self, state: Iterate, previous: Vector) -> float:
        """The score of an iterate, without a call of F or P."""

    @abstractmethod
    def _test(self, nit: int, state: Iterate) -> Status | None:
        """The verdict on an iterate whose score is small."""

    def _last_chance(self) -> bool:
        """Measure the last iterate. True if it is a solution after all."""
        self.judge.consider(self._last)
        return False


class PaperRule(StoppingRule):
    """Stop at the first n with ‖xₙ − reference‖ ≤ tol."""

    goal = "the distance to the reference"

    def __init__(self, judge: Judge, start: Vector, reference: Vector) -> None:
        super().__init__(judge, start)
        self._reference = reference

    def at_start(self) -> Status | None:
        return self._test(0, self._origin) if distance(self._start, self._reference) <= self._tol else None

    def _rate(self, state: Iterate, previous: Vector) -> float:
        return distance(state.x, self._reference)

    def _test(self, nit: int, state: Iterate) -> Status:
        """The answer P(xₙ) is within tol of the reference too, if that lies in C."""
        return Status.CONVERGED if self.judge.consider(Iterate(state.x)) < math.inf else Status.NON_FINITE


class ResidualRule(StoppingRule):
    """Stop at a point y of C with ‖y − P(y − F(y))‖ ≤ tol, unless that is only because F is small or has faded."""

    goal = "the residual"
    _rest = 2  # a stiff problem still converges by moves of a few units; the review catches mere jitter

    def __init__(self, judge: Judge, start: Vector, F: CountedOperator, P: Map) -> None:
        super().__init__(judge, start)
        self._F, self._P = F, P
        self._refusals = self._next_test = 0
        self._next_review, self._reviewed, self._gain = FIRST_REVIEW, math.inf, 0.0

    def after(self, nit: int, state: Iterate) -> Status | None:
        status = StoppingRule.after(self, nit, state)
        if self.doubted and self._score > self._tol:  # the run has left that place, so its scores there are void
            self.doubted, self._trigger, self._next_test = False, self._tol, 0
            self._lowest = self._reviewed = math.inf
        return self._review(nit) if nit == self._next_review and status is None else status

    def _rate(self, state: Iterate, previous: Vector) -> float:
        return distance(state.x, previous) / state.step if state.estimate is None else state.estimate

    def _test(self, nit: int, state: Iterate) -> Status | None:
        if nit < self._next_test:
            return None
        if nit - self._improved > 10:  # a sudden low after a long wait may be a lucky draw of a noisy F: draw again
            state = replace(state, Fy=None)
        error = self._error(state)
        if error <= self._tol:
            return Status.CONVERGED
        if error == math.inf:
            return Status.NON_FINITE
        self._refusals += 1  # the score was too hopeful: ask more of it, and wait a little
        self._trigger = max(self._trigger / 100, self._score * self._tol / error)
        self._next_test = nit + self._refusals**2 // 4
        return None

    def _last_chance(self) -> bool:
        if self._error(self._last) <= self._tol:
            return True
        return self.doubted and super()._last_chance()

    def _error(self, state: Iterate) -> float:
        """A number that is at most tol only at a solution, which is then kept as the answer."""
        y, Fy, residual = self.judge.measure(state)
        self.doubted = residual <= self._tol
        if not self.doubted:
            self.judge.keep(y, Fy, residual)
            return residual
        if not self.noise and (move := self._drift(y, Fy, state.step)):  # noise keeps every point adrift
            return move
        fading = Fading(self._F, self._P, self._start, y, Fy, self._tol)
        doubtful = fading.doubtful(self._best)
        self._best = Iterate(y, state.step, y, Fy)  # frees the memory that the trial steps need
        if fading.found(doubtful):
            return math.nextafter(self._tol, math.inf)
        self.judge.x, self.judge.Fx, self.judge.residual = y, Fy, residual
        self.doubted = False
        return residual

    def _drift(self, y: Vector, Fy: Vector, step: float) -> float:
        """How far a step of F's own scale moves y, or 0 if y stays put: a small F has a small residual everywhere.

        That step is the method's. If F or the scores began small, it is F's inverse slope where that is far longer.
        """
        if min(self._first, self._F.first_norm) < 1e-3 and Fy.any():
            longest = min(1e-3 * max(norm(y), 1.0) / norm(Fy), 1e300)
            near = self._P(y - longest * Fy)
            change = distance(self._F.at_trial_point(near), Fy)
            scale = min(distance(near, y) / change, 1e3 * longest) if change > 0 else longest
            step = scale if scale > 1e3 * step else step
        move = distance(y, self._P(y - step * Fy)) if step > 1 else 0.0
        return 0.0 if move <= max(self._tol, 16 * EPS * norm(y)) else move

    def _review(self, nit: int) -> Status | None:
        """A run has stalled if its second half has gained little, and its residual is not far above the noise.

        The longer the run, the more counts as not far; and more is asked of a run whose tol is far below the noise.
        Linear convergence, however slow, doubles its gain from one review to the next, and goes on.
        """
        earlier, self._gain = self._gain, 1 - self._lowest / self._reviewed
        self._reviewed, self._next_review = self._lowest, 2 * nit
        if self._gain > 0.5 or self._gain > 1.7 * earlier or nit < 4 * FIRST_REVIEW:
            return None
        best = replace(self._best, Fy=None)  # its own value of F was the luckiest of many
        y, residual = self.judge.measure(best)[::2]  # F(y) is let go before the noise is measured
        noise = self.judge.noise(y)
        slow = self._gain <= 0.1 and residual <= nit / 20 * noise
        hopeless = 10 * self._tol < noise and residual <= 30 * noise
        if not (slow or hopeless) or (self.doubted and noise <= 64 * EPS * norm(y)):
            return None
        self.noise, self._best = noise, best
        return Status.STALLED
