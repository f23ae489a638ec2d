"""A failed run names a cause only if it is the true one, and an F that is infinite at the edge is no failure."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.special import softmax

from fbfvi import (
    FBF,
    AdaptiveStep,
    Box,
    Extragradient,
    GoldenRatio,
    Polyhedron,
    Product,
    ProjectedGradient,
    Simplex,
    Status,
    solve,
)
from fbfvi._stopping.messages import FAILURES

pytestmark = pytest.mark.filterwarnings("error")
METHODS = [None, GoldenRatio(), FBF(AdaptiveStep()), Extragradient(0.01)]
SEEDS = st.integers(0, 199)


# Noise


@pytest.mark.parametrize("kinks", ["of the bounds", "of F", "of F, everywhere"])
@pytest.mark.parametrize("method", [None, FBF(0.3)])
def test_an_exact_operator_with_many_kinks_is_not_called_noisy(kinks, method):
    rng, n = np.random.default_rng(0), 1500
    slopes, places = np.logspace(-7, 0, n), rng.normal(size=n) * (1e-2 if "everywhere" in kinks else 1e-6)

    def F(x):
        turning = slopes * np.roll(x, 1) - np.roll(slopes * x, -1)
        return turning + (places if "bounds" in kinks else np.maximum(x - places, 0) * 1e-3)

    result = solve(F, Box(0 if "bounds" in kinks else None), 1e-2 * rng.random(n), method, tol=1e-12, max_iter=1700)
    assert result.status in (Status.MAX_ITER, Status.CONVERGED) and "noise" not in result.message


@pytest.mark.parametrize("method", [None, FBF(2e-11)])
def test_rounding_is_not_called_noise(method):
    M = np.eye(30) + np.eye(30, k=1) - np.eye(30, k=-1)
    result = solve(lambda x: 1e10 * (M @ x - np.sin(np.arange(30))), Box(), np.zeros(30), method)
    assert result.status is Status.STALLED and "rounding" in result.message and "noise" not in result.message


def test_a_step_too_short_to_move_offers_no_residual():
    assert "within reach" not in solve(lambda x: x - 2, Box(), [1], FBF(1e-20)).message


# F is infinite on the boundary


@given(seed=SEEDS, n=st.sampled_from([2, 3, 10, 40]), theta=st.sampled_from([0.5, 6, 100]))
@settings(max_examples=settings().max_examples // 2)
def test_logit_choice_has_its_closed_form(seed, n, theta):
    rng = np.random.default_rng(seed)
    cost, total = rng.uniform(10, 20, n), rng.choice([1, 500])
    result = solve(lambda x: cost + np.log(x) / theta, Simplex(total), np.full(n, total / n), max_iter=3000)
    assert result.success
    assert_allclose(result.x, total * softmax(-theta * cost), rtol=1e-5, atol=2e-8)


@pytest.mark.parametrize(
    ("F", "C", "solution"),
    [
        (lambda x: [1, 2] - 1e-9 / x, Box(0), [1e-9, 5e-10]),
        (lambda x: [math.log(x[0]) + 15, math.log(x[1]) + 700], Box(0), [math.exp(-15), 0]),
        (lambda x: np.log(x / (1 - x)) - [12, -30], Box(0, 1), [1 / (1 + math.exp(-12)), 0]),
        (lambda x: [3, 1] - 1e-3 * x**-0.5, Product([(Box(0), 1), (Box(0, 9), 1)]), [1e-6 / 9, 1e-6]),
    ],
)
def test_other_poles(F, C, solution):
    result = solve(F, C, [0.5, 0.5], max_iter=3000)
    assert result.success
    assert_allclose(result.x, solution, atol=1e-8)


def test_entropic_transport_agrees_with_sinkhorn():
    cost, sums = np.random.default_rng(0).random((4, 4)), np.vstack([np.repeat(np.eye(4), 4, 1), np.tile(np.eye(4), 4)])
    plan = np.exp(-cost / 0.04)
    for _ in range(20_000):
        plan /= plan.sum(0)
        plan /= plan.sum(1, keepdims=True)
    result = solve(lambda x: cost + 0.04 * np.log(x), Polyhedron(A_eq=sums, b_eq=1, lower=0), np.full((4, 4), 0.25))
    assert result.success
    assert_allclose(result.x, plan, atol=1e-6)


# An unknown smaller than tol


@pytest.mark.parametrize("method", [None, FBF(0.3)])
@pytest.mark.parametrize("x0", [0, 1e-7, [3e-6, -1e-9]])
def test_a_tiny_unknown_is_right_or_warned_of(x0, method, recwarn):
    result = solve(lambda x: x + 1e9 * x * np.abs(x) * 1e-4 - 2e-10, Box(), x0, method)
    warned = [str(warning.message) for warning in recwarn]
    assert np.allclose(result.x, 2e-10, rtol=1e-3, atol=0) or ("tol" in warned[0] and warned[0] in result.message)


@pytest.mark.parametrize(("x0", "tol"), [(1, 1e-8), (1, 1e-2), (0, 1e-8), (1e-7, 1e-16)])
def test_a_solution_at_zero_is_silent(x0, tol):
    assert solve(lambda x: x + np.sin(x) / 2, Box(), x0, tol=tol).success


# No solution


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("F", [lambda x: -np.ones(2), lambda x: x - x[::-1] - [1, 0.5]])
def test_a_steady_drift_leads_with_no_solution(F, method):
    result = solve(F, Box(0), [0, 1], method, max_iter=3000)
    assert not result.success and "no solution" in result.message
    assert "max_iter" not in result.message.replace(FAILURES[result.status].event, "")


def contradiction(seed):
    """Rows A x ≤ b that no x meets, and a cost."""
    rng = np.random.default_rng(seed)
    A, b, cost = rng.normal(size=(6, 9)), rng.random(6), rng.random(9)
    A[-1], b[-1] = -A[:-1].sum(0), -b[:-1].sum() - 1
    return A, b, cost


def test_most_infeasible_linear_programs_are_recognised():
    """Rounding decides whether an early leap hides the slow drift after it. That happens about once in forty."""

    def message(A, b, cost):
        return solve(lambda z: np.r_[cost + z[9:] @ A, b - A @ z[:9]], Box(0), np.zeros(15), max_iter=2000).message

    missed = [text for seed in range(10) if "no solution" not in (text := message(*contradiction(seed)))]
    assert len(missed) <= 2 and all("check that a solution exists" in text for text in missed)


@pytest.mark.parametrize("seed", range(6))
def test_a_singular_system_has_no_solution(seed):
    A, _, cost = contradiction(seed)
    assert "no solution" in solve(lambda x: A.T @ (A @ x) + cost, Box(), np.zeros(9), max_iter=2000).message


@pytest.mark.parametrize(("step", "x0"), [(1e-12, 1), (1e-3, -50), (3, 1)])
def test_a_bad_step_is_not_taken_for_a_missing_solution(step, x0):
    assert "no solution" not in solve(lambda x: x - 2, Box(), x0, FBF(step), max_iter=2000).message


@pytest.mark.parametrize("side", [1, 1e4, 1e6])
@pytest.mark.parametrize("upper", [1, np.inf])
def test_circling_far_from_the_start_is_no_drift(side, upper):
    def F(x):
        return np.array([x[1] - side / 2, side / 2 - x[0]])

    result = solve(F, Box(0, upper * side), [0, 0], ProjectedGradient(0.5), max_iter=2000)
    assert not result.success and "no solution" not in result.message


def test_slow_progress_towards_a_solution_nearby_is_no_drift():
    result = solve(lambda x: [1, 1e-6] * (x - [2, 3]), Box(), [0, 0], FBF(0.5), max_iter=2000)
    assert not result.success and "no solution" not in result.message


# Jumps

POINTS = np.random.default_rng(0).normal(size=(40, 3))


@pytest.mark.parametrize("method", [None, GoldenRatio()])  # their steps grow, so they get there
@pytest.mark.parametrize("place", [5.123, 5e4 + 0.123, 5e6 + 0.123])
def test_a_jump_far_from_the_start_is_no_drift(method, place):
    result = solve(lambda x: np.sign(x - place) + 0.1, Box(), [0.0], method, max_iter=5000)
    assert result.message.startswith("F does not look continuous")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "F",
    [
        lambda x: np.sign(x - 1) + 0.3,
        lambda x: np.where(x > 0, 1, -1) + x,
        lambda x: np.round(x, 3) - math.pi,
        lambda x: POINTS[:, :2].T @ np.sign(POINTS[:, :2] @ x - POINTS[:, 2]),
    ],
)
def test_a_jump_is_named_and_no_tolerance_is_offered(F, method):
    result = solve(F, Box(), [1.5, 3], method, max_iter=3000)
    assert not result.success and result.message.startswith("F does not look continuous")
    assert "tol" not in result.message and "within reach" not in result.message


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("F", [lambda x: np.cbrt(x - math.pi) + 1e-7, lambda x: 1e12 * (x * x - 2)])
def test_a_steep_operator_is_not_said_to_jump(F, method):
    assert "continuous" not in solve(F, Box(1), [2], method, max_iter=1000).message
