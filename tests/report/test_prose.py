"""The results that docs/paper.md and the report state in prose, against the committed tables or a run."""

import re

import numpy as np
import pytest

from experiments.common import runs
from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.common.tables import Table
from experiments.fig5_fractional.slope import jacobian
from fbfvi import FBF, problems

PAGES = ["README.md", "docs/paper.md", "docs/proofs.md", "experiments/report/notebook.py", "paper_tables/README.md"]
WORDS = {"three": 3, "five": 5, "seven": 7, "nine": 9}


def text(name):
    return " ".join((ROOT / name).read_text(encoding="utf-8").split())


def table(name):
    return Table.from_csv((ROOT / f"paper_tables/{name}.csv").read_text(encoding="utf-8")).records()


def said(pattern):
    word = re.search(pattern, text("docs/paper.md"))[1]
    return WORDS.get(word) or float(word.replace(",", ""))


CONSTANTS = {row["quantity"].removeprefix("polyhedral: "): row["measured"] for row in table("constants")}
FIGURE_4 = {(row["L"], row["method"]): row for row in table("fig4_counts")}


@pytest.mark.parametrize(
    ("name", "set_up"),
    [
        ("tight", "tight"),
        ("bound", "bound"),
        ("fitted", "fitted"),
        ("(?<!high )recovered", "recovered-low"),
        ("high recovered", "recovered-high"),
    ],
)
def test_each_name_of_an_l_has_one_value_on_every_page(name, set_up):
    pages = " ".join(map(text, [*PAGES, "paper_tables/claims.md"])).replace("*", "")
    values = re.findall(rf"{name} L(?: =|,| that[^.,]*,) (\d+\.\d+)", pages)
    assert values and {round(float(value), 1) for value in values} == {
        round(float(FIGURE_4[set_up, "FBF"]["lipschitz"]), 1)
    }


def test_the_search():
    best = {row["upper"]: int(row["equal"]) for row in table("table1_recovery")}
    assert said(r"A bound of 0.99 or 1.01 gives at most (\w+)") == max(best["0.99"], best["1.01"])
    assert said(r"The fitted L gives (\w+)") == sum(row["fitted"] == row["paper"] for row in table("table1_relaxation"))
    assert f"tried {said(r'tries ([0-9,]+) variants'):,.0f} variants" in text("paper_tables/claims.md")
    assert said(r"L not stated \| (\S+) \|") == float(CONSTANTS["recovered step"])
    assert said(r"all (\d+) positive factors") == len(table("reach_step_formulas"))


def test_an_inexact_projection_changes_no_count():
    rows, exact = table("reach_interior_point"), table("table1_relaxation")
    assert said(r"solution by up to (\S+),") == max(float(row["solution_shift"]) for row in rows)
    assert all(row["counts"] == ", ".join(line[row["L"]] for line in exact) for row in rows)


@pytest.mark.parametrize("set_up", ["printed-low", "recovered-low"])
def test_the_low_recovered_l_reverses_figure_4_on_each_set(set_up):
    ours, theirs = (int(FIGURE_4[set_up, method]["nproj"]) for method in ("FBF", "Extragradient"))
    assert ours > said(r"over (\w+) times the projections") * theirs


def test_the_factor_by_which_fbf_shrinks_the_error_with_the_tight_l():
    problem, step = problems.polyhedral(), PAPER.figure4.step / float(CONSTANTS["tight L"])
    error = runs.curve(problem, FBF(step), runs.Stop(1e-6, 5000)).error
    slope = np.linalg.norm(jacobian(problem.operator, problem.solution), 2)
    assert [step * slope, error[-1] / error[-2]] == pytest.approx(
        [said(r"which is (\S+) with the tight")] * 2, abs=5e-3
    )
