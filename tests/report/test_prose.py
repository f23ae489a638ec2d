"""The facts that docs/paper.md and the report state in prose, against the committed tables or a run."""

import re

import numpy as np
import pytest
from ledger_inputs import computed, numbers, rerun, verdict_of

from experiments.common import config, runs
from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.fig5_fractional.slope import jacobian
from experiments.report import ledger_page, statements
from experiments.theory.claims import SLIPS
from fbfvi import FBF, problems
from fbfvi.output.tables import Table

PAGE = (ROOT / "docs/paper.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.*)\n((?:(?!## ).*\n)*)", PAGE, re.M))


def table(name):
    return Table.from_csv((ROOT / f"paper_tables/{name}.csv").read_text(encoding="utf-8")).records()


@pytest.fixture
def facts():
    return verdict_of(computed()).overview.facts


@pytest.mark.parametrize(
    ("section", "names"),
    [
        ("Table 1", "variants upper origin step gap step_times_L covered rho_limit low_L"),
        ("Figure 4", "replica_fbf replica_extra paper_ms implied_fbf implied_extra implied_printed_extra"),
        ("Figure 4", "order_step_from order_step_to"),
        ("Figure 5", "break_even"),
    ],
)
def test_the_page_on_the_paper_has_the_computed_values_in_order(facts, section, names):
    remaining = iter(numbers(SECTIONS[section]))
    for name in names.split():
        assert all(number in remaining for number in numbers(facts[name])), name


def test_the_count_of_slips_agrees_wherever_it_stands():
    verdict = verdict_of(computed())
    text, _, rows = SECTIONS["Slips of wording"].partition("| --- | --- |")
    assert len(rows.strip().splitlines()) == SLIPS
    ledger = ledger_page.without_links(verdict).partition("## Wording")[2].partition("|")[0]
    assert numbers(text) == numbers(ledger) == numbers(verdict.overview.facts["theory"])[-1:] == [str(SLIPS)]
    places = [claim.where.partition(",")[0] for claim in verdict.claims if claim.kind == "wording"]
    assert places and all(f"| {place}" in rows for place in places)


def test_no_prose_calls_an_l_a_bound():
    verdict = verdict_of(computed())
    assert not re.search(r"(?i)bound\W* L\b", PAGE + ledger_page.without_links(verdict))


def test_the_search_finds_one_exact_set_up_and_the_fit_misses_the_dip(facts):
    best = {row["upper"]: int(row["equal"]) for row in table("table1_recovery")}
    assert [upper for upper, equal in best.items() if equal == 9] == [facts["upper"]]
    assert max(best["0.99"], best["1.01"]) == 7
    fitted = [int(row["fitted"]) for row in table("table1_relaxation")]
    assert fitted == sorted(fitted, reverse=True)
    assert sum(ours == printed for ours, printed in zip(fitted, PAPER.table1.iterations, strict=True)) == 5
    (formula,) = (row for row in table("reach_step_formulas") if row["equal"] == "9")
    assert f"{float(formula['lipschitz']):.3g}" == facts["low_L"] and formula["lipschitz"] in PAGE


def test_an_inexact_projection_changes_no_count():
    rows, exact = table("reach_interior_point"), table("table1_relaxation")
    assert min(float(row["solution_shift"]) for row in rows) > 0
    assert all(row["counts"] == ", ".join(line[row["L"]] for line in exact) for row in rows)


def test_the_replicas_show_what_the_report_says(facts):
    fbf, extra, sub = (int(facts[f"replica_{name}"]) for name in ("fbf", "extra", "sub"))
    assert 2 * fbf == extra == 2 * sub and int(facts["tight_fbf"]) > int(facts["tight_extra"])
    assert int(facts["proximal"]) < int(facts["adaptive"]) < int(facts["fixed"])
    assert int(facts["at_box_slope"]) < int(facts["adaptive"])
    assert set(computed()["fractional"]["adaptive_steps"]) == {1}


def test_the_factor_by_which_fbf_shrinks_the_error_with_the_tight_l():
    problem, step = problems.polyhedral(), PAPER.figure4.step / computed()["constants"]["lipschitz"]["tight"]
    error = runs.curve(problem, FBF(step), runs.Stop(1e-6, 5000)).error
    slope = np.linalg.norm(jacobian(problem.operator, problem.solution), 2)
    assert f"{step * slope:.2f}" == f"{error[-1] / error[-2]:.2f}"
    assert f"{step * slope:.2f}" in numbers(SECTIONS["Figure 4"])


def test_the_setting_that_shows_the_step_adapting_stays_clear_of_the_pole():
    (initial,) = re.findall(r"`adaptive_initial=(\S+)`", PAGE)
    run = rerun(computed(), ["fractional"], adaptive_initial=float(initial))["fractional"]
    assert run["least_denominator"] > 0 and f"{run['adaptive_steps'][-1]:.3g}" in numbers(SECTIONS["Figure 5"])


def test_the_report_states_the_data_that_the_experiments_run_on():
    def entries(latex):
        return [float(entry) for entry in re.findall(r"\{(-?[\d.]+)\}", latex)]

    small, large, program = problems.example_2_3(), problems.polyhedral(), problems.fractional_program()
    assert entries(statements.examples()) == [*small.operator.M.flat, *small.x0, *small.solution]
    assert entries(statements.polyhedral()) == [*large.operator.M.flat, *large.operator.p, *large.x0, *large.solution]
    start = problems.fractional().x0
    assert entries(statements.fractional()) == [*program.a, *program.b, program.c, *start, *PAPER.fractional.solution]
    assert (program.M == large.operator.M).all() and config.defaults()["polyhedral_upper"] == PAPER.table1.upper
