"""The rule of `compare`: a run ends at the first n at which a measure of xₙ meets the tolerance.

Only the iterates xₙ are read, so two methods with the same iterates get the same count.
"""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from time import perf_counter

import numpy as np

from .. import Iterate, Map, Method, Vector
from .case import Case
from .measures import RESIDUAL, STEP, Gauge, Reading, norm
from .records import BUDGET_SPENT, DIVERGED, ERROR, NON_FINITE, NOT_CONVERGED, SOLVED, STALLED, Attempt
from .through_solve import fault_of_projection, is_solution, with_maps

BUDGET = "budget"  # in place of a measure: every run makes max_iter iterations
SPACING = 1.005  # of the n that a curve keeps: each up to 200, and about 1,100 of the first 20,000
PATIENCE = 100  # iterations between two tests for rest, as in `solve`
EPS = float(np.finfo(float).eps)

Ending = tuple[str, str]  # an outcome, and a message


@dataclass(frozen=True)
class FirstHit:
    measure: str
    tol: float
    max_iter: int

    def attempt(self, case: Case, method: Method) -> Attempt:
        if isinstance(method, type) or not callable(getattr(method, "iterate", None)):
            raise TypeError(f"a method is an object with an iterate generator, like FBF(step=0.1), not {method!r:.60}")
        run = _Course(self, case)
        counted = replace(case, operator=run.operator)
        (outcome, message), nproj = with_maps(counted, method, lambda F, P, x: run.follow(method.iterate(F, P, x)))
        residual = run.curve[RESIDUAL][-1]
        x = run.last.projected.tobytes()
        return Attempt(outcome, run.nit, run.nfev, nproj, residual, curve=run.curve, x=x, message=message)


def replay(case: Case, method: Method, attempt: Attempt) -> list[float]:
    """Make the iterations of an attempt again, and measure nothing. Returns the ms at each point of its curve."""
    gaps = [int(later - earlier) for earlier, later in pairwise(attempt.curve["nit"])]

    def laps(F: Map, P: Map, x: Vector) -> list[float]:
        moments = [perf_counter()]
        iterates = iter(method.iterate(F, P, x))
        for gap in gaps:
            deque(islice(iterates, gap), maxlen=0)
            moments.append(perf_counter())
        return [1e3 * (moment - moments[0]) for moment in moments]

    return with_maps(case, method, laps)[0]


class _Course:
    """`last` is the latest finite iterate. After a failure, `nit` counts the iteration that failed."""

    def __init__(self, rule: FirstHit, case: Case) -> None:
        self.rule = rule
        self.case = case
        self.gauge = Gauge(case)
        self.nit = self.nfev = 0
        self.last = Reading(self.gauge, self.gauge.start, None)
        self.curve: dict[str, list[float]] = {name: [] for name in ("nit", "nfev", *self.gauge.names)}
        self._resting_at = self.gauge.start  # the iterate of the last test for rest
        self._refused: tuple[int, float] | None = None  # n and the residual, when `solve` last refused a small one

    def operator(self, x: Vector) -> Vector:
        self.nfev += 1
        return self.case.operator(x)

    def follow(self, iterates: Iterator[Iterate | Vector]) -> Ending:
        ending = self._until_the_end(iterates)
        if self.curve["nit"][-1] < self.nit:
            self._keep()
        if math.isfinite(self.last[RESIDUAL]) and (fault := fault_of_projection(self.case, self.last.projected)):
            return ERROR, fault
        return ending

    def _until_the_end(self, iterates: Iterator[Iterate | Vector]) -> Ending:
        self._keep()
        if ending := self._arrival():
            return ending
        for item in islice(iterates, self.rule.max_iter):
            self.nit += 1
            x = self._point(item)
            if not math.isfinite(x @ x):
                return self._divergence() or (NON_FINITE, f"The iterate at n = {self.nit} is not finite.")
            self.last = Reading(self.gauge, x, self.last.x)
            if self.nit >= SPACING * self.curve["nit"][-1]:
                self._keep()
            if ending := self._arrival() or self._rest():
                return ending
        return self._divergence() or self._exhaustion()

    def _point(self, item: Iterate | Vector) -> Vector:
        x = np.asarray(item.x if isinstance(item, Iterate) else item)
        if x.shape != self.last.x.shape or x.dtype.kind not in "iuf":
            raise ValueError(f"the method must yield real vectors of shape {self.last.x.shape}, not {item!r:.60}")
        return x.astype(float)

    def _keep(self) -> None:
        self.curve["nit"].append(self.nit)
        self.curve["nfev"].append(self.nfev)
        for name in self.gauge.names:
            self.curve[name].append(self.last[name])

    def _arrival(self) -> Ending | None:
        measure = self.rule.measure
        if measure == BUDGET or not abs(self.last[measure]) <= self.rule.tol:
            self._refused = None
            return None
        if measure == RESIDUAL:
            return self._after_small_residual()
        if measure == STEP:
            return self._after_small_step()
        return SOLVED, ""

    def _after_small_residual(self) -> Ending | None:
        """After a refusal the run goes on, and `solve` is asked again when n has doubled or the residual has halved."""
        residual = self.last[RESIDUAL]
        if self._refused and self.nit < 2 * self._refused[0] and not residual < self._refused[1] / 2:
            return None
        if is_solution(self.case, self.last.projected, 2 * self.rule.tol):  # its residual differs by rounding
            return SOLVED, ""
        self._refused = self.nit, residual
        return None

    def _after_small_step(self) -> Ending | None:
        """A method also takes small steps far from a solution. The study, too, allows an error of √tol."""
        residual = self.last[RESIDUAL]
        if self.last[STEP] == 0 and not residual <= self.rule.tol:  # a pause, as after a rejected trial
            return None
        if residual > max(math.sqrt(self.rule.tol), self.curve[RESIDUAL][0] / 2) or math.isnan(residual):
            return STALLED, f"The step meets the tolerance, but the residual is {residual:.2g}, and has not halved."
        return SOLVED, ""

    def _rest(self) -> Ending | None:
        if self.rule.measure == BUDGET or self.nit % PATIENCE:
            return None
        x = self.last.x
        if norm(x - self._resting_at) <= EPS * norm(x):
            return STALLED, f"The last {PATIENCE} iterations have led back to the same point. {self._shortfall()}"
        self._resting_at = x
        return None

    def _divergence(self) -> Ending | None:
        """The start is a rounding error of an iterate that is so large."""
        size = norm(self.last.x)
        if EPS * size > max(norm(self.gauge.start), 1.0):
            return DIVERGED, f"The iterates have grown to a norm of {size:.1e}."
        return None

    def _exhaustion(self) -> Ending:
        if self.nit < self.rule.max_iter:
            return NOT_CONVERGED, f"The method yields nothing after n = {self.nit}."
        if self.rule.measure == BUDGET:
            return BUDGET_SPENT, ""
        return NOT_CONVERGED, f"The limit of {self.nit} iterations is reached. {self._shortfall()}"

    def _shortfall(self) -> str:
        if self._refused:
            return "The residual meets the tolerance only because F is small there, and the point is no solution."
        return f"The {self.rule.measure} is {self.last[self.rule.measure]:.2g}."
