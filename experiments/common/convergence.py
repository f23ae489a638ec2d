"""Draw the error of a run against its iterations or its time, as Figures 4 and 5 do."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from experiments.common.runs import Curve
from fbfvi.output import style
from fbfvi.output.timing import Timing

TIME = "time in ms"
TIME_KEY = "Lines end at the median time of a run; the bars below show the range of the repeats."


def look(method: str, curve: Curve, **changes: Any) -> dict[str, Any]:
    """A run that failed says so in its label."""
    line = style.look(method, **changes)
    if isinstance(curve.nit, str):
        line["label"] = f"{line['label']} ({curve.nit})"
    return line


def against_time(ax: Axes, curve: Curve, time: Timing, line: dict[str, Any], tol: float) -> None:
    """Whole runs are timed, and the time is spread evenly over their iterations. The range goes underneath."""
    error = style.plottable(curve.error)
    median = time["median_ms"]
    ax.plot(np.linspace(0, median, len(error)), error, **line)
    earlier_bars = len(ax.containers)
    height = tol / 3 / 1.8**earlier_bars
    sides = [[median - time["min_ms"]], [time["max_ms"] - median]]
    ax.errorbar(median, height, xerr=sides, color=line["color"], marker=".", capsize=2, linewidth=1)
