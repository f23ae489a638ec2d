"""The table for a paper in LaTeX: panels in floats, each float with a caption, a label and a note. Lengths are in em.

A float fits the text width and the page of `article` and of `elsarticle`, at 10 to 12 pt, in one column or two.
"""

import re

from ...output.latex_table import FULL, lines_of
from ...output.latex_text import latex
from ...output.tables import cell
from ..results import Results
from . import notes
from .panel import MARKS, UNREPEATABLE, Panel, panels, superscript

COLUMN = 21.0  # the least width of one of two columns. A wider table spans both
PAGE = 41  # lines for the panels and the note, below a caption of two lines
WAITING = 12  # floats, after which a page break makes LaTeX place them, since it can hold only so many
PACKAGES = "% Needs the packages array, booktabs and amssymb."
SETUP = r"\linespread{1}\footnotesize\setlength{\tabcolsep}{0pt}\renewcommand{\arraystretch}{1}"


def floats(results: Results, name: str) -> str:
    """The labels are tab:name, tab:name-2 and so on."""
    pages = _pages(results)
    stem = re.sub(r"[^A-Za-z0-9_-]+", "-", name).strip("-") or "race"
    lines = [PACKAGES]
    for number, page in enumerate(pages, 1):
        total = _width(page)
        kind = "table" if total <= COLUMN else "table*"
        part = f" (part {number} of {len(pages)})" if len(pages) > 1 else ""
        label = f"tab:{stem}" if number == 1 else f"tab:{stem}-{number}"
        lines += [
            rf"\begin{{{kind}}}[tp]",
            rf"\caption{{{_caption(page)}{part}.}}\label{{{label}}}",
            rf"\smallskip\centering{SETUP}",
            rf"\begin{{minipage}}{{{total + 0.05:.2f}em}}",
            _body(results, page, total),
            r"\end{minipage}",
            rf"\end{{{kind}}}",
        ]
        if number % WAITING == 0:
            lines.append(r"\clearpage")
    return "\n".join([*lines, ""])


def without_floats(results: Results) -> str:
    """For the running text, where a page may end between two panels, or for a float of the user's own."""
    every = panels(results)
    return "\n".join([PACKAGES, rf"\begingroup{SETUP}", _body(results, every, _width(every)), r"\endgroup", ""])


def _pages(results: Results) -> list[list[Panel]]:
    pages: list[list[Panel]] = [[]]
    for panel in panels(results):
        if pages[-1] and _height(results, [*pages[-1], panel]) > PAGE:
            pages.append([])
        pages[-1].append(panel)
    return pages


def _width(page: list[Panel]) -> float:
    return min(max([COLUMN, *(panel.width for panel in page)]), FULL)


def _height(results: Results, page: list[Panel]) -> float:
    note = " ".join([_note(results, page), *(f"* {meaning}." for _, meaning in _marks(page))])
    return sum(panel.height for panel in page) + lines_of(note, _width(page))


def _caption(page: list[Panel]) -> str:
    budgets = {case.settings.has_budget for panel in page for case in panel.cases}
    if budgets == {True}:
        return "Final values and times after a fixed number of iterations"
    return "Iterations or final values, and times" if True in budgets else "Iterations and times"


def _body(results: Results, page: list[Panel], total: float) -> str:
    tables = [rf"\noindent{panel.source(total)}" for panel in page]
    marks = [f"{superscript(mark)}{meaning.capitalize()}." for mark, meaning in _marks(page)]
    note = " ".join([latex(_note(results, page), total), *marks])
    below = rf"\par\nopagebreak\smallskip{{\raggedright\noindent {note}\par}}"
    return "\n".join(["\n\\par\\medskip\n".join(tables), below])


def _note(results: Results, page: list[Panel]) -> str:
    cases = list({case.problem: case for panel in page for case in panel.cases}.values())
    has_error = any("error" in columns for panel in page for columns in panel.columns)
    has_gap = any(method not in group.finishes for panel in page for group in panel.groups for method in panel.methods)
    sentences = [
        notes.rules(cases),
        "The best of each problem and start is in bold.",
        notes.timing(results, cases),
        "Error is the last value of the measure in a run that did not succeed." if has_error else "",
        "A method that does not apply has n/a." if has_gap else "",
        notes.failed_cases(results),
    ]
    return cell(" ".join(filter(None, sentences)))


def _marks(page: list[Panel]) -> list[tuple[str, str]]:
    """Those that occur, with their meanings."""
    finishes = [finish for panel in page for finish in panel.finishes]
    outcomes = {finish.attempt.outcome for finish in finishes}
    marks = [mark for outcome, mark in MARKS.items() if outcome in outcomes]
    return marks if all(finish.is_repeatable for finish in finishes) else [*marks, UNREPEATABLE]
