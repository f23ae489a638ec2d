"""The summary with a row for each run, and the curves and final points for the user's own plots."""

import math
from collections.abc import Iterator
from typing import Any

import msgspec
import numpy as np

from ...output.tables import Table, cell
from ..from_file.records import CaseRecord, Plan, Timings
from ..measures import DISTANCE, RESIDUAL, STEP
from ..records import ERROR, Attempt
from . import journal, notes

TIMES = ("median_ms", "min_ms", "max_ms", "repeats", "hardware")
OWN_DIGITS = 10  # objectives agree in their first digits


def run(plan: Plan, runs: list[CaseRecord], comparison: Timings) -> dict[str, Any]:
    """The contents by the names of the files."""
    summary, timed = _summaries(plan, runs, comparison)
    side_by_side = journal.journal_table(plan, runs, comparison)
    curves, timed_curves = _curves(runs, comparison)
    page = summary.render(".md") if plan.has_x0 else side_by_side.render(".md")
    remarks = [] if plan.has_x0 else notes.failures(plan, runs)
    remarks += [f"Warning: {warning}" for warning in plan.warnings]
    return {
        **{f"summary{suffix}": summary for suffix in (".csv", ".md", ".tex")},
        **{f"summary_timing{suffix}": timed for suffix in (".csv", ".md", ".tex")},
        **{f"table_timing{suffix}": side_by_side for suffix in (".md", ".tex")},
        "curves.csv": curves,
        "curves_timing.csv": timed_curves,
        "points.json": msgspec.json.encode(_points(runs)),
        "message.txt": page + "".join(f"\n{remark}" for remark in remarks) + "\n" * bool(remarks),
    }


def _own_measures(runs: list[CaseRecord]) -> list[str]:
    return list(dict.fromkeys(name for run in runs for name in run.measures))


def _has_distance(runs: list[CaseRecord]) -> bool:
    return any(DISTANCE in attempt.curve for run in runs for _, _, attempt in run.attempts())


def _final(attempt: Attempt, measure: str) -> float | None:
    value = attempt.curve.get(measure, [math.nan])[-1]
    return None if math.isnan(value) else value


def _rows(runs: list[CaseRecord]) -> Iterator[tuple[str, str, str, Attempt]]:
    """A case that could not be set up has one row, without a start and a method."""
    for run in runs:
        for start, method, attempt in list(run.attempts()) or [("", "", Attempt(ERROR))]:
            yield run.problem, start, method, attempt


def _summaries(plan: Plan, runs: list[CaseRecord], comparison: Timings) -> tuple[Table, Table]:
    stop = plan.settings.compare_stop
    measures = [RESIDUAL]
    if stop == DISTANCE or (_has_distance(runs) and not plan.has_x0):
        measures.append(DISTANCE)
    if stop == STEP:
        measures.append(STEP)
    own = _own_measures(runs)
    rows, timed_rows = [], []
    for problem, start, method, attempt in _rows(runs):
        row: dict[str, object] = {} if plan.has_x0 else {"problem": problem, "start": start}
        row |= {"method": method, "success": attempt.success}
        row |= {"nit": attempt.nit, "nfev": attempt.nfev, "nproj": attempt.nproj}
        row |= {name: _final(attempt, name) for name in measures}
        row |= {name: cell(_final(attempt, name), OWN_DIGITS) for name in own}
        if not plan.has_x0:
            row["outcome"] = attempt.outcome
        clock = comparison.clock(problem, start, method)
        rows.append(row)
        timed_rows.append(row | dict(clock.total if clock else dict.fromkeys(TIMES)))
    note = cell(" ".join([notes.rule(plan.settings), *notes.failures(plan, runs)]))
    headers = {name: name for name in own}
    return Table.of(rows, note, 3, headers), Table.of(timed_rows, note, 3, headers)


def _curves(runs: list[CaseRecord], comparison: Timings) -> tuple[Table, Table]:
    """A row for each kept iteration, in full precision. The second table adds the time."""
    names = ["nit", "nfev", RESIDUAL, DISTANCE, STEP, *_own_measures(runs)]
    rows, timed_rows = [], []
    for problem, start, method, attempt in _rows(runs):
        if attempt.curve:
            blank = [math.nan] * len(attempt.curve["nit"])
            clock = comparison.clock(problem, start, method)
            keys = [cell(problem), cell(start), cell(method)]
            columns = [attempt.curve.get(name, blank) for name in names]
            for time, nit, nfev, *values in zip(clock.laps if clock else blank, *columns, strict=True):
                row = [*keys, f"{nit:.0f}", f"{nfev:.0f}", *("" if math.isnan(v) else repr(v) for v in values)]
                rows.append(row)
                timed_rows.append([*row, "" if math.isnan(time) else f"{time:.6g}"])
    header = ["problem", "start", "method", *names]
    return Table(header, rows), Table([*header, "time_ms"], timed_rows)


def _points(runs: list[CaseRecord]) -> dict[str, dict[str, dict[str, Any]]]:
    points: dict[str, dict[str, dict[str, Any]]] = {}
    for run in runs:
        for start, method, attempt in run.attempts():
            if attempt.x and np.isfinite(attempt.point).all():
                by_method = points.setdefault(run.problem, {}).setdefault(start, {})
                by_method[method] = attempt.point.reshape(run.shape).tolist()
    return points
