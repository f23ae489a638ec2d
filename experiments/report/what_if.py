"""What a run with other settings has in place of the overview: each changed verdict, with the numbers behind it."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

from experiments.common.claim import Claim
from experiments.common.config import WHAT_IF
from fbfvi.output.tables import markdown

Row = dict[str, str]  # of the ledger's CSV file


@dataclass(frozen=True)
class Change:
    claim: Claim
    old: str  # the committed verdict
    before: str  # what decided it; empty if the committed ledger lacks the claim
    after: str

    def in_words(self) -> str:
        return f"{self.claim.id}: {self.old} → {self.claim.in_words}. {self.claim.where}: {self.claim.claim}"

    def numbers(self) -> list[str]:
        texts = {"Before": self.before, "After": self.after}
        return [f"{label}: {text}" for label, text in texts.items() if text]


@dataclass(frozen=True)
class WhatIf:
    settings: list[str]  # those that differ from their defaults
    changes: list[Change] | None  # None if the committed ledger could not be read

    def warning(self) -> str:
        return f"{WHAT_IF} {'; '.join(self.settings)}."

    def summary(self) -> str:
        if self.changes is None:
            return "The committed ledger could not be read, so we cannot say which verdicts changed."
        if not self.changes:
            return "No verdict differs from the committed one. The counts and conditions behind them may."
        verb = "verdict differs" if len(self.changes) == 1 else "verdicts differ"
        return f"{len(self.changes)} {verb} from the committed ledger (old → new):"

    def markdown(self) -> str:
        lines = [markdown(self.warning()), "", self.summary()]
        for change in self.changes or []:
            lines += ["", f"- {markdown(change.in_words())}"]
            lines += [f"  - {markdown(text)}" for text in change.numbers()]
        return "\n".join(lines)

    def text(self, width: int) -> str:
        lines = [WHAT_IF, *(f"  {setting}" for setting in self.settings), self.summary()]
        for change in self.changes or []:
            lines.append(_indented(change.in_words(), 2, width))
            lines += [_indented(text, 4, width) for text in change.numbers()]
        return "\n".join(lines) + "\n"


def _indented(text: str, depth: int, width: int) -> str:
    return textwrap.fill(text, width, initial_indent=" " * depth, subsequent_indent=" " * (depth + 2))


def _sentences(row: Row) -> list[str]:
    """What was measured, and then the rule, which holds the tolerance."""
    measured, _, _ = row["measured"].partition(" Condition: ")
    _, _, rule = row["claim"].partition(" Rule: ")
    return [*measured.removesuffix(".").split(". "), f"Rule: {rule.removesuffix('.')}"]


def _deciding(row: Row, other: Row) -> str:
    """A claim's first sentence has the numbers that its rule reads. Any other is kept only if it differs."""
    first, *later = _sentences(row)
    differing = [sentence for sentence in later if sentence not in _sentences(other)]
    return ". ".join([first, *differing]) + "."


def _change(claim: Claim, old: Row | None) -> Change:
    new = claim.row()
    times = f" Times: {claim.timed}." if claim.timed else ""
    if old is None:
        return Change(claim, "absent", before="", after=f"{claim.measured}.{times}")
    return Change(claim, old["in_words"], before=_deciding(old, new), after=_deciding(new, old) + times)


def compare(claims: list[Claim], settings: list[str], committed: Mapping[str, Row] | None) -> WhatIf:
    """`committed` has the committed ledger's rows by id."""
    if committed is None:
        return WhatIf(settings, None)
    compared = [_change(claim, committed.get(claim.id)) for claim in claims]
    return WhatIf(settings, [change for change in compared if change.old != change.claim.in_words])
