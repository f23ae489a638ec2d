"""A row of the ledger, and the one way in which outcomes become a verdict."""

from dataclasses import dataclass, field
from typing import Literal

NOISE = 1e-9  # a slack, gap or distance below this is rounding

Kind = Literal["experiment", "constant", "theory", "wording"]
Basis = Literal["proved", "measured", "spot-checked"]
Quantity = tuple[str, object, object]  # a row of the table of constants: its name, the paper's value and ours


@dataclass(frozen=True)
class Claim:
    """`holds` is the outcome of `rule`, or its outcome for each reading of something that the paper leaves open.

    It is empty if the settings leave no run that bears on the claim.
    """

    id: str
    where: str
    claim: str
    rule: str
    measured: str
    holds: bool | dict[str, bool]
    evidence: tuple[str, ...]  # files, the main one first
    paper_value: str | None = None
    kind: Kind = "experiment"
    basis: Basis = "measured"
    proviso: str = ""  # a further sentence of the condition
    departs: bool = False  # it holds only for a set-up that contradicts the paper
    cases: list[dict[str, str]] = field(default_factory=list)  # the readings as a table, if they are many
    timed: str = ""  # the times behind the verdict, which only a what-if run that changes it shows

    def _cases(self, outcome: bool) -> list[str]:
        cases = self.holds if isinstance(self.holds, dict) else {"": self.holds}
        return [name for name, holds in cases.items() if holds == outcome]

    @property
    def verdict(self) -> str:
        if self._cases(True):
            return "conditional" if self._cases(False) else "reproduced"
        return "not reproduced" if self._cases(False) else "not tested"

    @property
    def in_words(self) -> str:
        """A spot check can refute a theorem, and cannot reproduce it."""
        if self.verdict == "conditional" and self.departs:
            return "not as printed"
        if self.verdict != "reproduced":
            return self.verdict
        return {"proved": "proved", "measured": "reproduced", "spot-checked": "not contradicted"}[self.basis]

    @property
    def condition(self) -> str:
        if self.verdict != "conditional":
            return ""
        held = ", and for ".join(self._cases(True))
        failed = ", nor for ".join(self._cases(False))
        return f"Condition: holds for {held}; not for {failed}. {self.proviso}".rstrip()

    @property
    def beside_table(self) -> str:
        """The condition, on a page that shows the table of cases too."""
        if self.cases and self.condition:
            return f"Condition: see the table. {self.proviso}".rstrip()
        return self.condition

    def row(self) -> dict[str, str]:
        return {
            "id": self.id,
            "where": self.where,
            "claim": f"{self.claim} Rule: {self.rule}.",
            "paper_value": self.paper_value or "",
            "measured": f"{self.measured}. {self.condition}".rstrip(),
            "verdict": self.verdict,
            "evidence": self.evidence[0],
            "kind": self.kind,
            "basis": self.basis,
            "in_words": self.in_words,
        }


@dataclass(frozen=True)
class Finding:
    """A row of the overview, which sums up some rows of the ledger."""

    where: str
    says: str
    found: str
    verdict: str


def outcome(*claims: Claim) -> str:
    """The verdict that these claims share, or each of theirs."""
    words = list(dict.fromkeys(claim.in_words for claim in claims))
    return words[0] if len(words) == 1 else f"partly {', partly '.join(words)}"
