"""What the steps of `compare` hand to each other: plan → a record for each case → times → tables and figures."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..records import NOT_APPLICABLE, Attempt, Clock


@dataclass(frozen=True)
class Settings:
    problem: str
    compare_stop: str
    compare_tol: float
    compare_max_iter: int
    compare_timing_seconds: float
    timing_repeats: int
    seed: int


@dataclass(frozen=True)
class Plan:
    """A file without `cases` is one case, which is named after the file."""

    settings: Settings
    cases: list[str]
    has_cases: bool
    has_x0: bool  # the file is one problem from one start, so its tables have no columns for these
    warnings: list[str]


@dataclass(frozen=True)
class CaseRecord:
    """The attempts on one case, by start and then by method. A case that could not be set up has an error instead."""

    problem: str
    starts: dict[str, dict[str, Attempt]] = field(default_factory=dict)
    shape: list[int] = field(default_factory=list)  # of a point
    measures: list[str] = field(default_factory=list)  # the file's own
    modules: list[str] = field(default_factory=list)  # that were first imported during the runs
    error: str = ""

    def attempts(self) -> Iterator[tuple[str, str, Attempt]]:
        """The start, the method and its attempt, wherever the method applies."""
        for start, attempts in self.starts.items():
            for method, attempt in attempts.items():
                if attempt.outcome != NOT_APPLICABLE:
                    yield start, method, attempt


@dataclass(frozen=True)
class Timings:
    """The methods of all cases, and the clocks by problem, start and method."""

    methods: list[str]
    clocks: dict[str, dict[str, dict[str, Clock]]]

    def clock(self, problem: str, start: str, method: str) -> Clock | None:
        return self.clocks.get(problem, {}).get(start, {}).get(method)
