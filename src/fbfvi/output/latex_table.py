"""Lay a table out so that it fits the text width and the page of LaTeX's `article`, at 10 to 12 pt.

Until it fits, a table gets a smaller font, moves its constant columns into the note, folds its long texts into lines
below their row, and is split into panels that repeat the first columns. Lengths are in em.
"""

import math
import textwrap
from dataclasses import dataclass, replace
from functools import cached_property

from . import maths
from .headers import ABBREVIATIONS
from .latex_text import latex, pieces, width

LINE = {r"\small": 35.5, r"\footnotesize": 38.8}  # the least text width in each font
FULL = LINE[r"\footnotesize"]
GAP = 0.8  # between two columns
LONG = 14.0  # no column asks for more to keep a word whole, and a longer text may be folded
PROSE = 56.0  # a longer text is always folded
TALL = 30  # lines that are kept on one page
CONDITIONS = ("repeats", "hardware")  # of a measurement; they belong in the note


@dataclass(frozen=True)
class Column:
    name: str
    header: str
    cells: tuple[str, ...]
    numeric: bool

    @cached_property
    def needs(self) -> list[float]:
        """The least width, then those that keep the words, the cells and the header unbroken."""
        words = [word for text in (self.header, *self.cells) for word in maths.words(text)]
        cell = max(map(width, self.cells), default=0.0)
        piece = max((width(piece) for word in words for piece in pieces(word)), default=0.0)
        least = max(min(piece, LONG), min(cell / 3, LONG), min(width(self.header) / 3, LONG), 1.5)
        word = max(least, min(max(map(width, words), default=0.0), LONG))
        return [least, word, max(word, cell), max(word, cell, width(self.header))]

    @property
    def constant(self) -> str | None:
        values = set(self.cells) - ({""} if self.name in CONDITIONS else set())
        return values.pop() if len(values) == 1 else None


def render(columns: list[Column], note: str) -> str:
    columns, notes = _without_constants(columns, always=True)
    font = r"\small" if _total(columns, 2) <= LINE[r"\small"] else r"\footnotesize"
    if _total(_fold(columns)[0], 1) > FULL:
        columns, more = _without_constants(columns, always=False)
        columns = [replace(c, header=ABBREVIATIONS.get(c.header, c.header)) for c in columns]
        notes = notes + more
    columns, folded = _fold(columns)
    panels = [_panel(panel, [] if i else folded, LINE[font]) for i, panel in enumerate(_split(columns))]
    note = latex(" ".join([note, *notes]), LINE[font])
    lines = [
        "% Needs the packages array, booktabs, longtable and amssymb.",
        rf"\begingroup{font}\setlength{{\tabcolsep}}{{{GAP / 2}em}}",
        "\n\\par\\medskip\n".join(panels),
        *([rf"\par\nopagebreak\smallskip{{\raggedright\noindent {note}\par}}"] if note else []),
        r"\par\endgroup",
    ]
    return "\n".join([*lines, ""])


def _total(columns: list[Column], level: int) -> float:
    return sum(column.needs[level] for column in columns) + GAP * (len(columns) - 1)


def _without_constants(columns: list[Column], always: bool) -> tuple[list[Column], list[str]]:
    """Move the conditions of a measurement, or else any constant column, into sentences for the note."""
    moved = [
        column
        for column in columns[1:]
        if column.constant and (column.name in CONDITIONS if always else len(column.cells) > 2)
    ]
    pattern = "{}: {}." if always else "{}: {} in every row."
    return [c for c in columns if c not in moved], [pattern.format(c.header, c.constant) for c in moved]


def _fold(columns: list[Column]) -> tuple[list[Column], list[Column]]:
    """The columns that stay, and those whose texts become lines below their row."""
    kept = list(columns)
    for column in sorted(columns[1:], key=lambda column: -column.needs[2]):
        if column.needs[2] > PROSE or (column.needs[2] > LONG and _total(kept, 1) > FULL):
            kept.remove(column)
    return kept, [column for column in columns if column not in kept]


def _split(columns: list[Column]) -> list[list[Column]]:
    """The fewest panels that fit. Each starts with the columns that tell the rows apart."""
    keys = 1
    while keys < len(columns) - 1 and _total(columns[: keys + 1], 0) < FULL / 2:
        if len(set(zip(*(column.cells for column in columns[:keys]), strict=True))) == len(columns[0].cells):
            break
        keys += 1
    others = columns[keys:]
    panels = [columns]
    while any(_total(panel, 0) > FULL for panel in panels):
        count = len(panels) + 1
        ends = [math.ceil(i * len(others) / count) for i in range(count + 1)]
        if 2 * count <= len(others):  # keep a minimum beside its maximum
            ends[1:-1] = (end + others[end].name.endswith("_max") for end in ends[1:-1])
        panels = [columns[:keys] + others[ends[i] : ends[i + 1]] for i in range(count)]
    return panels


def _widths(columns: list[Column], line: float) -> list[float]:
    """Meet each level of needs in turn, sharing what is left evenly among those who want more."""
    widths = [column.needs[0] for column in columns]
    spare = line - _total(columns, 0)
    for level in (1, 2, 3):
        wishes = sorted((column.needs[level] - widths[i], i) for i, column in enumerate(columns))
        for served, (wish, i) in enumerate(wishes):
            share = min(wish, spare / (len(columns) - served))
            widths[i] = widths[i] + share
            spare = spare - share
    return [room + 1e-9 for room in widths]


def _layout(column: Column, room: float, line: float, fixed: bool) -> str:
    """With `fixed` widths, a longtable's pages line up after a single run of LaTeX."""
    right = column.numeric and room >= column.needs[2]
    if room >= column.needs[3] and not fixed:
        return "r" if right else "l"
    return rf">{{\ragged{'left' if right else 'right'}\arraybackslash}}p{{{room / line:.4f}\linewidth}}"


def lines_of(text: str, room: float) -> int:
    """The lines that a text takes, allowing for their ragged ends."""
    return 1 if width(text) <= room else math.ceil(1.3 * width(text) / room)


def _portions(text: str, room: float) -> list[str]:
    """A page cannot end inside a cell, so a very long text continues in further rows."""
    count = math.ceil(lines_of(text, room) / (TALL / 2))
    return [text] if count == 1 else textwrap.wrap(text, math.ceil(len(text) / count))


def _rows(cells: list[str], widths: list[float]) -> list[str]:
    portions = [_portions(text, room) for text, room in zip(cells, widths, strict=True)]
    rows = (
        " & ".join(latex("".join(texts[i : i + 1]), room) for texts, room in zip(portions, widths, strict=True))
        for i in range(max(map(len, portions)))
    )
    return ["{}" * row.startswith("(") + row for row in rows]  # booktabs would read it as an option of the rule above


def _panel(columns: list[Column], folded: list[Column], line: float) -> str:
    widths = _widths(columns, line)
    if folded:
        spare = max(line - sum(widths) - GAP * (len(columns) - 1), 0)
        widths = [room + spare / len(widths) for room in widths]
    across = rf"\multicolumn{{{len(columns)}}}{{@{{}}>{{\raggedright\arraybackslash}}p{{\linewidth}}@{{}}}}"
    body = []
    height = 0
    for i in range(len(columns[0].cells)):
        cells = [column.cells[i] for column in columns]
        rows = _rows(cells, widths)
        height += max(map(lines_of, cells, widths)) + bool(folded)
        for column in (column for column in folded if column.cells[i]):
            texts = [latex(text, line - 2) for text in _portions(column.cells[i], line)]
            texts[0] = rf"\emph{{{latex(column.header, LONG)}:}} {texts[0]}"
            rows += (rf"{across}{{\leftskip=1em {text}}}" for text in texts)
            height += lines_of(f"{column.header}: {column.cells[i]}", line)
        body += [r"\midrule"] if folded and i else []
        body += [row + (r" \\*" if folded and j == 0 < len(rows) - 1 else r" \\") for j, row in enumerate(rows)]
    layouts = (_layout(column, room, line, height > TALL) for column, room in zip(columns, widths, strict=True))
    layout = "".join(["@{}", *layouts, "@{}"])
    head = [r"\toprule", *(row + r" \\" for row in _rows([column.header for column in columns], widths)), r"\midrule"]
    if height <= TALL:
        return "\n".join([rf"\noindent\begin{{tabular}}{{{layout}}}", *head, *body, r"\bottomrule", r"\end{tabular}"])
    return "\n".join(
        [rf"\begin{{longtable}}[l]{{{layout}}}", *head, r"\endhead", *body, r"\bottomrule", r"\end{longtable}"]
    )
