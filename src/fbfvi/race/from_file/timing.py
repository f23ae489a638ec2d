"""Time the runs of all cases, one after the other. Each is made again for as many iterations, and measures nothing."""

import contextlib
import importlib
import sys
from functools import partial

from ... import Method
from ...output.errors import UserError
from ..case import Case
from ..engine import clocks
from ..first_hit import replay
from ..records import SOLVED, Attempt, Clock
from . import cases
from .problem_file import load
from .processes import apart
from .records import CaseRecord, Plan, Settings, Timings

Clocks = dict[str, dict[str, Clock]]  # by start and method


def run(plan: Plan, runs: list[CaseRecord]) -> Timings:
    (times,) = apart([partial(_time_all, plan.settings, runs)])
    if isinstance(times, UserError):
        print(f"The timings failed. {times}", file=sys.stderr)
        times = {}
    methods = dict.fromkeys(method for run in runs for _, method, _ in run.attempts())
    return Timings(list(methods), times)


def _time_all(settings: Settings, runs: list[CaseRecord]) -> dict[str, Clocks]:
    descriptions = cases.descriptions(load(settings.problem))
    seconds = settings.compare_timing_seconds / len(runs)
    times = {}
    for run in runs:
        if run.starts:
            with contextlib.suppress(Exception, SystemExit):  # a case that can be built only once has no times
                entry = cases.build(run.problem, descriptions[run.problem], settings)
                times[run.problem] = _time_case(entry, run, settings.timing_repeats, seconds)
    return times


def _time_case(entry: cases.Entry, run: CaseRecord, repeats: int, seconds: float) -> Clocks:
    replays = {
        (start, name): partial(_laps, entry.starts[start], method, attempt)
        for start, name, attempt in run.attempts()
        if attempt.curve and (method := entry.methods[name]) is not None
    }
    _warm_up(entry, run.modules)
    times: Clocks = {start: {} for start in run.starts}
    for (start, name), clock in clocks(replays, repeats, seconds).items():
        times[start][name] = clock
    return times


def _warm_up(entry: cases.Entry, modules: list[str]) -> None:
    """The first method must not pay for an import, or for the compilation of F at its first call."""
    for module in modules:
        with contextlib.suppress(ImportError):
            importlib.import_module(module)
    first_iteration = Attempt(SOLVED, curve={"nit": [0, 1]})
    for method in entry.methods.values():
        if method is not None:
            _laps(next(iter(entry.starts.values())), method, first_iteration)


def _laps(case: Case, method: Method, attempt: Attempt) -> list[float]:
    """No laps for a method that raises only when it is run again."""
    try:
        return replay(case, method, attempt)
    except (Exception, SystemExit):
        return []
