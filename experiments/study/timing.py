"""Time the runs that succeeded, and beside them a specialised solver where there is one."""

from dataclasses import dataclass
from functools import partial

from experiments.study import race
from experiments.study.records import ProblemRecord, SpecialistTime, Times
from fbfvi import solve
from fbfvi.race.engine import Replay, clocks, stopwatch
from fbfvi.race.problems.specialists import specialist
from fbfvi.race.problems.standard import build

REPEATS = 3
LONG_RUN = 500  # a run with more evaluations than this is timed once
FULL_LONG_RUN = 10_000


@dataclass(frozen=True)
class Settings:
    timing_repeats: int
    full: bool


def _times(run: ProblemRecord, repeats: int, long_run: int) -> Times:
    case = build(run.problem, run.seed)
    problem = partial(solve, case.operator, case.feasible_set, case.x0, tol=run.tol, max_iter=run.budget)
    short: dict[str, Replay] = {}
    long: dict[str, Replay] = {}
    for name, method in race.entrants(case, run.tol, run.budget).items():
        attempt = run.methods[name]
        if attempt.passed and attempt.nfev:
            replays = long if attempt.nfev > long_run else short
            replays[name] = partial(stopwatch, partial(problem, method))
    special = specialist(case) if run.size <= race.DENSE else None
    if special:
        short[special.name] = partial(stopwatch, special.solve)
    times = {name: clock.total for name, clock in (clocks(short, repeats) | clocks(long, 1)).items()}
    methods = {name: times[name] for name in run.methods if name in times}
    if special is None:
        return Times(run.problem, methods, None)
    passed = race.passes(case, special.solve(), run.tol)
    return Times(run.problem, methods, SpecialistTime(special.kind, special.name, passed, times[special.name]))


def run(settings: Settings, runs: list[ProblemRecord]) -> list[Times]:
    """The first seed of each problem."""
    repeats = min(settings.timing_repeats, REPEATS)
    long_run = FULL_LONG_RUN if settings.full else LONG_RUN
    return [_times(run, repeats, long_run) for run in runs if run.seed == runs[0].seed]
