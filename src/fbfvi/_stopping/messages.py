"""Say why a run ended, with advice that fits it."""

import math

from .._core.types import Status
from .rules import PaperRule, StoppingRule

# For each failure: what happened, the advice for the default method, and the advice for any other.
FAILURES = {
    Status.MAX_ITER: (
        "Reached max_iter.",
        "Try a larger max_iter or tol, or rescale the problem; check that a solution exists.",
        "Try a larger max_iter, another step or the default method; check that a solution exists.",
    ),
    Status.DIVERGED: (
        "The iterates diverged.",
        "Check that F is pseudo-monotone and that a solution exists; try another x0, or bounds.",
        "Try a smaller step or the default method; check that F is pseudo-monotone and that a solution exists.",
    ),
    Status.NON_FINITE: (
        "F or the projection returned NaN or inf.",
        "Try another x0, or bounds that keep x where F is finite.",
        "Try another x0, a smaller step, or the default method, which evaluates F in the feasible set only.",
    ),
    Status.STALLED: (
        "Stalled: rounding errors or noise have brought the iterates to rest.",
        "Try a larger tol, or rescale the problem.",
        "Try a larger tol, a larger step or the default method, or rescale the problem.",
    ),
}
INTERRUPTED = "Interrupted before convergence. To go on, try x as the next x0."
FADED = (
    "The residual is at most tol, but only because F is small or has faded there: no solution was found near x. "
    "Try another x0, or rescale F; check that a solution exists."
)


def explain(status: Status, rule: StoppingRule, default: bool, failure: str | None) -> tuple[Status, str]:
    """The status and message of a result, given whether the default method ran and how a projection failed."""
    if failure is None or status is Status.CONVERGED:
        return status, _message(status, rule, default)
    failed = f"The projection failed during the run ({failure}). Try to remove nearly parallel constraints."
    if status is Status.NON_FINITE:
        return Status.BAD_PROJECTION, failed
    return status, f"{_message(status, rule, default)} {failed}"


def _message(status: Status, rule: StoppingRule, default: bool) -> str:
    if status is Status.CONVERGED:
        return f"Converged: {rule.goal} is at most tol."
    if status is Status.STOPPED:
        return "Stopped before convergence, by the callback or because the method's generator ended."
    event, *advice = FAILURES[status]
    if rule.doubted:
        return f"{event} {FADED}"
    if status is Status.STALLED and isinstance(rule, PaperRule):
        return f"{event} Check that the reference is the solution. {advice[not default]}"
    if status is not Status.STALLED or not 0 < rule.judge.residual < math.inf:
        return f"{event} {advice[not default]}"
    least = max(rule.judge.residual, rule.noise)
    reach = f"A residual of {least:.2g} is within reach."
    if not rule.noise:
        return f"{event} {reach} {advice[not default]}"
    return (
        f"Stalled: F or the projection has noise of about {rule.noise:.1g}, and progress has become slow. "
        f"{reach} Try tol={2 * least:.1g}, or compute them more accurately."
    )
