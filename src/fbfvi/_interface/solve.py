"""The one loop that drives, counts, stops and reports every method."""

import contextlib
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from .._accelerated.method import AcceleratedFBF
from .._core.counting import CountedOperator, CountedProjection
from .._core.types import Iterate, Method, Result, Snapshot, Status
from .._sets.convert import FeasibleSet, projector
from .._stopping.judge import Judge
from .._stopping.messages import INTERRUPTED, explain
from .._stopping.rules import PaperRule, ResidualRule, StoppingRule
from .._support.arguments import integer, positive, real_array
from .._support.guard import flat_operator, flat_point
from .._support.vectors import Vector
from .observer import Observer
from .promises import spot_check, watch_feasibility


def solve(
    operator: Callable[..., ArrayLike],
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    method: Method | None = None,
    *,
    args: object = (),
    tol: float = 1e-8,
    max_iter: int = 100_000,
    reference: ArrayLike | None = None,
    callback: Callable[[Snapshot], object] | None = None,
    history: bool = False,
    progress: bool = False,
) -> Result:
    """Find x in C with ⟨F(x), y − x⟩ ≥ 0 for all y in C.

    operator: F, called as operator(x, *args). It returns an array of the shape of x.
    feasible_set: C, as a set, a projection function, (low, high) pairs, SciPy's Bounds or LinearConstraint,
        or a list of sets, which means their intersection.
    x0: the starting point, which need not lie in C: an array of any shape, or a number for shape (1,).
    method: AcceleratedFBF() if omitted.
    args: further arguments of the operator; as in SciPy, anything but a tuple is one argument.
    tol: success implies ‖x − P(x − F(x))‖ ≤ tol.
    reference: if given, stop instead at the first n with ‖xₙ − reference‖ ≤ tol, as the paper does.
    callback: gets a Snapshot after each iteration, and may raise StopIteration to end the run.
    history: keep a Snapshot of x₀ and of each iteration in `result.history`.
    progress: draw a progress bar on standard error.

    Bad arguments raise ValueError or TypeError. A run that fails returns `success=False`.
    A KeyboardInterrupt is raised again, with the best Result so far as its `result`.
    """
    start, shape = flat_point(x0, "x0")
    tol, max_iter = positive(tol, "tol", or_zero=True), integer(max_iter, "max_iter", 0)
    target = None if reference is None else _reference(reference, shape)
    method = AcceleratedFBF() if method is None else method
    if isinstance(method, type) or not callable(getattr(method, "iterate", None)):
        raise TypeError(f"method must be an object with an iterate generator, like FBF(step=0.1), not {method!r}")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {type(callback).__name__}")
    function = flat_operator(operator, shape, args if isinstance(args, tuple) else (args,))
    projection = projector(feasible_set, shape)
    P = CountedProjection(projection)
    F = CountedOperator(watch_feasibility(function, P, method) if projection.keep_feasible else function, P)
    default = isinstance(method, AcceleratedFBF)
    evaluate = F.at_trial_point if default else F.__call__
    judge = Judge(evaluate, P, tol)
    rule = ResidualRule(judge, start, F, P) if target is None else PaperRule(judge, start, target)
    observer = Observer(start, shape, lambda: (F.calls, P.calls), callback, history, max_iter if progress else None)

    def result(status: Status, message: str) -> Result:
        x = (start if judge.x is None else judge.x).reshape(shape)
        success, snapshots = status is Status.CONVERGED, observer.close(rule.nit)
        return Result(x, success, status, message, rule.nit, F.calls, P.calls, judge.residual, snapshots)

    with np.errstate(all="ignore"):  # overflow and NaN are reported by the status
        try:
            status = _run(method.iterate(evaluate, P, start.copy()), max_iter, rule, observer, start.shape)
            status = rule.conclude(status)
            if judge.x is None:
                raise ValueError("feasible_set returned NaN or inf as the projection of x0")
            outcome = explain(status, rule, default, P.failure)
            if not projection.trusted and target is None:
                outcome = spot_check(P, start, judge, *outcome)
        except KeyboardInterrupt as interrupt:
            with contextlib.suppress(Exception, KeyboardInterrupt):
                rule.salvage()
            interrupt.result = result(Status.STOPPED, INTERRUPTED)  # type: ignore[attr-defined]
            raise
    return result(*outcome)


def _run(
    iterates: Iterator[Iterate | Vector], max_iter: int, rule: StoppingRule, observer: Observer, shape: tuple[int, ...]
) -> Status:
    """Iterate until there is a reason to stop."""
    if (status := rule.at_start()) is not None:
        return status
    for nit, item in enumerate(islice(iterates, max_iter), 1):
        state = _checked(item, shape)
        proceed = observer.idle or observer.see(nit, state)
        if (status := rule.after(nit, state)) is not None:
            return status
        if not proceed:
            return Status.STOPPED
    return Status.MAX_ITER if rule.nit == max_iter else Status.STOPPED


def _checked(item: Iterate | Vector, shape: tuple[int, ...]) -> Iterate:
    """What a method yielded, as an Iterate. Where F(y) = 0 it is y itself: the exact stop of Algorithm 3.1."""
    state = item if type(item) is Iterate else Iterate(real_array(item, "the method's iterate"))
    if state.x.shape != shape:
        raise ValueError(f"method yielded shape {state.x.shape}, but was started with shape {shape}")
    if state.Fy is not None and state.y is not None and state.Fy[0] == 0 and not state.Fy.any():
        return Iterate(state.y, state.step, state.y, state.Fy, 0.0)
    return state


def _reference(reference: ArrayLike, shape: tuple[int, ...]) -> Vector:
    target, found = flat_point(reference, "reference")
    if found != shape:
        kind, one, other = ("size", *found, *shape) if len(found + shape) == 2 else ("shape", found, shape)
        raise ValueError(f"reference has {kind} {one}, but x0 has {kind} {other}")
    return target
