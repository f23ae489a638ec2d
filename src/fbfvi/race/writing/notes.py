"""The sentences that go with the tables: the rule, the timing, and what failed."""

from collections import defaultdict

from ..first_hit import BUDGET
from ..from_file.records import CaseRecord, Plan, Settings
from ..measures import DISTANCE, RESIDUAL, STEP
from ..records import NOT_APPLICABLE

FORMULA = "‖y − P(y − F(y))‖ at y = P(xₙ)"
CONDITIONS = {
    RESIDUAL: f"the residual {FORMULA}",
    DISTANCE: "the distance to the solution, ‖xₙ − x*‖,",
    STEP: "the step ‖xₙ − xₙ₋₁‖",
}


def rule(settings: Settings) -> str:
    stop = settings.compare_stop
    if stop == BUDGET:
        return (
            f"Each run has a fixed budget of {settings.compare_max_iter} iterations. Success means that it made them, "
            f"not that it converged: the residual {FORMULA} shows how far it came."
        )
    measure = CONDITIONS.get(stop, f"the absolute value of {stop} at P(xₙ)")
    return (
        f"A run ends at the first n at which {measure} is at most {settings.compare_tol:.12g}, and fails after "
        f"{settings.compare_max_iter} iterations.{' A small step does not prove a solution.' * (stop == STEP)} "
        "Measuring is neither counted nor timed."
    )


def failures(plan: Plan, runs: list[CaseRecord]) -> list[str]:
    """A sentence for each cause, with the runs that it ended."""
    sentences = []
    for run in runs:
        place = "" if plan.has_x0 else f" on {run.problem}"
        if run.error:
            sentences.append(f"The case {run.problem} failed: {run.error.rstrip('.')}.")
        causes: dict[str, list[str]] = defaultdict(list)
        for start, method, attempt in run.attempts():
            if not attempt.success:
                causes[attempt.message].append(f"{method} from {start}" if len(run.starts) > 1 else method)
        sentences += [f"{', '.join(names)}{place}: {cause.rstrip('.')}." for cause, names in causes.items()]
        first = next(iter(run.starts.values()), {})
        if left_out := [method for method, attempt in first.items() if attempt.outcome == NOT_APPLICABLE]:
            sentences.append(f"Not applicable{place} (a fixed step needs lipschitz): {', '.join(left_out)}.")
    return sentences
