"""Figure 3, and the time that each trajectory takes."""

from dataclasses import dataclass

import numpy as np
from matplotlib.lines import Line2D

from experiments.fig3_trajectories.compute import Trajectories
from fbfvi.output import style
from fbfvi.output.tables import Table

# The first three are the styles that the paper's caption names: continuous, dashed thick, dashed thin.
LINES = [("-", 1.3), ("--", 2.4), ("--", 0.8), (":", 1.6), ("-.", 1.2), (":", 0.8)]


@dataclass(frozen=True)
class Settings:
    tol: float


def table(trajectories: Trajectories) -> Table:
    rows = (
        {"step_times_L": path.product, "time_to_tol": path.arrival, "late_decay_rate": path.rate}
        for path in trajectories.runs
    )
    return Table.of(rows, digits=5)


def run(settings: Settings, trajectories: Trajectories) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9, 4)
    for path, (dashes, width) in zip(trajectories.runs, LINES, strict=False):
        line = {"linestyle": dashes, "linewidth": width}
        for entry, color in zip(path.x.round(3).T, style.SERIES, strict=True):
            left.plot(path.t, entry, color=color, **line)
        error = np.linalg.norm(path.x, axis=1)[::10]
        shown = style.plottable(error, settings.tol / 10)
        label = f"λ = {path.product:g}/L" + (" (diverged)" if path.arrival == "diverged" else "")
        right.plot(path.t[::10], shown, color="black", label=label, **line)
    handles = [Line2D([], [], color=color) for color in style.SERIES]
    left.legend(handles, ["x₁", "x₂", "x₃"])
    _, end = left.get_xlim()
    left.set(xlim=(0, end / 2), xlabel="time t", ylabel="entries of x(t)", title="Trajectories")
    style.error_axis(right, settings.tol, "error ‖x(t) − x*‖")
    right.set(xlabel="time t", title="Distance to the solution")
    style.legend_below(figure, 3)
    return {"fig3_trajectories": figure, "fig3_arrivals": table(trajectories)}
