"""The study's problems, their checks, and the default method on the part that it may be tuned on."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog

from experiments.common import config
from experiments.common.paper import PAPER
from experiments.study import race
from experiments.study.newton import Newton
from fbfvi import GoldenRatio, estimate_lipschitz, find_witness, solve
from fbfvi.race.problems import checks, held_out, standard, suite

FAMILIES = [*suite.FAMILIES, *held_out.FAMILIES]
FIXED = {"paper_polyhedral": 5, "paper_fractional": 5, "kojima_shindo": 4, "spatial_price": 11, "kuhn_poker": 26}
SMALL = ["paper_polyhedral-5", "paper_fractional-5", "polyhedral-30", "harker_pang-30", "kojima_shindo-4"]
SMALL += ["cournot-5", "cournot-100", "sun-100", "obstacle-40", "sharpe-30", "dense_polyhedron-20", "game-20"]


def small(family, size=12):
    return race.build(f"{family}-{FIXED.get(family, size)}", 1)


@pytest.mark.parametrize("family", FAMILIES)
def test_each_problem_has_a_check_that_can_fail_and_a_valid_lipschitz_constant(family):
    case = small(family)
    start = solve(case.operator, case.feasible_set, case.x0, max_iter=0).x
    assert not race.passes(case, start, 1e-8)
    if case.lipschitz:
        slope = estimate_lipschitz(case.operator, case.feasible_set, case.x0, samples=200).value
        assert slope <= case.lipschitz * (1 + 1e-6)


@pytest.mark.parametrize("family", [family for family in FAMILIES if small(family).exact])
def test_a_known_solution_is_a_fixed_point(family):
    case = small(family)
    x = case.exact()
    assert_allclose(case.feasible_set.project(x - case.operator(x)), x, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("family", held_out.FAMILIES)
def test_each_held_out_check_accepts_a_solution(family):
    """The default method is kept away from these problems, so that no test tempts anyone to tune it on them."""
    case = small(family, 8)
    method = Newton(case.constraints) if case.constraints else GoldenRatio()
    result = solve(case.operator, case.feasible_set, case.x0, method, max_iter=5000)
    assert result.success and race.passes(case, result.x, 1e-8)


@pytest.mark.parametrize("family", [family for family in FAMILIES if family != "friction"])
def test_the_constraints_describe_the_feasible_set(family):
    case = small(family)
    x = np.random.default_rng(0).normal(0, 3, case.x0.size)
    assert_allclose(case.constraints.as_set().project(x), case.feasible_set.project(x), atol=1e-9)


def test_the_friction_cone_is_projected_exactly():
    """By Moreau, x − P(x) lies in the polar cone and is orthogonal to P(x)."""
    x = np.random.default_rng(0).normal(size=300)
    y = race.build("friction-300", 0).feasible_set(x).reshape(-1, 3)
    rest = x.reshape(-1, 3) - y
    assert (np.hypot(*y.T[1:]) <= 0.5 * y[:, 0] + 1e-14).all()
    assert (0.5 * np.hypot(*rest.T[1:]) <= -rest[:, 0] + 1e-14).all()
    assert_allclose((y * rest).sum(1), 0, atol=1e-14)


@pytest.mark.parametrize("family", FAMILIES)
def test_the_settings_accept_and_the_manual_describes_each_family(family):
    name = f"{family}-{FIXED.get(family, 4)}"
    assert config.load([], {"study_problems": [name]})["study_problems"] == [name]
    assert np.isfinite((case := race.build(name, 0)).operator(case.x0)).all()
    assert f"`{family}`" in (config.ROOT / "docs/study.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("family", FAMILIES)
def test_the_settings_and_the_race_take_the_same_sizes(family):
    for size in [1, 2, 3, 4, 5, 11, 26, 2000, 2001, 10**6, 10**6 + 1]:
        is_setting = re.fullmatch(config.SCHEMA["$defs"]["problem"]["pattern"], f"{family}-{size}")
        assert bool(is_setting) == (size in standard.SIZES.get(family, standard.USUAL_SIZES))


def test_the_fractional_problem_has_the_constant_that_the_paper_prints():
    assert small("paper_fractional").lipschitz == PAPER.fractional.lipschitz


def test_every_family_runs_by_default_and_none_is_both_tuned_on_and_held_out():
    assert {re.sub(r"-\d+", "", name) for name in config.defaults()["study_problems"]} == set(FAMILIES)
    assert not suite.FAMILIES.keys() & held_out.FAMILIES.keys()


def test_a_rescaled_problem_is_the_same_problem_in_other_units():
    plain, rescaled = suite.case("cournot-50", 3), suite.case("rescaled_cournot-50", 3)
    units = plain.x0 / rescaled.x0
    assert units.max() / units.min() > 1e5
    assert rescaled.error(solve(plain.operator, plain.feasible_set, plain.x0).x / units) < 1e-6


def test_dantzigs_shipments_cost_what_he_found():
    case = suite.case("spatial_price-11", 0)
    x = solve(case.operator, case.feasible_set, case.x0, Newton(case.constraints)).x
    assert case.operator(np.zeros(11))[:6] @ x[:6] == pytest.approx(153.675) and case.error(x) < 1e-7


def test_kuhns_second_player_holds_the_first_to_the_value_of_the_game():
    """With the lowest card bluff a third of the time, with the middle one call a third, with the highest always bet."""
    case, q = suite.case("kuhn_poker-26", 0), np.array([3, 2, 1, 3, 0, 3, 0, 2, 1, 0, 3, 0, 3]) / 3
    rules, sides = case.constraints.E[:7, :13], case.constraints.e[:7]
    assert linprog(case.payoff @ q, A_eq=rules, b_eq=sides).fun == pytest.approx(1 / 18)


def test_brennan_and_schwartz_agree_with_nonnegative_least_squares():
    M, floor = 2.1 * np.eye(20) - np.eye(20, k=1) - np.eye(20, k=-1), np.maximum(8.0 - np.arange(20), 0)
    side = 0.05 * floor
    expected = floor + checks.nonnegative_minimum(M, side - M @ floor)
    assert 0 < (expected == floor).sum() < 20
    assert_allclose(checks.brennan_schwartz(M, side, floor), expected)


@pytest.mark.parametrize("name", ["polyhedral-100", "fading-2"])
def test_the_damped_families_are_pseudo_monotone_and_not_monotone(name):
    case = suite.case(name, 0)
    arguments = case.operator, case.feasible_set, 0 * case.x0
    assert find_witness(*arguments) and not find_witness(*arguments, "pseudo-monotone")


@pytest.mark.parametrize("name", SMALL)
def test_the_default_method_against_independent_checks(name):
    c = suite.case(name, seed=7)

    def only_inside(x):
        assert_allclose(c.feasible_set.project(x), x, atol=1e-10)
        return c.operator(x)

    result = solve(only_inside, c.feasible_set, c.x0, tol=1e-10)
    assert result.success
    assert c.error(result.x) < 1e-7 < c.error(c.feasible_set.project(c.x0))


@pytest.mark.parametrize("scale", [1e-10, 1e4])
@pytest.mark.parametrize("name", SMALL)
def test_scaling_the_operator_keeps_the_solution(name, scale):
    c = suite.case(name, seed=7)
    assert c.error(solve(lambda x: scale * c.operator(x), c.feasible_set, c.x0).x) < 1e-5


def test_cournot_equilibrium_from_the_literature():
    c = suite.case("cournot-5", seed=0)
    assert_allclose(solve(c.operator, c.feasible_set, -c.x0 + [0, 0, 0, 0, 2]).x[:2], [36.93251, 41.81814], atol=1e-5)
