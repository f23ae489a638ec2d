"""The numbers of a paper's table: for each problem and start, each method's result and time, with the best marked."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...output.tables import cell, markdown
from ..records import ENDED, NOT_APPLICABLE, Attempt
from ..results import CaseRecord, CaseTimes, Results
from ..settings import BUILT_IN
from . import notes, ranking

OBJECTIVE_DIGITS = range(4, 16)  # the fewest are printed that tell the best from the others


@dataclass(frozen=True)
class Number:
    text: str = ""
    is_best: bool = False


@dataclass(frozen=True)
class Finish:
    """How one run has ended. Its result is its iterations, or after a budget the final value that decides."""

    attempt: Attempt
    result: Number
    time: Number
    error: str  # the last value of that measure, if the run has neither succeeded nor been ranked
    is_repeatable: bool


@dataclass(frozen=True)
class Group:
    """The runs on one problem from one start, by method. A method that does not apply has none."""

    case: CaseRecord
    start: str
    finishes: dict[str, Finish]

    @property
    def header(self) -> str:
        """Of the results."""
        measure = self.case.settings.decisive
        if not self.case.settings.has_budget:
            return "Iter."
        return measure.capitalize() if measure in BUILT_IN else measure


def groups(case: CaseRecord, times: CaseTimes) -> list[Group]:
    return [_group(case, start, times) for start in case.starts] if case.methods else []


def _group(case: CaseRecord, start: str, times: CaseTimes) -> Group:
    attempts = {method: attempt for method, attempt in case.starts[start].items() if attempt.outcome != NOT_APPLICABLE}
    clocks = times.clocks.get(start, {})
    milliseconds = {method: _milliseconds(clock.total["median_ms"]) for method, clock in clocks.items()}
    succeeded = [method for method, attempt in attempts.items() if attempt.success]
    fastest = _least(milliseconds, succeeded)
    if case.settings.has_budget:
        results, best = _ranked(attempts, case)
    else:
        results = {method: cell(attempt.nit) for method, attempt in attempts.items()}
        best = _least(results, succeeded)
    finishes = {}
    for method, attempt in attempts.items():
        last = attempt.final(case.settings.decisive)
        is_shown = attempt.success or (case.settings.has_budget and method in results)
        finishes[method] = Finish(
            attempt,
            Number(results.get(method, ""), method in best),
            Number(milliseconds.get(method, ""), method in fastest),
            error="" if is_shown or math.isnan(last) else f"{last:.1e}",
            is_repeatable=(start, method) not in times.unrepeatable,
        )
    return Group(case, start, finishes)


def _least(printed: Mapping[str, str], among: Iterable[str]) -> set[str]:
    """Numbers that are printed alike are marked alike."""
    values = {method: float(printed[method]) for method in among if method in printed}
    return {method for method, value in values.items() if value == min(values.values())}


def _ranked(attempts: Mapping[str, Attempt], case: CaseRecord) -> tuple[dict[str, str], set[str]]:
    """The final values as they are printed, and the methods that tie for the best."""
    measure = case.settings.rank_by
    factors = ranking.factors(attempts, case.settings)
    best = {method for method, factor in factors.items() if factor == 1}
    if measure in BUILT_IN:
        formats = [f".{digits}e" for digits in range(1, 16)]
    else:
        formats = [f"#.{digits}g" for digits in OBJECTIVE_DIGITS]
    for form in formats:
        printed = {method: format(attempts[method].final(measure), form).rstrip(".") for method in factors}
        others = {text for method, text in printed.items() if method not in best}
        if others.isdisjoint(printed[method] for method in best):
            break
    return printed, best


def _milliseconds(time: float) -> str:
    """Three significant digits, or all before the point."""
    if time >= 99.95 or time == 0:
        return f"{time:.0f}"
    rounded = float(f"{time:.3g}")
    decimals = min(2 - math.floor(math.log10(rounded)), 4)
    return f"{time:.{decimals}f}"


def page(results: Results) -> str:
    """As Markdown. Problems with the same columns share a table."""
    lines: list[str] = []
    heads: list[str] = []
    for case in results.cases:
        row = groups(case, results.times_of(case))
        own_heads = [markdown(cell(f"{group.start}: {header}")) for group in row for header in (group.header, "Time")]
        if row and own_heads != heads:
            heads = own_heads
            lines += ["", f"| problem | method | {' | '.join(heads)} |", "| --- | --- |" + " ---: |" * len(heads)]
        for i, method in enumerate(case.methods):
            names = [markdown(cell(name)) for name in ("" if i else case.problem, method)]
            cells = [_two_cells(group.finishes.get(method)) for group in row]
            lines.append(f"| {' | '.join(names + cells)} |")
    sentences = [
        notes.rules(results.cases),
        "The best of each problem and start is in bold.",
        notes.timing(results, results.cases),
        notes.failed_cases(results),
    ]
    note = markdown(cell(" ".join(filter(None, sentences))))
    return "\n".join([*lines, "", note, ""]).lstrip("\n")


def _two_cells(finish: Finish | None) -> str:
    if finish is None:
        return f"{NOT_APPLICABLE} | "
    attempt = finish.attempt
    result, time = (f"**{number.text}**" if number.is_best else number.text for number in (finish.result, finish.time))
    if attempt.success:
        return f"{result} | {time}"
    if finish.error:
        return f"{attempt.outcome}: {finish.error} at n = {attempt.nit} | "
    if attempt.outcome == ENDED and result:
        return f"{result} ({ENDED}) | {time}"
    return f"{attempt.outcome} | "
