"""success=True means a solution, and a run that cannot succeed ends well."""

import math
import re
from dataclasses import dataclass

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from fbfvi import (
    FBF,
    AdaptiveStep,
    Ball,
    Box,
    Extragradient,
    GoldenRatio,
    Iterate,
    ProjectedGradient,
    Simplex,
    Status,
    problems,
    solve,
)

SPIRAL = np.array([[0.1, 1], [-1, 0.1]])


@dataclass(frozen=True)
class Plain:
    step: float

    def iterate(self, F, P, x):
        while True:
            yield (x := P(x - self.step * F(x)))


@dataclass(frozen=True)
class Leap:
    """Goes straight to a point, and claims that it solves the problem."""

    point: object

    def iterate(self, F, P, x):
        F(P(x))
        y = P(np.array(self.point, float))
        while True:
            yield Iterate(y, 1.0, y, F(y), 0.0)


METHODS = [None, GoldenRatio(), FBF(AdaptiveStep()), FBF(0.5), Extragradient(0.5), Plain(0.5)]


def bell(x):
    return x * np.exp(-x * x)


def hinge(x):
    return np.maximum(x - 1, 0)


FADING = {  # F, C, the only solution, a healthy point, and points where F has faded
    "Gaussian": (bell, Box(), 0, [1], [[5], [-20], [27], [30], [1e6]]),
    "shifted": (lambda x: bell(x - 1e3), Box(), 1e3, [1001], [[1006], [980]]),
    "narrow": (lambda x: bell(100 * x), Box(), 0, [0.01], [[0.06], [0.3]]),
    "float32": (lambda x: bell(x.astype(np.float32)), Box(), 0, [1], [[6], [10], [12]]),
    "in one entry": (bell, Box(), 0, [1, 1], [[0, 6], [1e-9, 6], [1e-24, 6], [0, 30]]),
    "to a floor": (lambda x: bell(x) + 1e-10 * x, Box(), 0, [1], [[6]]),
    "spiral": (lambda x: math.exp(-x @ x) * SPIRAL @ x, Box(), 0, [1, 0], [[10.5, -0.2], [0, 6], [30, 1]]),
    "spiral in a box": (lambda x: math.exp(-x @ x) * SPIRAL @ x, Box(-5, 5), 0, [1, 0], [[5, 5], [5, 0]]),
    "algebraic spiral": (lambda x: SPIRAL @ x / (1 + x @ x) ** 3, Ball(0, 1e3), 0, [1, 0], [[50, 0], [0, 1e3]]),
    "exponential": (lambda x: -np.exp(-x), Box(0), math.inf, [0], [[19], [740], [800], [1e20]]),
    "up to a bound": (lambda x: -np.exp(-x), Box(0, 30), 30, [0], [[19], [28]]),
    "algebraic": (lambda x: -1 / (1 + x * x), Box(0), math.inf, [0], [[2e4], [1e25]]),
    "by cancellation": (lambda x: np.tanh(x) - 1, Box(), math.inf, [0], [[10], [18], [18.9903411], [18.990341], [25]]),
    "beside a bound": (lambda x: np.array([1, -np.exp(-x[1])]), Box(0), math.inf, [1, 0], [[0, 20], [0, 800]]),
}


@pytest.mark.parametrize("name", FADING)
def test_a_leap_to_where_the_operator_has_faded_is_no_success(name):
    F, C, _, healthy, faded = FADING[name]
    for point in faded:
        result = solve(F, C, healthy, Leap(point), max_iter=200)
        assert result.status is Status.STALLED and "faded" in result.message, point


@pytest.mark.parametrize("name", FADING)
def test_no_method_takes_a_faded_operator_for_a_solution(name):
    F, C, solution, healthy, faded = FADING[name]
    for method in [*METHODS, ProjectedGradient(100)]:
        for x0 in [healthy, *faded]:
            result = solve(F, C, x0, method, max_iter=120)
            assert not result.success or np.abs(result.x - solution).max() < 1e-6, (method, x0)


@given(
    fade=st.sampled_from([lambda r: np.exp(-r * r), lambda r: np.exp(-r), lambda r: (1 + r * r) ** -3]),
    seed=st.integers(0, 49),
    radius=st.sampled_from([1, 2, 4, 6, 10, 26, 27, 100, 1000]),
    tol=st.sampled_from([1e-4, 1e-8, 1e-12]),
)
def test_faded_rotations_at_random(fade, seed, radius, tol):
    rng = np.random.default_rng(seed)
    B, (center, u, v) = rng.normal(size=(4, 4)), rng.normal(size=(3, 4))
    M = B - B.T + rng.choice([0, 0.1]) * np.eye(4)

    def F(x):
        return fade(np.linalg.norm(x - center)) * M @ (x - center)

    method = Leap(center + radius * v / np.linalg.norm(v))
    assert not solve(F, Box(), center + u / np.linalg.norm(u), method, tol=tol, max_iter=2).success


def test_a_run_that_returns_from_a_faded_region_succeeds():
    class Detour:
        def iterate(self, F, P, x):
            for point in np.linspace(6, 20, 40):
                yield next(Leap([point]).iterate(F, P, x))
            yield from FBF(0.5).iterate(F, P, x)

    assert solve(bell, Box(), [1], Detour()).nit == 40 + solve(bell, Box(), [1], FBF(0.5)).nit


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("F", "C", "x0", "tol"),
    [
        (hinge, Box(), [5, -30, 1], 1e-8),
        (hinge, Box(), [0], 1e-8),
        (lambda x: 1e-9 * hinge(x), Box(), [-20], 1e-8),
        (lambda x: hinge(x) ** 2, Box(), [1.5], 1e-4),
        (np.zeros_like, Box(), [1e3, 2], 1e-8),
        (lambda x: x**3, Box(), [0.9, -0.5], 1e-4),
        (lambda x: x**3, Box(0), [0.9], 1e-4),
        (lambda x: x - 20, Box(), [20, 3], 1e-8),
        (lambda x: SPIRAL @ x, Box(), [1, 0], 1e-2),
        (lambda x: np.array([x[0] - 1, 0.1 + 0.2 - 0.3]), Box(), [0, 0], 1e-8),
        (lambda x: np.array([1, 2, 1e-12]), Simplex(), [1, 0, 0], 1e-8),
        (lambda x: x.astype(np.float32) - np.float32(100.1), Box(), [0, 1], 1e-4),
        (problems.example_2_1, Box(), [0.5, 20, 3], 1e-8),
    ],
)
def test_true_zeros_are_accepted(F, C, x0, tol, method):
    if method == Plain(0.5) and tol == 1e-2:
        method = Plain(0.1)  # a longer step spirals outwards
    result = solve(F, C, x0, method, tol=tol, max_iter=5000)
    assert result.success
    assert np.linalg.norm(result.x - C.project(result.x - F(result.x))) <= tol


@pytest.mark.parametrize("seed", range(8))
def test_a_point_just_outside_a_region_of_true_zeros_is_a_success(seed):
    """The squared violation of Ax ≤ b is approached from outside, and F is tiny long before it is 0."""
    rng = np.random.default_rng(seed)
    A = rng.normal(size=(12, 3))
    b = A @ rng.normal(size=3) + rng.random(12)
    result = solve(lambda x: np.maximum(A @ x - b, 0) ** 2 @ A, Box(), 10 * rng.normal(size=3))
    assert result.success and (A @ result.x - b).max() < 1e-3


@pytest.mark.parametrize("F", [hinge, lambda x: hinge(x) ** 3, lambda x: 1e-9 * hinge(x) ** 0.5, np.floor])
def test_a_leap_into_a_region_of_true_zeros_is_a_success(F):
    assert solve(F, Box(), [7], Leap([0.3])).success


@pytest.mark.parametrize("method", METHODS[:-1])
def test_the_stopping_test_costs_an_ordinary_run_no_evaluation(method):
    p = problems.polyhedral()
    result = solve(lambda x: p.operator(x) / 10, p.feasible_set, p.x0, method, history=True)
    assert result.success and result.nfev == result.history[-1].nfev


def noisy(kind, size):
    rng, slope = np.random.default_rng(0), np.linspace(0.3, 1, size)
    if kind == "float32":
        return lambda x: (slope * x).astype(np.float32) - np.full(size, 1 / 3)
    return lambda x: slope * x - 1 / 3 + 1e-6 * rng.standard_normal(size)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", ["float32", "random"])
def test_noise_stalls_and_the_advice_works(kind, method):
    result = solve(noisy(kind, 10), Box(), np.zeros(10), method, tol=1e-10)
    assert result.status is Status.STALLED and result.nit <= 3200
    reach = float(re.search(r"residual of (\S+) is within reach", result.message)[1])
    assert 1e-9 < reach < 1e-4
    assert solve(noisy(kind, 10), Box(), np.zeros(10), method, tol=3 * reach).success


def test_noise_below_tol_is_no_obstacle_to_a_long_step():
    F = noisy("random", 50)
    result = solve(lambda x: 1e-4 * F(x), Box(), np.zeros(50), FBF(5e3))
    assert result.success and result.nit <= 3200
    assert_allclose(result.x, 1 / 3 / np.linspace(0.3, 1, 50), atol=1e-4)


def test_a_projection_that_stops_working_loses_nothing():
    calls = iter(range(10**6))
    result = solve(lambda x: x - 2, lambda x: x if next(calls) < 10 else x * np.nan, [0], Plain(0.5))
    assert result.status is Status.NON_FINITE
    assert_allclose(result.x, 2 - 2 / 2**10)


def test_steady_progress_goes_on_only_if_tol_is_above_the_noise():
    rng = np.random.default_rng(0)

    def F(x):
        return np.linspace(0, 1, 101)[1:] ** 4 * x + 1e-6 * rng.standard_normal(100)

    reachable, hopeless = (
        solve(F, Box(), 0.001 / np.linspace(0.01, 1, 100) ** 2, FBF(0.5), tol=tol) for tol in (6e-5, 1e-9)
    )
    assert reachable.success and hopeless.status is Status.STALLED
    assert hopeless.nit < reachable.nit


def test_a_noisy_projection_stalls():
    rng = np.random.default_rng(0)
    result = solve(lambda x: x - 2, lambda x: x.clip(0, 1) + rng.normal(0, 1e-6, 9), np.zeros(9), FBF(0.5))
    assert result.status is Status.STALLED and re.search("noise of about [1-5]e-06", result.message)


def test_a_lucky_draw_is_no_success():
    assert solve(noisy("random", 1), Box(), [0], FBF(0.5), tol=1e-9).status is Status.STALLED


@pytest.mark.parametrize(
    ("F", "x0", "step", "tol"),
    [
        (lambda x: x - 1, 0, 1e-4, 0.5),
        (noisy("random", 1), 0, 1e-2, 1e-5),
        (noisy("float32", 1), 1 / 0.9 + 3e-5, 5e-4, 3e-6),
    ],
)
def test_slow_convergence_is_not_cut_off(F, x0, step, tol):
    result = solve(F, Box(), [x0], FBF(step), tol=tol)
    assert result.success and result.nit > 3200


@pytest.mark.parametrize(
    ("F", "x0", "solution"),
    [
        (lambda x: math.log(x[0]) + 2, 1, math.exp(-2)),
        (lambda x: 20 - 1 / float(x[0]), 1, 0.05),
        (lambda x: math.exp(1000 * (float(x[0]) - 1)) - 1, 0, 1),
    ],
)
def test_failed_arithmetic_at_a_trial_point_counts_as_nan(F, x0, solution):
    raised = []

    def watched(x):
        raised.append(True)
        value = F(x)
        raised.pop()
        return value

    result = solve(watched, Box(0), x0)
    assert result.success and raised
    assert_allclose(result.x, solution, atol=1e-7)


@pytest.mark.parametrize(
    ("error", "call", "method"),
    [
        (ValueError("shapes differ"), 3, None),
        (KeyError("price"), 3, None),
        (ValueError("math domain error"), 1, None),
        (ZeroDivisionError(), 1, None),
        (OverflowError(), 3, FBF(0.1)),
    ],
)
def test_any_other_exception_reaches_the_caller(error, call, method):
    calls = iter(range(1, 10**6))

    def F(x):
        if next(calls) == call:
            raise error
        return np.exp(x) - 2

    with pytest.raises(type(error)):
        solve(F, Box(), [3], method)


@pytest.mark.parametrize("F", [lambda x: x * np.nan, lambda x: -np.ones(1), lambda x: 1e12 * (x * x - 2), bell])
def test_advice_fits_the_method(F):
    result = solve(F, Box(1), [40], max_iter=300)
    assert not result.success and not re.search("default method|step|reference", result.message)
    assert "default method" in solve(lambda x: x - 2, Box(), [1], FBF(3)).message


@pytest.mark.parametrize("method", [None, FBF(0.5), Plain(0.5)])
@pytest.mark.parametrize(("first", "last"), [(30, 30), (30, math.inf), (1, math.inf)])
def test_an_interrupt_carries_the_best_result(method, first, last):
    calls, slope = iter(range(1, 10**6)), np.linspace(1e-3, 1, 100).reshape(10, 10)

    def F(x):
        if first <= next(calls) <= last:
            raise KeyboardInterrupt
        return slope * x - 1

    with pytest.raises(KeyboardInterrupt) as stop:
        solve(F, Box(), np.zeros((10, 10)), method, history=True)
    result = stop.value.result
    assert (result.success, result.status, len(result.history)) == (False, Status.STOPPED, result.nit + 1)
    true = np.linalg.norm(slope * result.x - 1)
    assert result.residual in (pytest.approx(true), math.inf)
    assert true < 7 if first > 1 else true == 10


@pytest.mark.parametrize("method", [None, FBF(0.5), Plain(0.5)])
@pytest.mark.parametrize("interrupted_call", [1, 2, 3, 20, 21])
def test_after_an_interrupt_nothing_is_called_and_the_result_is_true(method, interrupted_call):
    slopes = np.linspace(0.01, 1, 20)
    calls = []

    def counted(function):
        def call(x):
            calls.append(x)
            if len(calls) == interrupted_call:
                raise KeyboardInterrupt
            return function(x)

        return call

    with pytest.raises(KeyboardInterrupt) as stop:
        solve(counted(lambda x: slopes * x - 0.5), counted(lambda x: x.clip(0, 1)), np.full(20, 5.0), method)
    result = stop.value.result
    x = result.x
    assert len(calls) == interrupted_call == result.nfev + result.nproj
    assert result.residual >= np.linalg.norm(x - (x - slopes * x + 0.5).clip(0, 1)) * (1 - 1e-12)
    assert np.array_equal(x, x.clip(0, 1)) or "outside" in result.message


def test_an_entry_that_rounding_absorbs_is_not_hidden_by_a_large_one():
    """At (10¹⁷, 0) the residual is 1, but x − F(x) rounds to x in the first entry."""
    result = solve(lambda x: np.array([x[1] - 1, x[0]]), Box(0), [1, 1], Leap([1e17, 0]), max_iter=5)
    assert not result.success and result.residual >= 1
