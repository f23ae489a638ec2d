"""Figure 4: the error against iterations, projections and time."""

from typing import Any

from matplotlib.figure import Figure

from experiments.common import convergence, style
from experiments.common.runs import Stop
from experiments.fig4_extragradient import tables
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.timing import Time


def _columns(comparison: Comparison) -> tuple[Figure, dict[str, Any]]:
    """Two panels for each set-up that is judged."""
    names = list(comparison.judged())
    figure, axes = style.panels(2, len(names), 2.9 * len(names), 6, sharey=True)
    for name, top in zip(names, axes[0], strict=True):
        which, reading = comparison.in_words(name)
        top.set_title(f"{which}, x ≤ {comparison.set_ups[name].upper:g}\n{reading}", fontsize="medium")
    return figure, dict(zip(names, axes.T, strict=True))


def _finish(figure: Figure, tol: float, room: float, **legend: Any) -> None:
    for ax in figure.axes:
        style.error_axis(ax, tol, style.ERROR if ax.get_subplotspec().is_first_col() else "", room)  # type: ignore[union-attr]
    style.legend_below(figure, 3, **legend)


def run(settings: Stop, comparison: Comparison) -> style.Outputs:
    figure, columns = _columns(comparison)
    for name, (top, bottom) in columns.items():
        origin = comparison.set_ups[name].origin
        for method, curve in comparison.curves[name].items():
            error, line = style.plottable(curve.error), convergence.look(method, curve)
            top.plot(range(origin, origin + len(error)), error, **line)
            bottom.plot(curve.nproj, error, **line)
        top.set_xlabel("iterations n")
        bottom.set_xlabel("projections onto C")
    _finish(figure, settings.tol, 5)
    return {"fig4_fbf_eg_seg": figure, "fig4_counts": tables.counts(comparison)}


def timed(settings: Stop, comparison: Comparison, comparison_timing: list[Time]) -> style.Outputs:
    figure, columns = _columns(comparison)
    for time in comparison_timing:
        (top, bottom), curve = columns[time["L"]], comparison.curves[time["L"]][time["method"]]
        line = convergence.look(time["method"], curve)
        convergence.against_time(top, curve, time, line, settings.tol)
        convergence.against_time(bottom, curve, time["interior_point"], line, settings.tol)
        top.set_xlabel(f"{convergence.TIME}, with quadprog")
        bottom.set_xlabel(f"{convergence.TIME}, with interior point")
    _finish(figure, settings.tol, 30, title=f"{convergence.TIME_KEY} {comparison_timing[0]['hardware']}.")
    return {"fig4_fbf_eg_seg_timing": figure, "fig4_counts_timing": tables.times(comparison, comparison_timing)}
