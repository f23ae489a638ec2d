"""Restarts. When a run stops gaining, it makes a few detours by other steps, which do not ask F to be monotone.

If they find no solution, the run goes on where it was. So they are a heuristic that costs the theorem nothing.
"""

import math
from collections.abc import Callable, Generator, Iterator

from .._counted import CountedProjection
from .._results import Detour
from .._support.jacobian import Jacobian
from .._support.monotonicity import Sample, refutes
from ..core.types import Iterate
from ..core.vectors import Map, Vector, distance, norm
from .newton.gauss_newton import least_squares
from .newton.schedule import MAX_DENSE_SIZE
from .safeguard import SUFFICIENT_DECREASE

PATIENCE = 50  # iterations without a gain, after which the detours begin
PER_VARIABLE = 3  # more such iterations for each variable, since a detour's Jacobians then cost more
FAR_OUT = 10  # a point is far out if it is this many times as large as the start, or as 1
FADED_RESIDUAL = 1e-6  # relative to a detour's first. Newton's steps for 1/x = 1/a grow until the residual is 1/a

StartRun = Callable[[Map, Map, Vector, Jacobian | None], Iterator[Iterate]]


def with_restarts(start_run: StartRun, F: Map, P: Map, x: Vector, jacobian: Jacobian | None) -> Iterator[Iterate]:
    """The iterates of the run that `start_run` begins at x, interrupted once by the detours."""
    run = start_run(F, P, x, jacobian)
    # Detours need the constraints of C, which the P of `solve` offers. A loop with a bare P gets the plain run.
    if x.size <= MAX_DENSE_SIZE and isinstance(P, CountedProjection):
        first, best = yield from _while_gaining(run)
        for state in _detours(start_run, F, P, first, best, jacobian):
            yield Detour(state.x, state.step, state.y, state.Fy, state.estimate)
    yield from run


def _while_gaining(run: Iterator[Iterate]) -> Generator[Iterate, None, tuple[Sample, Sample]]:
    """Pass the iterates on until they stop gaining. Returns the first point and that of the last gain, each with F."""
    first = None
    residual_at_gain = math.inf
    waited = 0
    while True:
        state = next(run)
        yield state
        assert state.y is not None and state.Fy is not None and state.estimate is not None
        current = state.y, state.Fy
        if first is None or state.estimate < SUFFICIENT_DECREASE * residual_at_gain:
            first = first or current
            best = current
            residual_at_gain = state.estimate
            waited = 0
        else:
            waited += 1
        if waited < PATIENCE:
            continue
        if waited >= PATIENCE + PER_VARIABLE * state.y.size:
            return first, best
        # A run that is far out, with an F that is not monotone, may have diverged before the longer wait is over.
        if _is_far_out(state.y, first[0]) and refutes(first, current):
            return first, best


def _detours(
    start_run: StartRun, F: Map, P: Map, first: Sample, best: Sample, jacobian: Jacobian | None
) -> Iterator[Iterate]:
    """Gauss–Newton steps from the first point and from the best. If there is a Jacobian, all again without it."""
    start, _ = first
    yield from _until_it_runs_off(least_squares(F, P, first, jacobian), start)
    yield from _until_it_runs_off(least_squares(F, P, best, jacobian), start)
    if jacobian:  # its Newton steps may be what has misled the run
        _, best = yield from _while_gaining(start_run(F, P, start, None))
        yield from _detours(start_run, F, P, first, best, None)


def _until_it_runs_off(detour: Iterator[Iterate], start: Vector) -> Iterator[Iterate]:
    """The safeguard of a detour. It ends one that is far out, where its residual has faded and its steps still grow."""
    first = next(detour, None)
    if first is None:
        return
    yield first
    previous = first.x
    previous_length = math.inf
    for state in detour:
        yield state
        assert first.estimate is not None and state.estimate is not None
        length = distance(state.x, previous)
        has_faded = state.estimate < FADED_RESIDUAL * first.estimate
        if has_faded and length >= previous_length and _is_far_out(state.x, start):
            return
        previous = state.x
        previous_length = length


def _is_far_out(x: Vector, start: Vector) -> bool:
    return norm(x) > FAR_OUT * max(norm(start), 1.0)
