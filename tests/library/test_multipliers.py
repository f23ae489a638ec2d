"""The multipliers, against linprog's marginals and the optimality conditions."""

import pickle

import numpy as np
import pytest
import stored_objects
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog
from test_large import degenerate, rising
from test_sets import SEEDS

from fbfvi import FBF, Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, Simplex, solve


@given(seed=SEEDS)
def test_they_are_the_negatives_of_linprogs_marginals(seed):
    rng = np.random.default_rng(seed)
    n, inside, units = 7, rng.random(7), 10 ** rng.uniform(-3, 3, (7, 1))
    rows, cost = rng.normal(size=(7, n)) * units, rng.normal(size=n)
    A, E = np.vstack([rows[:5], np.zeros(n)]), rows[5:]
    b, e = np.r_[A[:5] @ inside + rng.random(5) * units[:5, 0], 1], E @ inside
    theirs = linprog(cost, A, b, E, e, (0, 2))
    ours = solve(lambda x: cost, Polyhedron(A, b, E, e, 0, 2), np.zeros(n)).multipliers()
    assert_allclose(ours.rows, -np.r_[theirs.ineqlin.marginals, theirs.eqlin.marginals], rtol=1e-5, atol=1e-9)
    assert_allclose(ours.bounds, -theirs.lower.marginals - theirs.upper.marginals, atol=1e-7)


@given(seed=SEEDS)
def test_the_optimality_conditions_hold_on_degenerate_sets(seed):
    rng = np.random.default_rng(seed)
    C = degenerate(rng)
    target = rng.normal(0, 3, C.lower.size)
    result = solve(lambda x: x - target, [Bounds(C.lower, C.upper), LinearConstraint(C.rows, C.least, C.most)], target)
    box, rows = result.multipliers()
    assert_allclose(result.x - target + box.bounds + C.rows.T @ rows.rows, 0, atol=2e-8)
    for values, found, low, high in (
        (result.x, box.bounds, C.lower, C.upper),
        (C.rows @ result.x, rows.rows, C.least, C.most),
    ):
        assert_allclose((values + found).clip(low, high), values, atol=1e-7)


@pytest.mark.parametrize(
    ("C", "bounds", "rows"),
    [
        (Box(0, 1), [2, -1], []),
        ([(0, 1), (None, None)], [2, 0], []),
        (Simplex(), [0, -3], [2]),
        (Halfspace([100, 0], 100), [0, 0], [0.02]),
        (BudgetBox(0, 9, [50, 50], at_least=250), [0, 0], [-0.03]),
        (Ball([0, -1], 1), [0, 0], [2]),
        (Polyhedron(lower=0, upper=1), [2, -1], []),
        (Polyhedron([[1, 0], [0, 1]], [np.inf, -2]), [0, 0], [0, 1]),
    ],
)
def test_each_set_in_its_own_units(C, bounds, rows):
    found = solve(lambda x: x - [3, -1], C, [0, 0], FBF(0.5), tol=1e-12).multipliers()
    assert_allclose(found.bounds, bounds, atol=1e-10)
    assert_allclose(found.rows, rows, atol=1e-10)


def test_they_are_nested_as_the_sets_are():
    C = Product([(lambda x: x.clip(0), 1), ([Box(0, 5), [Box(None, 1), Box(None, 1)]], 1), ([Ball(0, 1), Box(0)], 2)])
    result = solve(lambda x: x - [-1, 3, 3, -1], C, np.zeros(4))
    for found in (result.multipliers(), pickle.loads(pickle.dumps(result)).multipliers()):
        mine, (loose, (first, second)), (ball, box) = found
        assert mine is None
        assert_allclose(
            np.r_[loose.bounds, first.bounds, second.bounds, ball.rows, box.bounds], [0, 2, 0, 2, 0, -1], atol=1e-7
        )


def test_a_large_set_and_a_matrix_as_the_unknown():
    data = np.random.default_rng(0).normal(size=(50, 60)) + np.linspace(0, 9, 3000).reshape(50, 60)
    result = solve(lambda X: X - data, Polyhedron(2 * rising(3000), 0), np.zeros((50, 60)), jac=sparse.eye(3000))
    found = result.multipliers()
    assert found.bounds.shape == (50, 60) and not found.bounds.any()
    assert_allclose(2 * found.rows, (data - result.x).cumsum()[:-1], atol=1e-8)


def test_they_cost_nothing_and_survive_later_changes():
    calls, C = [], LinearConstraint([[1.0, 1]], ub=1)
    result = solve(lambda x: calls.append(1) or x - 2, C, [0, 0])
    C.A[:], result.x[:] = 7, 0
    assert_allclose(result.multipliers().rows, 1.5)
    assert len(calls) == result.nfev


def test_a_failure_has_none_and_neither_has_what_an_earlier_release_stored():
    with pytest.raises(ValueError, match="successful"):
        solve(lambda x: x**3 - 2, Box(0), [0], max_iter=1).multipliers()
    stored = pickle.loads((stored_objects.FOLDER / "stored_a7410e2.pickle").read_bytes())
    old, box = solve(lambda x: x - 5, [pickle.loads(stored["polyhedron"]), Box(None, 0.3)], np.zeros(4)).multipliers()
    assert old is None and box.bounds.shape == (4,) and pickle.loads(stored["result"]).njev == 0
