"""The facts behind each sentence on Figure 5, against runs that are made here."""

import re

import msgspec
import numpy as np
import pytest

from experiments.common import config, runs
from experiments.fig5_fractional import compute, constants, sentences
from fbfvi import FBF, problems
from fbfvi.fractional import ProximalGradient


def settings_with(**changes):
    return msgspec.convert(config.load([], changes), compute.Settings)


def adaptive_run(settings):
    """Remark 3.4 once more: the step, the projected point and the start of each iteration."""
    F, x, step, made = problems.fractional().operator, np.array(settings.fractional_x0), settings.adaptive_initial, []
    while np.linalg.norm(x - 1) > settings.tol and len(made) < settings.max_iter:
        y = (x - step * F(x)).clip(1, 3)
        made.append((step, y, x))
        quotient = settings.adaptive_mu * np.linalg.norm(x - y) / np.linalg.norm(F(x) - F(y))
        x, step = y + step * (F(x) - F(y)), min(step, quotient)
    return made


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"adaptive_initial": 10},
        {"adaptive_initial": 2},
        {"adaptive_initial": 0.01},
        {"adaptive_mu": 0.5},
        {"fractional_x0": [3, 3, 3, 3, 3]},
        {"max_iter": 1},
    ],
    ids=str,
)
def test_what_is_said_of_the_adaptive_step(changes):
    settings = settings_with(**changes)
    result = compute.run(settings)
    steps, projected, starts = zip(*adaptive_run(settings), strict=True)
    solved = [np.allclose(y, 1, rtol=0, atol=1e-10) for y in projected]
    first = next((n for n in range(1, len(solved) + 1) if all(solved[n - 1 :])), None)
    assert result.adaptive_steps == pytest.approx(steps, rel=1e-6) and sentences.settled_from(result) == first
    text = sentences.adaptation(result)
    named = re.findall(r"\d+(?:\.\d+)?", sentences.step_change(result))
    assert list(map(float, named)) == pytest.approx(list(dict.fromkeys([steps[0], steps[-1]])), rel=5e-3)
    assert ("pole" in text) == any(x[0] - x[2] + x[4] + 20 <= 0 for x in starts)
    assert ("pole" in text) == (settings.adaptive_initial == 10)


def test_the_papers_adaptive_run_is_one_with_a_fixed_step():
    settings = settings_with()
    fixed = runs.curve(compute.problem(settings), FBF(settings.adaptive_initial), settings)
    assert compute.run(settings).curves[1].error.tolist() == fixed.error.tolist()


def test_a_start_at_the_solution_shows_nothing_of_the_step():
    assert "step" not in sentences.adaptation(compute.run(settings_with(fractional_x0=[1] * 5)))


@pytest.mark.parametrize("iterations", [2, 104, 299])
def test_the_rival_draws_level_where_we_say(iterations):
    problem, stop = problems.fractional(), runs.Stop(1e-6, 5000)
    level = constants.draws_level(problem, stop.tol, iterations)

    def count(L_v):
        return runs.run(problem, ProximalGradient(problems.fractional_program(), L_v), stop).nit

    assert all(count(factor * level) < iterations for factor in (0.01, 0.5, 0.998))
    assert all(count(factor * level) >= iterations for factor in (1, 1.1, 3))
    assert float(sentences.roughly(level).split()[-1]) == pytest.approx(level, rel=0.05)


@pytest.mark.parametrize("iterations", [0, 1, "not converged"])
def test_no_threshold_is_given_where_there_is_none(iterations):
    level = constants.draws_level(problems.fractional(), 1e-6, iterations)
    assert level is None and "200" not in sentences.against_proximal({"FBF": level, "AdaptiveFBF": 200})


@pytest.mark.parametrize("levels", [(600, 200), (200, 600)])
def test_both_are_ahead_only_from_the_larger_threshold(levels):
    text = sentences.against_proximal(dict(zip(("FBF", "AdaptiveFBF"), levels, strict=True)))
    assert "600" in text and "200" not in text
