"""The records of a whole race. Its tables and figures are made from these alone."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from .records import NOT_APPLICABLE, Attempt, Clock
from .settings import Settings


@dataclass(frozen=True)
class CaseRecord:
    """The attempts on one case, by start and then by method. A case that could not be raced has an error instead."""

    problem: str
    settings: Settings  # with the case's own changes
    starts: dict[str, dict[str, Attempt]] = field(default_factory=dict)
    shape: list[int] = field(default_factory=list)  # of a point
    measures: list[str] = field(default_factory=list)  # the user's functions of a point
    modules: list[str] = field(default_factory=list)  # that were first imported during the runs
    error: str = ""
    lacks_measure: bool = False  # the error is that nothing has the name of the deciding measure

    def attempts(self) -> Iterator[tuple[str, str, Attempt]]:
        """The start, the method and its attempt, wherever the method applies."""
        for start, attempts in self.starts.items():
            for method, attempt in attempts.items():
                if attempt.outcome != NOT_APPLICABLE:
                    yield start, method, attempt

    @property
    def methods(self) -> list[str]:
        """Those that apply from some start."""
        return list(dict.fromkeys(method for _, method, _ in self.attempts()))

    @property
    def quantities(self) -> list[str]:
        """Those that some method reports."""
        return list(dict.fromkeys(name for _, _, attempt in self.attempts() for name in attempt.reported))


@dataclass(frozen=True)
class CaseTimes:
    """The clocks by start and method, and the starts and methods of the runs that ended otherwise in a repeat."""

    clocks: dict[str, dict[str, Clock]] = field(default_factory=dict)
    unrepeatable: list[tuple[str, str]] = field(default_factory=list)

    def clock(self, start: str, method: str) -> Clock | None:
        return self.clocks.get(start, {}).get(method)


@dataclass(frozen=True)
class Results:
    cases: list[CaseRecord]
    times: dict[str, CaseTimes]  # by problem
    has_cases: bool = True  # false for a file without `cases`, whose one problem needs no folder and no overview
    has_x0: bool = False  # the file is one problem from one start, so its tables have no columns for these

    @property
    def methods(self) -> list[str]:
        return list(dict.fromkeys(method for case in self.cases for method in case.methods))

    def times_of(self, case: CaseRecord) -> CaseTimes:
        return self.times.get(case.problem, CaseTimes())
