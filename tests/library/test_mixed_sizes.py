"""Data of very different sizes: a success meets each row by its own terms, and its multipliers are right."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy import inf
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, isotonic_regression
from scipy.sparse.linalg import aslinearoperator
from test_large import rising
from test_sets import SEEDS

from fbfvi import Box, BudgetBox, Halfspace, Polyhedron, Simplex, Status, solve
from fbfvi._sets.description import linear
from fbfvi._sets.polyhedra import route
from fbfvi._sets.polyhedra.check import Check, Errors, Proposal
from fbfvi._support import elimination

FEW = settings(max_examples=settings().max_examples // 6)


def assert_meets(A, least, most, x):
    """The promise of docs/sets.md."""
    A = sparse.csr_array(A)
    values, smallest = A @ x, np.minimum.reduceat(np.abs(A.data), A.indptr[:-1])
    terms = abs(A) @ np.abs(x) + smallest * max(1, 1e-6 * np.abs(x).max())
    assert (np.abs(values - values.clip(least, most)) <= 1e-9 * terms).all()


def ring(n):
    """The node-arc matrix of a ring with chords."""
    tails = np.r_[:n, :n]
    heads = (tails + np.repeat([1, 7], n)) % n
    return sparse.csr_array((np.repeat([-1.0, 1], 2 * n), (np.r_[tails, heads], np.r_[: 2 * n, : 2 * n])))


@pytest.mark.parametrize("n", [1, 8, 300])
@given(seed=SEEDS)
@FEW
def test_a_capacity_that_is_bought_by_the_share(n, seed):
    """Output i is at most big·shareᵢ, and a whole share costs big·priceᵢ. So the row's multiplier is that price."""
    rng = np.random.default_rng(seed)
    big, wish, price = 10 ** rng.uniform(2, 12), rng.uniform(2, 9, n), rng.uniform(0.1, 1, n)
    A, H = sparse.kron([[1, -big]], sparse.eye(n)), sparse.diags_array(np.repeat([1.0, 0], n))
    C, q = Polyhedron(A, 0, lower=0, upper=np.repeat([inf, 1], n)), np.r_[-wish, big * price]
    result = solve(lambda x: H @ x + q, C, np.zeros(2 * n), jac=H, max_iter=200)
    assert result.success, result.message
    assert_meets(A, -inf, 0, result.x)
    assert_allclose(result.x[:n], wish - price, atol=1e-7)
    assert_allclose(result.multipliers().rows, price, rtol=1e-6)


@pytest.mark.parametrize("big", [1e4, 1e9, 1e13])
def test_outputs_that_share_one_large_coefficient(big):
    """All outputs are at most big·share. The three largest meet at the level where their excess pays the cost."""
    A = np.c_[np.eye(4), np.full(4, -big)]
    y = Polyhedron(A, 0, lower=0).project([1, 5, 6, 7, -6 * big])
    assert_meets(A, -inf, 0, y)
    assert_allclose(y[:4], [1, 4, 4, 4], rtol=1e-7)


@pytest.mark.parametrize("big", 10.0 ** np.arange(3, 16, 3))
@pytest.mark.parametrize("form", [lambda row: Halfspace(row, 0), lambda row: BudgetBox(0, [inf, 1], row, at_most=0)])
def test_the_closed_forms_meet_their_row(form, big):
    for x in ([3, -0.5], [3, -0.5 * big]):
        assert_meets([[1, -big]], -inf, 0, y := form([1, -big]).project(x))
        assert y[0] == pytest.approx(3 + (x[1] * big - 3) / (1 + big**2))


@pytest.mark.parametrize("n", [20, 200, 1500])
@given(seed=SEEDS)
@FEW
def test_a_flow_with_idle_nodes_and_closed_arcs(n, seed):
    """Bounds can close the same arcs, and far or not, the projection is then the same."""
    rng, A = np.random.default_rng(seed), ring(n)
    size, closed = 10 ** rng.uniform(-5, 14), np.r_[np.zeros(n, bool), rng.random(n) < 0.3]
    b, x = A @ (size * rng.random(2 * n) * (rng.random(2 * n) < 0.1) * ~closed), -size * rng.uniform(1, 9, 2 * n)
    y = Polyhedron(A_eq=A, b_eq=b, lower=0).project(np.where(closed, -size * 10 ** rng.uniform(9, 20), x))
    assert_meets(A, b, b, y)
    assert_allclose(y, Polyhedron(A_eq=A, b_eq=b, lower=0, upper=np.where(closed, 0, inf)).project(x), atol=1e-8 * size)


@pytest.mark.parametrize("size", [1e-30, 1e-9, 1, 1e12, 1e30])
@pytest.mark.parametrize("n", [3, 400])
def test_the_price_on_a_simplex_at_any_size(size, n):
    cost = size * (2 + np.cos(np.arange(n)))
    found = solve(lambda x: cost, Simplex(), np.eye(n)[cost.argmin()]).multipliers()
    assert_allclose(found.rows, -cost.min(), rtol=1e-9)
    assert_allclose(found.bounds, cost.min() - cost, atol=1e-9 * size)


@pytest.mark.parametrize("n", [30, 300, 3000])
def test_a_huge_bound_is_no_bound(n):
    x = np.random.default_rng(0).normal(size=n)
    assert_allclose(Polyhedron(rising(n), 0, bounds=(-1e20, 1e30)).project(x), isotonic_regression(x).x, atol=1e-12)


@pytest.mark.parametrize("n", [10, 100, 240, 900, 3000])
def test_an_empty_network_is_refused(n):
    """Two arcs of capacity one cannot take three units from a node."""
    with pytest.raises(ValueError, match=r"^the set is empty"):
        Polyhedron(A_eq=ring(n), b_eq=3 * (np.eye(1, n, 5) - np.eye(1, n))[0], bounds=(0, 1))


def failure(check, x, y, multipliers):
    return check.errors(x, Proposal(y, multipliers), route.REFINED).failure(route.REFINED)


def test_the_check_refuses_each_broken_condition():
    """x₁ ≤ 1e9·x₂ and x₃ ≤ 1, with x₂ ≥ 0."""
    C = route.Route(linear(3, [-inf, 0, -inf], inf, np.array([[1, -1e9, 0], [0, 0, 1]]), -inf, [0, 1])).rows
    check, x = Check(C, np.ones(3)), np.array([3, -5e8, 0])

    def passes(y, multipliers):
        return failure(check, x, np.array(y), np.array(multipliers)) is None

    assert passes([2.5, 2.5e-9, 0], [5e8, 0])
    assert not passes([3, 0, 0], [0, 0])  # outside, though by little beside x
    assert not passes([2.4, 2.4e-9, 0], [5e8, 0])  # not the nearest point
    assert not passes([2.5, 2.5e-9, -1], [5e8, 1])  # a multiplier on an idle row
    assert not passes([2.5, 2.5e-9, 1], [5e8, -1])  # one of the wrong sign
    assert not passes([np.nan, 0, 0], [0, 0])


def test_multipliers_that_cancel_each_other_hide_no_error():
    check = Check(route.Route(linear(2, rows=np.array([[1.0, 1], [-1, -1]]), least=-inf, most=0)).rows, np.ones(2))
    x = np.array([0.3, -0.3])
    assert failure(check, x, x, np.ones(2)) is None
    assert f"{2e12 / 2**0.5 / 0.3001:.1e}" in failure(check, x, x + np.array([1e-4, -1e-4]), np.full(2, 1e12))


def test_a_failure_after_a_first_point_does_not_call_the_set_empty(monkeypatch):
    C = Polyhedron([[1, 1], [1, -2]], 1)
    solved = solve(lambda x: x - 3, C, [0, 0])
    monkeypatch.setattr(Check, "errors", lambda self, x, proposal, tolerance: Errors(0.25 * x.any(), 0, 0))
    monkeypatch.setattr(Check, "completed", lambda self, x, multipliers, tolerance: None)
    failed = solve(lambda x: x - 3, C, [0, 0])
    assert failed.status is Status.BAD_PROJECTION and "2.5e-01" in failed.message
    for call in (solved.multipliers, lambda: C.project([3, 3])):
        with pytest.raises(ValueError, match=r"2\.5e-01") as caught:
            call()
        assert "empty" not in str(caught.value) + failed.message


def test_a_failed_allocation_is_named(monkeypatch):
    def no_memory(*args, **options):
        raise RuntimeError("SUPERLU_MALLOC fails for buf in intCalloc()")

    C = Polyhedron(rising(900), 0)
    assert np.isnan(elimination.factorise(sparse.csc_array(np.ones((2, 2))))(np.ones(2))).all()
    monkeypatch.setattr("scipy.sparse.linalg.splu", no_memory)
    with pytest.raises(ValueError, match="memory"):
        C.project(-np.arange(900))


def test_an_idle_row_has_exactly_no_multiplier():
    A = np.array([[1, 1e-6], [1e9, -1], [1, 1]])
    result = solve(lambda x: x - 2, [Box(), LinearConstraint(A, ub=[1, 3e9, 3.5])], [0, 0])
    assert_allclose(result.multipliers()[1].rows, [1, 0, 0], rtol=1e-5, atol=0)


@pytest.mark.parametrize("form", [lambda J: J, lambda J: lambda x: J])
def test_a_linear_operator_is_refused_by_name(form):
    with pytest.raises(TypeError, match="LinearOperator"):
        solve(lambda x: x - 1, Box(0), np.zeros(3), jac=form(aslinearoperator(np.eye(3))))
