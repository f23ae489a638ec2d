"""What the notebook shows. Every result is read from the files that the workflow wrote."""

import base64
import os
import platform
from collections.abc import Sequence
from dataclasses import dataclass, replace
from html import escape
from importlib.metadata import version
from pathlib import Path

import msgspec

from experiments.common.claim import Claim
from experiments.common.config import ROOT
from experiments.report.markup import to_html
from experiments.report.verdict import WORDS, Verdict
from fbfvi.output.tables import Table, is_number

FOLDER = Path(os.environ.get("FBFVI_OUTPUT_DIR", ROOT))
TONES = {
    "reproduced": "good",
    "proved": "good",
    "conditional": "mixed",
    "not as printed": "bad",
    "not reproduced": "bad",
}
PACKAGES = ("numpy", "scipy", "quadprog", "daqp", "piqp", "clarabel", "python-flint", "matplotlib")
NARROW = 780  # the width in pixels up to which a figure is legible on a phone without scrolling
PNG_WIDTH = slice(16, 20)  # the bytes of a PNG file that hold its width


@dataclass(frozen=True)
class Html:
    """Jupyter displays it, and `+` joins two."""

    source: str = ""

    def _repr_html_(self) -> str:
        return self.source

    def __add__(self, other: "Html") -> "Html":
        return Html(self.source + other.source)


def _read(name: str) -> bytes:
    try:
        return (FOLDER / name).read_bytes()
    except FileNotFoundError:
        raise FileNotFoundError(f"{FOLDER / name} is missing: run `snakemake --cores 4` first") from None


def _verdict() -> Verdict:
    return msgspec.json.decode(_read("results/verdict.json"), type=Verdict)


def load(name: str) -> Table:
    return Table.from_csv(_read(f"paper_tables/{name}.csv").decode())


def say(text: str) -> Html:
    return Html(f"<p>{escape(text)}</p>")


def prose(*markdown: str) -> Html:
    return Html("".join(map(to_html, markdown)))


def findings(markdown: str) -> Html:
    """Our account of the default run, with the values of facts.py for the names in braces. A what-if run omits it."""
    overview = _verdict().overview
    return prose(markdown.format_map(overview.facts)) if overview else Html()


def _caption(title: str, text: str, name: str) -> str:
    return f"<figcaption><strong>{escape(title)}.</strong> {escape(text)} <code>{name}</code></figcaption>"


def figure(name: str, title: str, caption: str = "") -> Html:
    png = _read(f"figures/{name}.png")
    width = int.from_bytes(png[PNG_WIDTH])
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    image = f'<img src="{source}" alt="{escape(title)}" style="--pixels: {width}px">'
    start = '<figure class="wide">' if width > NARROW else "<figure>"
    return Html(f'{start}<div class="scroll">{image}</div>{_caption(title, caption, name)}</figure>')


def folded(title: str, content: Html, is_open: bool = False) -> Html:
    """A supplement. It is printed only if it is open."""
    return Html(f"<details{' open' * is_open}><summary>{escape(title)}</summary>{content.source}</details>")


def _badge(verdict: str) -> str:
    return f'<span class="verdict {TONES.get(verdict, "")}">{escape(verdict)}</span>'


def _grid(table: Table) -> Html:
    numeric = [any(is_number(row[i]) for row in table.rows) for i in range(len(table.columns))]

    def line(tag: str, texts: Sequence[str]) -> str:
        starts = (f'<{tag} class="number">' if right else f"<{tag}>" for right in numeric)
        contents = (_badge(text) if text in WORDS else escape(text) for text in texts)
        return f"<tr>{''.join(f'{start}{text}</{tag}>' for start, text in zip(starts, contents, strict=True))}</tr>"

    head = line("th", [table.header(name) for name in table.columns])
    body = "".join(line("td", row) for row in table.rows)
    return Html(f'<div class="scroll"><table><thead>{head}</thead><tbody>{body}</tbody></table></div>')


def table(name: str, **headers: str) -> Html:
    return _grid(replace(load(name), headers=headers))


def across(name: str, title: str, caption: str, **rows: str) -> Html:
    """Some columns of a table as rows, under these labels. The first gives the heads."""
    records = load(name).records()
    head, *body = ([label, *(record[column] for record in records)] for column, label in rows.items())
    grid = _grid(Table(head, body, headers=dict(zip(head, head, strict=True))))
    return Html(f"<figure>{_caption(title, caption, name)}{grid.source}</figure>")


def _claim(claim: Claim, is_open: bool) -> Html:
    printed = f" The paper prints {claim.paper_value}." if claim.paper_value else ""
    details = say(f"The rule: {claim.rule}.{printed}") + say(f"{claim.measured}. {claim.beside_table}")
    if claim.cases:
        details += _grid(Table.of(claim.cases))
    statement = f"<p>{_badge(claim.in_words)} {escape(claim.where)}: {escape(claim.claim)}</p>"
    return Html(f'<div class="claim">{statement}{folded("Rule and result", details, is_open).source}</div>')


def claims(*prefixes: str) -> Html:
    """The ledger's claims whose id starts with one of the prefixes. In a what-if run they stand for our findings."""
    verdict = _verdict()
    chosen = (claim for claim in verdict.claims if claim.id.startswith(prefixes))
    return sum((_claim(claim, is_open=verdict.what_if is not None) for claim in chosen), Html())


def _list(items: list[str]) -> Html:
    return Html(f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>")


def summary() -> Html:
    """The overview, or what a what-if run has changed."""
    verdict = _verdict()
    link = Html('<p class="screen"><a href="changes.html">Compare this run with the committed results.</a></p>')
    if what_if := verdict.what_if:
        return (
            Html("<h2>What-if run, not a verdict on the paper</h2>")
            + say("Changed settings:")
            + _list(what_if.settings)
            + say(what_if.summary())
            + _list(what_if.items())
            + say(
                "The test problems are stated as the paper prints them. The figures, tables and verdicts follow your "
                "settings. Our discussion of the results holds for the default settings, and is left out."
            )
            + link
        )
    overview = verdict.overview
    assert overview is not None
    first, *others = overview.lead
    opening = Html(f"<h2>Summary</h2><p><strong>{escape(overview.headline)}</strong> {escape(first)}</p>")
    rows = ({"where": f.where, "the paper says": f.says, "verdict": f.verdict} for f in overview.findings)
    grid = _grid(Table.of(rows, headers={"where": "Where"}))
    return sum(map(say, others), opening) + grid + say(overview.tally()) + link


def theorems() -> Html:
    """The overview's sentences on the theory."""
    overview = _verdict().overview
    return say(overview.findings[0].found) if overview else Html()


def versions() -> Html:
    software = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    machine = load("table1_relaxation_timing").records()[0]["hardware"]
    return say(f"Python {platform.python_version()} on {platform.system()}; {software}. Timed on: {machine}.")
