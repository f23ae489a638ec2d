"""Time the runs of one case. Each is made again for as many iterations, and measures nothing."""

from collections import deque
from functools import partial
from itertools import islice, pairwise
from time import perf_counter

import numpy as np

from ..core import Iterate, Method, Vector
from .case import Case, counted
from .cases import Entry
from .engine import clocks, named_if_interrupted
from .fresh import afresh
from .measures import ROUNDING
from .records import ERROR, OUT_OF_TIME, SOLVED, Attempt, Clock
from .results import CaseRecord, CaseTimes
from .time_limit import OutOfTime, within

FIRST_ITERATION = Attempt(SOLVED, curve={"nit": [0, 1], "nfev": [0, 0]})


def time_case(entry: Entry, record: CaseRecord, seconds: float) -> CaseTimes:
    """Every run that came to an end is timed once, and more often while the seconds last."""
    repeats = _Repeats(entry)
    runs = {
        (start, method): attempt
        for start, method, attempt in record.attempts()
        if attempt.outcome not in (ERROR, OUT_OF_TIME)
    }
    for method, start in {method: start for start, method in runs}.items():
        repeats.make(start, method, FIRST_ITERATION)  # no run should pay for the compilation of F at its first call
    repeats.differing.clear()
    replays = {run: partial(repeats.make, *run, attempt) for run, attempt in runs.items()}
    by_start: dict[str, dict[str, Clock]] = {start: {} for start in record.starts}
    for (start, method), clock in clocks(replays, entry.settings.timing_repeats, seconds).items():
        by_start[start][method] = clock
    return CaseTimes(by_start, [run for run in runs if run in repeats.differing])


class _Repeats:
    """Makes runs again, and notes those that end otherwise."""

    def __init__(self, entry: Entry) -> None:
        self.differing: set[tuple[str, str]] = set()
        self._entry = entry
        self._unused: dict[str, dict[str, Method | None]] = {}  # by start

    def make(self, start: str, name: str, attempt: Attempt) -> list[float]:
        """The laps. There are none if the run fails only when it is made again."""
        try:
            case = self._entry.starts[start]
            with named_if_interrupted(f"the timing of {name}", case):
                laps, is_same = replay(case, self._method(start, name), attempt, self._entry.settings.max_seconds)
        except (Exception, SystemExit, OutOfTime):
            laps = []
            is_same = False
        if not is_same:
            self.differing.add((start, name))
        return laps

    def _method(self, start: str, name: str) -> Method:
        """One that no run has had. No copy could renew the state of a closure, but the user's function does."""
        if name not in self._unused.get(start, {}):
            self._unused[start] = self._entry.methods(start)
        method = self._unused[start].pop(name)
        if method is None:
            raise ValueError(f"{name} no longer applies")
        return method


def replay(case: Case, method: Method, attempt: Attempt, max_seconds: float | None) -> tuple[list[float], bool]:
    """The ms at each point of the attempt's curve, and whether the run has ended as the attempt did."""
    problem = counted(case)
    gaps = [int(later - earlier) for earlier, later in pairwise(attempt.curve["nit"])]
    latest: deque[Iterate | Vector] = deque([problem.start], maxlen=1)

    def run(fresh: Method) -> list[float]:
        moments = [perf_counter()]
        iterates = iter(problem.iterates(fresh))
        for gap in gaps:
            latest.extend(islice(iterates, gap))
            moments.append(perf_counter())
        return [1e3 * (moment - moments[0]) for moment in moments]

    with afresh(method, case) as fresh, np.errstate(all="ignore"):
        laps = within(max_seconds, partial(run, fresh), problem.F)
        is_same = problem.F.calls == attempt.final("nfev") and _is_at(latest[0], np.frombuffer(attempt.yielded))
    return laps, is_same


def _is_at(item: Iterate | Vector, point: Vector) -> bool:
    """Up to rounding, since another machine may have made the first run."""
    x = np.asarray(item.x if isinstance(item, Iterate) else item, float)
    size = np.abs(point[np.isfinite(point)]).max(initial=0)
    return x.shape == point.shape and np.allclose(x, point, rtol=0, atol=ROUNDING * size, equal_nan=True)
