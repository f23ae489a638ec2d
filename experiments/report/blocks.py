"""Pieces of HTML. Text that is given to them stays text."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from experiments.report.markup import maths, to_html
from experiments.report.verdict import WORDS
from fbfvi.output.tables import Table, is_number

TONES = {
    "reproduced": "good",
    "proved": "good",
    "conditional": "mixed",
    "not as printed": "bad",
    "not reproduced": "bad",
}


@dataclass(frozen=True)
class Html:
    """Jupyter displays it, and `+` joins two."""

    source: str = ""

    def _repr_html_(self) -> str:
        return self.source

    def __add__(self, other: "Html") -> "Html":
        return Html(self.source + other.source)


def joined(parts: Iterable[Html]) -> Html:
    return sum(parts, Html())


def typeset(text: str) -> str:
    """Plain text as HTML. The ledger's L_v is the one symbol that Unicode cannot set."""
    return escape(text).replace("L_v", maths("L_v"))


def say(text: str) -> Html:
    return Html(f"<p>{typeset(text)}</p>")


def prose(*markdown: str) -> Html:
    return Html("".join(map(to_html, markdown)))


def bullets(items: Iterable[str]) -> Html:
    source = "".join(f"<li>{typeset(item)}</li>" for item in items)
    return Html(f"<ul>{source}</ul>")


def folded(title: str, content: Html, is_open: bool = False) -> Html:
    """A supplement. It is printed only if it is open."""
    start = "<details open>" if is_open else "<details>"
    return Html(f"{start}<summary>{typeset(title)}</summary>{content.source}</details>")


def badge(verdict: str) -> str:
    return f'<span class="verdict {TONES.get(verdict, "")}">{escape(verdict)}</span>'


def _row(tag: str, texts: Sequence[str], numeric: list[bool]) -> str:
    cells = []
    for text, is_numeric in zip(texts, numeric, strict=True):
        start = f'<{tag} class="number">' if is_numeric else f"<{tag}>"
        content = badge(text) if text in WORDS else typeset(text)
        cells.append(f"{start}{content}</{tag}>")
    return f"<tr>{''.join(cells)}</tr>"


def grid(table: Table) -> Html:
    numeric = [any(is_number(row[i]) for row in table.rows) for i in range(len(table.columns))]
    head = _row("th", [table.header(name) for name in table.columns], numeric)
    body = "".join(_row("td", row, numeric) for row in table.rows)
    return Html(f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>')
