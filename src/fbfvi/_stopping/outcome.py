"""At the end of a run: which point to return, with which status, and why."""

import math
from dataclasses import dataclass, replace

import numpy as np

from .._results import Detour
from ..core.loop import PaperRule, Run
from ..core.types import Iterate, Status
from ..core.vectors import Vector, norm
from . import diagnoses
from .best import Best, least_residual
from .messages import BOUNDED, INTERRUPTED, UNMEASURED, UNPROJECTED, Cause
from .probes import meaning_of_drift, measure_discontinuity, measure_errors
from .problem import Measured, Problem
from .progress import Watch
from .solution import ResidualRule, too_coarse

# A discontinuity is sought within the larger of two distances from the last point.
SEARCH_RADIUS = 1e-4  # relative to the size of the point
SEARCH_STEPS = 2  # of the method, since its iterates may keep crossing the discontinuity


@dataclass(frozen=True)
class Outcome:
    status: Status
    point: Measured
    cause: Cause | None = None  # if more is known than the status says
    size: float = 0.0  # of the noise or the discontinuity


class Stopping:
    """The parts that end a run, by the paper's rule if there is a reference, and otherwise by the residual."""

    def __init__(self, problem: Problem, reference: Vector | None) -> None:
        self._problem = problem
        self._best = Best(problem.start)
        self.rule: ResidualRule | PaperRule
        if reference is None:
            self.rule = ResidualRule(problem, self._best)
            self.watch = Watch(problem, self._best, self.rule)
        else:
            self.rule = PaperRule(reference, problem.tol)
            self.watch = Watch(problem, self._best, None)

    def conclude(self, run: Run, status: Status) -> Outcome:
        """The outcome of a run whose loop has ended with this status."""
        if isinstance(self.rule, PaperRule):
            return self._by_reference(run, status)
        return self._by_residual(run, status, self.rule)

    def salvage(self) -> tuple[Measured, str]:
        """After an interrupt: the point with the lowest score, and the message. This calls neither F nor P.

        At a point of C, ‖F‖ bounds the residual, since a projection lengthens no distance.
        """
        state = self._best.state
        if state.y is None:
            return Measured(state.x), INTERRUPTED.format(UNPROJECTED)
        if state.Fy is None or not norm(state.Fy) < math.inf:
            return Measured(state.y), INTERRUPTED.format(UNMEASURED)
        return Measured(state.y, state.Fy, norm(state.Fy)), INTERRUPTED.format(BOUNDED)

    def _by_reference(self, run: Run, status: Status) -> Outcome:
        measured = []
        if status is Status.CONVERGED:  # the answer P(xₙ) is within tol of the reference too, if that lies in C
            answer = self._problem.measure(Iterate(run.last.x))
            if answer.residual < math.inf:
                return Outcome(status, answer)
            measured.append(answer)
            status = Status.NON_FINITE
        elif status not in (Status.DIVERGED, Status.NON_FINITE):
            measured.append(self._problem.measure(run.last))
        failure = self._failure(run, status, measured)
        return replace(failure, cause=Cause.REFERENCE) if failure.status is Status.STALLED else failure

    def _by_residual(self, run: Run, status: Status, rule: ResidualRule) -> Outcome:
        problem = self._problem
        examination = rule.latest
        doubted = rule.doubted
        measured = [] if examination is None else [examination.point]
        if status in (Status.MAX_ITER, Status.STALLED):  # the last iterate may be a solution after all
            examination = rule.examine(run.last, noisy=self.watch.errors is not None)
            doubted = examination.doubted
            measured.append(examination.point)
        elif status is Status.STOPPED:
            measured.append(problem.measure(run.last))

        if examination is not None and examination.error <= problem.tol:
            if too_coarse(problem, examination.point):
                return Outcome(Status.CONVERGED, examination.point, Cause.COARSE)
            return Outcome(Status.CONVERGED, examination.point, Cause.FLAT if examination.undecided else None)

        failure = self._failure(run, status, measured)
        if failure.status is Status.STOPPED:
            return failure
        if not doubted and failure.point.residual <= problem.tol:  # the run has left that point
            doubted = rule.examine(Iterate(failure.point.x)).doubted
        return replace(failure, cause=Cause.FADED) if doubted else self._diagnosed(run, failure)

    def _failure(self, run: Run, status: Status, measured: list[Measured]) -> Outcome:
        """Choose the point to return: a measured one, that with the lowest score, the start, or a detour's."""
        problem = self._problem
        best = self._best
        candidates = list(measured)
        ended_at_best = best.nit == run.nit
        if best.nit and not ended_at_best:
            is_noisy = self.watch.errors is not None  # then its own value of F was the luckiest of many
            candidates.append(problem.measure(replace(best.state, Fy=None) if is_noisy else best.state))
        was_still_gaining = ended_at_best and status is Status.MAX_ITER and run.nit != 1
        if not was_still_gaining:
            candidates.append(problem.measure(Iterate(problem.start)))
        if self.watch.best_detour.nit:
            candidates.append(problem.measure(self.watch.best_detour.state))

        point = least_residual(candidates)
        if point is None:  # the projection does not work
            if not best.nit:  # and never did, so there is no point of C to return
                raise problem.P.failure or ValueError("feasible_set returned NaN or inf as the projection of x0")
            point = Measured(best.state.x)
        if point.residual == math.inf and status is not Status.DIVERGED:
            status = Status.NON_FINITE
        return Outcome(status, point)

    def _diagnosed(self, run: Run, failure: Outcome) -> Outcome:
        """Add the cause, if the evidence shows one. A measured discontinuity overrules a drift, which is inferred."""
        problem = self._problem
        watch = self.watch
        point = failure.point
        trail = watch.trail
        if np.isfinite(run.last.x).all() and type(run.last) is not Detour:
            trail = [*trail, watch.checkpoint(run.nit, run.last)]
        if watch.errors is None and diagnoses.drifts_away(trail, watch.first_score, norm(problem.start)):
            failure = replace(failure, cause=meaning_of_drift(problem, run.last))

        is_stalled = failure.status is Status.STALLED
        is_stagnant = failure.status is Status.MAX_ITER and diagnoses.stagnant(trail)
        if not (is_stalled or is_stagnant) or point.Fx is None or not point.Fx.any():
            return failure
        if is_stalled and failure.cause is None:
            errors = watch.errors or measure_errors(problem, point.x, point.Fx, run.nit)
            if diagnoses.rests_on_noise(errors, point.residual):
                return replace(failure, cause=Cause.NOISE, size=errors.noise)
            if diagnoses.rests_on_rounding(errors, point.residual):
                return replace(failure, cause=Cause.ROUNDING)
        size = self._discontinuity(run, point.residual)
        return replace(failure, cause=Cause.DISCONTINUITY, size=size) if size else failure

    def _discontinuity(self, run: Run, residual: float) -> float:
        """The size of a discontinuity of F that the last iterate rests on or keeps crossing, or 0."""
        problem = self._problem
        point = problem.measure(run.last)
        if point.Fx is None or not 0 < point.residual < math.inf:
            return 0.0
        errors = measure_errors(problem, point.x, point.Fx, run.nit)
        least = diagnoses.least_discontinuity(errors, residual)
        size = max(norm(point.x), norm(problem.start)) or 1.0
        radius = max(SEARCH_RADIUS * size, SEARCH_STEPS * run.last.step * norm(point.Fx))
        return measure_discontinuity(problem, point.x, point.Fx, radius, least)
