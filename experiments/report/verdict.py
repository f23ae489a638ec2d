"""The outcome of all claims: the overview for a terminal and for Markdown, and the ledger's page."""

import textwrap
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import PurePosixPath

from experiments.common.claim import Claim, Finding
from experiments.common.config import WHAT_IF
from experiments.common.tables import Table, markdown

KINDS = {"experiment": "Experiments", "constant": "Constants", "theory": "Theory", "wording": "Wording"}
WORDS = ("proved", "reproduced", "not contradicted", "conditional", "not as printed", "not reproduced")
WIDTHS = {"where": 12, "the paper says": 30, "we find": 46, "verdict": 16}  # of the columns in a terminal
KEY = """Each verdict is computed by the rule beside the claim. In a rule, a run that fails or reaches the limit on
iterations counts as slower than every run that converges.

| verdict | meaning | in the CSV file |
| --- | --- | --- |
| proved | There is a [written argument](../docs/proofs.md), and a computer checks its computations, but not its prose. | `reproduced` |
| reproduced | A measurement agrees with the claim. | `reproduced` |
| not contradicted | A spot check along runs finds no fault. That proves nothing. | `reproduced` |
| conditional | It holds for one reading of something that the paper leaves open, and not for another. | `conditional` |
| not as printed | It fails with the set-up that the paper prints, and holds with one that we recovered. | `conditional` |
| not reproduced | It fails for every reading that we tried. | `not reproduced` |

The paper's method is FBF, with the step λ and the relaxation ρ, and L is a Lipschitz constant of the operator F.
An L is *valid* if it really is one. A number is of the problem as printed unless it says otherwise, and QP stands for
quadratic program. [The page on the paper](../docs/paper.md) explains the printed and the recovered set-up, and the
tight, bound, fitted and recovered L."""  # noqa: E501


@dataclass(frozen=True)
class Verdict:
    """A what-if run has no findings, no notes and nothing timed."""

    claims: list[Claim]
    findings: list[Finding]
    notes: list[str]  # what a reader must not miss
    timed: str  # a sentence whose numbers move with the machine, and so stay out of the compared files
    changed: list[str]

    def of_kind(self, kind: str) -> list[Claim]:
        return [claim for claim in self.claims if claim.kind == kind]

    def tally(self, kind: str) -> str:
        counts = Counter(claim.in_words for claim in self.of_kind(kind))
        return ", ".join(f"{counts[word]} {word}" for word in WORDS if counts[word])

    def tallies(self) -> str:
        return f"Of {len(self.of_kind('experiment'))} experimental claims: {self.tally('experiment')}."

    def warning(self) -> str:
        return f"{WHAT_IF} {'; '.join(self.changed)}." if self.changed else ""

    def table(self) -> Table:
        return Table(list(WIDTHS), [[f.where, f.says, f.found, f.verdict] for f in self.findings])

    def text(self) -> str:
        if self.changed:
            return "\n  ".join([WHAT_IF, *self.changed]) + f"\n{self.tallies()}\n"
        width, table = sum(WIDTHS.values()) + 2 * (len(WIDTHS) - 1), self.table()
        lines = ["The verdict on the paper", "", *_wrapped(table.columns), "-" * width]
        lines += [line for row in table.rows for line in _wrapped(row)] + ["-" * width]
        lines += [textwrap.fill(note, width, initial_indent="- ", subsequent_indent="  ") for note in self.notes]
        return "\n".join([*lines, textwrap.fill(f"{self.timed} {self.tallies()}", width), ""])

    def overview(self) -> str:
        """As the README has it."""
        if self.changed:
            return ""
        return self.table().render(".md") + "\n" + "\n".join(f"- {markdown(note)}" for note in self.notes)

    def markdown(self) -> str:
        parts = [markdown(self.warning()), "# The paper's claims", self.overview(), KEY]
        for kind, title in KINDS.items():
            parts += [f"## {title}", f"{self.tally(kind).capitalize()}."]
            claims = self.of_kind(kind)
            parts += map(_section, claims) if kind == "experiment" else [_table(claims)]
        return "\n\n".join(filter(None, parts)) + "\n"


def _wrapped(row: list[str]) -> list[str]:
    cells = [textwrap.wrap(text, width) for text, width in zip(row, WIDTHS.values(), strict=True)]
    return ["  ".join(map(str.ljust, line, WIDTHS.values())).rstrip() for line in zip_longest(*cells, fillvalue="")]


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
        "Condition": markdown(claim.beside_table.removeprefix("Condition: ")),
        "Evidence": _links(claim),
    }
    body = "\n".join(f"- **{name}:** {text}" for name, text in items.items() if text)
    cases = f"\n\n{Table.of(claim.cases).render('.md').rstrip()}" if claim.cases else ""
    return f"### {claim.id}: {claim.in_words}\n\n{claim.where}. {markdown(claim.claim)}\n\n{body}{cases}"


def _table(claims: list[Claim]) -> str:
    rows = [["where", "claim", "verdict", "ours", "evidence"], ["---"] * 5]
    for claim in claims:
        printed = f" Printed: {claim.paper_value}." if claim.paper_value else ""
        statement, ours = f"{claim.claim}{printed} Rule: {claim.rule}.", f"{claim.measured}. {claim.condition}".rstrip()
        where = f"{claim.where} (`{claim.id}`)"
        rows.append([where, markdown(statement), f"**{claim.in_words}**", markdown(ours), _links(claim)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
