"""Run every method on a case, and then time the runs. A rule says when a run ends, and what is counted."""

import math
import statistics
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from time import perf_counter
from typing import Protocol, TypeVar

from .. import Method
from ..output.timing import spread
from .case import Case
from .records import NOT_APPLICABLE, Attempt, Clock

Key = TypeVar("Key")
CaseKind = TypeVar("CaseKind", bound=Case, contravariant=True)
Replay = Callable[[], list[float]]  # makes a run again, and returns the ms at some moments; the last is its end


class Rule(Protocol[CaseKind]):
    def attempt(self, case: CaseKind, method: Method) -> Attempt: ...


def race(case: CaseKind, methods: Mapping[str, Method | None], rule: Rule[CaseKind]) -> dict[str, Attempt]:
    """None is a method that does not apply."""
    attempts = {}
    for name, method in methods.items():
        with named_if_interrupted(f"the run of {name}", case):
            attempts[name] = Attempt(NOT_APPLICABLE) if method is None else rule.attempt(case, method)
    return attempts


@contextmanager
def named_if_interrupted(what: str, case: Case) -> Iterator[None]:
    """Ctrl-C gets a note that says where it struck."""
    try:
        yield
    except KeyboardInterrupt as interrupt:
        origin = f" from {case.start}" if case.start else ""
        interrupt.add_note(f"Stopped {what} on {case.name}{origin}.")
        raise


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
