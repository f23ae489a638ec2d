"""The problems in L², against their differential equations and their solutions as functions of t."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose
from scipy.linalg import expm

from fbfvi import FBF, estimate_lipschitz, find_witness
from fbfvi.race import compare
from fbfvi.race.problems import function_spaces
from fbfvi.race.problems.standard import build

CONTROL = {  # the final time, the force per unit of y, the cost of (y, y′) at that time, and the best control
    "control_oscillator": (3 * np.pi, -1, lambda y, v: v, lambda t: np.sign(np.cos(t))),
    "control_rocket": (2, 0, lambda y, v: v**2 - y, lambda t: np.sign(6 / 5 - t)),
}


def cost(family, x):
    """By the flow of y″ = force·y + u over one cell after the other."""
    end, force, final_cost, _ = CONTROL[family]
    h = end / len(x)
    flow = expm(h * np.array([[0, 1, 0], [force, 0, 1], [0, 0, 0]]))
    state = np.zeros(2)
    for u in x / np.sqrt(h):
        state = flow[:2] @ [*state, u]
    return final_cost(*state)


@pytest.mark.parametrize("family", CONTROL)
def test_the_operator_of_a_control_problem_is_the_gradient_of_its_cost(family):
    case = build(f"{family}-14", 3)
    differences = [(cost(family, case.x0 + move) - cost(family, case.x0 - move)) / 2 for move in np.eye(14)]
    assert_allclose(case.operator(case.x0), differences, atol=1e-10)


@pytest.mark.parametrize(("family", "least"), [("control_oscillator", -6), ("control_rocket", -6 / 5)])
def test_on_a_grid_through_its_switches_the_control_is_the_exact_one(family, least):
    case = build(f"{family}-30", 0)
    assert_allclose(case.exact(), case.sample(CONTROL[family][3]))
    assert cost(family, case.exact()) == pytest.approx(least)


@pytest.mark.parametrize("size", [4, 6, 8, 12, 22, 100, 1002])
@pytest.mark.parametrize("family", function_spaces.FAMILIES)
def test_the_solution_is_a_fixed_point_on_every_grid(family, size):
    case = build(f"{family}-{size}", 0)
    x = case.exact()
    assert_allclose(case.feasible_set.project(x - case.operator(x)), x, atol=1e-12)


@pytest.mark.parametrize("family", function_spaces.FAMILIES)
def test_the_lipschitz_constant_holds_and_fbf_finds_the_solution(family):
    case = build(f"{family}-22", 0)
    slope = estimate_lipschitz(case.operator, case.feasible_set, case.x0, samples=200).value
    assert slope <= case.lipschitz * (1 + 1e-9)
    (row,) = compare({"a": f"{family}-22"}, {"FBF": FBF(0.5 / case.lipschitz)}, timing_repeats=1).rows
    assert row["success"] and row["nit"] > 0 and row["distance"] < 1e-6


@pytest.mark.parametrize("family", ["l2_ball", "l2_volterra"])
def test_the_operators_are_pseudo_monotone_and_not_monotone(family):
    case = build(f"{family}-10", 0)
    far = case.feasible_set.project(10 * case.x0)
    assert (case.operator(far) - case.operator(0.9 * far)) @ far < 0
    assert not find_witness(case.operator, case.feasible_set, case.x0, "pseudo-monotone")


def test_the_norm_is_that_of_l2_so_the_grid_hardly_changes_a_count():
    fine = build("l2_volterra-2000", 0)
    assert norm(fine.sample(lambda t: t**2)) == pytest.approx(5**-0.5, rel=1e-6)
    assert norm(fine.exact() - fine.sample(lambda t: np.exp(-t))) < 1e-7
    cases = {size: f"l2_volterra-{size}" for size in ("50", "5000")}
    coarse_row, fine_row = compare(cases, {"FBF": FBF(0.3)}, starts={"sin": np.sin}, timing_repeats=1).rows
    assert abs(coarse_row["nit"] - fine_row["nit"]) <= 1


def test_an_odd_grid_of_the_oscillator_is_refused():
    with pytest.raises(ValueError, match="even"):
        compare({"a": "control_oscillator-9"})
