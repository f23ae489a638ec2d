"""Figure 5: the paper's three methods, and beside them the constant that it does not state."""

from typing import Any

from matplotlib.axes import Axes

from experiments.common import convergence
from experiments.common.runs import Stop
from experiments.fig5_fractional import tables
from experiments.fig5_fractional.compute import Fractional, Run
from experiments.fig5_fractional.timing import Time
from fbfvi.output import style

CONSTANT = "$L_v$, the unstated constant of proximal gradient"


def _shown(fractional: Fractional) -> list[int]:
    """The places of the replica's three runs."""
    constants = [run.constant for run in fractional.curves]
    return [0, 1, constants.index(fractional.replica_rival.constant, 2)]


def _title(fractional: Fractional) -> str:
    return f"The replica, with $L_v$ = {fractional.replica_rival.constant:g}"


def _over_constant(ax: Axes, curves: list[Run], values: list[Any], **changes: Any) -> None:
    """Proximal gradient's value for each L_v, between level lines for the two methods that need no L_v."""
    pairs = sorted(zip([run.constant or 1 for run in curves[2:]], style.numbers(values[2:]), strict=True))
    constants, rival = zip(*pairs, strict=True)
    ends = [constants[0] / 2, constants[-1] * 2]
    for run, value in zip(curves[:2], style.numbers(values[:2]), strict=True):
        ax.plot(ends, [value, value], **convergence.look(run.method, run, markevery=None))
    ax.plot(constants, rival, **style.look("ProximalGradient", markevery=None, **changes))
    if not (style.numbers(values) > 0).any():  # no run converged, or none took an iteration
        ax.set(xlim=ends, ylim=(1, 10))
    ax.set(xscale="log", yscale="log", xlabel=CONSTANT)


def run(settings: Stop, fractional: Fractional) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9.5, 4)
    for curve in (fractional.curves[i] for i in _shown(fractional)):
        left.plot(style.plottable(curve.error), **convergence.look(curve.method, curve))
    style.error_axis(left, settings.tol)
    left.set(xlabel="iterations n", title=_title(fractional))
    _over_constant(right, fractional.curves, [curve.nit for curve in fractional.curves])
    right.set(ylabel="iterations to the tolerance", title="As that constant varies")
    style.legend_below(figure, 3)
    return {"fig5_fractional": figure, "fig5_counts": tables.counts(fractional)}


def timed(settings: Stop, fractional: Fractional, fractional_timing: list[Time]) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9.5, 4.4)
    cheap = {"label": "proximal gradient, quadprog"}
    costly = {"label": "proximal gradient, interior point", "linestyle": "--"}
    for i in _shown(fractional):
        curve, time = fractional.curves[i], fractional_timing[i]
        line = convergence.look(curve.method, curve, **(cheap if i > 1 else {}))
        convergence.against_time(left, curve, time, line, settings.tol)
    convergence.against_time(left, curve, time["interior_point"], line | costly, settings.tol)
    style.error_axis(left, settings.tol, room=50)
    left.set(xlabel=convergence.TIME, title=_title(fractional))
    for look, times in ((cheap, fractional_timing), (costly, [time["interior_point"] for time in fractional_timing])):
        pairs = zip(fractional.curves, times, strict=True)
        values = [run.nit if isinstance(run.nit, str) else time["median_ms"] for run, time in pairs]
        _over_constant(right, fractional.curves, values, **look)
    right.set(ylabel="time to the tolerance in ms", title="As that constant varies")
    style.legend_below(figure, 4, title=f"{convergence.TIME_KEY} {fractional_timing[0]['hardware']}.")
    return {"fig5_fractional_timing": figure, "fig5_counts_timing": tables.times(fractional, fractional_timing)}
