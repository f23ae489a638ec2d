"""One HTML page with each changed figure and table beside the committed one."""

import base64
from collections.abc import Iterator
from difflib import SequenceMatcher
from html import escape
from itertools import zip_longest
from pathlib import Path

from experiments.common.page import page as framed
from workflow import tolerance
from workflow.tolerance import File, State

Row = list[str]
TITLE = "Computed results beside the committed ones"
STYLE = """body { max-width: 90rem } pre { white-space: pre-wrap; overflow-wrap: anywhere; font: inherit }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 1rem } tr.old td { border: 0; color: #555 }
mark { background: #d5e8f5; text-decoration: underline dotted }
mark.beyond { background: #f3cdb8; font-weight: bold; text-decoration: none }"""
LEGEND = """<p>A table shows the rows that differ. A marked cell differs <mark class="beyond">beyond the
tolerance</mark>, or <mark>within it, or where we do not compare</mark>.</p>"""


def page(files: list[File], summary: str) -> str:
    parts = [f'<h1>{TITLE}</h1><p><a href="report.html">Back to the report</a></p><pre>{escape(summary)}</pre>', LEGEND]
    for state in (State.BEYOND, State.WITHIN, State.NOT_COMPARED, State.TIMING):
        formats: dict[Path, File] = {}  # of each figure or table, the first that changed stands for the others
        for file in sorted(files, key=lambda file: file.name.endswith(".pdf")):
            if file.state is state and file.new != file.old:
                formats.setdefault(Path(file.name).with_suffix(""), file)
        parts += [f"<h2>{state.value.capitalize()}</h2>", *map(_entry, formats.values())] if formats else []
    return framed(TITLE, STYLE, "\n".join(parts))


def _entry(file: File) -> str:
    head = f"<h3>{escape(file.name)}</h3>"
    if file.old is None or file.new is None:
        return f"{head}<p>It was computed, but is not committed.</p>"
    if file.name.endswith(".pdf"):
        return f"{head}<p>The two PDF files differ in their bytes, and cannot be shown here.</p>"
    if not file.name.endswith(".png"):
        return f'{head}<div class="scroll"><table>{"".join(_rows(file, file.old, file.new))}</table></div>'
    figures = (
        f'<figure><img src="data:image/png;base64,{base64.b64encode(data).decode()}" alt="{caption} figure">'
        f"<figcaption>{caption}</figcaption></figure>"
        for caption, data in (("Committed", file.old), ("Computed", file.new))
    )
    share = tolerance.changed_pixels(file.old, file.new)
    return f'{head}<p>{share:.2%} of the pixels differ visibly.</p><div class="pair">{"".join(figures)}</div>'


def _aligned(before: list[Row], after: list[Row]) -> Iterator[tuple[Row, Row]]:
    """Pair the rows by their first cells, so that one new row does not mark all below it."""
    old, new = (["".join(row[:1]) for row in rows] for rows in (before, after))
    for _, i, i_end, j, j_end in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        yield from zip_longest(before[i:i_end], after[j:j_end], fillvalue=list[str]())


def _rows(file: File, old: bytes, new: bytes) -> Iterator[str]:
    """The header of a CSV file, and each row that differs: the committed one above the computed one."""
    before, after = tolerance.cells(file.name, old), tolerance.cells(file.name, new)
    if file.name.endswith(".csv"):
        yield f"<tr><td></td>{''.join(f'<th>{escape(name)}</th>' for name in after[0])}</tr>"
    for was, now in _aligned(before, after):
        if was != now:
            agree = tolerance.agreement(file.name, before, was, now)
            top, bottom = '<tr class="old"><td>committed</td>', "<tr><td>computed</td>"
            for a, b in zip_longest(was, now, fillvalue=""):
                mark = "within" if file.state is State.TIMING or agree(a, b) else "beyond"
                cell = "<td>{}</td>" if a == b else f'<td><mark class="{mark}">{{}}</mark></td>'
                top, bottom = top + cell.format(escape(a)), bottom + cell.format(escape(b))
            yield f"{top}</tr>{bottom}</tr>"
