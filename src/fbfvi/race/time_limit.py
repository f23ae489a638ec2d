"""End a run that takes too long, even in the middle of an iteration."""

import signal
import threading
from collections.abc import Callable
from time import perf_counter
from typing import TypeVar

from .._counted import CountedOperator
from ..core import Vector

Value = TypeVar("Value")
INSISTENCE = 1.0  # seconds until the alarm rings again, should a bare `except:` have swallowed it


class OutOfTime(BaseException):
    """Like Ctrl-C it is no Exception, so that a method's own `except Exception` lets it pass."""


def within(seconds: float | None, task: Callable[[], Value], F: CountedOperator) -> Value:
    """The value of the task, or OutOfTime. F is the operator that the task calls."""
    if seconds is None:
        return task()
    if hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread():
        return _with_alarm(seconds, task)
    return _with_clock_in_operator(seconds, task, F)


def _ring(*_: object) -> None:
    raise OutOfTime


def _with_alarm(seconds: float, task: Callable[[], Value]) -> Value:
    """The caller's own alarm waits meanwhile."""
    callers_timer = signal.setitimer(signal.ITIMER_REAL, 0)
    callers_handler = signal.signal(signal.SIGALRM, _ring)
    try:
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds, INSISTENCE)
            return task()
        finally:  # the alarm may ring just before this line, and so the outer block sets the timer again
            signal.setitimer(signal.ITIMER_REAL, 0)
    finally:
        signal.signal(signal.SIGALRM, callers_handler)
        signal.setitimer(signal.ITIMER_REAL, *callers_timer)


def _with_clock_in_operator(seconds: float, task: Callable[[], Value], F: CountedOperator) -> Value:
    """Windows, and any thread but the main one, has no alarm. There the task ends at its next evaluation of F."""
    deadline = perf_counter() + seconds
    function = F.function

    def checked(x: Vector) -> Vector:
        if perf_counter() > deadline:
            raise OutOfTime
        return function(x)

    F.function = checked
    return task()
