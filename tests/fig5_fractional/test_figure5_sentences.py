"""Each sentence on Figure 5 is read back, and compared with runs that are made here."""

import re

import msgspec
import numpy as np
import pytest

from experiments.common import config, runs
from experiments.fig5_fractional import compute, sentences
from fbfvi import FBF, problems
from fbfvi.fractional import ProximalGradient


def settings_with(**changes):
    return msgspec.convert(config.load([], changes), compute.Settings)


def adaptive_run(settings):
    """Remark 3.4 once more: the step and the projected point of each iteration."""
    F, x, step, made = problems.fractional().operator, np.array(settings.fractional_x0), settings.adaptive_initial, []
    while np.linalg.norm(x - 1) > settings.tol and len(made) < settings.max_iter:
        y = (x - step * F(x)).clip(1, 3)
        made.append((step, y))
        quotient = settings.adaptive_mu * np.linalg.norm(x - y) / np.linalg.norm(F(x) - F(y))
        x, step = y + step * (F(x) - F(y)), min(step, quotient)
    return made


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"adaptive_initial": 10},
        {"adaptive_initial": 1.1},
        {"adaptive_initial": 0.01},
        {"adaptive_mu": 0.5},
        {"fractional_x0": [3, 3, 3, 3, 3]},
        {"max_iter": 1},
    ],
    ids=str,
)
def test_what_is_said_of_the_adaptive_step(changes):
    settings = settings_with(**changes)
    text, made = sentences.adaptation(compute.run(settings)), adaptive_run(settings)
    steps, solved = [step for step, _ in made], [np.allclose(y, 1, rtol=0, atol=1e-10) for _, y in made]
    assert ("two fixed steps" in text) == (len(set(steps)) == 1)
    first, last = re.search(r"(?:stays|falls from) (\S+) (?:throughout|to (\d+(?:\.\d+)?))", text).groups()
    assert [float(first), float(last or first)] == pytest.approx([steps[0], steps[-1]], rel=5e-3)
    if since := re.search(r"From iteration (\d+) on", text):
        n = int(since[1])
        assert all(solved[n - 1 :]) and (n == 1 or not solved[n - 2])
    assert bool(since) == solved[-1]


def test_the_papers_adaptive_run_is_one_with_a_fixed_step():
    settings = settings_with()
    fixed = runs.curve(compute.problem(settings), FBF(settings.adaptive_initial), settings)
    assert compute.run(settings).curves[1].error.tolist() == fixed.error.tolist()


def test_a_start_at_the_solution_shows_nothing_of_the_step():
    assert "step" not in sentences.adaptation(compute.run(settings_with(fractional_x0=[1] * 5)))


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"proximal_lipschitz": [1000, 1, 400, 200, 220]},
        {"proximal_lipschitz": [5000]},
        {"fractional_lipschitz": 5},
        {"max_iter": 400},
    ],
    ids=str,
)
def test_what_is_said_of_proximal_gradient_holds_across_each_range(changes):
    settings = settings_with(**changes)
    result, program = compute.run(settings), problems.fractional_program()
    text, ours = sentences.against_proximal(result), sorted(run.nit for run in result.curves[:2])
    meanings = {
        "fewer than both": lambda n: isinstance(n, int) and n < ours[0],
        "more than both": lambda n: isinstance(n, int) and n > ours[1],
        "a number between theirs": lambda n: isinstance(n, int) and ours[0] <= n <= ours[1],
        "(a run fails)": lambda n: isinstance(n, str),
    }
    number = r"\d+(?:\.\d+)?"
    pattern = rf"({'|'.join(map(re.escape, meanings))})(?: \((.*?)\))? for L_v = ({number})(?: to ({number}))?"
    named = []
    for word, counts, first, last in re.findall(pattern, text):
        ends = float(first), float(last or first)
        found = [
            runs.count(runs.run(compute.problem(settings), ProximalGradient(program, L_v), settings))
            for L_v in np.geomspace(*ends, 5)
        ]
        assert all(map(meanings[word], found))
        assert set(map(int, re.findall(r"\d+", counts))) == {n for n in (min(found), max(found)) if isinstance(n, int)}
        named += [L_v for L_v in settings.proximal_lipschitz if ends[0] <= L_v <= ends[1]]
    assert named and sorted(named) == sorted(settings.proximal_lipschitz)
    assert ("QP solver is costly" in text) == ("fewer than both" in text)
