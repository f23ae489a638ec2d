"""The rule of `compare`: a run ends at the first n at which a measure of xₙ meets the tolerance.

Only the iterates xₙ are read, so two methods with the same iterates get the same count. The core's loop would not do
here, since it takes yₙ for xₙ₊₁ where F(yₙ) = 0, if the method has told it so.
"""

import contextlib
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice

import numpy as np

from .._interface.keep_feasible import watch_feasibility
from .._support.vectors import EPS
from ..core import Iterate, Method, Vector
from .best_point import BestPoint
from .case import Case, counted
from .fresh import afresh
from .measures import RESERVED, Gauge, Reading, norm, one_number
from .quantities import Report
from .records import (
    BUDGET_SPENT,
    DIVERGED,
    ENDED,
    ERROR,
    NON_FINITE,
    NOT_APPLICABLE,
    NOT_CONVERGED,
    OUT_OF_TIME,
    SOLVED,
    STALLED,
    Attempt,
)
from .settings import RESIDUAL, STEP, Settings
from .time_limit import OutOfTime, within
from .verdict import fault_of_projection, is_solution

SPACING = 1.005  # of the n that a curve keeps: each up to 200, and about 1,100 of the first 20,000
PATIENCE = 100  # iterations between two tests for rest, as in `solve`

Ending = tuple[str, str]  # an outcome, and a message
Explain = Callable[[BaseException], str]


def plainly(error: BaseException) -> str:
    return f"{type(error).__name__}: {error}"


@dataclass(frozen=True)
class FirstHit:
    """A run that raises, or that runs out of time, loses only its own attempt, which keeps what was measured."""

    settings: Settings
    explain: Explain = plainly

    def attempt(self, case: Case, method: Method) -> Attempt:
        try:
            with afresh(method, case) as fresh, np.errstate(all="ignore"):  # the outcome reports overflow and NaN
                return self._attempt(_Course(self.settings, case), fresh)
        except (Exception, SystemExit) as error:
            return Attempt(ERROR, message=self.explain(error))

    def _attempt(self, course: "_Course", method: Method) -> Attempt:
        in_time = partial(within, self.settings.max_seconds, F=course.problem.F)
        try:
            outcome, message = in_time(partial(course.follow, method))
            return course.record(outcome, message)
        except OutOfTime:
            outcome = OUT_OF_TIME
            message = f"The run was stopped at its limit of {self.settings.max_seconds:g} s."
        except (Exception, SystemExit) as error:
            outcome = ERROR
            message = self.explain(error)
        if course.nit:
            with contextlib.suppress(Exception, SystemExit, OutOfTime):  # the fault may lie in the measuring
                in_time(course.keep_last)
                return course.record(outcome, message)
        return Attempt(outcome, message=message)


class _Course:
    """One run. `last` is the latest finite iterate. If an iterate is not finite, `nit` counts its iteration too."""

    def __init__(self, settings: Settings, case: Case) -> None:
        self.settings = settings
        self.case = case
        self.problem = counted(case)
        self.gauge = Gauge(case)
        self.nit = 0
        self.last = Reading(self.gauge, self.problem.start, None, {})
        self._yielded = self.problem.start
        self._nfev = 0  # up to the latest iterate
        self._kept: list[dict[str, float]] = []
        self._reported: list[str] = []
        self._rounding = 0.0
        self._resting_at = self.problem.start  # the iterate of the last test for rest
        self._refused: tuple[int, float] | None = None  # n and the residual, when `solve` last refused a small one
        self._best = BestPoint(case)

    def follow(self, method: Method) -> Ending:
        F = self.problem.F
        if self.problem.P.C._keep_feasible:  # the gauge's projections are not counted
            F.function = watch_feasibility(F.function, self.gauge.P, method)
        ending = self._until_the_end(self.problem.iterates(method))
        self.keep_last()
        if self.settings.has_budget:
            self._rounding = self._rounding_of(self.settings.rank_by)
        if math.isfinite(self.last[RESIDUAL]):
            fault = fault_of_projection(self.case, self.last.projected)
            if fault:
                return ERROR, fault
        return ending

    def keep_last(self) -> None:
        if self._kept[-1]["nit"] < self.nit:
            self._keep()

    def record(self, outcome: str, message: str) -> Attempt:
        if outcome == NOT_APPLICABLE:
            return Attempt(outcome, message=message, reported=self._reported)
        columns = ["nit", "nfev", *self.gauge.names, *self._reported]
        jacobian = self.problem.jacobian
        return Attempt(
            outcome,
            nit=self.nit,
            nfev=self.problem.F.calls,
            nproj=self.problem.P.calls,
            njev=jacobian.calls if jacobian else None,
            residual=self.last[RESIDUAL],
            curve={name: [row.get(name, math.nan) for row in self._kept] for name in columns},
            x=self.last.projected.tobytes(),
            message=message,
            yielded=self._yielded.tobytes(),
            reported=self._reported,
            rounding=self._rounding,
        )

    def _until_the_end(self, iterates: Iterator[Iterate | Vector]) -> Ending:
        self._keep()
        ending = self._arrival()
        if ending:
            return ending
        for item in islice(iterates, self.settings.max_iter):
            ending = self._take(item) or self._lack_of_measure() or self._arrival() or self._rest()
            if ending:
                return ending
        return self._divergence() or self._exhaustion()

    def _take(self, item: Iterate | Vector) -> Ending | None:
        """Make what the method has yielded the last iterate."""
        x = self._point(item)
        reported = self._quantities(item)
        self.nit += 1
        self._nfev = self.problem.F.calls
        self._yielded = x
        if self.settings.has_budget:
            x = self._best.after(item, x)
        if not math.isfinite(x @ x):
            return self._divergence() or self._non_finite()
        self.last = Reading(self.gauge, x, self.last.x, reported)
        if self.nit >= SPACING * self._kept[-1]["nit"]:
            self._keep()
        return None

    def _point(self, item: Iterate | Vector) -> Vector:
        x = np.asarray(item.x if isinstance(item, Iterate) else item)
        if x.shape != self.last.x.shape or x.dtype.kind not in "iuf":
            raise ValueError(f"the method must yield real vectors of shape {self.last.x.shape}, not {item!r:.60}")
        return x.astype(float)

    def _quantities(self, item: Iterate | Vector) -> dict[str, float]:
        if not isinstance(item, Report):
            return {}
        quantities = {name: one_number(value, name) for name, value in item.quantities.items()}
        for name in quantities:
            if name in self._reported:
                continue
            if not isinstance(name, str) or name in RESERVED or name in self.case.measures:
                raise ValueError(f"the method reports {name!r}, but that name is taken or no text. Choose another.")
            self._reported.append(name)
        return quantities

    def _keep(self) -> None:
        measured = {name: self.last[name] for name in (*self.gauge.names, *self._reported)}
        self._kept.append({"nit": self.nit, "nfev": self._nfev, **measured})

    def _rounding_of(self, measure: str) -> float:
        """At least the last place of its first value, since a run towards x* = 0 meets no other floor."""
        values = (row.get(measure, math.nan) for row in self._kept)
        first = next(filter(math.isfinite, values), 0.0)
        return max(self.last.rounding(measure), EPS * abs(first))

    def _lack_of_measure(self) -> Ending | None:
        measure = self.settings.decisive
        if self.nit == 1 and measure not in (*self.gauge.names, *self._reported):
            return NOT_APPLICABLE, f"its first iteration reports no {measure}"
        return None

    def _arrival(self) -> Ending | None:
        measure = self.settings.stop
        if self.settings.has_budget or not abs(self.last[measure]) <= self.settings.tol:
            self._refused = None
            return None
        if measure == RESIDUAL:
            return self._after_small_residual()
        if measure == STEP and self.last[STEP] == 0 and not self.last[RESIDUAL] <= self.settings.tol:
            return None  # a pause, as after a rejected trial
        if measure == STEP or measure in self._reported:
            return self._after_small_step()
        return SOLVED, ""

    def _after_small_residual(self) -> Ending | None:
        """After a refusal the run goes on, and `solve` is asked again when n has doubled or the residual has halved."""
        residual = self.last[RESIDUAL]
        if self._refused and self.nit < 2 * self._refused[0] and not residual < self._refused[1] / 2:
            return None
        if is_solution(self.case, self.last.projected, 2 * self.settings.tol):  # its residual differs by rounding
            return SOLVED, ""
        self._refused = self.nit, residual
        return None

    def _after_small_step(self) -> Ending | None:
        """Steps, and a method's own measures, can be small far from a solution. The study, too, allows √tol."""
        residual = self.last[RESIDUAL]
        if residual <= max(math.sqrt(self.settings.tol), self._kept[0][RESIDUAL] / 2):
            return SOLVED, ""
        measure = self.settings.stop
        return STALLED, f"The {measure} meets the tolerance, but the residual is {residual:.2g}, and has not halved."

    def _rest(self) -> Ending | None:
        if self.settings.has_budget or self.nit % PATIENCE:
            return None
        x = self.last.x
        if norm(x - self._resting_at) <= EPS * norm(x):
            return STALLED, f"The last {PATIENCE} iterations have led back to the same point. {self._shortfall()}"
        self._resting_at = x
        return None

    def _divergence(self) -> Ending | None:
        """The start is a rounding error of an iterate that is so large."""
        size = norm(self.last.x)
        if EPS * size > max(norm(self.problem.start), 1.0):
            return DIVERGED, f"The iterates have grown to a norm of {size:.1e}."
        return None

    def _non_finite(self) -> Ending:
        failure = self.problem.P.failure
        cause = "" if failure is None else f" A projection failed: {failure}"
        return NON_FINITE, f"The iterate at n = {self.nit} is not finite.{cause}"

    def _exhaustion(self) -> Ending:
        if self.nit < self.settings.max_iter:
            return ENDED, f"The method ended by itself at n = {self.nit}. {self._shortfall()}"
        if self.settings.has_budget:
            return BUDGET_SPENT, ""
        return NOT_CONVERGED, f"The limit of {self.nit} iterations is reached. {self._shortfall()}"

    def _shortfall(self) -> str:
        if self._refused:
            return "The residual meets the tolerance only because F is small there, and the point is no solution."
        measure = self.settings.decisive
        return f"The {measure} is {self.last[measure]:.2g}."
