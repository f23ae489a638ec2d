"""One look for all figures of the experiments. Importing this file sets it."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .palette import MARKERS as MARKERS
from .palette import METHODS as METHODS
from .palette import RC_PARAMS
from .palette import SERIES as SERIES
from .palette import look as look
from .tables import Table

Outputs = dict[str, Figure | Table]  # what a function that draws returns, by the names of the files

matplotlib.rcdefaults()
matplotlib.rcParams.update(RC_PARAMS)

ERROR = "error ‖xₙ − x*‖"


def panels(rows: int, columns: int, width: float, height: float, **options: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def plottable(values: ArrayLike, floor: float = 1e-20) -> Any:
    """For a logarithmic axis: zero is drawn at the floor, overflow leaves the picture, and NaN leaves a gap."""
    return rounded(np.clip(np.asarray(values, float), floor, 1e20))


def rounded(values: ArrayLike) -> Any:
    """Four significant digits: more than a figure shows, and fewer than the rounding errors of a BLAS can reach."""
    array = np.asarray(values, float)
    return np.array([float(f"{value:.4g}") for value in array.flat]).reshape(array.shape)


def cells(ax: Axes, x: ArrayLike, y: ArrayLike, mask: ArrayLike, color: str) -> None:
    """Paint the cells of a grid where the mask is true."""
    ax.pcolormesh(x, y, np.where(mask, 1.0, np.nan), cmap=ListedColormap([color]), rasterized=True)


def mark(ax: Axes, x: float, text: str) -> None:
    """A dotted vertical line with a label at its top."""
    ax.axvline(x, color="#888888", linestyle=":", linewidth=0.9)
    ax.annotate(text, (x, 1), (3, 0), xycoords=("data", "axes fraction"), textcoords="offset points", va="top", size=8)


def numbers(counts: list[Any]) -> Any:
    """Counts, with a gap for each failed run."""
    return np.array([np.nan if isinstance(count, str) else count for count in counts], float)


def plot_counts(ax: Axes, x: ArrayLike, counts: list[Any], method: str, **changes: Any) -> None:
    values = numbers(counts)
    few = {"markevery": None} if (values > 0).sum() < 2 else {}  # markers cannot be spaced along no curve
    ax.plot(x, values, **look(method, **changes, **few))


def error_axis(ax: Axes, tol: float, label: str = ERROR, room: float = 5) -> None:
    ax.axhline(tol, color="#888888", linewidth=0.6, zorder=1)
    top = max(float(np.nanmax(np.asarray(line.get_ydata(), float), initial=tol)) for line in ax.lines)
    ax.set(yscale="log", ylim=(tol / room, min(5 * top, 1e8)), ylabel=label)
    ax.minorticks_off()


def legend_below(figure: Figure, columns: int, **options: Any) -> None:
    """One legend for all panels, with each label once."""
    entries = {text: line for ax in figure.axes for line, text in zip(*ax.get_legend_handles_labels(), strict=True)}
    figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns, **options)
