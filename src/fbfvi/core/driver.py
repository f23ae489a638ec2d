"""Run a method under the paper's stopping rule."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from time import perf_counter

import numpy as np
from numpy.typing import ArrayLike

from .arguments import integer, positive, vector
from .counting import Counted
from .loop import PaperRule, Run
from .types import Iterate, Method, Snapshot, Status
from .vectors import Vector, distance, norm

MAX_GROWTH = 1e12  # a run has diverged if its error exceeds this multiple of max(the first error, 1)
PATIENCE = 100  # it has stalled if so many iterations have brought no lower error,
LEAST_MOVE = 1e-14  # and the last one has moved x by no more than this fraction of ‖x‖


@dataclass(frozen=True)
class Trace:
    """How a run went. x is its last iterate xₙ, with n = nit. nfev and nproj count the calls of F and of P."""

    status: Status
    x: Vector
    nit: int
    nfev: int
    nproj: int
    history: tuple[Snapshot, ...] = field(repr=False)

    @property
    def success(self) -> bool:
        return self.status is Status.CONVERGED


def run(
    F: Callable[[Vector], ArrayLike],
    P: Callable[[Vector], ArrayLike],
    x0: ArrayLike,
    method: Method,
    *,
    reference: ArrayLike,
    tol: float = 1e-6,
    max_iter: int = 100_000,
    history: bool = False,
) -> Trace:
    """Iterate from x₀ until the first n with ‖xₙ − reference‖ ≤ tol, or until the run has failed.

    F is the operator and P the projection. Both map a vector to a vector, and must leave their argument as it is.
    With `history`, the trace holds a Snapshot of x₀ and of each iteration.
    """
    start = vector(x0, "x0")
    rule = PaperRule(vector(reference, "reference"), positive(tol, "tol", or_zero=True))
    if rule.reference.size != start.size:
        raise ValueError(f"reference has size {rule.reference.size}, but x0 has size {start.size}")
    loop = Run(start, integer(max_iter, "max_iter", 0))
    watch = _Watch(start, distance(start, rule.reference))
    operator = Counted(F)
    projection = Counted(P)
    snapshots = [Snapshot(0, start, None, None, 0, 0, 0.0)] if history else []
    began = perf_counter()

    def record(nit: int, state: Iterate) -> bool:
        y = None if state.y is None else state.y.copy()
        seconds = perf_counter() - began
        snapshots.append(Snapshot(nit, state.x.copy(), y, state.step, operator.calls, projection.calls, seconds))
        return True

    with np.errstate(all="ignore"):  # overflow and NaN are reported by the status
        iterates = method.iterate(operator.call, projection.call, start.copy())
        status = loop.until(rule, iterates, watch.failure, record if history else None)
    return Trace(status, loop.last.x, loop.nit, operator.calls, projection.calls, tuple(snapshots))


class _Watch:
    """Tells a failure from the errors ‖xₙ − reference‖."""

    def __init__(self, start: Vector, first_error: float) -> None:
        self._huge_error = MAX_GROWTH * max(first_error, 1.0)
        self._least_error = math.inf
        self._last_gain = 0  # the iteration that brought the least error
        self._previous = start

    def failure(self, nit: int, state: Iterate, error: float) -> Status | None:
        if not math.isfinite(error):
            return Status.NON_FINITE
        if error > self._huge_error:
            return Status.DIVERGED
        if error < self._least_error:
            self._least_error = error
            self._last_gain = nit
            return None
        has_waited = nit - self._last_gain >= PATIENCE
        if has_waited and distance(state.x, self._previous) <= LEAST_MOVE * norm(state.x):
            return Status.STALLED
        self._previous = state.x.copy()  # a method may overwrite what it has yielded
        return None
