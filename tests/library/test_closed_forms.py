"""The safeguards of the closed-form projections and of the multipliers, each on a case that is built to need it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

from fbfvi import Ball, Box, BudgetBox, Halfspace, Simplex
from fbfvi._sets import multipliers, simple
from fbfvi._sets.budget import _bracket
from fbfvi._sets.cut_ball import CutBall
from fbfvi._sets.description import linear
from fbfvi._support.vectors import EPS


def test_a_weighted_simplex_with_total_zero_is_exactly_the_origin_after_one_pass(monkeypatch):
    monkeypatch.setattr(simple, "MAX_PASSES", 1)
    rng = np.random.default_rng(0)
    for _ in range(20):
        _, project = Simplex(0)._weighted(10 ** rng.uniform(-3, 3, 4))
        assert_array_equal(project(rng.normal(size=4)), 0)


@pytest.mark.parametrize("C", [Simplex(), Halfspace(1, 1), BudgetBox(0, 1, at_most=1)])
def test_only_the_ratios_of_a_scale_matter(C):
    _, project = C._weighted(np.array([1e200, 2e200]))
    assert_allclose(project(np.array([0.75, 0.75])), [0.65, 0.35])


def test_a_budget_that_only_rounding_misses_is_not_empty():
    assert_allclose(BudgetBox([0.1, 0.1, 0.1], 1, at_most=0.3).project(np.ones(3)), 0.1)


@pytest.mark.parametrize("weight", [1e-200, 1e200])
def test_a_budget_whose_weights_cannot_be_squared(weight):
    assert_allclose(BudgetBox(0, 1, weight, at_most=weight).project([1, 0.5]), [0.75, 0.25])


def test_a_point_so_far_from_a_budget_that_its_kinks_round_to_one():
    assert_allclose(BudgetBox(0, 1, at_most=1.5).project([1e30, 2e30]), [0.5, 1])


@pytest.mark.parametrize(
    ("excess", "most_calls"), [(lambda t: 590.5 - t, 4), (lambda t: np.exp(-t) - np.exp(-590.5), 12 + 10)]
)
def test_the_search_of_the_kinks_is_quick_on_a_line_and_never_slow(excess, most_calls):
    calls = []
    assert _bracket(np.arange(1.0, 700), lambda t: calls.append(t) or excess(t)) == (590, 591)
    assert len(calls) <= most_calls


def orthant_in_a_ball():
    """The set, and the points that its projections pass to the orthant's."""
    points = []
    orthant = Box(0)
    orthant._project = lambda x: points.append(x) or x.clip(0)
    return CutBall(Ball(0, 1), orthant, 3), points


def test_a_cut_ball_approaches_a_far_point_in_steps():
    C, points = orthant_in_a_ball()
    assert_allclose(C.project([3e30, 4e30, -1e33]), [0.6, 0.8, 0])
    assert np.abs(points).max() < 1e4


def test_a_cut_ball_ends_its_search_on_the_sphere():
    """The orthant's projections are made to miss the unit sphere by one rounding error, and never to hit it."""
    C, points = orthant_in_a_ball()
    project = C._cut._project
    missed = np.array([1 + EPS, 0, 0])
    C._cut._project = lambda x: missed if np.allclose(y := project(x), missed) else y
    assert_array_equal(C.project([3, -1, -2]), missed)
    on_the_sphere = [x for x in points if np.isclose(x[0], 1)]
    assert len(np.unique(on_the_sphere, axis=0)) == 1


def test_a_row_has_its_multiplier_although_rounding_leaves_x_inside_and_the_residual_at_zero():
    x = np.array([1 - 1e-15, 0])
    optimality = multipliers.Optimality(Halfspace([1, 0], 1), (2,), x, np.array([-3.0, 0]))
    assert_allclose(optimality.multipliers(residual=0.0).rows, 3)


def test_the_projection_for_the_multipliers_has_only_the_near_rows_and_starts_from_those_that_touch(monkeypatch):
    routes = []
    projector = multipliers.Projector
    monkeypatch.setattr(multipliers, "Projector", lambda route: routes.append(route.guess) or projector(route))
    C = linear(2, rows=[[1, 0], [0, 1], [1, 1]], least=[-9, 0, -9], most=[0, 9, 1])
    found = multipliers.Optimality(C, (2,), np.zeros(2), np.array([-30.0, 20])).multipliers(residual=0.0)
    assert_allclose(found.rows, [30, -20, 0])
    assert_array_equal(routes[0].multipliers, [1, -1])


def test_the_multipliers_of_a_tiny_operator():
    """At the vertex of a cone, −F is built from known multipliers and a move that keeps their rows active."""
    n = 2100  # too many for the dense solvers, which do not mind the size of F
    A = sparse.diags_array([3.0, 1], offsets=[0, 1], shape=(n, n), format="csr")
    active = np.random.default_rng(0).random(n) < 0.5
    minus_F = A.T @ active + sparse.linalg.spsolve(A, -1.0 * ~active)
    _, rows = multipliers.projection_multipliers(linear(n, rows=A, least=-np.inf), np.zeros(n), -1e-30 * minus_F)
    assert_allclose(1e30 * rows, active, atol=1e-8)
