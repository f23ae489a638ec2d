"""The summary, with a row for each run."""

import math
from collections.abc import Iterator
from typing import Any

from ...output.tables import Table, cell
from ..records import ERROR, Attempt
from ..results import CaseRecord, Results
from ..settings import DISTANCE, RESIDUAL, STEP
from . import notes

TIMES = ("median_ms", "min_ms", "max_ms", "repeats", "hardware")
DIGITS = 3
OWN_DIGITS = 10  # objectives agree in their first digits


def own_measures(results: Results) -> list[str]:
    """The user's functions of a point, and then the quantities of the methods."""
    measures = [name for case in results.cases for name in case.measures]
    quantities = [name for case in results.cases for name in case.quantities]
    return list(dict.fromkeys(measures + quantities))


def _runs(results: Results) -> Iterator[tuple[CaseRecord, str, str, Attempt]]:
    """A case that could not be raced has one row, without a start and a method."""
    for case in results.cases:
        for start, method, attempt in list(case.attempts()) or [("", "", Attempt(ERROR))]:
            yield case, start, method, attempt


def _measures(results: Results) -> list[str]:
    decisive = {case.settings.decisive for case in results.cases}
    has_distance = any(DISTANCE in attempt.curve for *_, attempt in _runs(results))
    measures = [RESIDUAL]
    if DISTANCE in decisive or (has_distance and not results.has_x0):
        measures.append(DISTANCE)
    if STEP in decisive:
        measures.append(STEP)
    return measures + own_measures(results)


def rows(results: Results, timed: bool = False) -> list[dict[str, Any]]:
    """In full precision. None stands for no value."""
    measures = _measures(results)
    counts = ["nit", "nfev", "nproj"]
    if any(attempt.njev is not None for *_, attempt in _runs(results)):
        counts.append("njev")
    found = []
    for case, start, method, attempt in _runs(results):
        row: dict[str, Any] = {} if results.has_x0 else {"problem": case.problem, "start": start}
        row |= {"method": method, "success": attempt.success}
        row |= {name: getattr(attempt, name) for name in counts}
        row |= {name: None if math.isnan(attempt.final(name)) else attempt.final(name) for name in measures}
        if not results.has_x0:
            row["outcome"] = attempt.outcome
        if timed:
            clock = results.times_of(case).clock(start, method)
            row |= clock.total if clock else dict.fromkeys(TIMES)
        found.append(row)
    return found


def table(results: Results, timed: bool = False) -> Table:
    own = own_measures(results)
    printed = [row | {name: cell(row[name], OWN_DIGITS) for name in own} for row in rows(results, timed)]
    return Table.of(printed, notes.whole(results), DIGITS, {name: name for name in own})
