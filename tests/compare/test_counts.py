"""The rule that ends a run, against loops written by hand."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np
import pytest
from numpy.linalg import norm

from fbfvi import FBF, AcceleratedFBF, AdaptiveStep, Box, GoldenRatio, ProjectedGradient, problems, solve
from fbfvi.race.case import Case
from fbfvi.race.engine import clocks
from fbfvi.race.first_hit import FirstHit
from fbfvi.race.problems.standard import build
from fbfvi.race.settings import Settings
from fbfvi.race.timing import replay

p = problems.fractional()
FRACTIONAL = Case(p.operator, p.feasible_set, p.x0, solution=p.solution, measures={"gap": lambda x: 5 - x.sum()})


@dataclass
class Bare:
    """The same iterates, without the point, the value and the step that come with them."""

    method: object

    def iterate(self, F, P, x):
        return (state.x for state in self.method.iterate(F, P, x))


def residual(x):
    y = x.clip(1, 3)
    return norm(y - (y - p.operator(y)).clip(1, 3))


@pytest.mark.parametrize(
    ("stop", "measure"),
    [
        ("residual", lambda x, previous: residual(x)),
        ("distance", lambda x, previous: norm(x - 1)),
        ("step", lambda x, previous: norm(x - previous)),
        ("gap", lambda x, previous: x.clip(1, 3).sum() - 5),
    ],
)
@pytest.mark.parametrize("method", [FBF(AdaptiveStep()), FBF(0.005, 1.1)])
def test_the_count_is_the_first_n_whatever_the_method_yields(stop, measure, method):
    previous = p.x0
    for n, state in enumerate(method.iterate(p.operator, lambda x: x.clip(1, 3), p.x0), 1):  # noqa: B007
        if measure(state.x, previous) <= 1e-8:
            break
        previous = state.x
    for entrant in (method, Bare(method)):
        attempt = FirstHit(Settings(stop, 1e-8, 5000)).attempt(FRACTIONAL, entrant)
        assert (attempt.outcome, attempt.nit, attempt.nfev, attempt.nproj) == ("solved", n, 2 * n, n)
        assert attempt.point.tolist() == state.x.clip(1, 3).tolist() and attempt.residual == pytest.approx(
            residual(state.x)
        )
        assert attempt.curve["nit"][:100] == list(range(100)) and attempt.curve["nit"][-1] == n


def test_a_start_that_is_a_solution_costs_nothing():
    attempt = FirstHit(Settings("residual", 1e-8, 10)).attempt(replace(FRACTIONAL, x0=np.ones(5)), GoldenRatio())
    assert (attempt.success, attempt.nit, attempt.nfev, attempt.nproj) == (True, 0, 0, 0)


@pytest.mark.parametrize("method", [FBF(1e-5), GoldenRatio(), AcceleratedFBF()])
def test_a_budget_is_spent_in_full_and_is_no_failure(method):
    attempt = FirstHit(Settings("budget", 1e-8, 450)).attempt(FRACTIONAL, method)
    assert (attempt.success, attempt.outcome, attempt.nit) == (True, "budget spent", 450)


@pytest.mark.parametrize("stop", ["residual", "step", "budget"])
@pytest.mark.parametrize("max_iter", [20, 2000])
def test_a_run_that_blows_up_fails_under_every_rule(stop, max_iter):
    attempt = FirstHit(Settings(stop, 1e-8, max_iter)).attempt(Case(lambda x: x, Box(), np.ones(2)), FBF(50))
    assert (attempt.success, attempt.outcome) == (False, "diverged")


def test_a_small_step_far_from_the_solution_is_no_success():
    rule = FirstHit(Settings("step", 1e-8, 1000))
    assert rule.attempt(FRACTIONAL, FBF(1e-12)).outcome == "stalled"
    default = rule.attempt(FRACTIONAL, AcceleratedFBF())  # its first iterate is the start
    assert default.success and default.residual < 1e-8


def test_a_cycle_ends_early():
    attempt = FirstHit(Settings("residual", 1e-8, 10_000)).attempt(
        Case(lambda x: x, Box(), np.ones(1)), ProjectedGradient(2)
    )
    assert (attempt.outcome, attempt.nit) == ("stalled", 100)


def test_a_residual_that_is_small_because_f_is_counts_only_at_the_solution():
    rule = FirstHit(Settings("residual", 1e-8, 300))
    faded = rule.attempt(Case(lambda x: x * np.exp(-x * x), Box(), np.full(1, 6.0)), FBF(0.5))
    assert faded.residual < 1e-8 and not faded.success and "no solution" in faded.message
    small = rule.attempt(Case(lambda x: 1e-10 * (x - 1), Box(), np.zeros(1)), FBF(0.5e10))
    assert small.success and small.point == pytest.approx([1], abs=1e-6)


def test_a_function_that_is_no_projection_gives_no_success():
    def shrink(x):
        return np.sign(x) * np.maximum(abs(x) - 1, 0)

    case = Case(lambda x: x - 3, shrink, np.zeros(2))
    attempt = FirstHit(Settings("step", 1e-8, 500)).attempt(case, ProjectedGradient(0.5))
    assert not attempt.success and "projection" in attempt.message


@pytest.mark.parametrize(
    "case",
    [
        build("rescaled_obstacle-20", 0),  # it needs the weighted projection
        Case(lambda x: np.array([math.log(x[0]) + 3, x[1] - 1]), Box(0), np.array([9.0, 5])),  # log 0 raises
        Case(lambda x: (x - 1) ** 2 - 1.01, Box(0), np.zeros(1)),  # it needs a restart
    ],
)
def test_the_default_method_takes_the_path_that_it_takes_in_solve(case):
    result = solve(case.operator, case.feasible_set, case.x0, history=True)
    attempt = FirstHit(Settings("budget", 1e-8, result.nit)).attempt(case, AcceleratedFBF())
    assert result.success and attempt.point.tolist() == pytest.approx(result.history[-1].x.tolist())


def test_a_replay_makes_the_methods_calls_and_measures_nothing():
    calls = []
    case = replace(FRACTIONAL, operator=lambda x: calls.append(x) or p.operator(x), measures={})
    attempt = FirstHit(Settings("residual", 1e-8, 5000)).attempt(case, FBF(0.005))
    calls.clear()
    laps, is_same = replay(replace(case, measures={"never": None}), FBF(0.005), attempt, None)
    assert is_same and len(calls) == attempt.nfev and len(laps) == len(attempt.curve["nit"]) and laps == sorted(laps)


def test_clocks_take_medians_and_stop_repeating_when_their_time_is_up():
    laps = iter([[1, 9], [3, 4], [2, 5]])
    found = clocks({"fine": lambda: next(laps), "failed": list}, 3)
    assert list(found) == ["fine"] and found["fine"].laps == [2, 5] and found["fine"].total["max_ms"] == 9
    assert clocks({"slow": lambda: time.sleep(0.001) or [1]}, 5, seconds=0)["slow"].total["repeats"] == 1
