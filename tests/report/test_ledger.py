"""Every verdict follows from the results: other results give another verdict."""

import re
from collections import Counter

import pytest
from ledger_inputs import COMMITTED, changed, computed, refused, verdict_of

from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.common.proofs import Proofs
from experiments.report import ledger
from workflow.job import call


@pytest.fixture
def results():
    return computed()


def verdicts(results):
    return {claim.id: claim.verdict for claim in verdict_of(results).claims}


def test_smaller_experiments_give_the_committed_verdicts(results):
    assert verdicts(results) == {row["id"]: row["verdict"] for row in COMMITTED}


def test_each_row_has_a_rule_evidence_and_its_condition():
    assert len({row["id"] for row in COMMITTED}) == len(COMMITTED)
    assert list(COMMITTED[0])[-4:] == ["evidence", "kind", "basis", "in_words"]
    for row in COMMITTED:
        assert "Rule:" in row["claim"] and (ROOT / row["evidence"]).is_file()
        assert ("Condition:" in row["measured"]) == (row["verdict"] == "conditional")


def test_the_links_of_the_ledgers_page_lead_somewhere():
    links = re.findall(r"\]\(([^)]+)\)", (ROOT / "paper_tables/claims.md").read_text(encoding="utf-8"))
    assert len(links) > len(COMMITTED)
    assert [link for link in links if not (ROOT / "paper_tables" / link).is_file()] == []


# For each claim that is not proved, one entry of the results and a value for it that must change the verdict.
FLIPS = {
    "table-1-counts": ("relaxation", "counts", "tight", PAPER.table1.iterations),
    "table-1-trend": ("relaxation", "counts", "bound", 8, "diverged"),
    "table-1-times": ("relaxation_timing", 1, "min_ms", 2),
    "figure-4-projections": ("comparison", "curves", "bound", "FBF", "nproj", -1, 264),
    "figure-5-adaptive": ("fractional", "curves", 1, "nit", 290),
    "figure-5-proximal-fixed": ("fractional", "curves", 0, "nit", "stalled"),
    "figure-5-proximal-adaptive": ("fractional", "curves", 1, "nit", 0),
    "figure-3-solution": ("trajectories", "runs", 1, "rate", None),
    "figure-3-order": ("trajectories", "runs", 0, "arrival", "diverged"),
    "polyhedral-solution": ("constants", "solution_error", 1e-5),
    "fractional-solution": ("fractional", "solution_error", 0.01),
    "proposition-2.2": ("theorems", "slacks", "Proposition 2.2", "control_slack", 0.1),
    "proposition-2.2-limit": ("theorems", "closing", 3, False),
    "theorem-2.2": ("theorems", "slacks", "Theorem 2.2", "random", -1e-6),
    "theorem-3.2": ("theorems", "converged", "Theorem 3.2", 0, False),
    "theorem-3.3": ("theorems", "slacks", "Theorem 3.3", "paper", -1e-6),
    "theorem-3.5": ("theorems", "slacks", "Theorem 3.5", "random", -1e-6),
    "theorem-2.1": ("hilbert", 1, "time", "not converged"),
    "theorem-3.1": ("hilbert", 1, "iterations", "stalled"),
    "remark-3.4-limit": ("theorems", "converged", "Remark 3.4, adaptive step", 0, False),
    "example-2.1-weak-continuity": ("theorems", "weak_limit", "gaps", -1, 0.1),
}
RIVALS = ("figure-4-extragradient", "figure-4-subgradient")


@pytest.mark.parametrize("row", [row for row in COMMITTED if row["id"] not in RIVALS], ids=lambda row: row["id"])
def test_the_verdict_can_flip(results, row):
    if row["basis"] == "proved":
        needs = re.search(r"certificates? (.*)\.$", row["claim"])[1].split(", ")
        others = [refused(results, name) for name in needs]
    elif row["id"] == "remark-3.5":
        others = [refused(results, row["id"])]
    else:
        others = [changed(results, *FLIPS[row["id"]])]
    assert all(verdicts(other)[row["id"]] != row["verdict"] for other in others)


@pytest.mark.parametrize(
    ("set_ups", "nit", "verdict"),
    [
        (("tight", "bound", "recovered-low", "recovered-high"), 1, "reproduced"),
        (("bound", "recovered-high"), 500, "not reproduced"),
    ],
)
def test_figure_4_can_flip_both_ways(results, set_ups, nit, verdict):
    for name in set_ups:
        curve = {"nit": nit, "error": [1], "nfev": [2 * nit], "nproj": [nit]}
        results = changed(results, "comparison", "curves", name, "FBF", curve)
    assert [verdicts(results)[name] for name in RIVALS] == [verdict] * 2


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("remark-3.4-limit", ("converged", "Remark 3.4, variable step", 0, False)),
        ("remark-3.4-limit", ("slacks", "Remark 3.4, variable step", "paper", -1e-6)),
        ("remark-3.4-limit", ("slacks", "Remark 3.4, adaptive step", "control_slack", 0.1)),
        ("example-2.1-weak-continuity", ("weak_limit", "control_gaps", -1, 0)),
    ],
)
def test_each_part_of_a_spot_check_counts(results, name, path):
    assert verdicts(changed(results, "theorems", *path))[name] == "not reproduced"


def test_each_numbered_statement_of_the_papers_own_has_a_row():
    own = {
        "Remark": ["2.1", "3.2", "3.3", "3.4", "3.5"],
        "Proposition": ["2.1", "2.2", "3.1"],
        "Lemma": ["2.3"],
        "Theorem": ["2.1", "2.2", "3.1", "3.2", "3.3", "3.4", "3.5"],
        "Example": ["2.1", "2.2", "2.3"],
    }
    assert {f"{kind} {number}" for kind in own for number in own[kind]} <= {row["where"] for row in COMMITTED}


def test_a_refused_certificate_is_not_called_proved(results):
    rows = call(ledger.run, refused(results, "lemma-2.3"))["claims"].records()
    (row,) = (row for row in rows if row["id"] == "lemma-2.3")
    assert row["basis"] != "proved" and "unproved" in row["measured"]


def test_the_readme_has_the_computed_overview(results):
    assert f"\n\n{verdict_of(results).overview.markdown()}\n\n" in (ROOT / "README.md").read_text(encoding="utf-8")


def test_the_terminal_has_every_word_of_the_overview(results):
    overview = verdict_of(results).overview
    words = Counter(overview.markdown().replace("|", " ").replace("---", " ").replace("**", "").split())
    assert not words - Counter(overview.text().split())


def test_a_row_states_the_hypotheses_of_its_certificate():
    rows = {row["id"]: row["measured"] for row in COMMITTED}
    assert "λL ≤ 1" in rows["remark-3.3"] and "strongly" in rows["theorem-3.4"] and "ρ ≥ 1" in rows["theorem-3.3"]


def test_a_claim_that_names_no_certificate_is_not_proved():
    assert Proofs([]).claim("id", "where", "claim", [], "measured").in_words == "not reproduced"
