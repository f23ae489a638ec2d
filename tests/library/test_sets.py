import pickle

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from numpy import inf
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import Bounds, LinearConstraint, minimize, nnls

from fbfvi import Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, Simplex, solve

BACKENDS = ["daqp", "quadprog"]
SEEDS = st.integers(0, 199)


def box_rows(lower, upper):
    G, h = np.vstack([-np.eye(len(lower)), np.eye(len(lower))]), np.r_[-lower, upper]
    return G[np.isfinite(h)], h[np.isfinite(h)]


def stack(*systems):
    return np.vstack([G for G, _ in systems]), np.concatenate([h for _, h in systems])


def both_ways(A, b):
    return np.vstack([A, -A]), np.r_[b, -b]


def random_set(kind, rng):
    """A set, and the same set written as Gx ≤ h."""
    n = int(rng.integers(1, 9))
    inside = rng.integers(-2, 3, n).astype(float)
    lower, upper = inside - rng.choice([0, 0.5, 2, inf], n), inside + rng.choice([0, 1, 3, inf], n)
    w = rng.choice([-2, -0.3, 0, 1, 1, 5], n)
    if kind == "box":
        return Box(lower, upper), box_rows(lower, upper)
    if kind == "halfspace":
        return Halfspace(w, w @ inside), (w[None], np.array([w @ inside]))
    if kind == "simplex":
        total = rng.choice([0, 1, 7.5])
        return Simplex(total), stack((-np.eye(n), np.zeros(n)), both_ways(np.ones((1, n)), np.array([total])))
    if kind == "budget":
        least, most = w @ inside - rng.choice([0, 1, inf]), w @ inside + rng.choice([0, 1, inf])
        cut = np.array([w, -w]), np.minimum([most, -least], 1e9)
        return BudgetBox(lower, upper, w, least, most), stack(box_rows(lower, upper), cut)
    if kind == "product":
        parts = [random_set(k, rng) for k in ("simplex", "daqp", "simplex", "budget", "simplex")]
        G = scipy.linalg.block_diag(*(G for _, (G, _) in parts))
        return Product([(C, G.shape[1]) for C, (G, _) in parts]), (
            G,
            np.concatenate([h for _, (_, h) in parts]),
        )
    # Many constraints through one point, repeated, dependent, and scaled over sixteen orders of magnitude.
    A, E = rng.integers(-3, 4, (2 * n, n)) / 10, rng.integers(-3, 4, (rng.integers(0, 3), n)) / 10
    A, E = np.vstack([A, A[:2], -A[:1]]), np.vstack([E, 3 * E, E.sum(0)])
    b, e = A @ inside + rng.choice([0, 0, 1], len(A)), E @ inside
    b[~A.any(1)] = 0
    s, t = 10.0 ** rng.integers(-8, 9, len(A)), 10.0 ** rng.integers(-8, 9, len(E))
    C = Polyhedron(A * s[:, None], b * s, E * t[:, None], e * t, lower, upper, backend=kind)
    return C, stack(box_rows(lower, upper), (A, b), both_ways(E, e))


def assert_is_projection(x, y, G, h, tol=1e-10):
    """The optimality conditions, with multipliers from SciPy's NNLS."""
    assert (G @ y <= h + tol).all()
    active = G[G @ y >= h - tol]
    active = active[np.abs(active).sum(1) > 1e-12]
    assert (nnls(active.T, x - y)[1] if len(active) else np.linalg.norm(x - y)) <= 100 * tol


@pytest.mark.parametrize("kind", ["box", "halfspace", "simplex", "budget", "product", *BACKENDS])
@given(seed=SEEDS)
def test_projection_properties(kind, seed):
    rng = np.random.default_rng(seed)
    C, (G, h) = random_set(kind, rng)
    x, z = rng.normal(0, 5, G.shape[1]), rng.integers(-9, 9, G.shape[1])
    px, pz = C.project(x), C.project(z)
    assert_is_projection(x, px, G, h)
    assert_is_projection(z, pz, G, h)
    assert (x - px) @ (pz - px) <= 1e-9
    assert np.linalg.norm(px - pz) <= np.linalg.norm(x - z) + 1e-10
    assert_allclose(C.project(px), px, atol=1e-10)
    assert_allclose(pickle.loads(pickle.dumps(C)).project(x), px, atol=1e-10)


@given(seed=SEEDS)
def test_ball_properties(seed):
    rng = np.random.default_rng(seed)
    center, x, z = rng.normal(size=(3, 4))
    C = Ball(center, 1.5)
    px, pz = C.project(x), C.project(z)
    inside = {"type": "ineq", "fun": lambda y: 1.5**2 - (y - center) @ (y - center)}
    assert_allclose(px, minimize(lambda y: (y - x) @ (y - x), center, constraints=inside, tol=1e-13).x, atol=1e-5)
    assert (x - px) @ (pz - px) <= 1e-12
    assert np.linalg.norm(px - pz) <= np.linalg.norm(x - z) + 1e-12
    assert_allclose(C.project(px), px, atol=1e-14)


W = np.array([[0.1, 0.2, 0.7]])
SUMS = np.vstack([np.kron(np.eye(3), np.ones(3)), np.kron(np.ones(3), np.eye(3))])


@pytest.mark.parametrize("backend", BACKENDS)
@pytest.mark.parametrize(
    ("kind", "A", "b", "hard"),
    [
        ("eq", SUMS, np.ones(6), [-4, -1, 0, -1, 6, 5, -14, -9, -1]),
        ("eq", np.vstack([W, 3 * W]), np.array([0.3, 0.9]), [10, 3, 3]),
        ("ub", W, np.zeros(1), [1, 0, 3]),
        ("ub", np.vstack([W, -W]), np.array([0.3, -0.3]), [-5, -2, 8]),
    ],
)
def test_degenerate_polyhedra(backend, kind, A, b, hard):
    C, n = Polyhedron(**{f"A_{kind}": A, f"b_{kind}": b}, lower=0, backend=backend), len(hard)
    G, h = stack((-np.eye(n), np.zeros(n)), both_ways(A, b) if kind == "eq" else (A, b))
    for x in [np.array(hard), *np.random.default_rng(0).integers(-15, 15, (300, n))]:
        assert_is_projection(x, C.project(x), G, h, 1e-12)


@pytest.mark.parametrize("scale", [1e-12, 1, 1e12])
def test_polyhedron_is_accurate_at_any_scale(scale):
    C = Polyhedron([[1, 1]], [scale])
    assert_allclose(C.project(np.array([0.5, 0.5 + 2e-12]) * scale) / scale, [0.5 - 1e-12, 0.5 + 1e-12], rtol=1e-14)


def test_a_solve_does_not_depend_on_earlier_use():
    rng = np.random.default_rng(0)
    C, q = Polyhedron(rng.normal(size=(30, 20)), np.ones(30)), rng.normal(0, 5, 20)
    first = solve(lambda x: x + 0.5 * np.roll(x, 1) + q, C, np.zeros(20), tol=1e-10)
    C.project(rng.normal(0, 100, 20))
    second = solve(lambda x: x + 0.5 * np.roll(x, 1) + q, C, np.zeros(20), tol=1e-10)
    assert first.success
    assert_array_equal(first.x, second.x)


@pytest.mark.parametrize("C", [Simplex(), BudgetBox(0, inf, at_least=1, at_most=1)])
def test_far_points_keep_the_total(C):
    assert_allclose(C.project([1e15, 1e15 + 0.125, 1e15 + 0.125, -3]), [0.25, 0.375, 0.375, 0], atol=1e-13)


def test_large_budget_box_agrees_with_simplex():
    x = np.random.default_rng(0).normal(size=50_000)
    assert_allclose(BudgetBox(0, inf, -2, -600, -600).project(x), Simplex(300).project(x), atol=1e-12)


@pytest.mark.parametrize(
    ("given_set", "expected"),
    [
        (Bounds(0, 1), [1, 0, 1]),
        (LinearConstraint([1, 1, 1], 1, 1), [2, -2, 1]),
        ([Bounds(0, inf), LinearConstraint([1, 1, 1], ub=1)], [1, 0, 0]),
        (LinearConstraint(scipy.sparse.eye(3), [0, 0, 1], [2, inf, 1]), [2, 0, 1]),
    ],
)
def test_scipy_constraints(given_set, expected):
    assert_allclose(solve(lambda x: x - [3, -1, 2], given_set, [0, 0, 0]).x, expected, atol=1e-7)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Box(2, 1), "empty"),
        (lambda: Box(inf, inf), "empty"),
        (lambda: Box([0, 0], [1, 1, 1]), "lower has 2, upper has 3"),
        (lambda: Box(np.nan, 1), "lower contains NaN"),
        (lambda: Box(0, 1j), "upper must hold real"),
        (lambda: Box([0, 0], 1).project([1]), "x has size 1"),
        (lambda: Ball(0, -1), "radius"),
        (lambda: Halfspace([0, 0], -1), "empty"),
        (lambda: Simplex(-1), "total"),
        (lambda: BudgetBox(0, [1, 1], at_least=3), "empty"),
        (lambda: BudgetBox(1, 2, at_most=2).project([0, 0, 0]), "empty"),
        (lambda: Polyhedron([[1, 1], [-1, -1]], [0, -1e-6]), "empty"),
        (lambda: Polyhedron(A_eq=[[1, 1], [2, 2]], b_eq=[1, 3]), "empty"),
        (lambda: Polyhedron([[0, 0]], [-1]), "empty"),
        (lambda: Polyhedron([[1, 1]]), "b_ub"),
        (lambda: Polyhedron([[1, 1]], [1, 2]), "b_ub has size 2"),
        (lambda: Polyhedron([[1]], [1], backend="osqp"), "backend"),
        (lambda: Polyhedron(scipy.sparse.eye(3 * 10**6), 1), "too large"),
        (lambda: Product([(Box([0, 0], 1), 3)]), r"factors\[0\]"),
        (lambda: Product([Box()]), "pair"),
    ],
)
def test_bad_sets(build, message):
    with pytest.raises((ValueError, TypeError), match=message):
        build()
