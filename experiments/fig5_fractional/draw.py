"""Figure 5: the paper's three methods, and beside them the constant that it does not state."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from experiments.common import convergence
from experiments.common.runs import Stop
from experiments.fig5_fractional import tables
from experiments.fig5_fractional.compute import Fractional, MethodCurve
from experiments.fig5_fractional.timing import Time
from fbfvi.output import style

CONSTANT = "$L_v$, the unstated constant of proximal gradient"
RIVALS_FROM = 2  # the runs of FBF and adaptive FBF come first


def _shown(fractional: Fractional) -> list[int]:
    """The places of the replica's three runs."""
    constants = [run.constant for run in fractional.curves]
    rival = constants.index(fractional.replica_rival.constant, RIVALS_FROM)
    return [0, 1, rival]


def _title(fractional: Fractional) -> str:
    return f"The replica, with $L_v$ = {fractional.replica_rival.constant:g}"


def _over_constant(ax: Axes, curves: list[MethodCurve], values: list[Any], **changes: Any) -> None:
    """Proximal gradient's value for each L_v, between level lines for the two methods that need no L_v."""
    heights = style.numbers(values)
    constants = np.array([run.constant for run in curves[RIVALS_FROM:]], float)
    order = np.argsort(constants)
    constants = constants[order]
    rival = heights[RIVALS_FROM:][order]
    ends = [constants[0] / 2, constants[-1] * 2]
    for run, height in zip(curves[:RIVALS_FROM], heights[:RIVALS_FROM], strict=True):
        ax.plot(ends, [height, height], **convergence.look(run.method, run, markevery=None))
    ax.plot(constants, rival, **style.look("ProximalGradient", markevery=None, **changes))
    if not (heights > 0).any():  # no run converged, or none took an iteration
        ax.set(xlim=ends, ylim=(1, 10))
    ax.set(xscale="log", yscale="log", xlabel=CONSTANT)


def run(settings: Stop, fractional: Fractional) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9.5, 4)
    for i in _shown(fractional):
        curve = fractional.curves[i]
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
    interior_point = [time["interior_point"] for time in fractional_timing]
    fixed, adaptive, rival = _shown(fractional)
    shown = [
        (fixed, fractional_timing[fixed], {}),
        (adaptive, fractional_timing[adaptive], {}),
        (rival, fractional_timing[rival], cheap),
        (rival, interior_point[rival], costly),
    ]
    for i, time, look in shown:
        curve = fractional.curves[i]
        line = convergence.look(curve.method, curve, **look)
        convergence.against_time(left, curve, time, line, settings.tol)
    style.error_axis(left, settings.tol, room=50)
    left.set(xlabel=convergence.TIME, title=_title(fractional))
    for look, times in ((cheap, fractional_timing), (costly, interior_point)):
        pairs = zip(fractional.curves, times, strict=True)
        values = [run.nit if isinstance(run.nit, str) else time["median_ms"] for run, time in pairs]
        _over_constant(right, fractional.curves, values, **look)
    right.set(ylabel="time to the tolerance in ms", title="As that constant varies")
    hardware = fractional_timing[0]["hardware"]
    style.legend_below(figure, 4, title=f"{convergence.TIME_KEY} {hardware}.")
    return {"fig5_fractional_timing": figure, "fig5_counts_timing": tables.times(fractional, fractional_timing)}
