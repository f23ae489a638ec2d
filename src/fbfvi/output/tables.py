"""Tables as CSV, Markdown and booktabs LaTeX. Cells are text in every format."""

import csv
import io
import math
import re
import textwrap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from . import latex_table, maths
from .headers import header


def cell(value: object, digits: int = 4) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.{digits}g}" if abs(value) < 10**digits or not abs(value) < 1e9 else str(round(value))
    return "" if value is None else " ".join(str(value).splitlines())


def markdown(text: str) -> str:
    """Plain mathematics stays between its dollars, and all else stays text."""
    return "".join(_escaped(part) if isinstance(part, str) else f"${part.source}$" for part in maths.parts(text))


def _escaped(text: str) -> str:
    """Escape what Markdown would read as markup. An underscore inside a word is not."""
    return re.sub(r"[\\`*\[\]<>|&$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", text)


def is_number(text: str) -> bool:
    try:
        return not math.isnan(float(text))
    except ValueError:
        return False


@dataclass(frozen=True)
class Table:
    columns: list[str]
    rows: list[list[str]]
    note: str = ""  # shown above the Markdown table, and below the LaTeX one
    headers: Mapping[str, str] = field(default_factory=dict)  # what a journal would print for a column's name

    @classmethod
    def of(
        cls,
        records: Iterable[Mapping[str, object]],
        note: str = "",
        digits: int = 4,
        headers: Mapping[str, str] | None = None,
    ) -> "Table":
        rows = list(records)
        return cls(
            list(rows[0]), [[cell(row[column], digits) for column in rows[0]] for row in rows], note, headers or {}
        )

    @classmethod
    def from_csv(cls, text: str) -> "Table":
        columns, *rows = list(csv.reader(io.StringIO(text))) or [[]]
        return cls(columns, rows)

    def records(self) -> list[dict[str, str]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.rows]

    def header(self, column: str) -> str:
        """What to print above the column. CSV and Markdown keep its name."""
        return self.headers.get(column) or header(column)

    def plain(self) -> str:
        """For a terminal."""
        lines = [self.columns, *self.rows]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        aligned = [str.rjust if right else str.ljust for right in self._numeric()]
        body = (
            "  ".join(fit(text, width) for fit, text, width in zip(aligned, line, widths, strict=True)).rstrip()
            for line in lines
        )
        return "\n".join([*textwrap.wrap(self.note, 100), "", *body]).lstrip("\n")

    def render(self, suffix: str) -> str:
        return {".csv": self._csv, ".md": self._markdown, ".tex": self._latex}[suffix]()

    def _numeric(self) -> list[bool]:
        return [any(is_number(row[i]) for row in self.rows if i < len(row)) for i in range(len(self.columns))]

    def _wide(self) -> bool:
        return any(len(text) > 80 for row in self.rows for text in row)

    def _csv(self) -> str:
        def inert(text: str) -> str:  # a spreadsheet would run it as a formula
            return f"'{text}" if text.startswith(("=", "+", "-", "@")) and not is_number(text) else text

        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerows(map(inert, row) for row in [self.columns, *self.rows])
        return buffer.getvalue()

    def _markdown(self) -> str:
        lines = [[markdown(text) for text in row] for row in [self.columns, *self.rows]]
        lines.insert(1, ["---:" if right and not self._wide() else "---" for right in self._numeric()])
        note = f"{markdown(self.note)}\n\n" if self.note else ""
        return note + "".join(f"| {' | '.join(line)} |\n" for line in lines)

    def _latex(self) -> str:
        columns = [
            latex_table.Column(name, self.header(name), tuple(" ".join(row[i].split()) for row in self.rows), numeric)
            for i, (name, numeric) in enumerate(zip(self.columns, self._numeric(), strict=True))
        ]
        return latex_table.render(columns, self.note)
