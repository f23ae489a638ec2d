"""What a race leaves in results/. Tables and figures are made from these records alone."""

from dataclasses import dataclass, field

import numpy as np

from .. import Vector
from ..output.timing import Timing

SOLVED = "solved"
BUDGET_SPENT = "budget spent"  # the run has made the fixed number of iterations that it was asked for
NOT_APPLICABLE = "not applicable"
NOT_CONVERGED = "not converged"
STALLED = "stalled"
DIVERGED = "diverged"
NON_FINITE = "non-finite"
ERROR = "error"


@dataclass(frozen=True)
class Attempt:
    """One method on one problem, from one start.

    passed: the outcome of an independent check, if the run claims success and the rule has such a check.
    curve: columns of equal length, by name, with an entry for each iteration that was kept.
    x: the final point, if the rule keeps it. It is stored as bytes, since a million numbers are slow to print.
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

    @property
    def success(self) -> bool:
        return self.outcome in (SOLVED, BUDGET_SPENT)

    @property
    def point(self) -> Vector:
        """The final point as a flat vector, which is empty if none was kept."""
        return np.frombuffer(self.x)


@dataclass(frozen=True)
class Clock:
    """The time of a whole run, and the median time in ms at each of the moments that its replay noted."""

    total: Timing
    laps: list[float]
