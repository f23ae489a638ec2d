"""Say why a run ended, with advice that fits it."""

from enum import Enum
from typing import NamedTuple

from ..core.types import Status

TOL_MARGIN = 2  # of the advised tol over the residual within reach, since it is printed with one digit


class Words(NamedTuple):
    event: str
    advice_for_default: str
    advice_for_others: str


FAILURES = {
    Status.MAX_ITER: Words(
        "Reached max_iter.",
        "Try a larger max_iter or tol, or rescale the problem; check that a solution exists.",
        "Try a larger max_iter, another step or the default method; check that a solution exists.",
    ),
    Status.DIVERGED: Words(
        "The iterates diverged.",
        "Check that F is pseudo-monotone and that a solution exists; try another x0, or bounds.",
        "Try a smaller step or the default method; check that F is pseudo-monotone and that a solution exists.",
    ),
    Status.NON_FINITE: Words(
        "F or the projection returned NaN or inf.",
        "Try another x0, or bounds that keep x where F is finite.",
        "Try another x0, a smaller step, or the default method, which evaluates F in the feasible set only.",
    ),
    Status.STALLED: Words(
        "Stalled: the iterates have come to rest.",
        "Try another x0, or rescale the problem; check that F is not infinitely steep near x.",
        "Try another step or the default method, or rescale the problem.",
    ),
}
STOPPED = "Stopped before convergence, by the callback or because the method's generator ended."
INTERRUPTED = "Interrupted before convergence. {} To go on, try x as the next x0."
UNPROJECTED = "x may lie outside the feasible set. Its residual was not measured, and is given as inf."
UNMEASURED = "The residual of x was not measured, and is given as inf."
BOUNDED = "The residual of x was not measured, and is given as its upper bound ‖F(x)‖."
PROJECTION_FAILED = "The projection failed during the run ({}). Try the remedies in docs/sets.md."


class Cause(Enum):
    """What is known beyond the status. The value is the template of the whole message."""

    COARSE = (
        "tol is too coarse for an unknown this small: x may have no right digit, although the residual is at most tol. "
        "Try a tol far below the size of x, or larger units."
    )
    FLAT = (
        "F is nearly flat in some direction, and it is not known how near a solution is, or that one exists. "
        "To find out, see whether x settles as tol is made smaller."
    )
    FADED = (
        "{event} The residual is at most tol, but only because F is small or has faded there: no solution was found "
        "near x. An F that is not monotone can lead away from one. Try another x0, or rescale F; "
        "check that a solution exists."
    )
    REFERENCE = "{event} Check that the reference is the solution, or try a larger tol. {advice}"
    NO_SOLUTION = (
        "It seems that there may be no solution: the iterates drift away, and the residual stays near {residual:.2g}. "
        "{event} Check that all conditions of the model can be met. If a solution lies far off, try an x0 near it."
    )
    NOT_MONOTONE = (
        "The iterates drift away. For a pseudo-monotone F there may then be no solution, but two values of F "
        "show that it is not monotone. {event} Try another x0, or jac; check that a solution exists."
    )
    NOT_PSEUDO_MONOTONE = (
        "F is not pseudo-monotone, as two of its values show, so the iterates can drift away even if a solution "
        "exists. {event} Try another x0, or jac."
    )
    NOISE = (
        "Stalled: F or the projection has noise of about {size:.1g}, and progress has become slow. A residual of "
        "{reach:.2g} is within reach. Try tol={tol:.1g}, or compute them more accurately."
    )
    ROUNDING = (
        "Stalled: rounding errors have brought the iterates to rest. A residual of {reach:.2g} is within reach. Try a "
        "larger tol, or rescale the problem."
    )
    DISCONTINUITY = (
        "F does not look continuous: it jumps by {size:.2g} near x, so no point need have a small residual. {event} "
        "Try to smooth F, or to write the jump as a constraint with a variable of its own."
    )


def explain(status: Status, cause: Cause | None, residual: float, size: float, default: bool) -> str:
    """The message of a failure. `size` is that of the noise or the discontinuity.

    `default` says whether the default method ran, which has no step to tune.
    """
    if status is Status.STOPPED:
        return STOPPED
    words = FAILURES[status]
    reach = max(residual, size)  # the residual that another run can expect
    advice = words.advice_for_default if default else words.advice_for_others
    text = "{event} {advice}" if cause is None else cause.value
    tol = TOL_MARGIN * reach
    return text.format(event=words.event, advice=advice, residual=residual, size=size, reach=reach, tol=tol)
