"""What is known of one run: its outcome, its counts and its time."""

import math
from dataclasses import dataclass, field

import numpy as np

from .. import Vector
from ..output.timing import Timing

SOLVED = "solved"
BUDGET_SPENT = "budget spent"  # the run has made the fixed number of iterations that it was asked for
NOT_APPLICABLE = "not applicable"
ENDED = "ended by itself"  # the method has yielded no more, before the rule ended its run
NOT_CONVERGED = "not converged"
STALLED = "stalled"
DIVERGED = "diverged"
NON_FINITE = "non-finite"
OUT_OF_TIME = "out of time"
ERROR = "error"


@dataclass(frozen=True)
class Attempt:
    """One method on one problem, from one start.

    passed: the outcome of an independent check, if the run claims success and the rule has such a check.
    curve: columns of equal length, by name, with an entry for each iteration that was kept.
    x: the final point, if the rule keeps it. It is stored as bytes, since a million numbers are slow to print.
    yielded: the last iterate as the method gave it, against which a repeat is checked.
    reported: the columns of the curve that are the method's own quantities.
    rounding: after a budget, the difference in the deciding measure that rounding can make.
    """

    outcome: str
    nit: int | None = None
    nfev: int | None = None
    nproj: int | None = None
    residual: float | None = None
    passed: bool | None = None
    curve: dict[str, list[float]] = field(default_factory=dict)
    x: bytes = b""
    message: str = ""
    njev: int | None = None
    yielded: bytes = b""
    reported: list[str] = field(default_factory=list)
    rounding: float = 0.0

    @property
    def success(self) -> bool:
        return self.outcome in (SOLVED, BUDGET_SPENT)

    @property
    def point(self) -> Vector:
        """The final point as a flat vector, which is empty if none was kept."""
        return np.frombuffer(self.x)

    def final(self, measure: str) -> float:
        """Its last value, or NaN if there is none."""
        return self.curve.get(measure, [math.nan])[-1]


@dataclass(frozen=True)
class Clock:
    """The time of a whole run, and the median time in ms at each of the moments that its replay noted."""

    total: Timing
    laps: list[float]
