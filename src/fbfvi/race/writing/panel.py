"""One tabular of a paper's table: a row for each method, and problems and starts side by side. Lengths are in em."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import TypeVar

from ...output.latex_table import FULL, GAP, LONG, lines_of
from ...output.latex_text import latex, width
from ...output.maths import shortened
from ...output.tables import cell
from ..records import DIVERGED, ENDED, ERROR, NON_FINITE, NOT_CONVERGED, OUT_OF_TIME, STALLED
from ..results import CaseRecord, Results
from .side_by_side import Finish, Group, Number, groups

Item = TypeVar("Item")
BOLD = 1.16  # bold type is at most this much wider
SPACE = 1.2  # the least between two groups
MAX_WIDENING = 4.0  # of that space, in a panel that is narrower than its table
HEADING = 8.0  # a longer name of a problem or a start asks for no more room, and is wrapped
MAX_NAME = 70  # characters
MAX_HEIGHT = 22  # lines, so that a panel and its note fit a page
MARKS = {
    NOT_CONVERGED: ("a", "reached the limit of iterations"),
    ENDED: ("b", "ended by itself, before the rule ended it"),
    STALLED: ("c", "stalled"),
    DIVERGED: ("d", "diverged"),
    NON_FINITE: ("e", "met NaN or inf"),
    OUT_OF_TIME: ("f", "ran out of time"),
    ERROR: ("g", "failed with an error"),
}
UNREPEATABLE = (r"\dagger", "did not end at the same point in a repeat")


def name(text: str) -> str:
    return shortened(" ".join(cell(text).split()), MAX_NAME)


@dataclass(frozen=True)
class Panel:
    """`names` is the width of the column of the methods."""

    groups: list[Group]
    methods: list[str]
    names: float

    @property
    def has_starts(self) -> bool:
        """Whether a line of the head names the starts. A problem's only x0 needs no name."""
        return any(list(group.case.starts) != ["x0"] for group in self.groups)

    @property
    def cases(self) -> list[CaseRecord]:
        return list({group.case.problem: group.case for group in self.groups}.values())

    @property
    def finishes(self) -> list[Finish]:
        return [group.finishes[method] for group in self.groups for method in self.methods if method in group.finishes]

    @cached_property
    def columns(self) -> list[dict[str, float]]:
        """For each group, the widths of its columns by their kind. All but the first include the gap on their left."""
        return [self._columns(group) for group in self.groups]

    def _columns(self, group: Group) -> dict[str, float]:
        finishes = group.finishes.values()
        results = [BOLD * width(finish.result.text) for finish in finishes]
        times = [BOLD * width(finish.time.text) for finish in finishes]
        errors = [width(finish.error) for finish in finishes if finish.error]
        columns = {
            "result": max([min(width(name(group.header)), HEADING), width("Iter."), *results]),
            "time": GAP + max([width("Time"), *times]),
        }
        if errors:
            columns["error"] = GAP + max([width("Error"), *errors])
        heading = width(name(group.start)) if self.has_starts else 0
        if len(group.case.starts) == 1:
            heading = max(heading, width(name(group.case.problem)))
        columns["result"] += max(min(heading, HEADING) - sum(columns.values()), 0)
        return {kind: round(room + 0.005, 2) for kind, room in columns.items()}

    @property
    def width(self) -> float:
        return self.names + sum(SPACE + sum(columns.values()) for columns in self.columns)

    @property
    def height(self) -> float:
        """In lines, with the rules and the space below."""
        rooms = [sum(columns.values()) for columns in self.columns]
        head = max(lines_of(name(problem), room) for problem, _, room in self._problems(SPACE))
        if self.has_starts:
            head += max(lines_of(name(group.start), room) for group, room in zip(self.groups, rooms, strict=True))
        head += max(lines_of(name(group.header), HEADING) for group in self.groups)
        return 2.2 + head + sum(lines_of(name(method), self.names) for method in self.methods)

    def _problems(self, space: float) -> Iterator[tuple[str, int, float]]:
        """Each problem, with the number and the width of its columns, those between its groups included."""
        pairs = zip(self.groups, self.columns, strict=True)
        for problem, own in groupby(pairs, lambda pair: pair[0].case.problem):
            widths = [room for _, columns in own for room in (space, *columns.values())][1:]
            yield problem, len(widths), sum(widths)

    def source(self, total: float) -> str:
        """Of this total width. Empty columns before each group, and at the end, take up what is left."""
        widening = min((total - self.width) / len(self.groups), MAX_WIDENING)
        space = SPACE + widening
        layout = _paragraph(r"\raggedright", self.names)
        for columns in self.columns:
            layout += f"p{{{space:.3f}em}}" + "".join(_paragraph(r"\raggedleft", room) for room in columns.values())
        rest = total - self.width - widening * len(self.groups)
        layout += f"p{{{rest:.3f}em}}"
        spans = [(len(columns), sum(columns.values())) for columns in self.columns]
        lines = [rf"\begin{{tabular}}{{{layout}}}", r"\toprule", *_headings(list(self._problems(space)))]
        if self.has_starts:
            lines += _headings([(group.start, *span) for group, span in zip(self.groups, spans, strict=True)])
        head = ["Method"]
        for group, columns in zip(self.groups, self.columns, strict=True):
            head += ["", latex(name(group.header), columns["result"]), "Time", "Error"][: 1 + len(columns)]
        lines += [_row(head), r"\midrule"]
        for method in self.methods:
            cells = ["{}" + latex(name(method), self.names)]  # booktabs would read a bracket as an option of its rule
            for group, columns in zip(self.groups, self.columns, strict=True):
                cells += ["", *_cells(group.finishes.get(method))][: 1 + len(columns)]
            lines.append(_row(cells))
        return "\n".join([*lines, r"\bottomrule", r"\end{tabular}"])


def _paragraph(alignment: str, room: float) -> str:
    return rf">{{{alignment}\arraybackslash}}p{{{room:.3f}em}}"


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" & \\"


def _headings(spans: list[tuple[str, int, float]]) -> list[str]:
    """A row of names, each over its number and width of columns, and the rules below them."""
    cells = [""]
    rules = ""
    column = 1
    for text, count, room in spans:
        layout = _paragraph(r"\centering", room)
        cells += ["", rf"\multicolumn{{{count}}}{{{layout}}}{{{latex(name(text), room)}}}"]
        rules += rf"\cmidrule{{{column + 2}-{column + 1 + count}}}"
        column += 1 + count
    return [_row(cells), rules]


def _cells(finish: Finish | None) -> list[str]:
    if finish is None:
        return ["n/a", "", ""]
    result = _number(finish.result)
    time = _number(finish.time)
    if finish.attempt.outcome in MARKS:
        result += rf"\rlap{{{superscript(MARKS[finish.attempt.outcome][0])}}}"
    if not finish.is_repeatable:
        time += rf"\rlap{{{superscript(UNREPEATABLE[0])}}}"
    return [result, time, latex(finish.error)]


def superscript(mark: str) -> str:
    return rf"$^{{\mathrm{{{mark}}}}}$"


def _number(number: Number) -> str:
    text = latex(number.text or "–")
    return rf"\textbf{{\boldmath {text}}}" if number.is_best else text


def panels(results: Results) -> list[Panel]:
    """Problems share a panel while they fit the page. One with too many starts or methods is split."""
    names = min(max(width(name(method)) for method in ["Method", *results.methods]) + 0.01, LONG)
    found: list[Panel] = []
    is_open = False  # whether the last panel holds only whole problems
    for case in results.cases:
        whole = Panel(groups(case, results.times_of(case)), case.methods, names)
        if not whole.groups:
            continue
        if is_open and _fits(_joined(found[-1], whole)):
            found[-1] = _joined(found[-1], whole)
        else:
            parts = _split(whole)
            found += parts
            is_open = len(parts) == 1
    return found


def _fits(panel: Panel) -> bool:
    return panel.width <= FULL and panel.height <= MAX_HEIGHT


def _joined(left: Panel, right: Panel) -> Panel:
    return replace(left, groups=left.groups + right.groups, methods=list(dict.fromkeys(left.methods + right.methods)))


def _split(panel: Panel) -> list[Panel]:
    """Into the fewest equal parts that fit: first its groups, and then its methods."""
    for count in range(1, len(panel.groups) + 1):
        strips = [replace(panel, groups=part) for part in _shares(panel.groups, count)]
        if all(strip.width <= FULL for strip in strips):
            break
    for count in range(1, len(panel.methods) + 1):
        parts = [replace(strip, methods=part) for strip in strips for part in _shares(panel.methods, count)]
        if all(part.height <= MAX_HEIGHT for part in parts):
            break
    return parts


def _shares(items: list[Item], count: int) -> list[list[Item]]:
    ends = [math.ceil(i * len(items) / count) for i in range(count + 1)]
    return [items[begin:end] for begin, end in pairwise(ends)]
