"""One look for all figures. The colours are from Okabe and Ito's and Paul Tol's colour-blind-safe schemes."""

from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from .tables import Table

Outputs = dict[str, Figure | Table]  # what a function that draws returns, by the names of the files

matplotlib.rcdefaults()
matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 10,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "axes.axisbelow": True,
        "grid.color": "#e8e8e8",
        "legend.frameon": False,
        "legend.handlelength": 3.2,
        "savefig.dpi": 130,
        "pdf.fonttype": 42,
    }
)

# Label, colour, dashes, marker and width. Methods that often coincide differ in the last three.
METHODS: dict[str, tuple[str, str, Any, str, float]] = {
    "AcceleratedFBF": ("accelerated FBF", "#D55E00", "-", "*", 2.0),
    "GoldenRatio": ("golden ratio", "#000000", "-", "p", 1.2),
    "AdaptiveFBF": ("adaptive FBF", "#56B4E9", "-", "D", 1.6),
    "FBF": ("FBF", "#0072B2", "-", "o", 3.0),
    "Extragradient": ("extragradient", "#E69F00", (0, (4, 2)), "s", 1.8),
    "SubgradientExtragradient": ("subgradient-extragradient", "#009E73", (0, (1, 1.5)), "^", 1.8),
    "ForwardReflectedBackward": ("forward-reflected-backward", "#882255", (0, (5, 1, 1, 1)), "v", 1.2),
    "ReflectedGradient": ("reflected gradient", "#999933", (0, (3, 1)), "<", 1.2),
    "Popov": ("Popov", "#332288", (0, (1, 1)), ">", 1.2),
    "ProjectedGradient": ("projected gradient", "#888888", (0, (6, 3)), "X", 1.2),
    "ProximalGradient": ("proximal gradient", "#CC79A7", "-", "P", 1.2),
    "AdaptiveFBF(0.1)": ("adaptive FBF, λ₀ = 0.1", "#6699CC", (0, (2, 1)), "d", 1.4),
    "hybr": ("SciPy's hybr", "#117733", (0, (5, 2)), "P", 1.4),
    "df-sane": ("SciPy's df-sane", "#997700", (0, (1, 1)), "x", 1.4),
    "Newton": ("semismooth Newton", "#AA4499", (0, (5, 1, 1, 1)), "h", 1.4),
}
SERIES = ("#004488", "#BB5566", "#DDAA33")  # for curves that are not methods
MARKERS = "os^DvP<>"
ERROR = "error ‖xₙ − x*‖"


def panels(rows: int, columns: int, width: float, height: float, **options: Any) -> tuple[Figure, Any]:
    figure = Figure(figsize=(width, height), layout="constrained")
    return figure, figure.subplots(rows, columns, **options)


def look(method: str, **changes: Any) -> dict[str, Any]:
    """The arguments of `plot` for a method. Its markers fall between those of the others."""
    label, color, dashes, marker, width = METHODS[method]
    offset = (0.02 + 0.37 * 0.15 * list(METHODS).index(method)) % 0.15
    line = {"label": label, "color": color, "linestyle": dashes, "linewidth": width}
    return line | {"marker": marker, "markevery": (offset, 0.15), "ms": 6, "mfc": "white"} | changes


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
