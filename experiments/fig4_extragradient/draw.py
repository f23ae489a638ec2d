"""Figure 4: the error against iterations, projections and time."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from experiments.common import convergence
from experiments.common.runs import Stop
from experiments.fig4_extragradient import tables
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.timing import Time
from fbfvi.output import style


def _description(comparison: Comparison, name: str) -> tuple[str, str]:
    """The set-up's set and step, and its L."""
    feasible_set, reading = comparison.in_words(name)
    return f"{feasible_set}, x ≤ {comparison.set_ups[name].upper:g}, λ = {comparison.steps[name]:.3g}", reading


def _columns(comparison: Comparison) -> tuple[Figure, dict[str, Any]]:
    """Two panels for each set-up that is judged, with the replica's first."""
    names = sorted(comparison.judged(), key=lambda name: name != REPLICA)
    figure, axes = style.panels(2, len(names), 2.7 * len(names), 6, sharey=True)
    for name, top in zip(names, axes[0], strict=True):
        title = "\n".join(_description(comparison, name))
        if name == REPLICA:
            top.set_title(f"The replica\n{title}", fontsize="medium", fontweight="bold")
        else:
            top.set_title(title, fontsize="medium")
    return figure, dict(zip(names, axes.T, strict=True))


def _finish(figure: Figure, tol: float, room: float, **legend: Any) -> None:
    for ax in figure.axes:
        place = ax.get_subplotspec()
        label = style.ERROR if place and place.is_first_col() else ""
        style.error_axis(ax, tol, label, room)
    style.legend_below(figure, 3, **legend)


def _errors(by_iterations: Axes, by_projections: Axes, comparison: Comparison, name: str) -> None:
    origin = comparison.set_ups[name].origin
    for method, curve in comparison.curves[name].items():
        error = style.plottable(curve.error)
        line = convergence.look(method, curve)
        by_iterations.plot(range(origin, origin + len(error)), error, **line)
        by_projections.plot(curve.nproj, error, **line)
    by_iterations.set_xlabel("iterations n")
    by_projections.set_xlabel("projections onto C")


def run(settings: Stop, comparison: Comparison) -> style.Outputs:
    replica, (left, right) = style.panels(1, 2, 8.5, 3.9, sharey=True)
    _errors(left, right, comparison, REPLICA)
    replica.suptitle("The replica: " + ", ".join(_description(comparison, REPLICA)))
    every_set_up, columns = _columns(comparison)
    for name, (top, bottom) in columns.items():
        _errors(top, bottom, comparison, name)
    for figure in (replica, every_set_up):
        _finish(figure, settings.tol, room=5)
    return {"fig4_replica": replica, "fig4_fbf_eg_seg": every_set_up, "fig4_counts": tables.counts(comparison)}


def timed(settings: Stop, comparison: Comparison, comparison_timing: list[Time]) -> style.Outputs:
    figure, columns = _columns(comparison)
    for time in comparison_timing:
        name, method = time["L"], time["method"]
        top, bottom = columns[name]
        curve = comparison.curves[name][method]
        line = convergence.look(method, curve)
        convergence.against_time(top, curve, time, line, settings.tol)
        convergence.against_time(bottom, curve, time["interior_point"], line, settings.tol)
        top.set_xlabel(f"{convergence.TIME}, with quadprog")
        bottom.set_xlabel(f"{convergence.TIME}, with interior point")
    hardware = comparison_timing[0]["hardware"]
    _finish(figure, settings.tol, room=30, title=f"{convergence.TIME_KEY} {hardware}.")
    return {"fig4_fbf_eg_seg_timing": figure, "fig4_counts_timing": tables.times(comparison, comparison_timing)}
