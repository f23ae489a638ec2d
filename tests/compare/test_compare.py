"""A file with one problem from one start."""

import io
import runpy

import numpy as np
import pytest
from racing import BASE, compare

from experiments.common import config
from fbfvi import solve
from fbfvi.output.errors import UserError


def test_the_example_has_its_published_equilibrium():
    river = runpy.run_path(config.ROOT / "examples/river.py")
    result = solve(river["operator"], river["feasible_set"], river["x0"], river["methods"]["heavy_ball"])
    assert result.success and np.allclose(result.x, [21.145, 16.028, 2.726], atol=1e-3)


def test_data_beside_the_file_and_all_methods_with_a_lipschitz_constant(tmp_path):
    (tmp_path / "shift.txt").write_text("0.25 3")
    source = BASE + "b = np.loadtxt('shift.txt')\noperator = lambda x: x - b\nlipschitz = 1\nsolution = [0.25, 1]\n"
    outputs = compare(tmp_path, source)
    assert outputs.column("success") == ["True"] * 10
    assert min(line.get_ydata()[-1] for line in outputs.plots()["convergence"].axes[2].lines) < 1e-8


@pytest.mark.parametrize(
    "lines",
    [
        "feasible_set = [(0, 1), (None, 5)]; solution = [1, 2]",
        "feasible_set = Box(None, 1); solution = [1, 1]",
        "feasible_set = [Box(0, 1), fbfvi.Ball(0, 1)]; solution = [0.5**0.5] * 2",
        "x0 = 0; solution = 1",
        "x0 = np.zeros((2, 3)); operator = lambda X: X - np.eye(2, 3) * 2; solution = np.eye(2, 3)",
        "args = 'a name of the file, not for solve'; solution = [1, 1]",
    ],
)
def test_problems_as_solve_takes_them(tmp_path, lines):
    outputs = compare(tmp_path, f"import fbfvi\n{BASE}lipschitz = 1; {lines}")
    assert outputs.column("success") == ["True"] * 10
    for line in outputs.plots()["convergence"].axes[2].lines[:10]:
        assert len(line.get_ydata()) > 1 and line.get_ydata()[-1] < 1e-7


def test_without_a_lipschitz_constant_the_table_says_what_is_left_out(tmp_path):
    summary = compare(tmp_path, BASE)["summary.csv"]
    assert len(summary.rows) == 3 and "Not applicable" in summary.note and "Popov" in summary.note


def test_one_failure_loses_no_other_row_and_names_stay_text(tmp_path):
    source = BASE + (
        "class Broken:\n"
        "    def iterate(self, F, P, x):\n"
        "        yield x + 0.1\n"
        "        yield 1 / 0\n"
        "methods = {'broken': Broken(), 'none': 3, 'wild': FBF(50), '_a & $b^$ | c': FBF(0.5)}\n"
    )
    outputs = compare(tmp_path, source)
    rows = outputs["summary.csv"].records()
    assert [row["success"] for row in rows] == ["False", "False", "False", "True"]
    assert "mine.py, line 9: ZeroDivisionError" in outputs["summary.csv"].note
    figure = outputs.plots()["convergence"]
    figure.savefig(io.BytesIO())
    labels = [text.get_text() for text in figure.legends[0].get_texts()]
    assert labels == ["broken (error)", "wild (diverged)", r"_a & \$b^\$ | c"]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (BASE.replace("x0 =", "start ="), r"mine.py: x0 must be defined.*line 5"),
        (BASE.replace("feasible_set", "feasable_set"), r"mine.py, line 4: feasible_set .*feasable_set"),
        (BASE + "open('absent.csv')", r"mine.py, line 6: FileNotFoundError"),
        (BASE + "x = (", r"mine.py, line 6: SyntaxError"),
        (BASE + "raise SystemExit", r"mine.py, line 6: SystemExit"),
        (BASE + "operator = lambda x: x[7]", r"mine.py, line 6: IndexError"),
        (BASE + "operator = lambda x: x[:, None]", r"mine.py, line 6: operator returned shape"),
        (BASE + "lipschitz = -1", r"mine.py, line 6: lipschitz must be positive"),
        (BASE + "lipschitz = [1, 2]", r"mine.py, line 6: lipschitz must be positive"),
        (BASE + "solution = [1]", r"mine.py, line 6: solution has size 1"),
        (BASE + "methods = [FBF(1)]", r"mine.py, line 6: methods must be a dict"),
    ],
    ids=lambda value: value[-25:],
)
def test_a_fault_in_the_file_is_reported_with_its_line(tmp_path, source, message):
    with pytest.raises(UserError, match=message):
        compare(tmp_path, source)


@pytest.mark.parametrize(
    "lines",
    [
        "cases = [1, 2]; starts = 3; measure = 'L2'; measures = None; random_starts = 'no'",
        "from math import sin as cases, cos as starts, tan as measures",
        "cases = {'a': 'sun-10'}; starts = {'b': [1, 1]}; measures = {'c': np.sum}; random_starts = 2",
    ],
)
def test_its_other_names_are_its_own(tmp_path, lines):
    plain = compare(tmp_path, BASE)["summary.csv"]
    named = compare(tmp_path, BASE + lines)
    assert named["summary.csv"] == plain
    assert plain.columns == ["method", "success", "nit", "nfev", "nproj", "residual"]
    assert len(named.plan.warnings) == (4 if "{" in lines else 0)
