"""A user's projection is spot-checked, keep_feasible is not ignored, and a projection may fail."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint

from fbfvi import (
    FBF,
    Ball,
    Box,
    Extragradient,
    GoldenRatio,
    Polyhedron,
    Popov,
    Product,
    ProjectedGradient,
    ReflectedGradient,
    Simplex,
    Status,
    solve,
)
from fbfvi._sets.base import ProjectionError

pytestmark = pytest.mark.filterwarnings("error")


def rescale(x):
    return x.clip(0) / x.clip(0).sum()


def onto_ellipsoid_radially(x):
    return x / max(np.linalg.norm(x * np.linspace(1, 4, x.size)), 1)


def clip_then_centre(x):
    return x.clip(0, 1) - x.clip(0, 1).mean() + 0.3


@pytest.mark.parametrize("method", [None, FBF(0.5)])
@pytest.mark.parametrize("n", [3, 30, 300])
@pytest.mark.parametrize("P", [rescale, onto_ellipsoid_radially, clip_then_centre])
def test_a_false_projection_is_found(P, n, method):
    target = np.linspace(0.9, -0.1, n)
    with pytest.warns(UserWarning, match="projection") as caught:
        result = solve(lambda x: x - target, P, np.ones(n) / n, method, max_iter=200)
    assert (result.success, result.status) == (False, Status.BAD_PROJECTION)
    assert "projection" in result.message
    assert [warning.filename for warning in caught] == [__file__]


def test_a_jump_whose_algebra_fails_raises_nothing():
    """Rounding decides for which sizes the probes of the Jacobian come out dependent."""
    for n in range(3, 103):
        target = np.linspace(0.9, -0.1, n)
        with pytest.warns(UserWarning, match="projection"):
            result = solve(np.subtract, clip_then_centre, np.ones(n) / n, args=(target,), max_iter=200)
        assert result.status is Status.BAD_PROJECTION


def test_a_false_projection_is_found_in_a_product_and_from_its_own_fixed_point():
    target = np.array([0.9, 0.5, 0.1, 7, 7])
    with pytest.warns(UserWarning, match="projection"):
        result = solve(lambda x: x - target, Product([(rescale, 3), (Box(), 2)]), [0.6, 1 / 3, 1 / 15, 7, 7])
    assert not result.success


def clamp_into_ball(x):
    room = 1.0
    for i in range(x.size):
        x[i] = np.clip(x[i], -np.sqrt(room), np.sqrt(room))
        room = max(room - x[i] ** 2, 0.0)
    return x


def clamp_into_budget(x):
    for i in range(x.size):
        x[i] = np.clip(x[i], 0, 1 - x[:i].sum())
    return x


@pytest.mark.parametrize("n", [2, 5])
@pytest.mark.parametrize("clamp", [clamp_into_ball, clamp_into_budget])
def test_a_clamp_of_one_axis_after_the_other_is_found(clamp, n):
    C = Ball(0, 1) if clamp is clamp_into_ball else Polyhedron([np.ones(n)], [1], lower=0)
    for target in np.random.default_rng(0).normal(0, 2, (40, n)):
        with warnings.catch_warnings(action="ignore"):
            result = solve(np.subtract, clamp, np.zeros(n), ProjectedGradient(1), args=(target,))
        assert result.status is Status.BAD_PROJECTION or np.allclose(result.x, C.project(target), atol=0.01)


def test_a_proximal_map_is_sent_to_the_recipes():
    def soft_threshold(x):
        return np.sign(x) * np.maximum(np.abs(x) - 0.5, 0)

    with pytest.warns(UserWarning, match="docs/recipes.md"):
        result = solve(lambda x: x - [2, -3], soft_threshold, [0, 0], max_iter=200)
    assert result.status is Status.BAD_PROJECTION
    assert "proximal" in result.message and "docs/recipes.md" in result.message


def test_a_zero_of_the_operator_stands():
    with pytest.warns(UserWarning, match="projection"):
        result = solve(lambda x: x - 0.1, onto_ellipsoid_radially, [3, 3])
    assert result.success and "projection" in result.message
    assert_allclose(result.x, 0.1)


def barrier(x):
    """The point of an interior-point method's central path for the orthant, at a duality gap of 1e-6."""
    return (x + np.sqrt(x * x + 4e-6 / x.size)) / 2


@given(seed=st.integers(0, 49), n=st.sampled_from([1, 2, 10, 200]), scale=st.sampled_from([1e-6, 1e-2, 1, 1e5]))
def test_no_false_alarm(seed, n, scale):
    rng = np.random.default_rng(seed)
    target, x0, center = rng.normal(0, scale, (3, n)) * rng.choice([0, 1, 100], (3, 1))
    simplex, ball = Simplex(scale), Ball(center, scale)
    for P in (
        lambda x: simplex.project(x),
        lambda x: ball.project(x).astype(np.float32),
        lambda x: simplex.project(x) + rng.normal(0, 1e-6, n),
        barrier,
    ):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "tol is too coarse")
            assert solve(lambda x: x - target, P, x0, FBF(0.5), max_iter=20).status is not Status.BAD_PROJECTION


def test_the_spot_check_costs_21_projections():
    ours, theirs = (solve(lambda x: x - 2, C, [0, 0], FBF(0.5)) for C in (Box(0, 1), lambda x: x.clip(0, 1)))
    assert (theirs.nfev, theirs.nproj) == (ours.nfev, ours.nproj + 21)


class Overshoot:
    def iterate(self, F, P, x):
        while True:
            yield (x := P(x - 0.3 * F(x - 0.3 * F(x))))


@pytest.mark.parametrize(
    ("method", "x0"), [(FBF(0.5), 1), (ReflectedGradient(0.3), 1), (Extragradient(0.5), -1), (Overshoot(), 1)]
)
@pytest.mark.parametrize("C", [Bounds(0, 5, keep_feasible=True), LinearConstraint([[1]], 0, 5, keep_feasible=True)])
def test_keep_feasible_warns_once(C, method, x0):
    with pytest.warns(UserWarning, match="keep_feasible") as caught:
        assert solve(lambda x: x + 1, C, x0, method).success
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(("method", "x0"), [(None, -1), (GoldenRatio(), -1), (Extragradient(0.5), 1), (Popov(0.4), 1)])
def test_keep_feasible_is_silent_where_it_holds(method, x0):
    def F(x):
        assert 0 <= x.min() <= x.max() <= 5
        return x - [-1, 0, 2]

    assert solve(F, Bounds(0, 5, keep_feasible=True), np.full(3, x0), method).success


@pytest.mark.parametrize("method", [None, FBF(0.5), Extragradient(0.5), GoldenRatio()])
def test_a_projection_that_fails_in_mid_run(method):
    def P(x):
        if x[0] > 1.5:
            raise ProjectionError("no luck")
        return x

    def F(x):
        return np.asarray_chkfinite(x) - 2

    result = solve(F, P, [0], method, max_iter=300)
    assert result.status is Status.BAD_PROJECTION and "no luck" in result.message
    assert 0 <= result.x[0] <= 1.5
    with pytest.raises(ProjectionError):
        solve(F, P, [2], method)


@pytest.mark.parametrize("method", [FBF(0.5), Extragradient(0.5), ProjectedGradient(0.5), ReflectedGradient(0.5)])
def test_a_projection_that_fails_at_the_first_step(method):
    def P(x):
        if x[0] > 0.5:
            raise ProjectionError("no luck")
        return x

    result = solve(lambda x: x - 2, P, [0], method)
    assert result.status is Status.BAD_PROJECTION and "no luck" in result.message
    assert result.x == 0


def run_with_failures(is_failing, failure):
    """The result of the default method, and how often its projection failed. `is_failing` sees a call's number."""
    calls = []

    def P(x):
        calls.append(is_failing(len(calls)))
        return failure(x) if calls[-1] else x.clip(0, 1)

    return solve(lambda x: np.linspace(0.1, 1, 8) * x - 0.3, P, np.zeros(8)), sum(calls)


def refuse(x):
    raise ProjectionError("no luck")


@pytest.mark.parametrize("failure", [refuse, lambda x: x * np.nan])
@pytest.mark.parametrize("first", [1, 6])
def test_a_projection_that_keeps_failing_is_not_repeated_for_long(first, failure):
    result, failures = run_with_failures(lambda call: call >= first, failure)
    assert not result.success and failures < 25


@pytest.mark.parametrize("is_failing", [lambda call: 6 <= call < 16, lambda call: call in (1, 3, 4, 8, 12)])
def test_the_default_method_recovers_from_failures_of_the_projection(is_failing):
    result, failures = run_with_failures(is_failing, refuse)
    assert result.success and failures
    assert result.x == pytest.approx(np.minimum(0.3 / np.linspace(0.1, 1, 8), 1), abs=1e-6)
