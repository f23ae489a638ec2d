"""The report's figures and tables, each with its number and with links to the scripts that made it."""

import base64
from collections import defaultdict
from collections.abc import Mapping
from html import escape
from urllib.parse import quote

from experiments.common import readings
from experiments.report import outputs
from experiments.report.blocks import Html, folded, grid, typeset
from experiments.report.markup import PROJECT
from fbfvi.output.tables import Table

NARROW = 780  # the width in pixels up to which a figure is legible on a phone without scrolling
PNG_WIDTH = slice(16, 20)  # the bytes of a PNG file that hold its width
NUMBERS: dict[str, dict[str, int]] = defaultdict(dict)  # by series, then by name; a cell that runs again keeps them


def _numbered(series: str, name: str, title: str) -> str:
    numbers = NUMBERS[series]
    number = numbers.setdefault(name, len(numbers) + 1)
    return f"{series}{number}. {title}"


def _link(script: str) -> str:
    label = script.removeprefix("experiments/")
    return f'<a href="{PROJECT}{quote(script)}">{escape(label)}</a>'


def _origin(output: str) -> str:
    scripts = outputs.provenance().scripts[output]
    computed = ", ".join(map(_link, scripts.computed))
    return f'<span class="origin"><code>{output}</code>: computed by {computed}; drawn by {_link(scripts.drew)}.</span>'


def _caption(output: str, title: str, text: str) -> str:
    heading = f"<strong>{typeset(title)}.</strong> " if title else ""
    return f"<figcaption>{heading}{typeset(text)} {_origin(output)}</figcaption>"


def _figure(name: str, title: str, caption: str) -> Html:
    png = outputs.read(f"figures/{name}.png")
    width = int.from_bytes(png[PNG_WIDTH])
    source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
    image = f'<img src="{source}" alt="{escape(title or name)}" style="--pixels: {width}px">'
    start = '<figure class="wide">' if width > NARROW else "<figure>"
    return Html(f'{start}<div class="scroll">{image}</div>{_caption(f"figures/{name}", title, caption)}</figure>')


def _table(name: str, title: str, caption: str, content: Table) -> Html:
    return Html(f"<figure>{_caption(f'paper_tables/{name}', title, caption)}{grid(content).source}</figure>")


def _whole_table(name: str, title: str, caption: str, headers: Mapping[str, str]) -> Html:
    """Each reading of L has its name in prose, and the hardware is named once."""
    loaded = outputs.load(name)
    records = loaded.records()
    if records and "hardware" in loaded.columns:
        caption += f" Timed on: {records[0]['hardware']}."
    columns = [column for column in loaded.columns if column != "hardware"]
    rows = [[readings.in_prose(record[column]) for column in columns] for record in records]
    return _table(name, title, caption, Table(columns, rows, headers=headers))


def replica(name: str, place: str, caption: str) -> Html:
    """One of the paper's figures, under the paper's number."""
    return _figure(name, f"Replica of {place}", caption)


def replica_table(name: str, place: str, caption: str, **labels: str) -> Html:
    """Some columns of a table as rows, under these labels. The first gives the heads."""
    records = outputs.load(name).records()
    head, *body = ([label, *(record[column] for record in records)] for column, label in labels.items())
    content = Table(head, body, headers={text: text for text in head})
    return _table(name, f"Replica of {place}", caption, content)


def figure(name: str, title: str, caption: str = "") -> Html:
    return _figure(name, _numbered("Figure R", name, title), caption)


def table(name: str, title: str, caption: str = "", **headers: str) -> Html:
    return _whole_table(name, _numbered("Table R", name, title), caption, headers)


def folded_figure(name: str, title: str, caption: str = "") -> Html:
    """Folded exhibits have a series of their own, so that a printout misses no number."""
    return folded(_numbered("Figure S", name, title), _figure(name, "", caption))


def folded_table(name: str, title: str, caption: str = "", **headers: str) -> Html:
    return folded(_numbered("Table S", name, title), _whole_table(name, "", caption, headers))
