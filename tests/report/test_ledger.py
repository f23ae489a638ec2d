"""Every verdict follows from the results: other results give another verdict."""

import copy
import json
import re
from collections import Counter

import msgspec
import pytest

from experiments.common import config
from experiments.common.claim import Proofs
from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.common.tables import Table
from experiments.fig3_trajectories import compute as trajectories
from experiments.fig4_extragradient import compute as comparison
from experiments.fig4_extragradient import lipschitz_range
from experiments.fig4_extragradient import timing as comparison_timing
from experiments.fig5_fractional import compute as fractional
from experiments.fig5_fractional import constants as fractional_constants
from experiments.report import ledger
from experiments.table1_relaxation import compute as relaxation
from experiments.table1_relaxation import constants, fit, guess, recover
from experiments.theory import compute as theorems
from experiments.theory import hilbert, prove
from workflow.job import call

COMMITTED = Table.from_csv((ROOT / "paper_tables/claims.csv").read_text(encoding="utf-8")).records()
SCRIPTS = {
    "recovery": recover,
    "fit": fit,
    "guesses": guess,
    "constants": constants,
    "certificates": prove,
    "relaxation": relaxation,
    "comparison": comparison,
    "comparison_timing": comparison_timing,
    "lipschitz_range": lipschitz_range,
    "fractional": fractional,
    "fractional_constants": fractional_constants,
    "trajectories": trajectories,
    "theorems": theorems,
    "hilbert": hilbert,
}


def plain(record):
    return json.loads(json.dumps(msgspec.to_builtins(record, enc_hook=lambda array: array.tolist())))


def time(rho, milliseconds):
    spread = dict.fromkeys(("median_ms", "min_ms", "max_ms"), milliseconds)
    return {"L": "recovered", "rho": rho, **spread, "repeats": 1, "hardware": "none"}


@pytest.fixture(scope="module")
def results():
    smaller = {"random_problems": 2, "truncations": [4, 8], "fit_range": [7, 7.5], "timing_repeats": 1, "changed": []}
    found = {"settings": config.defaults() | smaller}
    for name, script in SCRIPTS.items():
        found[name] = plain(call(script.run, found))
    found["relaxation_timing"] = [time(0.5, 2), time(1.3, 1)]
    found["interior_point"] = [{"tolerance": 1e-8, "L": "recovered", "counts": [], "misfit": 0, "shift": 0}]
    return found


def verdicts(results):
    return {claim.id: claim.verdict for claim in call(ledger.run, results)["verdict.json"].claims}


def changed(results, *path):
    *steps, key, value = path
    other = results | {steps[0]: copy.deepcopy(results[steps[0]])}
    part = other
    for step in steps:
        part = part[step]
    part[key] = value
    return other


def refused(results, name):
    index = [certificate["id"] for certificate in results["certificates"]].index(name)
    return changed(results, "certificates", index, "holds", False)


def test_smaller_experiments_give_the_committed_verdicts(results):
    assert verdicts(results) == {row["id"]: row["verdict"] for row in COMMITTED}


def test_each_row_has_a_rule_evidence_and_its_condition():
    assert len({row["id"] for row in COMMITTED}) == len(COMMITTED)
    assert list(COMMITTED[0])[-3:] == ["evidence", "kind", "basis"]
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
}
RIVALS = ("figure-4-extragradient", "figure-4-subgradient")


@pytest.mark.parametrize("row", [row for row in COMMITTED if row["id"] not in RIVALS], ids=lambda row: row["id"])
def test_the_verdict_can_flip(results, row):
    if row["basis"] == "proved":
        needs = re.search(r"certificates? (.*)\.$", row["claim"])[1].split(", ")
        others = [refused(results, name) for name in needs]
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


def test_a_refused_certificate_is_not_called_proved(results):
    rows = call(ledger.run, refused(results, "lemma-2.3"))["claims"].records()
    (row,) = (row for row in rows if row["id"] == "lemma-2.3")
    assert row["basis"] != "proved" and "unproved" in row["measured"]


def test_the_readme_has_the_computed_overview(results):
    """But for the digits of the times, which are those of one machine."""
    verdict, readme = call(ledger.run, results)["verdict.json"], (ROOT / "README.md").read_text(encoding="utf-8")
    assert f"\n\n{verdict.overview()}\n\n" in readme and verdict.tallies() in " ".join(readme.split())
    assert re.search(re.sub(r"\b\d\\.\d\b", r"\\d\\.\\d", re.escape(verdict.timed)), " ".join(readme.split()))


def test_the_terminal_has_every_word_of_the_overview(results):
    verdict = call(ledger.run, results)["verdict.json"]
    words = Counter(verdict.overview().replace("|", " ").replace("---", " ").split())
    assert not words - Counter(verdict.text().split())


def test_the_overview_follows_the_results(results):
    def overview(*path):
        return call(ledger.run, changed(results, *path))["verdict.json"].overview()

    assert "does not reverse" in overview("comparison", "curves", "recovered-low", "FBF", "nproj", -1, 100)
    assert "We match 9 with a valid L" in overview("relaxation", "counts", "bound", PAPER.table1.iterations)
    assert "wherever the iterates go" not in overview("fractional", "least_denominator", -1)


def test_a_row_states_the_hypotheses_of_its_certificate():
    rows = {row["id"]: row["measured"] for row in COMMITTED}
    assert "λL ≤ 1" in rows["remark-3.3"] and "strongly" in rows["theorem-3.4"] and "ρ ≥ 1" in rows["theorem-3.3"]


def test_a_claim_that_names_no_certificate_is_not_proved():
    assert Proofs([]).claim("id", "where", "claim", [], "measured").in_words == "not reproduced"


def test_a_what_if_run_passes_no_verdict_on_the_paper(results):
    outputs = call(ledger.run, changed(results, "settings", "changed", ["tol = 0.001 (default 1e-06)"]))
    for text in (outputs["claims.md"], outputs["verdict.txt"], outputs["claims"].note):
        assert text.startswith("What-if run, not a verdict on the paper") and "tol = 0.001" in text
        assert "We match" not in text
