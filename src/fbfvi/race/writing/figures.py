"""Each problem's plots of the error, and the performance profiles. Names are the user's, and stay text.

A race draws many panels, so they have fixed margins and plain tick labels, which take a fraction of the time.
"""

import itertools
import math
import statistics
import textwrap
import warnings
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from ...output import style
from ...output.tables import cell
from ..first_hit import BUDGET, EPS
from ..from_file.records import CaseRecord, Plan, Settings, Timings
from ..measures import DISTANCE, RESIDUAL, STEP
from ..records import Attempt
from .profile import draw_profile

LABELS = {
    RESIDUAL: "residual at P(xₙ)",
    DISTANCE: "distance ‖xₙ − x*‖",
    STEP: "step ‖xₙ − xₙ₋₁‖",
    "nit": "iterations",
    "nfev": "evaluations of F",
    "time": "time in ms",
}
MOST_STARTS = 6  # in the figure of one problem
MOST_PROBLEMS = 36  # in the overview
PANEL_WIDTH, PANEL_HEIGHT = 3.4, 2.6  # in inches, with the margins
UNEVEN = 20  # if the longest run is this many times the median one, a linear axis would hide the others
MARKS = 5  # on a curve that crosses the whole panel
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

Looks = Mapping[str, dict[str, Any]]
Curve = Mapping[str, list[float]]


def _looks(methods: Sequence[str]) -> Looks:
    """Our methods keep their colours. The user's take colours that are left, and lie on top."""
    taken = {style.METHODS[name][1] for name in methods if name in style.METHODS}
    spare = itertools.cycle(
        [style.SERIES[1], *(entry[1] for entry in style.METHODS.values() if entry[1] not in taken), style.SERIES[2]]
    )
    looks = {}
    for i, name in enumerate(methods):
        if name in style.METHODS:
            looks[name] = style.look(name, ms=5)
        else:
            line = {"color": next(spare), "linestyle": ("-", "--", "-.", ":")[i % 4], "zorder": 3}
            marks = {"marker": style.MARKERS[i % 8], "markevery": (0.037 * i % 0.15, 0.15), "ms": 5}
            looks[name] = line | marks
    return looks


def _figure(rows: int, columns: int, legend: Mapping[str, str], looks: Looks) -> tuple[Figure, Any]:
    """Panels above a legend, which gives the methods these labels."""
    warnings.filterwarnings("ignore", "Glyph .* missing")
    labels = [textwrap.shorten(cell(text), 90, placeholder="…") for text in legend.values()]
    column_width = 0.8 + 0.07 * max(map(len, labels), default=0)
    width = max(PANEL_WIDTH * columns, 5.0, column_width)
    legend_columns = max(1, min(int(width / column_width), 4))
    legend_height = 0.15 + 0.2 * math.ceil(len(labels) / legend_columns)
    panel_height = PANEL_HEIGHT if rows > 1 else 1.25 * PANEL_HEIGHT
    height = panel_height * rows + legend_height
    figure = Figure(figsize=(width, height))
    margins = {
        "left": 0.75 / width,
        "right": 1 - 0.2 / width,
        "wspace": 0.95 / (width / columns - 0.95),
        "bottom": (legend_height + 0.5) / height,
        "top": 1 - 0.3 / height,
        "hspace": 0.8 / (panel_height - 0.8),
    }
    axes = figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins)
    if labels:
        lines = [Line2D([], [], **looks[method]) for method in legend]
        shown = figure.legend(lines, ["name"] * len(lines), loc="lower center", ncols=legend_columns)
        for text, label in zip(shown.get_texts(), labels, strict=True):  # a label may begin with an underscore
            text.set(text=label, parse_math=False)
    return figure, axes


def _power_of_ten(value: float, position: object) -> str:
    return "10" + str(round(math.log10(value))).translate(SUPERSCRIPTS)


def _work_axis(ax: Axes, ends: list[float], label: str) -> Any:
    """Returns positions that are evenly spaced along it."""
    longest = max(ends, default=0.0) or 1.0
    shortest = min((end for end in ends if end > 0), default=longest)
    places = np.linspace(0, longest, 200)
    left = -0.02 * longest  # the axis would hide a very short run
    if ends and longest > UNEVEN * statistics.median_low(ends):
        linear = 10.0 ** math.floor(math.log10(shortest))
        ax.set_xscale("symlog", linthresh=linear, linscale=1)
        ax.xaxis.set(major_formatter=StrMethodFormatter("{x:g}"), minor_locator=NullLocator())
        places = np.geomspace(linear, longest, 200)
        left = 0
        label += " (logarithmic)"
    else:
        ax.xaxis.set_major_locator(MaxNLocator(4, integer=label != LABELS["time"]))
    ax.set(xlabel=label, xlim=(left, 1.04 * longest))
    return places


def _error_axis(ax: Axes, errors: list[Any], tol: float | None) -> None:
    """Whole decades. A zero, and a run that blows up, leave the picture."""
    values = np.concatenate([[], *errors])
    positive = values[(values > 0) & (values < math.inf)]
    low, high = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
    first = max((error[error < math.inf][:2].max(initial=0) for error in errors), default=0) or high
    high = min(high, 1e6 * first)
    low = max(low, EPS**2 * high)
    if tol is not None:
        ax.axhline(tol, color="#888888", linewidth=0.6, zorder=1)
        low = tol / 2
        high = max(high, tol)
    ax.set(yscale="log", ylim=(10.0 ** math.floor(math.log10(low)), 10.0 ** math.ceil(math.log10(1.1 * high))))
    ax.yaxis.set(major_locator=LogLocator(numticks=7), minor_locator=NullLocator(), major_formatter=_power_of_ten)


def _draw_panel(
    ax: Axes, curves: Mapping[str, Curve], work: str, measure: str, looks: Looks, settings: Settings
) -> None:
    """Only a measure of the file's own can be negative, and it then gets a linear axis, unless it ends the runs."""
    is_rule = measure == settings.compare_stop
    values = {method: np.array(curve[measure]) for method, curve in curves.items()}
    if is_logarithmic := is_rule or not any((column < 0).any() for column in values.values()):
        values = {method: np.abs(column) for method, column in values.items()}
        _error_axis(ax, list(values.values()), settings.compare_tol if is_rule else None)
    places = _work_axis(ax, [curve[work][-1] for curve in curves.values()], LABELS[work])
    gap = len(places) // MARKS
    for i, (method, curve) in enumerate(curves.items()):  # the markers of a method fall between those of the others
        x = np.array(curve[work])
        marked = np.searchsorted(x, places[(i + 1) * gap // (len(curves) + 1) :: gap]).clip(max=len(x) - 1)
        y = values[method].clip(1e-300, 1e300) if is_logarithmic else values[method]
        ax.plot(x, y, **looks[method] | {"markevery": np.unique(marked).tolist()})
    ax.set_ylabel(LABELS.get(measure) or f"{cell(measure):.30}", parse_math=False)


def _label(method: str, attempts: list[Attempt]) -> str:
    """A run that failed says so."""
    failed = [attempt.outcome for attempt in attempts if not attempt.success]
    name = cell(method) if len(method) <= 60 else f"{cell(method):.59}…"
    if not failed:
        return name
    return f"{name} ({failed[0]})" if len(attempts) == 1 else f"{name} (fails {len(failed)} of {len(attempts)} runs)"


def _curves(run: CaseRecord, start: str, comparison: Timings, timed: bool) -> dict[str, Curve]:
    curves: dict[str, Curve] = {}
    for method, attempt in run.starts.get(start, {}).items():
        clock = comparison.clock(run.problem, start, method)
        if attempt.curve and (clock or not timed):
            curves[method] = attempt.curve | {"time": clock.laps if clock else []}
    return curves


@dataclass(frozen=True)
class _Panel:
    """A measure against a kind of work, for the runs from one start. A case that failed has the start ""."""

    run: CaseRecord
    start: str
    work: str
    measure: str
    has_title: bool = True


def _convergence(panels: list[_Panel], columns: int, settings: Settings, comparison: Timings) -> Figure:
    curves = [_curves(panel.run, panel.start, comparison, panel.work == "time") for panel in panels]
    attempts: dict[str, dict[tuple[str, str], Attempt]] = defaultdict(dict)
    for panel, drawn in zip(panels, curves, strict=True):
        for method in drawn:
            attempts[method][panel.run.problem, panel.start] = panel.run.starts[panel.start][method]
    legend = {method: _label(method, list(made.values())) for method, made in attempts.items()}
    looks = _looks(comparison.methods)
    figure, axes = _figure(math.ceil(len(panels) / columns), columns, legend, looks)
    for ax, panel, drawn in zip(axes.flat, panels, curves, strict=False):
        _draw_panel(ax, drawn, panel.work, panel.measure, looks, settings)
        if panel.has_title:
            place = f", from {cell(panel.start):.14}" if panel.start else ": the case failed"
            ax.set_title(f"{cell(panel.run.problem):.24}{place}", loc="left", y=1, size=9, parse_math=False)
    for ax in axes.flat[len(panels) :]:
        ax.remove()
    return figure


def _main_measure(settings: Settings) -> str:
    return RESIDUAL if settings.compare_stop == BUDGET else settings.compare_stop


def of_one_problem(plan: Plan, run: CaseRecord, comparison: Timings) -> dict[str, Figure]:
    """A row for each start. The rule's measure comes first, and then the file's own.

    The distance to the solution joins them where a single start leaves the room.
    """
    starts = list(run.starts)[:MOST_STARTS] or [""]
    main = _main_measure(plan.settings)
    has_distance = len(starts) == 1 and any(DISTANCE in attempt.curve for _, _, attempt in run.attempts())
    further = [name for name in [DISTANCE] * has_distance + run.measures if name != main]

    def figure(*columns: tuple[str, str]) -> Figure:
        panels = [_Panel(run, start, *column, has_title=i == 0) for start in starts for i, column in enumerate(columns)]
        return _convergence(panels, len(columns), plan.settings, comparison)

    return {
        "convergence": figure(("nit", main), ("nfev", main), *(("nit", measure) for measure in further)),
        "convergence_timing": figure(*(("time", measure) for measure in [main, *further])),
    }


def overview(plan: Plan, runs: list[CaseRecord], comparison: Timings) -> dict[str, Figure]:
    """A panel for each problem, from its first start."""

    def figure(work: str) -> Figure:
        main = _main_measure(plan.settings)
        panels = [_Panel(run, next(iter(run.starts), ""), work, main) for run in runs[:MOST_PROBLEMS]]
        return _convergence(panels, min(len(panels), 3), plan.settings, comparison)

    return {"convergence": figure("nit"), "convergence_timing": figure("time")}


Cost = Callable[[Attempt, float], float]  # of an attempt that succeeded, given its time


def _profiles(runs: list[CaseRecord], comparison: Timings, costs: Mapping[str, Cost]) -> Figure:
    """Each start of each case counts as a problem. A method that fails or does not apply has not solved it."""
    looks = _looks(comparison.methods)
    figure, axes = _figure(1, len(costs), {method: _label(method, []) for method in looks}, looks)
    for ax, (name, cost) in zip(axes[0], costs.items(), strict=True):
        rows: dict[tuple[str, str], dict[str, float]] = {}
        for run in runs:
            for start, method, attempt in run.attempts():
                row = rows.setdefault((run.problem, start), dict.fromkeys(looks, math.inf))
                clock = comparison.clock(run.problem, start, method)
                if attempt.success:
                    row[method] = cost(attempt, clock.total["median_ms"] if clock else math.inf)
        ratios = [spent / min(row.values()) for row in rows.values() for spent in row.values() if spent < math.inf]
        draw_profile(ax, list(rows.values()), looks, max(1.5 * max(ratios, default=1), 10))
        ax.xaxis.set_minor_locator(NullLocator())
        ax.set(xlabel=f"{name} / least of all methods", ylabel=f"fraction of the {len(rows)} problems and starts")
    return figure


def profiles(plan: Plan, runs: list[CaseRecord], comparison: Timings) -> dict[str, Figure]:
    """A cost of zero would make every other ratio infinite, so each cost has a floor."""
    counts: dict[str, Cost] = {
        "iterations": lambda attempt, time: max(attempt.nit or 0, 1),
        "evaluations of F": lambda attempt, time: max(attempt.nfev or 0, 1),
    }
    if plan.settings.compare_stop == BUDGET:
        counts = {"final residual": lambda attempt, time: _floored(attempt.curve[RESIDUAL])}
    return {
        "profile": _profiles(runs, comparison, counts),
        "profile_timing": _profiles(runs, comparison, {"time": lambda attempt, time: max(time, 1e-3)}),
    }


def _floored(residuals: list[float]) -> float:
    """The last one, but no less than the rounding error of the first."""
    return math.inf if math.isnan(residuals[-1]) else float(np.nanmax([residuals[-1], EPS * residuals[0], EPS**2]))
