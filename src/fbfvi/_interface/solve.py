"""Check the arguments, run the core's loop, and make the result."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._accelerated.method import AcceleratedFBF
from .._results import Result
from .._sets.flat_projection import FeasibleSet
from .._sets.multipliers import Optimality
from .._stopping import messages
from .._stopping.outcome import Outcome, Stopping
from .._stopping.problem import Measured, Problem
from .._support.guard import flat_point
from .._support.warn import warn
from ..core.arguments import integer, positive
from ..core.loop import Run
from ..core.types import Method, Snapshot, Status
from ..core.vectors import Vector
from .counted_problem import CountedProblem
from .keep_feasible import watch_feasibility
from .observer import Observer
from .projection_check import spot_check


def solve(
    operator: Callable[..., ArrayLike],
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    method: Method | None = None,
    *,
    args: object = (),
    jac: Any = None,
    tol: float = 1e-8,
    max_iter: int = 100_000,
    reference: ArrayLike | None = None,
    callback: Callable[[Snapshot], object] | None = None,
    history: bool = False,
    progress: bool = False,
) -> Result:
    """Find x in C with ⟨F(x), y − x⟩ ≥ 0 for all y in C.

    operator: F, called as operator(x, *args). It returns an array of the shape of x.
    feasible_set: C, as a set, a projection function, (lower, upper), (low, high) pairs, SciPy's Bounds or
        LinearConstraint, or a list of sets, which means their intersection.
    x0: the starting point, which need not lie in C: an array of any shape, or a number for shape (1,).
    method: AcceleratedFBF() if omitted.
    args: further arguments of the operator; as in SciPy, anything but a tuple is one argument.
    jac: the Jacobian of F, dense or sparse, for the default method: a function jac(x, *args), a constant matrix,
        or True if the operator returns the pair (F(x), Jacobian). Row i holds the derivatives of entry i of F.
    tol: success implies ‖x − P(x − F(x))‖ ≤ tol.
    reference: if given, stop instead at the first n with ‖xₙ − reference‖ ≤ tol, as the paper does.
    callback: gets a Snapshot after each iteration, and may raise StopIteration to end the run.
    history: keep a Snapshot of x₀ and of each iteration in `result.history`.
    progress: draw a progress bar on standard error.

    Bad arguments raise ValueError or TypeError. A run that fails returns `success=False`.
    A KeyboardInterrupt is raised again at once, with the best Result so far as its `result`.
    """
    tol = positive(tol, "tol", or_zero=True)
    max_iter = integer(max_iter, "max_iter", 0)
    method = AcceleratedFBF() if method is None else method
    if isinstance(method, type) or not callable(getattr(method, "iterate", None)):
        raise TypeError(f"method must be an object with an iterate generator, like FBF(step=0.1), not {method!r}")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function, not {type(callback).__name__}")
    is_default = isinstance(method, AcceleratedFBF)

    counted = CountedProblem(operator, feasible_set, x0, args, jac)
    F, P = counted.F, counted.P
    start, shape = counted.start, counted.shape
    target = None if reference is None else _reference(reference, shape)
    if P.C._keep_feasible:
        F.function = watch_feasibility(F.function, P, method)

    problem = Problem(F.at_trial_point, F, P, users_projection=not P.C._trusted, start=start, tol=tol)
    run = Run(start, max_iter)
    stopping = Stopping(problem, target)
    bar_length = max_iter if progress else None
    observer = Observer(start, shape, lambda: (F.calls, P.calls), callback, history, bar_length)

    def finish(point: Measured, status: Status, message: str) -> Result:
        result = Result(
            x=point.x.reshape(shape),
            success=status is Status.CONVERGED,
            status=status,
            message=message,
            nit=run.nit,
            nfev=F.calls,
            nproj=P.calls,
            residual=point.residual,
            history=observer.close(run.nit),
            njev=counted.jacobian.calls if counted.jacobian else 0,
        )
        if result.success and point.Fx is not None:  # what `multipliers` needs; it is no field of the frozen result
            optimality = Optimality(counted.given_sets, shape, point.x.copy(), point.Fx)
            object.__setattr__(result, "_optimality", optimality)
        return result

    with np.errstate(all="ignore"):  # overflow and NaN are reported by the status
        try:
            observe = None if observer.idle else observer.see
            iterates = counted.iterates(method)
            status = run.until(stopping.rule, iterates, stopping.watch.after, observe)
            del iterates  # the method's vectors are freed before the diagnoses need theirs
            outcome = stopping.conclude(run, status)
            status, message = _explained(outcome, P.failure, by_residual=target is None, is_default=is_default)
            if problem.users_projection and target is None:
                status, message = spot_check(problem, outcome.point, status, message)
        except KeyboardInterrupt as interrupt:
            point, message = stopping.salvage()
            interrupt.result = finish(point, Status.STOPPED, message)  # type: ignore[attr-defined]
            raise
    if counted.jacobian is not None and run.nit and not F.was_asked_for_jacobian:
        warn(f"{type(method).__name__} does not use jac. Only the default method, AcceleratedFBF, does.")
    return finish(outcome.point, status, message)


def _explained(
    outcome: Outcome, projection_error: Exception | None, *, by_residual: bool, is_default: bool
) -> tuple[Status, str]:
    """The status and the message of a run."""
    if outcome.status is Status.CONVERGED:
        measure = "residual" if by_residual else "distance to the reference"
        message = f"Converged: the {measure} is at most tol."
        if outcome.cause is messages.Cause.COARSE:
            warn(outcome.cause.value)
        if outcome.cause is not None:
            message += f" But {outcome.cause.value}"
        return outcome.status, message
    message = messages.explain(outcome.status, outcome.cause, outcome.point.residual, outcome.size, is_default)
    if projection_error is None:
        return outcome.status, message
    about_projection = messages.PROJECTION_FAILED.format(projection_error)
    if outcome.status is Status.NON_FINITE:  # the NaN was that of the failed projection
        return Status.BAD_PROJECTION, about_projection
    return outcome.status, f"{message} {about_projection}"


def _reference(reference: ArrayLike, shape: tuple[int, ...]) -> Vector:
    """The reference as a flat vector. It must have the shape of x0."""
    target, target_shape = flat_point(reference, "reference")
    if target_shape == shape:
        return target
    if len(target_shape) == len(shape) == 1:
        raise ValueError(f"reference has size {target_shape[0]}, but x0 has size {shape[0]}")
    raise ValueError(f"reference has shape {target_shape}, but x0 has shape {shape}")
