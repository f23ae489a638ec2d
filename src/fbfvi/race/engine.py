"""Run every method on a case, and then time the runs. A rule says when a run ends, and what is counted."""

import math
import statistics
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Protocol, TypeVar

from .. import Method
from ..output.timing import spread
from .case import Case
from .records import ERROR, NOT_APPLICABLE, Attempt, Clock

Key = TypeVar("Key")
CaseKind = TypeVar("CaseKind", bound=Case, contravariant=True)
Replay = Callable[[], list[float]]  # makes a run again, and returns the ms at some moments; the last is its end


class Rule(Protocol[CaseKind]):
    def attempt(self, case: CaseKind, method: Method) -> Attempt: ...


def race(
    case: CaseKind,
    methods: Mapping[str, Method | None],
    rule: Rule[CaseKind],
    explain: Callable[[BaseException], str] | None = None,
) -> dict[str, Attempt]:
    """None is a method that does not apply. Given `explain`, a method that raises loses only its own attempt."""
    attempts = {}
    for name, method in methods.items():
        try:
            attempts[name] = Attempt(NOT_APPLICABLE) if method is None else rule.attempt(case, method)
        except (Exception, SystemExit) as error:
            if explain is None:
                raise
            attempts[name] = Attempt(ERROR, message=explain(error))
    return attempts


def stopwatch(task: Callable[[], object]) -> list[float]:
    """A replay that notes only its end."""
    began = perf_counter()
    task()
    return [1e3 * (perf_counter() - began)]


def clocks(replays: Mapping[Key, Replay], repeats: int, seconds: float = math.inf) -> dict[Key, Clock]:
    """Make all runs in turn, `repeats` times over, so that a slow spell of the machine hits them alike.

    No further round starts that would end after `seconds`. A replay that notes no moment has failed, and gets no clock.
    """
    samples: dict[Key, list[list[float]]] = {key: [] for key in replays}
    began = perf_counter()
    for done in range(1, repeats + 1):
        for key, replay in replays.items():
            samples[key].append(replay())
        if (perf_counter() - began) * (done + 1) / done > seconds:
            break
    return {key: _clock(rounds) for key, rounds in samples.items() if all(rounds)}


def _clock(rounds: list[list[float]]) -> Clock:
    total = spread([laps[-1] for laps in rounds])
    return Clock(total, [statistics.median(lap) for lap in zip(*rounds, strict=True)])
