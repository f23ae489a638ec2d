"""The table for a paper: a row for each method on each problem, and iterations and time side by side for each start.

Lengths are in em. Names are the user's, and stay text.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...output.latex_table import FULL, GAP, LONG, TALL
from ...output.latex_text import latex, width
from ...output.tables import cell, markdown
from ..first_hit import BUDGET
from ..from_file.records import CaseRecord, Plan, Timings
from ..records import Attempt, Clock
from . import notes

BOLD = 1.16  # bold type is at most this much wider
LINE = FULL - GAP / 2  # the last column has half a gap behind it


@dataclass(frozen=True)
class Number:
    text: str
    is_best: bool = False


Pair = list[Number] | str  # the two numbers of a run, or in their place the reason why there are none


@dataclass(frozen=True)
class Block:
    """One problem. Each method has a pair for each start."""

    problem: str
    starts: list[str]
    rows: dict[str, list[Pair]]

    def parts(self, size: int) -> Iterator["Block"]:
        for i in range(0, len(self.starts), size):
            rows = {method: pairs[i : i + size] for method, pairs in self.rows.items()}
            yield Block(self.problem, self.starts[i : i + size], rows)


@dataclass(frozen=True)
class JournalTable:
    headers: tuple[str, str]
    blocks: list[Block]
    note: str

    def render(self, suffix: str) -> str:
        return {".md": self._markdown, ".tex": self._latex}[suffix]()

    def _markdown(self) -> str:
        """Problems with the same starts share a table."""
        lines: list[str] = []
        starts = None
        for block in self.blocks:
            if block.starts != starts:
                starts = block.starts
                heads = [markdown(cell(f"{start}: {header}")) for start in starts for header in self.headers]
                lines += ["", f"| problem | method | {' | '.join(heads)} |", "| --- | --- |" + " ---: |" * len(heads)]
            for i, (method, pairs) in enumerate(block.rows.items()):
                names = [markdown(cell(name)) for name in ("" if i else block.problem, method)]
                lines.append(f"| {' | '.join([*names, *map(_markdown_pair, pairs)])} |")
        return "\n".join([*lines, "", markdown(self.note), ""]).lstrip("\n")

    def _latex(self) -> str:
        pairs = [pair for block in self.blocks for row in block.rows.values() for pair in row if isinstance(pair, list)]
        left, right = (
            round(max(width(header), *(BOLD * width(pair[i].text) for pair in pairs), 3.0) + 0.005, 2)
            for i, header in enumerate(self.headers)
        )
        across = left + GAP + right
        names = [name for block in self.blocks for name in (block.problem, *block.rows)]
        needed = max(width(name) for name in ["Method", *names]) + 1
        fitting = int((LINE - min(needed, 0.8 * LONG)) / (across + GAP))
        count = max(1, min(fitting, max((len(block.starts) for block in self.blocks), default=1)))
        first = min(needed, LINE - count * (across + GAP))
        body = [
            line for block in self.blocks for part in block.parts(count) for line in _latex_block(part, first, across)
        ]
        layout = "@{}" + _column("right", first) + (_column("left", left) + _column("left", right)) * count
        head = [r"\toprule", " & ".join(["Method", *map(latex, self.headers * count)]) + r" \\"]
        starts = [start for block in self.blocks for start in block.starts]
        wraps = needed > first or any(width(start) > across for start in starts)
        if len(body) <= TALL and not wraps:
            table = [rf"\noindent\begin{{tabular}}{{{layout}}}", *head, *body, r"\bottomrule", r"\end{tabular}"]
        else:
            table = [rf"\begin{{longtable}}[l]{{{layout}}}", *head, r"\endhead", *body, r"\bottomrule"]
            table.append(r"\end{longtable}")
        lines = [
            "% Needs the packages array, booktabs, longtable and amssymb.",
            rf"\begingroup\footnotesize\setlength{{\tabcolsep}}{{{GAP / 2}em}}\setlength{{\LTpost}}{{0pt}}",
            *table,
            rf"\par\nopagebreak\smallskip{{\raggedright\noindent {latex(self.note, FULL)}\par}}",
            r"\par\endgroup",
        ]
        return "\n".join([*lines, ""])


def _markdown_pair(pair: Pair) -> str:
    if isinstance(pair, str):
        return f"{pair} | "
    return " | ".join(f"**{number.text}**" if number.is_best else number.text for number in pair)


def _column(ragged: str, room: float) -> str:
    return rf">{{\ragged{ragged}\arraybackslash}}p{{{room:.2f}em}}"


def _latex_block(block: Block, first: float, across: float) -> Iterator[str]:
    """A page ends neither below the problem's name nor inside a short block."""

    def spanning(text: str) -> str:
        return rf"\multicolumn{{2}}{{{_column('left', across)}}}{{{latex(text, across)}}}"

    def cells(pair: Pair) -> str:
        if isinstance(pair, str):
            return spanning(pair)
        return " & ".join(rf"\textbf{{\boldmath {latex(n.text)}}}" if n.is_best else latex(n.text) for n in pair)

    yield r"\midrule"
    yield " & ".join([rf"\emph{{{latex(block.problem, first / BOLD)}}}", *map(spanning, block.starts)]) + r" \\*"
    for i, (method, pairs) in enumerate(block.rows.items(), 1):
        end = r" \\*" if i < len(block.rows) <= TALL / 3 else r" \\"
        yield " & ".join([rf"\leftskip=1em {latex(method, first - 1)}", *map(cells, pairs)]) + end


def journal_table(plan: Plan, runs: list[CaseRecord], comparison: Timings) -> JournalTable:
    """With a fixed budget, the residual stands in place of the iterations."""
    by_budget = plan.settings.compare_stop == BUDGET
    blocks = []
    for run in runs:
        rows: dict[str, list[Pair]] = {method: [] for _, method, _ in run.attempts()}
        for start, attempts in run.starts.items():
            pairs = [_pair(attempts[name], comparison.clock(run.problem, start, name), by_budget) for name in rows]
            for row, pair in zip(rows.values(), _marked(pairs), strict=True):
                row.append(pair)
        if rows:
            blocks.append(Block(run.problem, list(run.starts), rows))
    sentences = [notes.rule(plan.settings), "The best of each problem and start is in bold.", _timing(comparison)]
    sentences += [f"The case {run.problem} failed." for run in runs if run.error]
    return JournalTable(("Residual" if by_budget else "Iter.", "Time"), blocks, cell(" ".join(sentences)).strip())


def _pair(attempt: Attempt, clock: Clock | None, by_budget: bool) -> Pair:
    if not attempt.success:
        return attempt.outcome
    result = f"{attempt.residual:.1e}" if by_budget else str(attempt.nit)
    return [Number(result), Number(_milliseconds(clock.total["median_ms"]) if clock else "")]


def _milliseconds(time: float) -> str:
    """Three significant digits, or all before the point."""
    return f"{time:.0f}" if time >= 99.95 or time == 0 else f"{time:.{min(2 - math.floor(math.log10(time)), 4)}f}"


def _marked(pairs: list[Pair]) -> list[Pair]:
    """Numbers that are printed alike are marked alike."""

    def value(number: Number) -> float:
        return math.inf if number.text in ("", "nan") else float(number.text)

    numbers = [pair for pair in pairs if isinstance(pair, list)]
    least = [min(map(value, column)) for column in zip(*numbers, strict=True)]
    return [
        pair
        if isinstance(pair, str)
        else [
            replace(number, is_best=value(number) == best < math.inf) for number, best in zip(pair, least, strict=True)
        ]
        for pair in pairs
    ]


def _timing(comparison: Timings) -> str:
    totals = [clock.total for starts in comparison.clocks.values() for row in starts.values() for clock in row.values()]
    if not totals:
        return ""
    repeats = sorted({total["repeats"] for total in totals})
    span = str(repeats[0]) if len(repeats) == 1 else f"{repeats[0]} to {repeats[-1]}"
    kind = "those of one run" if repeats == [1] else f"medians of {span} runs"
    return f"Times are in ms, and are {kind} ({totals[0]['hardware']})."
