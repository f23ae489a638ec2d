"""The callback, the history and the progress bar of a run."""

import sys
from collections.abc import Callable
from time import perf_counter

from .._core.types import Iterate, Snapshot
from .._support.vectors import Vector


class Observer:
    def __init__(
        self,
        start: Vector,
        shape: tuple[int, ...],
        counts: Callable[[], tuple[int, int]],
        callback: Callable[[Snapshot], object] | None,
        history: bool,
        bar_length: int | None,
    ) -> None:
        self._counts, self._callback, self._bar_length = counts, callback, bar_length
        self._history = [Snapshot(0, start.reshape(shape).copy(), None, None, 0, 0, 0.0)] if history else None
        self._shape, self.idle = shape, callback is None and not history and bar_length is None
        self._began = self._drawn = perf_counter()

    def see(self, nit: int, state: Iterate) -> bool:
        """Record an iteration. False if the callback asks to stop."""
        now = perf_counter()
        if self._bar_length is not None and now > self._drawn + 0.1:
            self._drawn = now
            self._draw(nit, "")
        if self._history is None and self._callback is None:
            return True

        def snapshot() -> Snapshot:
            y = None if state.y is None else state.y.reshape(self._shape).copy()
            return Snapshot(nit, state.x.reshape(self._shape).copy(), y, state.step, *self._counts(), now - self._began)

        if self._history is not None:
            self._history.append(snapshot())
        try:
            if self._callback is not None:
                self._callback(snapshot())
        except StopIteration:
            return False
        return True

    def close(self, nit: int) -> tuple[Snapshot, ...] | None:
        if self._bar_length is not None:
            self._draw(nit, "\n")
        return None if self._history is None else tuple(self._history)

    def _draw(self, nit: int, end: str) -> None:
        bar = "#" * (30 * nit // (self._bar_length or 1))
        seconds = perf_counter() - self._began
        text = f"\r[{bar:<30}] {nit} of at most {self._bar_length} iterations, {seconds:.1f} s"
        print(text, end=end, file=sys.stderr, flush=True)
