"""The gaps of the minimax experiment beside their bounds, as a figure and a table."""

import numpy as np
from matplotlib.axes import Axes

from experiments.minimax.compute import Curves
from fbfvi import Vector
from fbfvi.output import style
from fbfvi.output.tables import Table

FLOOR = 1e-6  # the figure ends here, and the table says no more of a smaller gap than that
HEADERS = {
    "evaluations": "Evaluations or samples",
    "min_gap": "Least gap",
    "max_gap": "Largest gap",
    "bound": "Bound",
    "within_bound": "Always within it",
    "last_gap": "Gap of the last iterate",
}


def _band(ax: Axes, x: list[int], gaps: Vector, label: str, i: int) -> None:
    """The mean over the seeds, and their whole range."""
    gaps = style.plottable(gaps.round(9))
    ax.fill_between(x, gaps.min(0), gaps.max(0), color=style.SERIES[i], alpha=0.25, linewidth=0)
    (line,) = ax.plot(x, gaps.mean(0), color=style.SERIES[i], label=label)
    line.set(marker=style.MARKERS[i], markevery=(0.07 * i, 0.15), ms=5, mfc="white")


def _row(name: str, curves: Curves) -> dict[str, object]:
    final, last = curves.averaged[:, -1], float(curves.last[:, -1].mean())
    return {
        "run": name,
        "iterations": curves.iterations[-1],
        "evaluations": curves.evaluations[-1],
        "mean_gap": float(final.mean()),
        "min_gap": float(final.min()),
        "max_gap": float(final.max()),
        "bound": float(curves.bound[-1]),
        "within_bound": "yes" if (curves.averaged.mean(0) <= curves.bound).all() else "no",
        "last_gap": last if last > FLOOR else f"< {FLOOR:g}",
    }


def run(minimax: dict[str, Curves]) -> style.Outputs:
    figure, axes = style.panels(1, len(minimax), 9.5, 3.9, sharey=True)
    for ax, (name, curves) in zip(axes, minimax.items(), strict=True):
        _band(ax, curves.evaluations, curves.averaged, "averaged iterate", 0)
        _band(ax, curves.evaluations, curves.last, "last iterate", 1)
        ax.plot(curves.evaluations, np.round(curves.bound, 9), "k--", linewidth=1.2, label="bound on the average's gap")
        ax.set(xscale="log", yscale="log", title=name, xlabel=f"{'evaluations' if ax is axes[0] else 'samples'} of F")
    axes[0].set(ylabel="duality gap", ylim=(max(axes[0].get_ylim()[0], FLOOR), None))
    seeds = max(len(curves.averaged) for curves in minimax.values())
    style.legend_below(
        figure, 3, title=f"With a sampled F, a line is the mean of {seeds} seeds and a band their range."
    )
    note = (
        f"Duality gaps of the averaged iterate at the end, over {seeds} seeds if F is sampled. The bound is on their "
    )
    note += "expectation. The last column is the mean gap of the last iterate."
    table = Table.of((_row(*entry) for entry in minimax.items()), note, digits=2, headers=HEADERS)
    return {"study_minimax": table, "study_minimax.png": figure, "study_minimax.pdf": figure}
