"""The facts that docs/paper.md and the report state in prose, against the committed tables or a run."""

import ast
import re
from string import Formatter

import numpy as np
import pytest
from ledger_inputs import computed, rerun, verdict_of

from experiments.common import config, runs
from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.fig5_fractional.slope import jacobian
from experiments.report import statements
from fbfvi import FBF, problems
from fbfvi.output.tables import Table

PAGE = " ".join((ROOT / "docs/paper.md").read_text(encoding="utf-8").split())


def table(name):
    return Table.from_csv((ROOT / f"paper_tables/{name}.csv").read_text(encoding="utf-8")).records()


@pytest.fixture
def facts():
    return verdict_of(computed()).overview.facts


@pytest.mark.parametrize(
    "phrase",
    [
        "tries {variants} variants",
        "L not stated | {step} |",
        "λL = {step_times_L}, so Theorem 3.3 allows ρ < {rho_limit}",
        "L = {low_L},",
        "all {formulas} positive factors",
        "FBF needs {same_fbf} projections, extragradient {same_extra} and subgradient-extragradient {same_sub}.",
        "{implied_fbf} projections, against extragradient's {implied_extra} on the recovered set",
        "and {implied_printed_extra} on the printed one",
        "about {paper_ms} ms",
        "L up to {largest_L},",
        "more than {break_even} iterations",
    ],
)
def test_the_page_on_the_paper_has_the_computed_values(facts, phrase):
    assert phrase.format_map(facts) in PAGE


def test_every_name_in_the_reports_prose_is_a_computed_fact(facts):
    calls = ast.walk(ast.parse((ROOT / "experiments/report/notebook.py").read_bytes()))
    texts = [call.args[0].value for call in calls if getattr(getattr(call, "func", None), "id", "") == "findings"]
    names = {name for text in texts for _, name, _, _ in Formatter().parse(text) if name}
    assert names and names <= facts.keys()


def test_the_search_finds_one_exact_set_up_and_the_fit_misses_the_dip(facts):
    best = {row["upper"]: int(row["equal"]) for row in table("table1_recovery")}
    assert [upper for upper, equal in best.items() if equal == 9] == [facts["upper"]]
    assert max(best["0.99"], best["1.01"]) == 7 and "at most seven" in PAGE
    fitted = [int(row["fitted"]) for row in table("table1_relaxation")]
    assert fitted == sorted(fitted, reverse=True) and facts["fitted_equal"] == "5" and "gives five" in PAGE
    (formula,) = (row for row in table("reach_step_formulas") if row["equal"] == "9")
    assert f"{float(formula['lipschitz']):.3g}" == facts["low_L"] and formula["lipschitz"] in PAGE


def test_an_inexact_projection_changes_no_count():
    rows, exact = table("reach_interior_point"), table("table1_relaxation")
    assert max(float(row["solution_shift"]) for row in rows) == 1e-3 and "by up to 1e-3" in PAGE
    assert all(row["counts"] == ", ".join(line[row["L"]] for line in exact) for row in rows)


def test_the_replicas_show_what_the_report_says(facts):
    fbf, extra, sub = (int(facts[f"replica_{name}"]) for name in ("fbf", "extra", "sub"))
    assert 2 * fbf == extra == 2 * sub and int(facts["tight_fbf"]) > int(facts["tight_extra"])
    assert int(facts["proximal"]) < int(facts["adaptive"]) < int(facts["fixed"])
    assert int(facts["at_box_slope"]) < int(facts["adaptive"]) and set(computed()["fractional"]["adaptive_steps"]) == {
        1
    }


def test_the_factor_by_which_fbf_shrinks_the_error_with_the_tight_l():
    problem, step = problems.polyhedral(), PAPER.figure4.step / computed()["constants"]["lipschitz"]["tight"]
    error = runs.curve(problem, FBF(step), runs.Stop(1e-6, 5000)).error
    slope = np.linalg.norm(jacobian(problem.operator, problem.solution), 2)
    assert f"{step * slope:.2f}" == f"{error[-1] / error[-2]:.2f}" and f"{step * slope:.2f} with the tight L" in PAGE


def test_the_setting_that_shows_the_step_adapting_stays_clear_of_the_pole():
    (initial,) = re.findall(r"`adaptive_initial=(\S+)`", PAGE)
    run = rerun(computed(), ["fractional"], adaptive_initial=float(initial))["fractional"]
    assert run["least_denominator"] > 0 and f"does fall, to {run['adaptive_steps'][-1]:.3g}," in PAGE


def test_the_report_states_the_data_that_the_experiments_run_on():
    def entries(latex):
        return [float(entry) for entry in re.findall(r"\{(-?[\d.]+)\}", latex)]

    small, large, program = problems.example_2_3(), problems.polyhedral(), problems.fractional_program()
    assert entries(statements.examples()) == [*small.operator.M.flat, *small.x0, *small.solution]
    assert entries(statements.polyhedral()) == [*large.operator.M.flat, *large.operator.p, *large.x0, *large.solution]
    start = problems.fractional().x0
    assert entries(statements.fractional()) == [*program.a, *program.b, program.c, *start, *PAPER.fractional.solution]
    assert (program.M == large.operator.M).all() and config.defaults()["polyhedral_upper"] == PAPER.table1.upper
