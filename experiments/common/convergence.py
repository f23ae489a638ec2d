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
    return line | ({"label": f"{line['label']} ({curve.nit})"} if isinstance(curve.nit, str) else {})


def against_time(ax: Axes, curve: Curve, time: Timing, line: dict[str, Any], tol: float) -> None:
    """Whole runs are timed, and the time is spread evenly over their iterations. The range goes underneath."""
    error, height = style.plottable(curve.error), tol / 3 / 1.8 ** len(ax.containers)
    ax.plot(np.linspace(0, time["median_ms"], len(error)), error, **line)
    sides = [[time["median_ms"] - time["min_ms"]], [time["max_ms"] - time["median_ms"]]]
    ax.errorbar(time["median_ms"], height, xerr=sides, color=line["color"], marker=".", capsize=2, linewidth=1)
