"""The outcome of all claims, and its summary for a terminal and for Markdown."""

import textwrap
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import zip_longest

from experiments.common.claim import Claim, Finding
from experiments.common.config import WHAT_IF
from fbfvi.output.tables import Table, markdown

WORDS = ("proved", "reproduced", "not contradicted", "conditional", "not as printed", "not reproduced", "not tested")
WIDTHS = {"where": 12, "the paper says": 30, "we find": 46, "verdict": 16}  # of the columns in a terminal
WIDTH = sum(WIDTHS.values()) + 2 * (len(WIDTHS) - 1)


def tally(verdicts: Iterable[str]) -> str:
    counts = Counter(verdicts)
    ordered = sorted(counts, key=lambda word: WORDS.index(word) if word in WORDS else len(WORDS))
    return ", ".join(f"{counts[word]} {word}" for word in ordered)


@dataclass(frozen=True)
class Overview:
    """The verdict on the paper, which only a run with the default settings gives."""

    headline: str
    lead: list[str]  # the paragraphs before the table
    findings: list[Finding]
    notes: list[str]  # those after it
    facts: dict[str, str]  # the values that the report's prose names

    def table(self) -> Table:
        return Table(list(WIDTHS), [[f.where, f.says, f.found, f.verdict] for f in self.findings])

    def tally(self) -> str:
        return f"Of these {len(self.findings)} rows: {tally(f.verdict for f in self.findings)}."

    def closing(self) -> list[str]:
        first, *others = self.notes
        return [f"{self.tally()} {first}", *others]

    def markdown(self) -> str:
        """As the README has it."""
        first, *others = map(markdown, self.lead)
        table = self.table().render(".md").rstrip()
        return "\n\n".join([f"**{markdown(self.headline)}** {first}", *others, table, *map(markdown, self.closing())])

    def text(self) -> str:
        table, rule = self.table(), "-" * WIDTH
        rows = [line for row in table.rows for line in _wrapped(row)]
        before = [textwrap.fill(paragraph, WIDTH) for paragraph in (self.headline, *self.lead)]
        after = [textwrap.fill(paragraph, WIDTH) for paragraph in self.closing()]
        grid = "\n".join([*_wrapped(table.columns), rule, *rows, rule])
        return "\n\n".join(["The verdict on the paper", *before, grid, *after]) + "\n"


@dataclass(frozen=True)
class Change:
    claim: Claim
    old: str  # the committed verdict

    def in_words(self) -> str:
        return f"{self.claim.id}: {self.old} → {self.claim.in_words}. {self.claim.where}: {self.claim.claim}"


@dataclass(frozen=True)
class WhatIf:
    """What a run with other settings has in place of the overview."""

    settings: list[str]  # those that differ from their defaults
    changes: list[Change] | None  # None if the committed verdicts could not be read

    def warning(self) -> str:
        return f"{WHAT_IF} {'; '.join(self.settings)}."

    def summary(self) -> str:
        if self.changes is None:
            return "The committed ledger could not be read, so we cannot say which verdicts changed."
        if not self.changes:
            return "No verdict differs from the committed one. The counts and conditions behind them may."
        verb = "verdict differs" if len(self.changes) == 1 else "verdicts differ"
        return f"{len(self.changes)} {verb} from the committed ledger (old → new):"

    def items(self) -> list[str]:
        return [change.in_words() for change in self.changes or []]

    def markdown(self) -> str:
        items = "\n".join(f"- {markdown(item)}" for item in self.items())
        return "\n\n".join(filter(None, [markdown(self.warning()), self.summary(), items]))

    def text(self) -> str:
        items = (textwrap.fill(item, WIDTH, initial_indent="  ", subsequent_indent="    ") for item in self.items())
        return "\n".join([WHAT_IF, *(f"  {setting}" for setting in self.settings), self.summary(), *items, ""])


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


def _wrapped(row: list[str]) -> list[str]:
    cells = [textwrap.wrap(text, width) for text, width in zip(row, WIDTHS.values(), strict=True)]
    return ["  ".join(map(str.ljust, line, WIDTHS.values())).rstrip() for line in zip_longest(*cells, fillvalue="")]
