"""What the figures of a race share: a page's width, a look for each method, and the user's names as labels.

A race draws many panels, so they have fixed margins, which take a fraction of the time. Lengths are in inches.
"""

import functools
import itertools
import math
import unicodedata
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from ...output import maths, palette
from ...output.latex_text import code_point

WIDTH = 6.3  # about that of a page's text, so that a figure is printed at nearly its own size
MIN_WIDTH = 3.3  # that of one of two columns
FONT_SIZE = 8
LINE = 0.15  # of text
LEFT, RIGHT, BELOW = 0.56, 0.1, 0.42  # the margins of each panel
HANDLE = 0.6  # the line before a label of the legend, with the space around it
THINNING = 0.7  # of the palette's lines, which are meant for larger panels
RC_PARAMS: dict[Any, Any] = palette.RC_PARAMS | {
    "font.size": FONT_SIZE,
    "axes.titlesize": FONT_SIZE,
    "axes.labelpad": 2,
    "axes.titlepad": 7,
    "xtick.major.pad": 2,
    "ytick.major.pad": 2,
    "legend.columnspacing": 1.2,
    "legend.labelspacing": 0.3,
    "savefig.dpi": 180,
}

Looks = Mapping[str, dict[str, Any]]


def our_style() -> AbstractContextManager[None]:
    """Figures are made and saved in this context, which leaves the caller's own settings of matplotlib alone."""
    return matplotlib.style.context(["default", RC_PARAMS])


def looks(methods: Sequence[str]) -> Looks:
    """Our methods keep their colours. The user's take colours that are left, and lie on top."""
    taken = {palette.METHODS[name][1] for name in methods if name in palette.METHODS}
    unused = [entry[1] for entry in palette.METHODS.values() if entry[1] not in taken]
    spare = itertools.cycle([palette.SERIES[1], *unused, palette.SERIES[2]])
    found = {}
    for i, name in enumerate(methods):
        if name in palette.METHODS:
            look = palette.look(name)
            look["linewidth"] *= THINNING
        else:
            look = {"color": next(spare), "linestyle": ("-", "--", "-.", ":")[i % 4], "linewidth": 1.1, "zorder": 3}
            look |= {"marker": palette.MARKERS[i % 8], "markevery": (0.037 * i % 0.15, 0.15)}
        found[name] = look | {"ms": 4, "mew": 0.8}
    return found


@functools.cache
def _drawable() -> set[int]:
    font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
    return set(font.get_charmap())


def missing_letters(name: str) -> list[str]:
    text = "".join(part for part in maths.parts(_one_line(name)) if isinstance(part, str))
    return [c for c in dict.fromkeys(text) if ord(c) not in _drawable()]


def _one_line(name: str) -> str:
    return unicodedata.normalize("NFC", " ".join(name.split()))


def label(name: str, room: float) -> str:
    """A name as matplotlib takes it, shortened to the room. Only its plain mathematics is left for it to parse."""
    name = _one_line(name)
    most = min(len(maths.units(name)), 150)
    while True:
        text = "".join(map(_for_matplotlib, maths.parts(maths.shortened(name, most))))
        excess = text_width(text) / room
        if excess <= 1 or most <= 1:
            return text
        most = max(min(most - 1, math.ceil(most / excess)), 1)


def _for_matplotlib(part: str | maths.Formula) -> str:
    if isinstance(part, maths.Formula):
        return f"${part.source}$"
    text = "".join(c if ord(c) in _drawable() else code_point(c) for c in part).replace("$", r"\$")
    return text + " " if text.endswith("\\") else text  # or it would escape the dollar of a formula


@functools.cache
def text_width(text: str) -> float:
    """Of a text that `label` has made."""
    has_formula = text.count("$") > text.count(r"\$")
    font = font_manager.FontProperties(family="DejaVu Sans", size=FONT_SIZE)
    points, _, _ = text_to_path.get_text_width_height_descent(text, font, ismath=has_formula)
    return float(points) / 72


def figure_width(columns: int) -> float:
    return MIN_WIDTH if columns == 1 else WIDTH


def panel_width(columns: int) -> float:
    return figure_width(columns) / columns - LEFT - RIGHT


def panel_height(rows: int, columns: int) -> float:
    return 1.3 if rows > 2 or columns > 2 else 1.8


def grid(
    rows: int, columns: int, title_lines: int, legend: Mapping[str, tuple[str, str]], looks: Looks
) -> tuple[Figure, Any]:
    """Panels above a legend, which gives each method a name and a remark."""
    width = figure_width(columns)
    labels = [label(name, width - HANDLE - text_width(remark)) + remark for name, remark in legend.values()]
    legend_columns = int(width / (HANDLE + max(map(text_width, labels), default=0))) or 1
    legend_rows = math.ceil(len(labels) / legend_columns)
    legend_height = 0.1 + 1.1 * LINE * legend_rows
    above = 0.12 + LINE * title_lines
    panel = panel_height(rows, columns)
    height = rows * (above + panel + BELOW) + legend_height
    figure = Figure(figsize=(width, height))
    margins = {
        "left": LEFT / width,
        "right": 1 - RIGHT / width,
        "wspace": (LEFT + RIGHT) / panel_width(columns),
        "bottom": (legend_height + BELOW) / height,
        "top": 1 - above / height,
        "hspace": (above + BELOW) / panel,
    }
    axes = figure.subplots(rows, columns, squeeze=False, gridspec_kw=margins)
    if labels:
        lines = [Line2D([], [], **looks[method]) for method in legend]
        ncols = math.ceil(len(labels) / legend_rows)
        shown = figure.legend(lines, ["name"] * len(lines), loc="lower center", ncols=ncols, borderaxespad=0)
        for text, own in zip(shown.get_texts(), labels, strict=True):  # `legend` drops a label like "_mine"
            text.set_text(own)
    return figure, axes
