"""The plots of a measure against the iterations, the evaluations and the time."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..records import Attempt
from ..results import CaseRecord, CaseTimes, Results
from ..settings import DISTANCE, RESIDUAL, STEP
from . import axes, canvas

MEASURES = {RESIDUAL: "residual at P(xₙ)", DISTANCE: "distance ‖xₙ − x*‖", STEP: "step ‖xₙ − xₙ₋₁‖"}
WORK = {"nit": "iterations", "nfev": "evaluations of F", "time": "time in ms"}
MOST_STARTS = 6  # in the figures of one problem
MOST_PROBLEMS = 36  # in the overview
MOST_ROWS = 4  # in one figure, so that it fits a page. Further rows go to further figures
MARKS = 4  # on a curve that crosses the whole panel
SETTLED = 0.01  # a measure that changes by less than this share in the last tenth of a run has a limit other than 0


@dataclass(frozen=True)
class _Plot:
    """A measure against a kind of work, for the runs from one start. A case that failed has the start ""."""

    case: CaseRecord
    times: CaseTimes
    start: str
    work: str
    measure: str

    @property
    def attempts(self) -> dict[str, Attempt]:
        """Those that can be drawn."""
        return {
            method: attempt
            for method, attempt in self.case.starts.get(self.start, {}).items()
            if self.measure in attempt.curve and (self.work != "time" or self.times.clock(self.start, method))
        }

    def spent(self, method: str) -> list[float]:
        clock = self.times.clock(self.start, method)
        return clock.laps if clock and self.work == "time" else self.case.starts[self.start][method].curve[self.work]

    def title(self, room: float) -> str:
        """On two lines, if one has no room."""
        place = f"from {self.start}" if self.start else "the case failed"
        problem = canvas.label(self.case.problem, room)
        place = canvas.label(place, room)
        fits = canvas.text_width(f"{problem}, {place}") <= room
        return f"{problem}, {place}" if fits else f"{problem},\n{place}"


def limit(attempts: Iterable[Attempt], measure: str) -> float:
    """The value at which an objective settles, read from the run with the least residual. It is 0 if none does."""
    ended = [attempt for attempt in attempts if math.isfinite(attempt.final(measure) + attempt.final(RESIDUAL))]
    if not ended:
        return 0.0
    value = min(ended, key=lambda attempt: attempt.final(RESIDUAL)).final(measure)
    for attempt in ended:
        counts = attempt.curve["nit"]
        last_tenth = attempt.curve[measure][int(np.searchsorted(counts, 0.9 * counts[-1], "right")) - 1 :]
        if np.allclose(last_tenth, value, rtol=SETTLED, atol=0):
            return value
    return 0.0


def _measure_axis(ax: Axes, panel: _Plot, room: float) -> dict[str, np.ndarray]:
    """Returns what to draw for each method. An objective's limit is subtracted, or its curves would be flat."""
    settings = panel.case.settings
    measure = panel.measure
    values = {method: np.array(attempt.curve[measure]) for method, attempt in panel.attempts.items()}
    is_rule = measure == settings.stop
    is_score = settings.has_budget and measure == settings.rank_by and settings.prefer == "high"
    is_objective = measure in panel.case.measures and not (is_rule or is_score)
    shift = limit(panel.case.starts.get(panel.start, {}).values(), measure) if is_objective else 0.0
    text = MEASURES.get(measure) or canvas.label(measure, room)
    if shift:
        number = f"{'−' if shift > 0 else '+'} {abs(shift):.4g}"
        text = f"|{canvas.label(measure, room - canvas.text_width(f'| {number}|'))} {number}|"
    ax.set_ylabel(text)
    is_signed = any((column < 0).any() for column in values.values())
    if is_score or (is_signed and not (is_rule or shift)):
        axes.linear_axis(ax)
        return {method: np.where(np.abs(column) < 1e290, column, np.nan) for method, column in values.items()}
    errors = {method: np.abs(column - shift) for method, column in values.items()}
    axes.error_axis(ax, list(errors.values()), settings.tol if is_rule else None)
    return {method: error.clip(1e-300, 1e300) for method, error in errors.items()}


def _draw(ax: Axes, panel: _Plot, looks: canvas.Looks, room: float) -> None:
    heights = _measure_axis(ax, panel, room)
    ends = [panel.spent(method)[-1] for method in heights]
    places = axes.work_axis(ax, ends, WORK[panel.work], is_count=panel.work != "time")
    gap = len(places) // MARKS
    for i, (method, y) in enumerate(heights.items(), 1):
        x = np.array(panel.spent(method))
        offset = i * gap // (len(heights) + 1)  # the markers of a method fall between those of the others
        marked = np.searchsorted(x, places[offset::gap]).clip(max=len(x) - 1)
        ax.plot(x, y, **looks[method] | {"markevery": np.unique(marked).tolist()})


def _remark(attempts: list[Attempt]) -> str:
    """A run that did not succeed says so in the legend."""
    others = [attempt.outcome for attempt in attempts if not attempt.success]
    if not others:
        return ""
    outcome = others[0] if len(set(others)) == 1 else "no success"
    return f" ({outcome})" if len(attempts) == 1 else f" ({outcome}: {len(others)} of {len(attempts)})"


def _figure(panels: list[_Plot], columns: int, methods: list[str]) -> Figure:
    drawn: dict[str, dict[tuple[str, str], Attempt]] = defaultdict(dict)
    for panel in panels:
        for method, attempt in panel.attempts.items():
            drawn[method][panel.case.problem, panel.start] = attempt
    legend = {method: (method, _remark(list(runs.values()))) for method, runs in drawn.items()}
    looks = canvas.looks(methods)
    rows = math.ceil(len(panels) / columns)
    titles = [panel.title(canvas.panel_width(columns) + 0.4) for panel in panels]
    figure, grid = canvas.grid(rows, columns, 1 + max(title.count("\n") for title in titles), legend, looks)
    for ax, panel, title in zip(grid.flat, panels, titles, strict=False):
        _draw(ax, panel, looks, canvas.panel_height(rows, columns) + 0.4)
        ax.set_title(title, loc="right", y=1)
    for ax in grid.flat[len(panels) :]:
        ax.remove()
    return figure


def _figures(name: str, panels: list[_Plot], columns: int, methods: list[str]) -> dict[str, Figure]:
    """They are called name, name_2 and so on."""
    size = MOST_ROWS * columns
    figures: dict[str, Figure] = {}
    for number, first in enumerate(range(0, len(panels), size), 1):
        figures[name if number == 1 else f"{name}_{number}"] = _figure(panels[first : first + size], columns, methods)
    return figures


def _columns(per_row: int) -> int:
    """Three panels fill the width of a page, so a longer row is wrapped."""
    return 2 if per_row == 4 else min(per_row, 3)


def of_one_problem(case: CaseRecord, times: CaseTimes, methods: list[str]) -> dict[str, Figure]:
    """For each start the deciding measure, and then the user's and the methods' own.

    The distance to the solution joins them where a single start leaves the room.
    """
    starts = list(case.starts)[:MOST_STARTS] or [""]
    main = case.settings.decisive
    has_distance = len(starts) == 1 and any(DISTANCE in attempt.curve for _, _, attempt in case.attempts())
    further = [name for name in [DISTANCE] * has_distance + case.measures + case.quantities if name != main]
    counted = [("nit", main), ("nfev", main), *(("nit", measure) for measure in further)]
    timed = [("time", measure) for measure in [main, *further]]
    figures: dict[str, Figure] = {}
    for name, kinds in (("convergence", counted), ("convergence_timing", timed)):
        panels = [_Plot(case, times, start, *kind) for start in starts for kind in kinds]
        columns = _columns(len(kinds) if len(kinds) > 1 else len(starts))
        figures |= _figures(name, panels, columns, methods)
    return figures


def overview(results: Results) -> dict[str, Figure]:
    """A panel for each problem, from its first start."""
    cases = results.cases[:MOST_PROBLEMS]
    figures: dict[str, Figure] = {}
    for name, work in (("convergence", "nit"), ("convergence_timing", "time")):
        panels = [
            _Plot(case, results.times_of(case), next(iter(case.starts), ""), work, case.settings.decisive)
            for case in cases
        ]
        figures |= _figures(name, panels, _columns(len(panels)), results.methods)
    return figures
