"""Each sentence of the overview says what the results show, and no more."""

import re

import numpy as np
import pytest
from ledger_inputs import changed, computed, refused, rerun, verdict_of

from experiments.common import runs
from experiments.common.paper import PAPER
from fbfvi import FBF, BudgetBox, Extragradient, problems
from fbfvi.problems import Problem

TABLE = PAPER.table1


def overview(*path):
    return verdict_of(changed(computed(), *path) if path else computed()).overview()


def row(results, name):
    (claim,) = (claim for claim in verdict_of(results).claims if claim.id == name)
    return claim.row()["measured"]


def run(method, upper=TABLE.upper, tol=TABLE.tol):
    given = problems.polyhedral()
    problem = Problem(given.operator, BudgetBox(0, upper, at_most=TABLE.budget), given.x0, given.solution)
    return runs.run(problem, method, runs.Stop(tol, 5000))


def equal_counts(step, upper=TABLE.upper, origin=0):
    ours = [runs.count(run(FBF(step, rho), upper), origin) for rho in TABLE.rho]
    return sum(a == b for a, b in zip(ours, TABLE.iterations, strict=True))


def test_table_1s_matches_come_out_with_the_values_that_are_named():
    text = overview()
    count, L = re.search(r"(\d) with the fitted L = (\S+) \(not valid\)", text).groups()
    assert equal_counts(TABLE.step / float(L)) == int(count)
    count, upper, origin = re.search(r"match (\d) in the recovered set-up.*?\((\S+),.*?from (\d)", text).groups()
    L = re.search(r"recovered step.*? means L = (\S+),", text)[1]
    assert equal_counts(TABLE.step / float(L), float(upper), int(origin)) == int(count)
    least = float(re.search(r"least valid L is (\S+)\.", text)[1])
    assert "we match none with a valid L" in text
    assert not any(equal_counts(TABLE.step / L) for L in np.geomspace(least, 3 * least, 4))


@pytest.mark.parametrize("tol", [TABLE.tol, 1e-4])
def test_the_counts_with_the_recovered_step_are_of_the_set_that_is_named(tol):
    text = verdict_of(rerun(computed(), ["comparison"], tol=tol)).overview()
    found = re.search(r"needs (\d+) projections and extragradient (\d+) \((\d+) and (\d+) on the recovered set", text)
    recovered = computed()["constants"]["recovered"]
    step = recovered["step"] * PAPER.figure4.step / TABLE.step
    expected = [
        each * run(method(step), upper, tol).nit
        for upper in (TABLE.upper, recovered["upper"])
        for each, method in ((1, FBF), (2, Extragradient))
    ]
    assert list(map(int, found.groups())) == expected


@pytest.mark.parametrize("set_up", ["printed-low", "recovered-low"])
@pytest.mark.parametrize(("lead", "reverses"), [(-1, False), (0, False), (1, True)])
def test_figure_4_is_reversed_only_if_fbf_needs_more_on_both_sets(set_up, lead, reverses):
    theirs = computed()["comparison"]["curves"][set_up]["Extragradient"]["nproj"][-1]
    text = overview("comparison", "curves", set_up, "FBF", "nproj", -1, theirs + lead)
    assert ("reverses Figure 4" in text) == ("no single L" in text) == reverses


def test_a_run_that_fails_reverses_nothing():
    assert "reverses" not in overview("comparison", "curves", "printed-low", "FBF", "nit", "not converged")


@pytest.mark.parametrize(
    "path", [("counts", "bound", TABLE.iterations), ("counts", "recovered", 0, TABLE.iterations[0] + 1)]
)
def test_the_printed_bound_is_doubted_only_if_the_recovered_set_up_alone_gives_every_count(path):
    assert "probably not what was run" in verdict_of(computed()).markdown()
    page = verdict_of(changed(computed(), "relaxation", *path)).markdown()
    assert "what was run" not in page and "recovered step" not in page and "counts: not as printed" not in page


def test_a_printed_set_up_that_alone_gives_the_counts_is_not_called_wrong():
    results = changed(computed(), "relaxation", "counts", "bound", TABLE.iterations)
    verdict = verdict_of(changed(results, "relaxation", "counts", "recovered", 0, 1))
    assert "we match 9 with a valid L" in verdict.overview() and "not as printed" not in verdict.tallies()


@pytest.mark.parametrize(("shift", "valid"), [(-0.01, False), (0.01, True)])
def test_an_l_is_called_valid_on_one_side_of_the_least(shift, valid):
    L = computed()["constants"]["lipschitz"]["tight"] + shift
    results = rerun(computed(), ["relaxation", "comparison"], polyhedral_lipschitz=L, rho_grid=[1.0])
    for name in ("table-1-counts", "figure-4-extragradient", "figure-4-subgradient"):
        assert f"custom L = {L:g}" in row(results, name)
        assert (f"custom L = {L:g} (not valid)" not in row(results, name)) == valid


@pytest.mark.parametrize(
    "changes", [{"max_iter": 5}, {"polyhedral_x0": problems.polyhedral().solution.tolist()}], ids=str
)
def test_runs_that_all_fail_or_take_no_step_rank_no_method(changes):
    claims = {claim.id: claim for claim in verdict_of(rerun(computed(), ["comparison"], **changes)).claims}
    assert claims["figure-4-extragradient"].verdict == "not reproduced"
    assert not {"ahead", "behind"} & {case["FBF is"] for case in claims["figure-4-subgradient"].cases}


def test_the_time_of_table_1_is_judged_on_the_printed_set_too():
    results = changed(computed(), "relaxation_timing", 1, "min_ms", 100)
    assert "not for the printed set-up with the tight L" in row(results, "table-1-times")
    assert "It does not always" in verdict_of(results).overview()


def test_the_table_and_the_ledger_say_that_the_adaptive_step_is_fixed_only_if_it_is():
    for results, fixed in (computed(), True), (rerun(computed(), ["fractional"], adaptive_initial=10), False):
        texts = verdict_of(results).overview(), row(results, "figure-5-adaptive")
        assert ["two fixed steps" in text for text in texts] == [fixed, fixed]


def test_what_is_said_of_monotonicity_needs_its_certificates_and_the_iterates():
    assert "all iterates lie there" in overview() and "do test one" in overview()
    assert "says nothing about" not in overview("fractional", "least_denominator", -1)
    assert "all iterates lie there" not in overview("fractional", "least_denominator", -1)
    assert "all iterates lie there" not in verdict_of(refused(computed(), "fractional-convex")).overview()
    assert "do test one" not in verdict_of(refused(computed(), "not-monotone-polyhedral")).overview()


def test_the_statements_of_the_theory_add_up_unless_one_is_unconfirmed():
    for results, missing in (computed(), 0), (refused(computed(), "remark-3.2"), 1):
        finding = verdict_of(results).findings[0]
        total, proved, checked = map(int, re.findall(r"\d+", finding.found))
        assert total - proved - checked == missing and (finding.verdict == "not contradicted") == (not missing)
