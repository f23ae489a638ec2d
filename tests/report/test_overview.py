"""The overview says what the results show, and no more. Its values are compared with runs that are made here."""

import re
from itertools import product

import numpy as np
import pytest
from ledger_inputs import changed, computed, numbers, refused, verdict_of

from experiments.common import polyhedral, runs
from experiments.common.paper import PAPER
from experiments.report.ledger_page import without_links
from experiments.table1_relaxation import coverage, sentences
from fbfvi import problems
from fbfvi.core import FBF, Extragradient, SubgradientExtragradient

TABLE = PAPER.table1
OPENING, TABLE_1, FIGURE_4 = range(3)  # the paragraphs of the lead


def overview(*path):
    return verdict_of(changed(computed(), *path) if path else computed()).overview


def run(method, upper=TABLE.upper):
    return runs.run(polyhedral.in_closed_form(upper, TABLE.x0), method, runs.Stop(TABLE.tol, 5000))


def column(step, upper=TABLE.upper, origin=0):
    return np.array([runs.count(run(FBF(step, rho), upper), origin) for rho in TABLE.rho])


def equal_counts(*set_up):
    return (column(*set_up) == TABLE.iterations).sum()


def least_l():
    return computed()["constants"]["lipschitz"]["tight"]


def test_table_1s_matches_come_out_with_the_values_as_they_are_written():
    facts = overview().facts
    for step in (float(facts["step"]), *computed()["constants"]["recovered"]["steps"]):
        assert equal_counts(step, float(facts["upper"]), int(facts["origin"])) == len(TABLE.rho)
    assert not any(equal_counts(TABLE.step / L) for L in np.geomspace(least_l(), 3 * least_l(), 4))
    assert {facts["step"], facts["upper"], facts["gap"]} <= set(numbers(overview().lead[TABLE_1]))


def test_with_no_step_fitted_only_the_recovered_bound_comes_near_and_has_the_dip():
    facts = overview().facts
    near = column(TABLE.step / least_l(), float(facts["upper"]))
    assert near.tolist() == computed()["relaxation"]["counts"]["recovered_set"]
    assert int(facts["gap"]) - 1 < 100 * abs(near / TABLE.iterations - 1).max() <= int(facts["gap"])
    assert (np.sign(np.diff(near)) == np.sign(np.diff(TABLE.iterations))).all()
    for name in ("tight_L", "formula_L"):
        assert (np.diff(column(TABLE.step / float(facts[name]))) < 0).all()


def test_the_gap_and_the_dip_follow_the_counts():
    def said(index, count):
        return overview("relaxation", "counts", "recovered_set", index, count).lead[TABLE_1]

    assert "28" in numbers(said(0, 300)) and "1.1" not in numbers(said(0, "stalled"))
    assert said(7, 91) != said(7, 94) == overview().lead[TABLE_1]  # the same gap, without and with the dip


@pytest.mark.parametrize(
    ("counts", "named"),
    [([30, 20, 10], [30, 10]), ([100, 104, 20, 22, 5], [100, 5, 20, 22]), ([30, "stalled", 10], [30, 10, 1, 3])],
)
def test_the_trend_is_told_with_its_steepest_rise_and_its_failures(counts, named):
    assert numbers(sentences.course(counts)) == list(map(str, named))


def hypotheses_hold(theorem, rho, product):
    """As the paper prints them, for a constant ρ and λL = product."""
    under = 0 <= rho <= 1 and rho > 0
    over = 1 <= rho < 2 and rho < 2 - 2 * product / (1 + product)
    return 0 < product < 1 and {"3.1": under, "3.2": under, "3.3": over}[theorem]


def test_a_theorem_covers_a_run_exactly_if_its_hypotheses_hold():
    for rho, step in product([0, 0.5, 0.999, 1, 1.001, 1.33, 4 / 3 + 1e-9, 1.9, 2], [0.01, 0.25, 0.499, 0.5, 0.6]):
        expected = [theorem for theorem in ("3.1", "3.2", "3.3") if hypotheses_hold(theorem, rho, 2 * step)]
        assert coverage.theorems(rho, step, 2) == expected


@pytest.mark.parametrize("step", [0.05094, 0.06, 0.09, 0.2])
def test_each_theorem_is_named_with_the_runs_that_it_covers(step):
    text = overview("constants", "recovered", "steps", [step, step]).facts["covered"]
    first, second = text.split("3.3")
    below, above = [rho for rho in TABLE.rho if rho < 1], [rho for rho in TABLE.rho if rho >= 1]
    for part, theorems, rhos in (first, ["3.1", "3.2"], below), (second, ["3.3"], above):
        count = next(number for number in numbers(part) if number not in theorems)
        for theorem in theorems:
            assert int(count) == sum(hypotheses_hold(theorem, rho, step * least_l()) for rho in rhos)
    assert numbers(first)[:2] == ["3.1", "3.2"]


@pytest.mark.parametrize("certificate", coverage.CERTIFICATES)
def test_no_theorem_is_named_unless_the_problem_is_proved_to_meet_it(certificate):
    assert {"3.1", "3.3"} <= set(numbers(overview().lead[TABLE_1]))
    assert not {"3.1", "3.3"} & set(numbers(verdict_of(refused(computed(), certificate)).overview.lead[TABLE_1]))


def test_the_fitted_step_is_within_the_limits_and_the_implied_one_is_not():
    facts = overview().facts
    longest = max(computed()["constants"]["recovered"]["steps"]) * least_l()
    assert float(facts["rho_limit"]) == pytest.approx(2 - 2 * longest / (1 + longest), abs=5e-4)
    implied = float(facts["step"]) * PAPER.figure4.step / TABLE.step * least_l()
    assert float(facts["implied_step_times_L"]) == pytest.approx(implied, abs=5e-4) and implied > 1


@pytest.mark.parametrize("upper", [0.9, 1, 1.01, 2])
def test_the_set_is_called_a_box_only_if_clipping_projects_onto_it(upper):
    far = np.full(len(problems.polyhedral().x0), 9.0)
    projected = runs.projection(polyhedral.in_closed_form(upper, TABLE.x0))(far)
    assert ("box" in sentences.inference(upper)) == np.allclose(projected, upper)


def projections(step, upper=TABLE.upper):
    return [run(method(step), upper).nproj for method in (FBF, Extragradient, SubgradientExtragradient)]


def test_figure_4s_counts_in_the_lead_are_those_with_nothing_fitted():
    F = problems.polyhedral().operator
    L = (1 + F.alpha + 2 / np.e) * np.linalg.norm(F.M, 2)
    fbf, extragradient, _ = projections(PAPER.figure4.step / L)
    counts = [int(number) for number in numbers(overview().lead[FIGURE_4]) if float(number) > 10]
    assert counts == [fbf, extragradient] == [fbf, 2 * fbf]


def test_figure_4s_counts_in_the_report_are_those_of_the_steps_and_sets_that_it_names():
    facts = overview().facts
    step, upper = float(facts["step"]), float(facts["upper"])
    assert [int(facts[f"same_{name}"]) for name in ("fbf", "extra", "sub")] == projections(step, upper)
    for key, bound in ("implied", upper), ("implied_printed", TABLE.upper):
        fbf, extragradient, _ = projections(1.98 * step, bound)
        assert numbers(facts[f"{key}_fbf"]) == [str(round(fbf, -2))] and int(facts[f"{key}_extra"]) == extragradient


def test_almost_any_shorter_step_gives_figure_4s_order_with_either_bound():
    facts = overview().facts
    steps = np.geomspace(float(facts["order_step_from"]), float(facts["order_step_to"]), 7)
    for step, upper in product(steps, [TABLE.upper, float(facts["upper"])]):
        fbf, extragradient, subgradient = projections(step, upper)
        assert 2 * fbf <= 1.1 * extragradient and fbf <= 1.1 * subgradient
    assert steps[0] < float(facts["step"]) < steps[-1]


def test_the_order_reverses_near_and_beyond_the_limit_and_not_below():
    for product_, upper in product([0.3, 0.9, 0.95, 0.99, 1.02], [1, TABLE.upper]):
        fbf, extragradient, _ = projections(product_ / least_l(), upper)
        assert (fbf > extragradient) == (product_ > 0.95)


@pytest.mark.parametrize("name", ["printed", "recovered"])
def test_the_reversal_is_confined_to_the_limit_only_if_the_sweep_says_so(name):
    def names_the_limit(*path):
        return "limit" in overview(*path).lead[FIGURE_4]

    path = "lipschitz_range", "stretches", name, "Extragradient"
    assert names_the_limit() and not names_the_limit(*path, 1, "start", 11.1)
    assert not names_the_limit(*path, -1, "standing", "more")


@pytest.mark.parametrize("name", ["printed", "recovered"])
@pytest.mark.parametrize(("lead", "reverses"), [(-1, False), (0, False), (1, True), (None, False)])
def test_figure_4_is_reversed_only_if_fbf_needs_more_on_both_sets_for_every_step(name, lead, reverses):
    theirs = computed()["recovered_step"]["implied"][name]["Extragradient"][0]
    ours = "not converged" if lead is None else theirs + lead
    assert (overview("recovered_step", "implied", name, "FBF", 0, ours).lead == overview().lead) == reverses


@pytest.mark.parametrize(
    "path", [("counts", "bound", TABLE.iterations), ("counts", "recovered", 0, TABLE.iterations[0] + 1)]
)
def test_the_printed_bound_is_doubted_only_if_the_recovered_set_up_alone_gives_every_count(path):
    doubt = sentences.inference(computed()["constants"]["recovered"]["upper"])
    assert doubt in without_links(verdict_of(computed()))
    assert doubt not in without_links(verdict_of(changed(computed(), "relaxation", *path)))


def test_a_printed_set_up_that_alone_gives_the_counts_is_not_called_wrong():
    results = changed(computed(), "relaxation", "counts", "bound", TABLE.iterations)
    finding = verdict_of(changed(results, "relaxation", "counts", "recovered", 0, 1)).overview.findings[3]
    assert numbers(finding.found) == ["9", "8"] and finding.verdict == "conditional"


def test_the_lead_names_a_gain_only_if_it_is_reproduced():
    assert "relaxation" in overview().lead[OPENING] and "adaptive" in overview().lead[OPENING]
    without_trend = overview("relaxation", "counts", "bound", 8, "diverged")
    assert "relaxation" not in without_trend.lead[OPENING] and "trend" not in without_trend.lead[TABLE_1]
    assert "adaptive" not in overview("fractional", "curves", 1, "nit", 290).lead[OPENING]


def test_no_measured_time_changes_a_word_unless_it_changes_a_verdict():
    assert overview("relaxation_timing", 1, "min_ms", 0.01) == overview()
    usual, slow = overview().findings[2], overview("relaxation_timing", 1, "min_ms", 100).findings[2]
    assert slow.verdict != usual.verdict and slow.found != usual.found
    assert not re.search(r"\bms\b", overview().markdown())


def test_the_overview_names_two_values_of_l_and_both_are_of_the_printed_set():
    facts = overview().facts
    extragradient, subgradient = overview().findings[4:6]
    assert {facts["extra_about_half_from"], facts["tight_L"]} <= set(numbers(extragradient.found))
    assert numbers(subgradient.found) == [facts["sub_ties_from"]] == [facts["extra_about_half_from"]]


def test_what_is_said_of_monotonicity_needs_its_certificates_and_the_iterates():
    def found(results):
        return verdict_of(results).overview.findings[-1].found

    assert "monotone" in found(computed()) and "Table 1" in found(computed())
    assert "monotone" not in found(changed(computed(), "fractional", "least_denominator", -1))
    assert "monotone" not in found(refused(computed(), "fractional-convex"))
    assert "Table 1" not in found(refused(computed(), "not-monotone-polyhedral"))


def test_the_theory_is_told_by_the_papers_seven_theorems():
    assert numbers(overview().findings[0].found)[:4] == ["7", "1", "3.4", "6"]
    for certificate, place, proved in ("theorem-3.4", "Theorem 3.4", "0"), ("remark-3.2", "Remark 3.2", "1"):
        other = verdict_of(refused(computed(), certificate)).overview
        assert place in other.findings[0].found and numbers(other.findings[0].found)[1] == proved
        assert other.headline != overview().headline and other.findings[0].verdict != "not contradicted"
