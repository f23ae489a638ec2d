"""The two axes of a convergence plot. Their tick labels are plain text, which is much faster than mathematics."""

import math
import statistics
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from ..._support.vectors import EPS

UNEVEN = 20  # if the longest run is this many times the median one, a linear axis would hide the others
SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power_of_ten(value: float, position: object = None) -> str:
    return "10" + str(round(math.log10(value))).translate(SUPERSCRIPTS) if value > 0 else "0"


def work_axis(ax: Axes, ends: list[float], label: str, is_count: bool) -> Any:
    """Returns positions that are evenly spaced along it."""
    longest = max(ends, default=0.0) or 1.0
    shortest = min((end for end in ends if end > 0), default=longest)
    if ends and longest > UNEVEN * statistics.median_low(ends):
        linear = 10.0 ** math.floor(math.log10(shortest))
        ax.set_xscale("symlog", linthresh=linear, linscale=1)
        ax.xaxis.set(major_formatter=FuncFormatter(power_of_ten), minor_locator=NullLocator())
        ax.set(xlabel=f"{label} (log)", xlim=(0, 1.04 * longest))
        return np.geomspace(linear, longest, 200)
    ax.xaxis.set_major_locator(MaxNLocator(3, steps=[1, 2, 2.5, 5, 10], integer=is_count, min_n_ticks=3))
    ax.set(xlabel=label, xlim=(-0.05 * longest, 1.04 * longest))  # the axis would hide a very short run
    return np.linspace(0, longest, 200)


def error_axis(ax: Axes, errors: list[Any], tol: float | None) -> None:
    """Whole decades. A zero, and a run that blows up, leave the picture."""
    values = np.concatenate([[], *errors])
    positive = values[(values > 0) & (values < math.inf)].clip(1e-290, 1e290)
    low, high = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
    first = max((error[error < math.inf][:2].max(initial=0) for error in errors), default=0) or high
    high = min(high, 1e6 * first)
    low = max(min(low, high), EPS**2 * high)
    if tol is not None:
        ax.axhline(tol, color="#888888", linewidth=0.6, zorder=1)
        low = tol / 2
        high = max(high, tol)
    bottom = 10.0 ** math.floor(math.log10(low))
    top = 10.0 ** math.ceil(math.log10(1.1 * high))
    ax.set(yscale="log", ylim=(bottom, top))
    ax.yaxis.set(major_locator=LogLocator(numticks=6), minor_locator=NullLocator(), major_formatter=power_of_ten)


def linear_axis(ax: Axes) -> None:
    ax.yaxis.set_major_locator(MaxNLocator(4))
    ax.ticklabel_format(axis="y", scilimits=(-2, 3))
