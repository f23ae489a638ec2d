"""The outcome of all claims, in a few sentences for a terminal and as a page for a repository's website."""

import textwrap
from collections import Counter
from dataclasses import dataclass
from pathlib import PurePosixPath

from experiments.common.claim import Claim
from experiments.common.config import WHAT_IF
from experiments.common.tables import markdown

KINDS = {"experiment": "Experiments", "constant": "Constants", "theory": "Theory", "wording": "Wording"}
WORDS = ("proved", "reproduced", "not contradicted", "conditional", "not reproduced")
KEY = (
    "Each verdict is computed by the rule beside the claim. *Reproduced* rests on a measurement, and *proved* on a "
    "certificate in exact or ball arithmetic. *Not contradicted* is a spot check along runs, which proves nothing; in "
    "the CSV file all three are `reproduced`, and the column `basis` tells them apart. *Conditional* means that the "
    "claim holds for one reading of the paper and not for another. The paper's method is FBF, with the step λ and the "
    "relaxation ρ, and L is a Lipschitz constant of the operator F. [The page on the paper](../docs/paper.md) "
    "explains the set-ups and the tight, bound and fitted L."
)


@dataclass(frozen=True)
class Verdict:
    claims: list[Claim]
    sentences: list[str]  # on the experiments; none in a what-if run
    changed: list[str]

    def of_kind(self, kind: str) -> list[Claim]:
        return [claim for claim in self.claims if claim.kind == kind]

    def tally(self, kind: str) -> str:
        counts = Counter(claim.in_words for claim in self.of_kind(kind))
        return ", ".join(f"{counts[word]} {word}" for word in WORDS if counts[word])

    def tallies(self) -> list[str]:
        others = ", ".join(f"{KINDS[kind].lower()} ({self.tally(kind)})" for kind in list(KINDS)[1:])
        total = len(self.of_kind("experiment"))
        return [f"Of {total} experimental claims: {self.tally('experiment')}.", f"Counted apart: {others}."]

    def warning(self) -> str:
        return f"{WHAT_IF} {'; '.join(self.changed)}." if self.changed else ""

    def text(self) -> str:
        lines = [WHAT_IF, *(f"  {line}" for line in self.changed)] if self.changed else ["The verdict on the paper"]
        lines += [
            textwrap.fill(sentence, 120, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
            for sentence in self.sentences
        ]
        return "\n".join([*lines, *(textwrap.fill(line, 120) for line in self.tallies()), ""])

    def markdown(self) -> str:
        parts = [markdown(self.warning()), "# The paper's claims"]
        parts += ["\n".join(f"- {markdown(sentence)}" for sentence in self.sentences), KEY]
        for kind, title in KINDS.items():
            parts += [f"## {title}", f"{self.tally(kind).capitalize()}."]
            claims = self.of_kind(kind)
            parts += map(_section, claims) if kind == "experiment" else [_table(claims)]
        return "\n\n".join(filter(None, parts)) + "\n"


def _links(claim: Claim) -> str:
    """From paper_tables/, to the version of each file that reads best on a web page."""
    paths = (PurePosixPath(name.replace(".csv", ".md")) for name in claim.evidence)
    return ", ".join(
        f"[{path.stem}]({path.name if path.parent.name == 'paper_tables' else f'../{path}'})" for path in paths
    )


def _section(claim: Claim) -> str:
    items = {
        "Printed": markdown(str(claim.paper_value or "")),
        "Rule": markdown(f"{claim.rule}."),
        "Ours": markdown(f"{claim.measured}."),
        "Condition": markdown(claim.condition.removeprefix("Condition: ")),
        "Evidence": _links(claim),
    }
    body = "\n".join(f"- **{name}:** {text}" for name, text in items.items() if text)
    return f"### {claim.id}: {claim.in_words}\n\n{claim.where}. {markdown(claim.claim)}\n\n{body}"


def _table(claims: list[Claim]) -> str:
    rows = [["where", "claim", "verdict", "ours", "evidence"], ["---"] * 5]
    for claim in claims:
        printed = f" Printed: {claim.paper_value}." if claim.paper_value else ""
        statement, ours = f"{claim.claim}{printed} Rule: {claim.rule}.", f"{claim.measured}. {claim.condition}".rstrip()
        where = f"{claim.where} (`{claim.id}`)"
        rows.append([where, markdown(statement), f"**{claim.in_words}**", markdown(ours), _links(claim)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
