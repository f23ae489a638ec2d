"""Files with several cases, starts and measures, and what is made of them."""

import io
import json
import re
import runpy
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose
from racing import compare, plan

from experiments.common import config
from fbfvi import FBF, Simplex
from fbfvi.output.errors import UserError
from fbfvi.output.tables import Table
from fbfvi.race import cases
from fbfvi.race.case import Case
from fbfvi.race.from_file import command_line
from fbfvi.race.problems import function_spaces
from fbfvi.race.problems.standard import build
from fbfvi.race.settings import DEFAULTS, Settings
from fbfvi.race.writing import convergence, profiles
from fbfvi.race.writing.folder import claim

HEAD = """\
import os
import numpy as np
from fbfvi import FBF, Box, GoldenRatio, problems
mine = {"operator": lambda x: 2 * (x - 0.5), "feasible_set": Box(0, 1), "lipschitz": 2}
methods = lambda case: {f"FBF {s}": FBF(s / case.lipschitz) for s in (0.5, 0.9)}
"""
TWO = HEAD + (
    "cases = {'mine': mine | {'starts': {'a': [0, 0], 'b': [1, 0.5]}}, 'theirs': 'obstacle-4'}\n"
    "measures = {'total': lambda x: -x.sum()}\n"
)


@pytest.fixture(scope="module")
def two(tmp_path_factory):
    return compare(tmp_path_factory.mktemp("two"), TWO)


def test_a_row_for_each_problem_start_and_method_with_the_count_of_the_closed_form(two):
    """With λL = s the error falls by 1 − s + s² in each iteration, and the residual is twice the error."""
    assert [(row["problem"], row["start"]) for row in two.rows[::2]] == [("mine", "a"), ("mine", "b"), ("theirs", "x0")]
    counts = [np.log(1e-8 / (2 * error)) / np.log(1 - s + s * s) for error in (0.5**0.5, 0.5) for s in (0.5, 0.9)]
    assert two.column("nit")[:4] == [str(int(np.ceil(count))) for count in counts]
    assert_allclose(np.array(two.column("total")[:4], float), -1, atol=1e-7)
    assert float(two.rows[-1]["distance"]) < 1e-6 and two.rows[0]["distance"] == ""
    assert "first n at which the residual" in two["summary.csv"].note and "1e-08" in two["summary.csv"].note


def test_curves_and_final_points_are_saved(two):
    curve = [row for row in two["curves_timing.csv"].records() if (row["start"], row["method"]) == ("b", "FBF 0.5")]
    assert_allclose([float(row["residual"]) for row in curve[1:]], 0.75 ** np.arange(1, len(curve)), rtol=1e-6)
    assert curve[-1]["nit"] == two.rows[2]["nit"] and float(curve[-1]["time_ms"]) > float(curve[0]["time_ms"]) == 0
    assert_allclose(
        json.loads(two["points.json"])["theirs"]["x0"]["FBF 0.9"], build("obstacle-4", 0).exact(), atol=1e-6
    )


def test_the_table_marks_the_least_count_and_time_of_each_start(two):
    lines = [line.split(" | ")[2:] for line in two["table_timing.md"].splitlines()[2:4]]
    for column in zip(*lines, strict=True):
        values = [float(text.strip("*| ")) for text in column]
        assert ["**" in text for text in column] == [value == min(values) for value in values]
    assert rf"\textbf{{\boldmath {two.rows[0]['nit']}}}" in two["table_timing.tex"]


def test_the_plots_and_the_profile_show_the_records(two):
    axes = two.plots()["convergence"].axes
    assert [ax.get_xlabel() for ax in axes] == ["iterations", "evaluations of F", "iterations"] * 2
    assert [ax.get_yscale() for ax in axes[:3]] == ["log"] * 3
    assert axes[1].lines[-1].get_xdata()[-1] == int(two.rows[1]["nfev"])
    counts = np.array(two.column("nit"), float).reshape(3, 2)
    profile = profiles.figures(two.results)["profile"].axes[0]
    for line, ratios in zip(profile.lines, (counts / counts.min(1, keepdims=True)).T, strict=True):
        assert_allclose(line.get_ydata(), (ratios[:, None] <= line.get_xdata()).mean(0))


def test_a_case_or_a_method_that_fails_loses_only_its_own_rows(tmp_path):
    source = HEAD + (
        "starts = {'zero': [0, 0]}\n"
        "cases = {\n"
        "    'raises': mine | {'operator': lambda x: x[9]},\n"
        "    'crashes': mine | {'operator': lambda x: os._exit(3)},\n"
        "    'no L': mine | {'lipschitz': None},\n"
        "    'bad start': mine | {'x0': [np.nan]},\n"
        "    'good': mine | {'methods': {'fine': FBF(0.2), 'class': FBF}},\n"
        "}\n"
    )
    race = compare(tmp_path, source)
    assert race.column("problem") == ["raises", "raises", "crashes", "no L", "bad start", "good", "good"]
    assert [row["method"] for row in race.rows if row["success"] == "True"] == ["fine"]
    for words in ("line 8: IndexError", "exit code 3", "line 5: TypeError", "x0 contains NaN", "iterate generator"):
        assert words in race["message.txt"]
    for figure in convergence.overview(race.results).values():
        figure.savefig(io.BytesIO(), format="svg")


def test_starts_stand_in_place_of_x0_and_a_measure_can_end_the_runs(tmp_path):
    source = HEAD + (
        "operator, feasible_set, lipschitz = mine.values()\n"
        "starts = {'a': np.zeros((2, 2))}\n"
        "random_starts = 1\n"
        "measures = lambda case: {'corner': lambda X: X[1, 1] - 0.5}\n"
    )
    race = compare(tmp_path, source, stop="corner", tol=1e-3)
    assert race.column("start") == ["a", "a", "random 1", "random 1"] and race.rows[0]["nit"] == "22"  # 0.5·0.75ⁿ
    assert np.shape(json.loads(race["points.json"])["mine"]["a"]["FBF 0.5"]) == (2, 2)


def test_with_a_budget_the_table_compares_residuals(tmp_path):
    race = compare(tmp_path, TWO, stop="budget", max_iter=5)
    assert set(race.column("nit")) == {"5"} and set(race.column("success")) == {"True"}
    page = race["table_timing.md"]
    assert f"**{0.75**5:.1e}**" in page and "not that it converged" in page


def test_the_distance_needs_a_solution(tmp_path):
    race = compare(tmp_path, TWO, stop="distance")
    assert race.column("success") == ["False", "True", "True"] and "needs a solution" in race["message.txt"]


def test_random_starts_are_seeded_and_lie_inside_the_set():
    case = Case(np.negative, Simplex(), np.full(20, 0.05))
    first, again, other = (np.array([*cases.random_starts(case, 3, seed).values()]) for seed in (0, 0, 1))
    assert np.array_equal(first, again) and len(np.unique(np.r_[first, other], axis=0)) == 6
    assert first.min() > 0 and np.allclose(first.sum(1), 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("cases = {'a': 'harker_pang100'}", "Did you mean harker_pang-N.*kuhn_poker"),
        ("cases = {'a': 'kuhn_poker-5'}", "no standard problem"),
        ("cases = ['sun-10']", "cases must be a dict"),
        ("cases = {'a': 3}", "'a' must be the name of a standard problem or a dict"),
        ("cases = {'a': mine}", "'a' lacks x0"),
        ("cases = {'a': mine | {'x_0': 1}}", "unknown key 'x_0'"),
        ("cases = {'a': mine | {'x0': 1, 'starts': {'b': 1}}}", "both x0 and starts"),
        ("starts = [[0, 0]]; cases = {'a': mine}", "starts must be a dict"),
        ("case = {'a': 'sun-10'}", "Is case a misspelling"),
    ],
)
def test_a_mistake_in_the_form_of_the_file_is_reported_before_any_run(tmp_path, line, message):
    with pytest.raises(UserError, match=f"line 6: .*{message}"):
        compare(tmp_path, HEAD + line)


def test_an_unknown_rule_is_refused_with_the_choices(tmp_path):
    with pytest.raises(UserError, match="'steps', but must be residual, distance, step, budget, total"):
        compare(tmp_path, TWO, stop="steps")


def test_a_setting_that_compare_ignores_gets_a_warning_that_names_the_right_one():
    given = {"tol": 1e-6, "study_max_evaluations": 50, "seed": 1, "compare_tol": 1e-3}  # that tol is the default
    first, second = config.ignored_by_compare(config.load([], given), given)
    assert "compare_tol" in first and "compare_max_iter" in second
    assert len(config.ignored_by_compare(config.load([], given), [])) == 1


def test_the_manual_lists_every_standard_problem_with_what_is_known_of_it():
    manual = (config.ROOT / "docs/compare.md").read_text(encoding="utf-8")
    assert all(f"| `{family}` |" in manual for family in function_spaces.FAMILIES)
    study = (config.ROOT / "docs/study.md").read_text(encoding="utf-8")
    for family, name in {name.split("-")[0]: name for name in reversed(config.defaults()["study_problems"])}.items():
        known = re.search(rf"^\|[^|]*`{family}`.*\|(.*)\|$", study, re.MULTILINE)[1]
        case = build(name, 0)
        assert ("x*" in known) == (case.exact is not None)
        assert ("L" in known and not family.startswith("rescaled")) == (case.lipschitz is not None)


def test_the_inertial_method_of_the_example():
    """On a rotation its rate is a root of μ² = (1 − ρz + ρz²)((1 + α)μ − α) with z = iλ. With α = 0 it is FBF."""
    inertial = runpy.run_path(config.ROOT / "examples/follow_up.py")["RelaxedInertialFBF"]

    def path(method, P=np.copy):
        iterates = method.iterate(lambda x: np.array([x[1], -x[0]]), P, np.array([1.0, 2]))
        return np.array([getattr(item, "x", item) for item, _ in zip(iterates, range(60), strict=False)])

    factor = 1 - 1.15 * (0.5j - (0.5j) ** 2)
    sizes = np.linalg.norm(path(inertial(0.5, 0.1, 1.15)), axis=1)
    assert sizes[-1] / sizes[-2] == pytest.approx(max(abs(np.roots([1, -1.1 * factor, 0.1 * factor]))))
    assert_allclose(path(inertial(0.5, 0, 1.2), Simplex().project), path(FBF(0.5, 1.2), Simplex().project))


def test_without_snakemake_one_command_writes_everything(tmp_path):
    (tmp_path / "mine.py").write_text(HEAD + "starts = {'s': [0]}\ncases = {'a/../b': mine, 'A B': mine}\n")
    folder = tmp_path / "results/compare/mine"
    (folder / "problems/gone").mkdir(parents=True)
    claim(folder, tmp_path / "mine.py")
    (folder / "problems/gone/convergence.png").touch()
    arguments = [tmp_path / "mine.py", f"output_dir={tmp_path}", "tol=1e-3", "compare_stop=step", "timing_repeats=2"]
    command = [sys.executable, "-m", "experiments.compare", *arguments]
    done = subprocess.run(command, cwd=config.ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0 and "Its tolerance is compare_tol" in done.stdout, done.stderr
    rows = Table.from_csv((folder / "summary_timing.csv").read_text()).records()
    assert len(rows) == 4 and all(float(row["step"]) <= 1e-8 for row in rows)
    assert sorted(path.parent.name for path in folder.glob("problems/*/convergence.png")) == ["A_B_2", "a_b"]
    assert list(json.loads((folder / "points.json").read_text())) == ["a/../b", "A B"]


def test_the_workflow_and_the_installed_race_have_the_same_settings_and_defaults():
    defaults = config.defaults()
    assert Settings(**config.race_settings(defaults)) == DEFAULTS
    assert set(command_line.defaults()) == set(config.READ_BY_COMPARE) - {"problem"}


@pytest.mark.parametrize(
    ("lines", "named"),
    [
        ("TOL = 1e-3; maxiter = 5; compare_stop = 'step'; seed = 1", ["TOL", "maxiter", "compare_stop", "seed"]),
        ("random_start = 2; measure = sum; method = FBF(1)", ["random_start", "measure", "method"]),
        ("def jac(x): return 2\nprint(jac(0))", ["jac"]),
        ("tol = 1e-3; cases['mine']['tol'] = tol; seed = 1; start = np.random.default_rng(seed)", []),
        ("from fbfvi import Method\nfor case in cases: print(case)", []),
    ],
)
def test_a_name_that_looks_like_a_setting_and_is_not_read_gets_a_warning(tmp_path, lines, named):
    source = HEAD + "cases = {'mine': mine | {'x0': 0}}\n" + lines
    assert [warning.split()[0] for warning in plan(tmp_path, source).warnings] == named


@pytest.mark.parametrize("line", ["from json import START", "import json; json.START"])
def test_a_neighbour_that_another_module_hides_is_named(tmp_path, line):
    (tmp_path / "json.py").write_text("START = 0")
    with pytest.raises(UserError, match=f"hides {tmp_path}/json.py"):
        plan(tmp_path, line)


def test_a_file_may_import_our_methods_and_problems_from_where_earlier_releases_had_them(tmp_path):
    source = (
        "from experiments.common.lineup import lineup\n"
        "from experiments.study import standard, suite\n"
        "p = suite.case('sun-5', 0)\n"
        "operator, feasible_set, x0 = p.operator, p.feasible_set, standard.build('sun-5', 0).x0\n"
        "methods = lineup(None)\n"
    )
    assert compare(tmp_path, source).column("method")[0] == "AcceleratedFBF"
