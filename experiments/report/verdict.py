"""The outcome of all claims, and its overview for a terminal and for Markdown."""

import textwrap
from dataclasses import dataclass
from itertools import zip_longest

from experiments.common.claim import Claim, Finding
from experiments.report.what_if import WhatIf
from fbfvi.output.tables import Table, markdown

WORDS = ("proved", "reproduced", "not contradicted", "conditional", "not as printed", "not reproduced", "not tested")
WIDTHS = {"where": 12, "the paper says": 30, "we find": 46, "verdict": 16}  # of the columns in a terminal
WIDTH = sum(WIDTHS.values()) + 2 * (len(WIDTHS) - 1)


@dataclass(frozen=True)
class Overview:
    """The verdict on the paper, which only a run with the default settings gives."""

    headline: str
    lead: list[str]  # the paragraphs before the table
    findings: list[Finding]
    key: str  # the paragraph after it
    facts: dict[str, str]  # the values that the report's prose names

    def table(self) -> Table:
        rows = [[finding.where, finding.says, finding.found, finding.verdict] for finding in self.findings]
        return Table(list(WIDTHS), rows)

    def markdown(self) -> str:
        """As the README has it."""
        first, *others = map(markdown, self.lead)
        opening = f"**{markdown(self.headline)}** {first}"
        table = self.table().render(".md").rstrip()
        return "\n\n".join([opening, *others, table, markdown(self.key)])

    def text(self) -> str:
        table = self.table()
        rule = "-" * WIDTH
        rows = [line for row in table.rows for line in _wrapped(row)]
        grid = "\n".join([*_wrapped(table.columns), rule, *rows, rule])
        lead = [_filled(paragraph) for paragraph in (self.headline, *self.lead)]
        return "\n\n".join(["The verdict on the paper", *lead, grid, _filled(self.key)]) + "\n"


@dataclass(frozen=True)
class Verdict:
    """It has either an overview or a what-if."""

    claims: list[Claim]
    overview: Overview | None = None
    what_if: WhatIf | None = None

    @property
    def summary(self) -> Overview | WhatIf:
        summary = self.overview or self.what_if
        assert summary is not None
        return summary

    def text(self) -> str:
        """For a terminal."""
        summary = self.summary
        return summary.text(WIDTH) if isinstance(summary, WhatIf) else summary.text()


def _filled(paragraph: str) -> str:
    return textwrap.fill(paragraph, WIDTH, break_on_hyphens=False)


def _wrapped(row: list[str]) -> list[str]:
    widths = WIDTHS.values()
    cells = [textwrap.wrap(text, width, break_on_hyphens=False) for text, width in zip(row, widths, strict=True)]
    lines = zip_longest(*cells, fillvalue="")
    return ["  ".join(map(str.ljust, line, widths)).rstrip() for line in lines]
