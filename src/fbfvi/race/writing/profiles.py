"""The performance profiles of a race. Each start of each case counts as a problem."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from ..records import ENDED
from ..results import CaseRecord, Results
from ..settings import BUILT_IN
from . import axes, canvas, ranking
from .dolan_more import draw_profile

MIN_MILLISECONDS = 1e-3  # a cost of zero would make every other ratio infinite; a count's floor is 1
MAX_FACTOR = 1e30

Row = dict[str, float]  # the cost of each method: inf if it has not succeeded, and NaN if it does not apply


def figures(results: Results) -> dict[str, Figure]:
    """Runs with a budget are compared by their final values, and the others by their counts."""
    with_budget = [case for case in results.cases if case.settings.has_budget]
    others = [case for case in results.cases if not case.settings.has_budget]
    costs = {}
    if others:
        costs["iterations / least"] = list(_counts(results, others, "nit"))
        costs["evaluations of F / least"] = list(_counts(results, others, "nfev"))
    if with_budget:
        costs[_ranking_label(with_budget)] = list(_rankings(results, with_budget))
    return {
        "profile": _figure(results, costs),
        "profile_timing": _figure(results, {"time / least": list(_times(results))}),
    }


def _row(results: Results, case: CaseRecord, start: str, costs: Mapping[str, float]) -> Row:
    applicable = [method for own_start, method, _ in case.attempts() if own_start == start]
    return dict.fromkeys(results.methods, math.nan) | {method: costs.get(method, math.inf) for method in applicable}


def _counts(results: Results, cases: Sequence[CaseRecord], count: str) -> Iterator[Row]:
    for case in cases:
        for start, attempts in case.starts.items():
            costs = {name: max(getattr(attempt, count), 1) for name, attempt in attempts.items() if attempt.success}
            yield _row(results, case, start, costs)


def _rankings(results: Results, cases: Sequence[CaseRecord]) -> Iterator[Row]:
    for case in cases:
        for start, attempts in case.starts.items():
            yield _row(results, case, start, ranking.factors(attempts, case.settings))


def _times(results: Results) -> Iterator[Row]:
    for case in results.cases:
        for start, attempts in case.starts.items():
            clocks = results.times_of(case).clocks.get(start, {})
            times = {name: clock.total["median_ms"] for name, clock in clocks.items() if attempts[name].success}
            yield _row(results, case, start, {name: max(time, MIN_MILLISECONDS) for name, time in times.items()})


def _ranking_label(cases: Sequence[CaseRecord]) -> str:
    rankings = {(case.settings.rank_by, case.settings.prefer) for case in cases}
    if len(rankings) > 1:
        return "1 + relative shortfall"
    ((measure, prefer),) = rankings
    return f"final {measure} / least" if measure in BUILT_IN and prefer == "low" else f"1 + shortfall / best {measure}"


def _remark(results: Results, method: str) -> str:
    """How often the method did not apply, ended by itself, and failed."""
    attempts = [attempt for case in results.cases for _, name, attempt in case.attempts() if name == method]
    kinds = Counter(ENDED if attempt.outcome == ENDED else "failed" for attempt in attempts if not attempt.success)
    kinds["n/a"] = sum(len(case.starts) for case in results.cases) - len(attempts)
    listed = ", ".join(f"{kinds[kind]} {kind}" for kind in ("n/a", ENDED, "failed") if kinds[kind])
    return f" ({listed})" if listed else ""


def _figure(results: Results, costs: Mapping[str, list[Row]]) -> Figure:
    looks = canvas.looks(results.methods)
    legend = {method: (method, _remark(results, method)) for method in looks}
    figure, grid = canvas.grid(1, len(costs), 1, legend, looks)
    for ax, (name, rows) in zip(grid[0], costs.items(), strict=True):
        present = {method: look for method, look in looks.items() if not all(math.isnan(row[method]) for row in rows)}
        finite = [[cost for cost in row.values() if math.isfinite(cost)] for row in rows]
        largest = max((max(row) / min(row) for row in finite if row), default=1)
        widest = min(max(1.5 * largest, 10), MAX_FACTOR)
        draw_profile(ax, rows, present, widest)
        if widest > 1000:
            ax.xaxis.set_major_formatter(axes.power_of_ten)
        ax.xaxis.set_minor_locator(NullLocator())
        ax.set_title(f"problems and starts: {len(rows)}", loc="right", y=1)
        ax.set_xlabel(canvas.label(name, canvas.panel_width(len(costs)) + 0.3))
        ax.set_ylabel("share, where it applies")
    return figure
