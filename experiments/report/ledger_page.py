"""The ledger as a page in Markdown. It links only to outputs, so that it is the same in every output_dir."""

from collections import Counter
from collections.abc import Callable
from pathlib import PurePosixPath

from experiments.common.claim import Claim
from experiments.report.verdict import WORDS, Verdict
from experiments.theory.claims import SLIPS
from fbfvi.output.tables import Table, markdown

KINDS = {"experiment": "Experiments", "constant": "Constants", "theory": "Theory", "wording": "Wording"}
KEY = """## How to read the ledger

Each verdict is computed by the rule beside the claim. In a rule, a run that fails or reaches the limit on
iterations counts as slower than every run that converges.

| verdict | meaning | in the CSV file's column `verdict` |
| --- | --- | --- |
| proved | `docs/proofs.md` has an argument, and a computer checks its computations, but not its prose. | `reproduced` |
| reproduced | A measurement agrees with the claim. | `reproduced` |
| not contradicted | A spot check along runs finds no fault. That proves nothing. | `reproduced` |
| conditional | It holds for one reading of something that the paper leaves open, and not for another. | `conditional` |
| not as printed | It fails with the set-up that the paper prints, and holds with one that we recovered. | `conditional` |
| not reproduced | It fails for every reading that we tried. | `not reproduced` |
| not tested | Changed settings leave no run that bears on it. | `not tested` |

The paper's method is FBF, with the step λ and the relaxation ρ, and L is a Lipschitz constant of the operator F.
QP stands for quadratic program. A file whose name starts with `reach_` asks how far a conclusion *reaches*: to which
other steps, starts, constants or dimensions.

The *printed* set is the paper's, a *custom* one has the upper bound of your settings, and the *recovered* one has the
bound that a search found from Table 1's counts. The paper does not state L for that problem, so we try these.

| L | origin |
| --- | --- |
| tight | the least *valid* one, which really is a Lipschitz constant |
| formula | the formula that gives the paper's own L in Example 2.3; its key in the tables is `bound` |
| fitted | the best fit to Table 1 on the printed set |
| low recovered | the step recovered from Table 1, read as 0.5/L |
| high recovered | that step read as 0.99/L, so that Figure 4 runs with the very same step |

The project's `docs/paper.md` says more of each."""  # noqa: E501
UNLINKED = "The target `claims` draws the evidence, and writes this page with links as `paper_tables/claims.md`."

Cite = Callable[[str], str]


def _named(name: str) -> str:
    return f"`{name}`"


def _linked(name: str) -> str:
    """From paper_tables/, to the version of an output that reads best on a web page."""
    path = PurePosixPath(name.replace(".csv", ".md"))
    target = {"paper_tables": path.name, "figures": f"../{path}"}.get(path.parent.name)
    return f"[{path.stem}]({target})" if target else _named(name)


def _section(claim: Claim, cite: Cite) -> str:
    items = {
        "Printed": markdown(str(claim.paper_value or "")),
        "Rule": markdown(f"{claim.rule}."),
        "Ours": markdown(f"{claim.measured}."),
        "Condition": markdown(claim.beside_table.removeprefix("Condition: ")),
        "Evidence": ", ".join(map(cite, claim.evidence)),
    }
    body = "\n".join(f"- **{name}:** {text}" for name, text in items.items() if text)
    cases = f"\n\n{Table.of(claim.cases).render('.md').rstrip()}" if claim.cases else ""
    return f"### {claim.id}: {claim.in_words}\n\n{claim.where}. {markdown(claim.claim)}\n\n{body}{cases}"


def _table(claims: list[Claim], cite: Cite) -> str:
    rows = [["where", "claim", "verdict", "ours", "evidence"], ["---"] * 5]
    for claim in claims:
        printed = f" Printed: {claim.paper_value}." if claim.paper_value else ""
        statement = markdown(f"{claim.claim}{printed} Rule: {claim.rule}.")
        ours = markdown(f"{claim.measured}. {claim.condition}".rstrip())
        evidence = ", ".join(map(cite, claim.evidence))
        rows.append([f"{claim.where} (`{claim.id}`)", statement, f"**{claim.in_words}**", ours, evidence])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _introduction(kind: str, claims: list[Claim]) -> str:
    if kind == "wording":
        return f"Of the {SLIPS} slips of wording that `docs/paper.md` lists, these have a certificate."
    counts = Counter(claim.in_words for claim in claims)
    tally = ", ".join(f"{counts[word]} {word}" for word in WORDS if word in counts)
    return f"{len(claims)} claims: {tally}."


def _page(verdict: Verdict, cite: Cite, *remarks: str) -> str:
    parts = ["# The paper's claims", verdict.summary.markdown(), *remarks, KEY]
    for kind, title in KINDS.items():
        claims = [claim for claim in verdict.claims if claim.kind == kind]
        parts += [f"## {title}", _introduction(kind, claims)]
        if kind == "experiment":
            parts += [_section(claim, cite) for claim in claims]
        else:
            parts.append(_table(claims, cite))
    return "\n\n".join(parts) + "\n"


def without_links(verdict: Verdict) -> str:
    """For a run that draws no evidence."""
    return _page(verdict, _named, UNLINKED)


def run(verdict: Verdict) -> dict[str, str]:
    return {"claims.md": _page(verdict, _linked)}
