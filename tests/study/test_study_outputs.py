"""From the runs to the tables and figures."""

import json

import numpy as np
import pytest

from experiments.benchmark import compute as benchmark
from experiments.benchmark import draw as benchmark_table
from experiments.benchmark import large
from experiments.study import draw, race, scores, timing
from experiments.study.records import DEFAULT, GOLDEN, WITHOUT_L, ProblemRecord, Times
from fbfvi.output.timing import spread
from fbfvi.race.lineup import lineup
from fbfvi.race.records import Attempt
from workflow import job


def run(name, budget):
    return race.run(race.Settings(name, "0", 1e-8, budget, False))


def made_up(problem, held_out=False, **counts):
    """A run in which only the given methods claim success. A negative count fails the check."""
    methods = dict.fromkeys([*lineup(None), *WITHOUT_L], Attempt("not converged", 1, 999, 999, 1.0))
    methods |= {name: Attempt("solved", 1, abs(n), abs(n), 0.0, n > 0) for name, n in counts.items()}
    return ProblemRecord(problem, 0, int(problem.split("-")[1]), held_out, 1.0, 1e-8, 999, methods)


def test_the_study_reports_failures_and_keeps_to_its_budget():
    rows = {row["method"]: row for row in scores.tables([run("cournot-5", 100)])["study_results"].records()}
    assert (rows[DEFAULT]["outcome"], rows[DEFAULT]["check"]) == ("solved", "passed")
    assert (rows[GOLDEN]["outcome"], rows[GOLDEN]["check"]) == ("not converged", "")
    assert 100 <= int(rows[GOLDEN]["nfev"]) <= 105
    assert rows["Popov"]["outcome"] == "not applicable"


@pytest.mark.parametrize("problem", ["kojima_shindo-4", "sun-100"])
def test_adaptive_fbf_needs_only_a_smaller_first_step(problem):
    methods = run(problem, 1000).methods
    assert methods["AdaptiveFBF(0.1)"].passed and not methods["AdaptiveFBF"].passed


def test_the_averaged_gap_of_fbf_obeys_the_ergodic_bound():
    """After n iterations it is at most max ‖x₀ − z‖² / (2λn), and that maximum is below 2."""
    game = run("game-10", 1000)
    calls, averaged = (np.array(game.methods["FBF"].curve[name]) for name in ("nfev", "averaged gap"))
    assert (averaged >= 0).all() and (averaged <= 2 / (0.9 / game.lipschitz * calls)).all()


def test_a_false_success_is_counted_as_one_and_never_as_solved():
    tables = scores.tables([made_up("a-5", AcceleratedFBF=-10, hybr=20), made_up("b-5", AcceleratedFBF=10, hybr=-1)])
    rows = {row["method"]: row for row in tables["study_summary"].records()}
    assert [rows["hybr"][key] for key in ("solved", "false_successes", "nfev_ratio")] == ["1", "1", ""]
    assert [row["met"] for row in tables["study_targets"].records()] == ["no", "no data", "no data", "no data"]


def test_the_held_out_table_takes_the_best_rival_of_each_held_out_problem():
    runs = [
        made_up("tuned-5", AcceleratedFBF=1, GoldenRatio=900),
        made_up("a-5", True, AcceleratedFBF=10, GoldenRatio=20, hybr=5, Newton=7, Popov=1),
        made_up("b-5", True, AcceleratedFBF=10, GoldenRatio=80),
        made_up("c-5", True, Newton=3),
    ]
    assert scores.tables(runs)["study_held_out"].rows == [
        ["a-5", "10", "20", "5", "hybr", "2", "0.5"],
        ["b-5", "10", "80", "80", "GoldenRatio", "8", "8"],
        ["c-5", "not solved", "not solved", "3", "Newton", "", ""],
        ["number solved", "2", "2", "3", "", "", ""],
        ["geometric mean", "", "", "", "", "4", "2"],
    ]


def test_profiles_and_sizes_are_drawn_as_they_are():
    runs = [made_up(f"a-{n}", AcceleratedFBF=n, GoldenRatio=3 * n) for n in (5, 10, 20, 40)]
    figures = draw.figures([*runs, made_up("b-5", AcceleratedFBF=5), made_up("b-9", AcceleratedFBF=5)])
    default, golden, unsolved = figures["study_profiles"].axes[0].lines[:3]
    assert (default.get_ydata() == 1).all() and not unsolved.get_ydata().any()
    assert np.array_equal(golden.get_ydata(), (golden.get_xdata() >= 3) * 4 / 6)
    (panel,) = figures["study_scaling"].axes
    assert [list(line.get_xdata()) for line in panel.lines] == [[5, 10, 20, 40]] * 2


@pytest.mark.parametrize(("problem", "budget"), [("obstacle-4", 300), ("rescaled_cournot-5", 10)])
def test_one_problem_is_enough_for_every_table_and_figure(problem, budget, tmp_path):
    job.write(tmp_path / "run.json", run(problem, budget))
    inputs = {"runs": [json.loads((tmp_path / "run.json").read_text())]}
    times = job.call(timing.run, inputs | {"settings": {"timing_repeats": 1, "full": False}})
    job.write(tmp_path / "times.json", times)
    inputs["study_timing"] = json.loads((tmp_path / "times.json").read_text())
    for function in (scores.tables, scores.tables_timed, draw.figures, draw.figures_timed):
        for name, output in job.call(function, inputs).items():
            job.write(tmp_path / f"{name}.{'png' if hasattr(output, 'savefig') else 'tex'}", output)
    assert (len(list(tmp_path.glob("*.tex"))), len(list(tmp_path.glob("*.png")))) == (8, 5)


def test_times_become_ratios():
    times = [Times("a-100", {DEFAULT: spread([2.0]), GOLDEN: spread([5.0, 6.0, 70.0])}, None)]
    summary = scores.tables_timed([made_up("a-100", AcceleratedFBF=1, GoldenRatio=1)], times)["study_summary_timing"]
    assert summary.rows[1] == [GOLDEN, "3", "3"]


def test_without_cvxpy_the_benchmark_says_that_its_row_was_not_measured(monkeypatch):
    rows = {"slow": (lambda repeats: [2.0] * repeats, 3, "≤", 1.5), "cvxpy": (benchmark.against_cvxpy, 3, "≥", 50)}
    monkeypatch.setattr(benchmark, "BENCHMARKS", rows)
    monkeypatch.setattr(benchmark, "find_spec", lambda name: None)
    table = benchmark_table.table(benchmark.run(benchmark.Settings(full=False)))["benchmark_timing"]
    assert [(row["median"], row["met"]) for row in table.records()] == [("2", "no"), ("", "not measured")]
    assert "make benchmark" in table.note


@pytest.mark.parametrize(
    "program", [large.torsion(12), large.battery(300), large.convex_fit(200), large.cheapest_flow(8)]
)
def test_both_solvers_get_the_same_large_problem(program):
    race = large.race("small", program, 1)
    (row,) = benchmark_table.large_table([race])["benchmark_large_timing"].records()
    assert (row["default_status"], row["clarabel_status"]) == ("CONVERGED", "Solved")
    assert abs(float(row["difference"])) < 1e-6
