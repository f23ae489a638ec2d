"""The callback, the history and the progress bar of a run."""

import sys
from collections.abc import Callable
from time import perf_counter

from ..core.types import Iterate, Snapshot
from ..core.vectors import Vector

BAR_WIDTH = 30  # characters; with its text, the bar fits a line of 80
REDRAW_SECONDS = 0.1  # often enough to look smooth, and too rare to slow a run


class Observer:
    """`counts` gives the calls of F and of P so far. `bar_length` is max_iter, or None for no bar."""

    def __init__(
        self,
        start: Vector,
        shape: tuple[int, ...],
        counts: Callable[[], tuple[int, int]],
        callback: Callable[[Snapshot], object] | None,
        history: bool,
        bar_length: int | None,
    ) -> None:
        self.idle = callback is None and not history and bar_length is None
        self._shape = shape
        self._counts = counts
        self._callback = callback
        self._bar_length = bar_length
        self._history: list[Snapshot] | None = None
        if history:
            x0 = start.reshape(shape).copy()
            self._history = [Snapshot(nit=0, x=x0, y=None, step=None, nfev=0, nproj=0, seconds=0.0)]
        self._began = perf_counter()
        self._last_drawn = self._began

    def see(self, nit: int, state: Iterate) -> bool:
        """Record an iteration. False if the callback asks to stop."""
        now = perf_counter()
        if self._bar_length is not None and now > self._last_drawn + REDRAW_SECONDS:
            self._last_drawn = now
            self._draw(nit, end="")
        if self._history is not None:
            self._history.append(self._snapshot(nit, state, now))
        if self._callback is not None:
            try:
                self._callback(self._snapshot(nit, state, now))  # a copy of its own, which it may change
            except StopIteration:
                return False
        return True

    def close(self, nit: int) -> tuple[Snapshot, ...] | None:
        """Finish the bar, and return the history."""
        if self._bar_length is not None:
            self._draw(nit, end="\n")
        return None if self._history is None else tuple(self._history)

    def _snapshot(self, nit: int, state: Iterate, now: float) -> Snapshot:
        x = state.x.reshape(self._shape).copy()
        y = None if state.y is None else state.y.reshape(self._shape).copy()
        nfev, nproj = self._counts()
        return Snapshot(nit, x, y, state.step, nfev, nproj, now - self._began)

    def _draw(self, nit: int, end: str) -> None:
        bar = "#" * (BAR_WIDTH * nit // (self._bar_length or 1))
        seconds = perf_counter() - self._began
        text = f"\r[{bar:<{BAR_WIDTH}}] {nit} of at most {self._bar_length} iterations, {seconds:.1f} s"
        print(text, end=end, file=sys.stderr, flush=True)
