"""The sentences that go with the tables: the rule, the timing, and what failed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from ...output.maths import shortened
from ...output.tables import cell
from ..records import NOT_APPLICABLE
from ..results import CaseRecord, Results
from ..settings import DISTANCE, RESIDUAL, STEP

FORMULAS = {
    RESIDUAL: "the residual ‖y − P(y − F(y))‖ at y = P(xₙ)",
    DISTANCE: "the distance ‖xₙ − x*‖ to the solution",
    STEP: "the step ‖xₙ − xₙ₋₁‖",
}


def whole(results: Results) -> str:
    return cell(" ".join([rules(results.cases), *failures(results), *unrepeatable(results)]))


def rules(cases: Sequence[CaseRecord]) -> str:
    """Each rule once, after its cases if there are several rules. A case that could not be raced has none."""
    raced = [case for case in cases if case.starts]
    by_rule = defaultdict(list)
    for case in raced:
        by_rule[_rule(case)].append(shortened(case.problem, 40))
    sentences = list(by_rule)
    if len(by_rule) > 1:
        sentences = [f"On {'; '.join(problems)}: {rule}" for rule, problems in by_rule.items()]
    sentences += dict.fromkeys(caveat for case in raced for caveat in _caveats(case))
    return " ".join([*sentences, "Measuring is neither counted nor timed."])


def _rule(case: CaseRecord) -> str:
    settings = case.settings
    if settings.has_budget:
        direction = "lowest" if settings.prefer == "low" else "highest"
        ranking = f"The best has the {direction} final value of {_measure(case)}, up to rounding."
        return f"Each run has a fixed budget of {settings.max_iter} iterations. {ranking}"
    measure = _measure(case) if settings.stop in FORMULAS else f"the absolute value of {_measure(case)}"
    seconds = "" if settings.max_seconds is None else f" or {settings.max_seconds:g} s"
    return (
        f"A run ends at the first n at which {measure} is at most {settings.tol:.12g}, "
        f"and fails after {settings.max_iter} iterations{seconds}."
    )


def _measure(case: CaseRecord) -> str:
    name = case.settings.decisive
    if name in FORMULAS:
        return FORMULAS[name]
    return f"{shortened(name, 40)} at P(xₙ)" if name in case.measures else shortened(name, 40)


def _caveats(case: CaseRecord) -> Iterable[str]:
    measure = case.settings.decisive
    if case.settings.has_budget:
        yield "Success with a budget means that a run made its iterations, not that it converged."
    if case.settings.stop == STEP:
        yield "A small step does not prove a solution."
    if measure in case.quantities:
        yield f"The measure {shortened(measure, 40)} is each method's own, and does not prove a solution."
    if any(attempt.njev is not None for _, _, attempt in case.attempts()):
        yield "Where a problem has a Jacobian, a method may use it."


def failures(results: Results) -> list[str]:
    """A sentence for each cause, with the runs that it ended. Methods that do not apply come last."""
    sentences = []
    for case in results.cases:
        place = "" if results.has_x0 else f" on {case.problem}"
        if case.error:
            sentences.append(f"The case {case.problem} failed: {case.error.rstrip('.')}.")
        causes = defaultdict(list)
        for start, method, attempt in case.attempts():
            if not attempt.success:
                causes[attempt.message].append(_run(case, start, method))
        sentences += [f"{', '.join(runs)}{place}: {cause.rstrip('.')}." for cause, runs in causes.items()]
        for reason, runs in _left_out(case).items():
            because = f" ({reason})" if reason else ""
            sentences.append(f"Not applicable{place}{because}: {', '.join(dict.fromkeys(runs))}.")
    return sentences


def _left_out(case: CaseRecord) -> dict[str, list[str]]:
    """By the reason, if one is known. A method that applies from no start is named once."""
    applicable = case.methods
    by_reason = defaultdict(list)
    for start, attempts in case.starts.items():
        for method, attempt in attempts.items():
            if attempt.outcome == NOT_APPLICABLE:
                by_reason[attempt.message].append(_run(case, start, method) if method in applicable else method)
    return by_reason


def _run(case: CaseRecord, start: str, method: str) -> str:
    return f"{method} from {start}" if len(case.starts) > 1 else method


def unrepeatable(results: Results) -> list[str]:
    places = []
    for case in results.cases:
        runs = [_run(case, start, method) for start, method in results.times_of(case).unrepeatable]
        if runs:
            places.append(", ".join(runs) + ("" if results.has_x0 else f" on {case.problem}"))
    if not places:
        return []
    return [
        f"A repeat did not end at the same point for {'; '.join(places)}. The method or the problem is random, "
        "or keeps a state from run to run, so those counts and times may not be reproducible."
    ]


def timing(results: Results, cases: Sequence[CaseRecord]) -> str:
    by_start = [clocks for case in cases for clocks in results.times_of(case).clocks.values()]
    totals = [clock.total for clocks in by_start for clock in clocks.values()]
    if not totals:
        return ""
    repeats = sorted({total["repeats"] for total in totals})
    span = str(repeats[0]) if len(repeats) == 1 else f"{repeats[0]} to {repeats[-1]}"
    kind = "those of one run" if repeats == [1] else f"medians of {span} runs"
    return f"Times are in ms, and are {kind} ({totals[0]['hardware']})."


def failed_cases(results: Results) -> str:
    """In a few words, for a table that has no room for the causes."""
    names = [case.problem for case in results.cases if case.error]
    return f"Left out, since they failed: {shortened(', '.join(names), 150)}." if names else ""
