"""What the notebook shows. Everything is read from the files that the workflow wrote."""

import base64
import os
import platform
from dataclasses import dataclass, replace
from html import escape
from importlib.metadata import version
from pathlib import Path

import msgspec

from experiments.common.claim import Claim
from experiments.common.config import ROOT
from experiments.common.tables import Table
from experiments.report.verdict import Verdict

FOLDER = Path(os.environ.get("FBFVI_OUTPUT_DIR", ROOT))
COLOURS = {"reproduced": "#d5e8f5", "conditional": "#fbeabd", "not reproduced": "#f3cdb8"}
COLOURS |= {"proved": COLOURS["reproduced"], "not contradicted": "#ececec", "not as printed": COLOURS["not reproduced"]}
PACKAGES = ("numpy", "scipy", "quadprog", "daqp", "piqp", "clarabel", "python-flint", "matplotlib")


@dataclass(frozen=True)
class Html:
    """Jupyter displays it, and `+` joins two."""

    source: str

    def _repr_html_(self) -> str:
        return self.source

    def __add__(self, other: "Html") -> "Html":
        return Html(self.source + other.source)


def _read(name: str) -> bytes:
    try:
        return (FOLDER / name).read_bytes()
    except FileNotFoundError:
        raise FileNotFoundError(f"{FOLDER / name} is missing: run `snakemake --cores 4` first") from None


def load(name: str) -> Table:
    return Table.from_csv(_read(f"paper_tables/{name}.csv").decode())


def say(text: str) -> Html:
    return Html(f"<p>{escape(text)}</p>")


def _image(name: str, caption: str) -> str:
    data = base64.b64encode(_read(f"figures/{name}.png")).decode()
    return f'<img src="data:image/png;base64,{data}" alt="{escape(caption)}">'


def figure(name: str, caption: str) -> Html:
    return Html(f"<figure>{_image(name, caption)}<figcaption>{escape(caption)}</figcaption></figure>")


def folded(title: str, content: Html) -> Html:
    return Html(f"<details><summary>{escape(title)}</summary>{content.source}</details>")


def _grid(table: Table) -> Html:
    def cell(text: str) -> str:
        colour = f' style="background:{COLOURS[text]};color:#111;white-space:nowrap"' if text in COLOURS else ""
        return f"<td{colour}>{escape(text)}</td>"

    head = "".join(f"<th>{escape(table.header(name))}</th>" for name in table.columns)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in table.rows)
    return Html(f'<div class="scroll"><table><tr>{head}</tr>{body}</table></div>')


def table(name: str, **headers: str) -> Html:
    return _grid(replace(load(name), headers=headers))


def _verdict() -> Verdict:
    return msgspec.json.decode(_read("results/verdict.json"), type=Verdict)


def _claims(chosen: list[Claim]) -> Html:
    outcome = "Outcome of the rule" if _verdict().changed else "Verdict"
    rows = [
        {"Where": c.where, "Claim": f"{c.claim} Rule: {c.rule}.", "Printed": c.paper_value}
        | {"Ours": f"{c.measured}. {c.beside_table}", outcome: c.in_words}
        for c in chosen
    ]
    return sum((_grid(Table.of(c.cases)) for c in chosen if c.cases), _grid(Table.of(rows)))


def claims(*prefixes: str) -> Html:
    """The rows of the ledger whose id starts with one of the prefixes."""
    return _claims([claim for claim in _verdict().claims if claim.id.startswith(prefixes)])


def _list(items: list[str]) -> Html:
    return Html(f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>")


def verdict() -> Html:
    """The overview, or what a what-if run has changed."""
    found = _verdict()
    if found.changed:
        head = Html("<h2>What-if run, not a verdict on the paper</h2><p>Changed settings:</p>") + _list(found.changed)
        head += say("The tables and figures follow your settings; the text was written for the default ones.")
    else:
        head = Html("<h2>Verdict</h2>") + _grid(found.table()) + _list(found.notes)
    link = Html('<p><a href="changes.html">Compare this run with the committed figures and tables.</a></p>')
    return head + say(f"{found.timed} {found.tallies()}") + link


def versions() -> Html:
    software = ", ".join(f"{name} {version(name)}" for name in PACKAGES)
    machine = load("table1_relaxation_timing").records()[0]["hardware"]
    return say(f"Python {platform.python_version()} on {platform.system()}; {software}.") + say(f"Timed on: {machine}.")
