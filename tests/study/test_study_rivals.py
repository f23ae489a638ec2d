"""The solvers that the library is raced against. A broken rival would flatter it."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import root

from experiments.study import race
from experiments.study.newton import Newton
from experiments.study.rivals import RootFinder
from fbfvi import Box, solve
from fbfvi.race.problems import suite
from fbfvi.race.problems.case import constraints
from fbfvi.race.problems.specialists import specialist


@pytest.mark.parametrize("name", ["hybr", "df-sane", "Newton"])
@pytest.mark.parametrize("problem", ["paper_polyhedral-5", "paper_fractional-5", "cournot-5", "obstacle-20"])
def test_a_rival_solves_and_all_its_calls_are_counted(problem, name):
    case, calls = suite.case(problem, 0), []
    counted = replace(case, operator=lambda x: calls.append(x) or case.operator(x))
    attempt = race.BySolve(1e-8, 1000).attempt(counted, race.entrants(case, 1e-8, 1000)[name])
    assert attempt.passed and attempt.nfev == len(calls)


@pytest.mark.parametrize(("name", "options"), [("hybr", {"xtol": 1e-12}), ("df-sane", {"ftol": 0, "fatol": 1e-8})])
def test_scipys_solvers_are_charged_little_more_than_when_they_run_alone(name, options):
    case, calls = suite.case("sun-20", 0), []
    root(lambda x: calls.append(1) or np.minimum(x, case.operator(x)), case.x0, method=name, options=options)
    result = solve(case.operator, case.feasible_set, case.x0, RootFinder(name, 1e-8, 1000))
    assert result.success and result.nfev <= len(calls) + 3


@pytest.mark.parametrize("name", ["hybr", "df-sane", "Newton"])
@pytest.mark.parametrize("F", [lambda x: 1 + x * x, lambda x: np.sqrt(x - 0.5) + 1], ids=["no root", "NaN"])
def test_a_rival_that_cannot_succeed_gives_up_within_its_budget(F, name):
    method = Newton(constraints(2)) if name == "Newton" else RootFinder(name, 1e-8, 200)
    result = solve(F, Box(), [1.0, 2.0], method, callback=race.Watch(200, None))
    assert not result.success and result.nfev < 300


def test_newton_finds_bounds_inequalities_and_equations_that_bind_in_a_few_steps():
    rng = np.random.default_rng(0)
    C = constraints(8, -0.3, 0.4, (rng.normal(size=(4, 8)), np.full(4, 0.1)), (np.ones((1, 8)), np.ones(1)))
    target = rng.normal(size=8)
    nearest = C.as_set().project(target)
    assert np.isclose(nearest, 0.4).any() and np.isclose(C.A @ nearest, C.b).any()
    result = solve(lambda x: x - target, C.as_set(), np.zeros(8), Newton(C), tol=1e-12)
    assert result.success and result.nit < 20
    assert_allclose(result.x, nearest, atol=1e-10)


@pytest.mark.parametrize(
    ("problem", "name"),
    [
        ("game-20", "HiGHS"),
        ("kuhn_poker-26", "HiGHS"),
        ("obstacle-30", "DAQP"),
        ("rescaled_obstacle-30", "DAQP"),
        ("harker_pang-30", "DAQP"),
        ("dense_polyhedron-20", "DAQP"),
        ("spatial_price-11", "HiGHS"),
        ("american_put-30", "DAQP"),
    ],
)
def test_a_specialist_passes_the_independent_check(problem, name):
    case = suite.case(problem, 2)
    assert specialist(case).name == name and case.error(specialist(case).solve()) < 1e-8


def test_a_nonlinear_problem_has_no_specialist():
    assert specialist(suite.case("cournot-5", 0)) is None
