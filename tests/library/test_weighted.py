"""The projection in a diagonal metric, and what else a run's projection offers to the default method."""

import exact
import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import Bounds, LinearConstraint
from test_sets import SEEDS, assert_is_projection, random_set

from fbfvi import Ball, Box, BudgetBox, Polyhedron, Product, Simplex
from fbfvi._sets.convert import as_set

KINDS = ["box", "halfspace", "simplex", "budget", "product", "daqp"]


def flat(C, n):
    return as_set(C, (n,))[0]


@pytest.mark.parametrize("kind", KINDS)
@given(seed=SEEDS)
@settings(max_examples=settings().max_examples // 2)
def test_optimality_conditions(kind, seed):
    rng = np.random.default_rng(seed)
    C, (G, h) = random_set(kind, rng)
    scale = 10 ** rng.uniform(-1, 1, G.shape[1])
    honoured, project = flat(C, scale.size)._weighted(scale)
    assert_array_equal(honoured, scale)
    for x in rng.normal(0, 5, (3, scale.size)):
        assert_is_projection(x / scale, project(x) / scale, G * scale, h, 1e-9)
    y = flat(C, scale.size)._weighted(scale**9)[1](x)  # whatever the scale, the values lie in the set
    assert (G @ y - h <= 1e-11 * (1 + np.abs(y).max()))[h != 1e9].all()


@pytest.mark.parametrize("kind", ["halfspace", "simplex", "budget", "daqp"])
@given(seed=SEEDS)
@settings(max_examples=settings().max_examples // 2)
def test_scales_far_apart_agree_with_rational_arithmetic(kind, seed):
    rng = np.random.default_rng(seed)
    while len((found := random_set(kind, rng))[1][1]) > 16:
        pass
    C, (G, h) = found
    G, h, scale = G[h != 1e9], h[h != 1e9], 2.0 ** rng.integers(-23, 24, G.shape[1])
    _, project = flat(C, scale.size)._weighted(scale)
    for power in range(3 * bool(len(h))):
        x = rng.normal(0, 5, scale.size) * scale**power
        y, expected = project(x), exact.project(x, G, h, scale)
        assert np.abs((y - expected) / scale).max() <= 1e-9 * np.abs([x / scale, expected / scale]).max()
        assert np.abs(y - expected).max() <= 1e-9 * np.abs([x, expected]).max()


def test_a_degenerate_polyhedron_in_other_units():
    """The metric that undoes a change of units gives the plain projection."""
    rng, sums = np.random.default_rng(0), np.vstack([np.kron(np.eye(6), np.ones(6)), np.kron(np.ones(6), np.eye(6))])
    units, plain = 10 ** rng.uniform(-4, 4, 36), Polyhedron(A_eq=sums, b_eq=1, lower=0)
    _, project = flat(Polyhedron(A_eq=sums / units, b_eq=1, lower=0), 36)._weighted(units)
    for x in rng.integers(-3, 4, (20, 36)):
        assert_allclose(project(x * units) / units, plain.project(x), atol=1e-9)


def test_a_budget_holds_where_two_kinks_round_to_one():
    _, project = flat(BudgetBox(0, 1, at_most=0.5), 2)._weighted(np.array([1e9, 1]))
    assert_allclose(project(np.array([1e18, 0.25])), [0.5, 0])


def test_a_ball_and_a_users_projection_get_one_scale():
    P = flat(Product([(Ball(0, 1), 2), (Simplex(), 2), (lambda x: x.clip(0), 2)]), 6)
    honoured, project = P._weighted(np.array([1, 4, 1, 2, 1, 9.0]))
    assert_allclose(honoured, [2, 2, 1, 2, 3, 3])
    assert_allclose(project(np.array([3, 4, 1, 1, -1, 1.0])), [0.6, 0.8, 0.8, 0.2, 0, 1])
    assert not P._trusted
    assert flat(Product([([Ball(0, 1), Box(0)], 2)]), 2)._trusted


def test_keep_feasible_is_passed_on():
    box, kept = Box(0), Bounds(0, 1, keep_feasible=True)
    for C in (
        kept,
        [box, kept],
        Product([(kept, 2)]),
        [LinearConstraint([1, 1], ub=1, keep_feasible=True), Ball(0, 1)],
    ):
        assert flat(C, 2)._keep_feasible
    assert not flat(box, 2)._keep_feasible
    assert not flat([box, Bounds(0, 1)], 2)._keep_feasible


def test_the_linear_constraints_leave_out_balls():
    C = flat(Product([(Simplex(), 2), ([Ball(0, 1), Box(None, 0.5)], 1)]), 3)._describe(3)
    assert (C.lower.tolist(), C.upper.tolist()) == ([0, 0, -np.inf], [np.inf, np.inf, 0.5])
    assert (C.rows.toarray().tolist(), C.least.tolist(), C.most.tolist()) == ([[1, 1, 0]], [1], [1])
    assert flat(Ball(0, 1), 3)._describe(3).rows.shape == (0, 3)
