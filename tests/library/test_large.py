"""Polyhedra that stay sparse, against closed forms and the dense solvers."""

import pickle
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, isotonic_regression
from scipy.sparse.linalg import splu
from test_sets import SEEDS

from fbfvi import Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, Simplex, solve
from fbfvi._sets.base import ProjectionError
from fbfvi._sets.convert import as_set
from fbfvi._sets.description import linear
from fbfvi._sets.flat_projection import projector
from fbfvi._sets.polyhedra.projector import Projector
from fbfvi._sets.polyhedra.route import Route, Solver
from fbfvi._support.elimination import plan


def rising(n):
    return sparse.eye_array(n - 1, n) - sparse.eye_array(n - 1, n, k=1)


def sums(m):
    return sparse.vstack([sparse.kron(sparse.eye(m), np.ones((1, m))), sparse.kron(np.ones((1, m)), sparse.eye(m))])


def test_a_hundred_thousand_rows_stay_sparse():
    n = 100_001
    x = np.linspace(0, 50, n) + np.random.default_rng(0).normal(size=n)
    tracemalloc.start()
    y = Polyhedron(rising(n), 0).project(x)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_allclose(y, isotonic_regression(x).x, atol=1e-10)
    assert peak < 200 * x.nbytes


@pytest.mark.parametrize(
    "build",
    [
        lambda A: Polyhedron(A.tocoo(), 0, lower=0.2),
        lambda A: Polyhedron(sparse.csc_matrix(A), np.zeros(A.shape[0]), bounds=(0.2, None), backend="quadprog"),
        lambda A: [LinearConstraint(A, ub=0), Box(0.2)],
        lambda A: [Polyhedron(A[:900], 0), LinearConstraint(-1e6 * A[800:], 0), Box(0.2), Ball(0, 1e9)],
        lambda A: Product([(Polyhedron(A, 0, lower=0.2), A.shape[1])]),
        lambda A: pickle.loads(pickle.dumps(Polyhedron(A, 0, lower=0.2))),
    ],
)
def test_every_form_and_the_metric(build):
    rng, n = np.random.default_rng(1), 2500
    x, scale = np.linspace(0, 1, n) + rng.normal(0, 0.3, n), 10 ** rng.uniform(-1, 1, n)
    C, _ = as_set(build(rising(n).tocsr()), (n,))
    assert_allclose(C.project(x), isotonic_regression(x).x.clip(0.2), atol=1e-12)
    honoured, project = C._weighted(scale)
    assert_allclose(project(x), isotonic_regression(x, weights=honoured**-2).x.clip(0.2), atol=1e-10)


def degenerate(rng):
    """Small whole numbers, with repeated rows, and many constraints that are tight at one point."""
    n, m = rng.integers(3, 25), rng.integers(2, 30)
    A = rng.integers(-2, 3, (m, n)) * (rng.random((m, n)) < 0.3)
    A[np.arange(m), rng.integers(n, size=m)] = 1
    A, inside = np.vstack([A, A[:2] * 3]), rng.integers(0, 2, n)
    least = A @ inside - rng.choice([0, 1, np.inf], len(A))
    most = A @ inside + rng.choice([0, 0, 2, np.inf], len(A))
    return linear(n, inside - rng.choice([0, 1, np.inf], n), inside + rng.choice([0, 2, np.inf], n), A, least, most)


SPARSE = {"route.MAX_SMALL_MATRIX": 0, "route.MAX_FULL_ROWS": 0}
PLANNED = SPARSE | {"normal_equations.MAX_UNORDERED_ROWS": 0}
WAYS = {
    "quadprog": {},
    "dense": {},
    "sparse": SPARSE,
    "planned": PLANNED,
    "bordered": PLANNED | {"normal_equations.MAX_ROWS_PER_COLUMN": 3},
    "iterative": PLANNED | {"route.MAX_FILL_PER_ENTRY": -(10**6)},
    "by PIQP": {},
    "by the active set": {},
    "by pivoting": {},
}
ORDERS = {
    "quadprog": [Solver.QUADPROG, Solver.DAQP, Solver.NEWTON, Solver.PIQP],
    "by PIQP": [Solver.PIQP],
    "by the active set": [Solver.ACTIVE_SET],
    "by pivoting": [Solver.PIVOTING],
}


@pytest.mark.parametrize("way", WAYS)
@given(seed=SEEDS)
@settings(max_examples=settings().max_examples // 3)
def test_each_solver_agrees_with_daqp(way, seed):
    rng = np.random.default_rng(seed)
    C = degenerate(rng)
    exact = Projector(Route(C))
    with pytest.MonkeyPatch.context() as patch:
        for name, value in WAYS[way].items():
            patch.setattr(f"fbfvi._sets.polyhedra.{name}", value)
        only = Route(C)
        only.order = ORDERS.get(way, [Solver.NEWTON, Solver.PIQP])
        project = Projector(only)
        points = np.array([[3], [3], [1e-3], [1e3], [0]]) * rng.normal(size=(5, C.lower.size))
        found = [project(x) for x in points]
    for x, y in zip(points, found, strict=True):
        assert_allclose(y, exact(x), atol=1e-8 * max(np.abs(x).max(), 1), rtol=0)  # rows may be off by 1e-9


def test_bounds_and_two_dense_rows():
    n = 50_000
    rng = np.random.default_rng(2)
    weights, x = rng.uniform(0.5, 1, n), rng.normal(size=n)
    budget = BudgetBox(0, None, weights, at_most=10).project(x)
    y = projector([Halfspace(weights, 10), Halfspace(np.ones(n), budget.sum() + 1), Box(0)], x.shape)(x)
    assert_allclose(y, budget, atol=1e-12)
    both = projector([Simplex(budget.sum() - 0.5), Halfspace(weights, 9)], x.shape)(x)
    free = both > 0
    shifts = np.linalg.lstsq(np.c_[np.ones(n), weights][free], (x - both)[free])[0]
    assert_allclose([both.sum(), both @ weights], [budget.sum() - 0.5, 9], atol=1e-10)
    assert_allclose(both, (x - shifts[0] - shifts[1] * weights).clip(0), atol=1e-10)
    assert shifts[1] > 0


def test_a_variable_in_every_row():
    x = np.random.default_rng(3).normal(size=20_001)
    y = Polyhedron(sparse.hstack([sparse.eye(20_000), -np.ones((20_000, 1))]), 0).project(x)
    assert_allclose(y[:-1], np.minimum(x[:-1], y[-1]), atol=1e-11)
    assert (x - y).sum() == pytest.approx(0, abs=1e-9)


def test_many_small_blocks():
    x = np.random.default_rng(4).normal(size=(2000, 3))
    C = LinearConstraint(sparse.kron(sparse.eye(2000), [[1, 2, 3]]), ub=1)
    assert_allclose(projector(C, (x.size,))(x.ravel()), np.ravel([Halfspace([1, 2, 3], 1).project(row) for row in x]))


@pytest.mark.parametrize("m", [23, 60])
def test_redundant_equations_are_fine_and_contradicting_ones_are_not(m):
    x = np.random.default_rng(5).normal(size=(m, m))
    expected = x - x.mean(0) - x.mean(1, keepdims=True) + x.mean() + 1 / m
    assert_allclose(Polyhedron(A_eq=sparse.vstack([sums(m)] * 2), b_eq=1).project(x), expected, atol=1e-12)
    for impossible in (
        lambda: Polyhedron(A_eq=sums(m), b_eq=np.r_[1.001, np.ones(2 * m - 1)]),
        lambda: Polyhedron(A_eq=sums(m), b_eq=1, upper=0.999 / m),
        lambda: Polyhedron(sparse.vstack([rising(m * m), -sparse.eye(1, m * m)]), -1e-3, upper=0),
    ):
        with pytest.raises(ValueError, match="empty"):
            impossible()


@pytest.mark.parametrize("seed", range(6))
def test_points_close_to_a_degenerate_vertex(seed):
    """Twice as many equations as positive variables, and some that are sums of others up to rounding.

    Such a point can fail, as docs/sets.md says, and rounding decides which. That must stay the exception.
    """
    rng, (m, n) = np.random.default_rng(seed), (300, 450)
    A = sparse.csr_array((rng.random((m, n)) < 3 / n) * rng.choice([-1, 1], (m, n)) * 3 ** rng.uniform(-1, 1, (m, n)))
    A = sparse.vstack([A, A[:40] + 0.3 * A[40:80]])
    vertex = 10 ** rng.uniform(-1, 4, n) * (rng.random(n) < 0.35)
    C = Polyhedron(A_eq=A, b_eq=A @ vertex, lower=0)
    answers = []
    for distance in 1e-2, 1e-4, 1e-6, 1e-8:
        x = vertex + distance * rng.normal(size=n)
        with suppress(ProjectionError):
            answers.append((x, C.project(x)))
    assert len(answers) >= 3
    smallest_coefficients = np.where(A.toarray(), abs(A.toarray()), np.inf).min(axis=1)
    for x, y in answers:
        assert y.min() >= 0
        assert (abs(A @ (y - vertex)) <= 1e-9 * (abs(A) @ y + smallest_coefficients)).all()
        # This is at most zero for every point of the set, but for the error of y, which grows with its entries.
        assert (x - y) @ (vertex - y) <= 1e-11 * vertex.max() * np.linalg.norm(x - y)


def test_threads_share_a_large_set():
    C, points = Polyhedron(rising(2500), 0), np.random.default_rng(6).normal(size=(12, 2500))
    with ThreadPoolExecutor(3) as pool:
        assert_allclose(list(pool.map(C.project, points)), [isotonic_regression(x).x for x in points], atol=1e-12)


def test_a_large_problem_in_other_units_without_a_jacobian():
    rng, n = np.random.default_rng(8), 2500
    D, data = 10 ** rng.uniform(-1, 1, n), np.linspace(0, 9, n) + rng.normal(size=n)
    result = solve(lambda z: D * (D * z - data), Polyhedron(rising(n) @ sparse.diags_array(D), 0), np.zeros(n))
    assert result.success
    assert_allclose(D * result.x, isotonic_regression(data).x, atol=1e-6)


@pytest.mark.parametrize(
    "matrix", [sums(30).T @ sums(30), rising(900).T @ rising(900), sparse.kronsum(*[rising(40).T @ rising(40)] * 2)]
)
def test_the_foreseen_fill_is_a_little_below_the_true_one(matrix):
    found = plan(matrix := (matrix + sparse.eye(matrix.shape[0])).tocsr(), 10**6)
    true = splu(matrix[found.order][:, found.order].tocsc(), "NATURAL", 0, relax=1).L.nnz
    assert true / 3 <= found.fill <= true


def test_a_hopeless_factor_is_foreseen_from_a_part_and_a_tree_is_not_mistaken_for_one():
    n, rng = 8000, np.random.default_rng(0)
    tangle = sparse.csr_array((np.ones(4 * n), (np.arange(4 * n) // 4, rng.integers(n, size=4 * n))), (n, n))
    tree = sparse.csr_array((np.ones(n), (np.arange(n), np.arange(n) // 3)), (n, n))
    assert plan(tangle, 10**9).fill > 10**6 and plan(tree, 10**5).fill < 3 * n
    early = plan(tangle, 10**5)
    assert early.fill > 10**5 and np.array_equal(early.order, np.arange(n))


@pytest.mark.parametrize("make", [lambda rows: Polyhedron(rows.A, 1), lambda rows: as_set(rows, (5000,))])
def test_an_oversize_dense_matrix_is_refused_before_it_is_copied(make):
    rows = LinearConstraint(np.ones((5000, 5000)), ub=1)
    tracemalloc.start()
    with pytest.raises(ValueError, match="25,000,000 entries, too large"):
        make(rows)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < rows.A.nbytes / 4


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory")
def test_a_refusal_needs_little_memory():
    code = """
import resource, numpy as np, pytest
from scipy import sparse
from fbfvi import Polyhedron
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
with pytest.raises(ValueError, match="limits are 2,000,000 rows"):
    Polyhedron(sparse.coo_array((10**9, 10**9)), 1)
rng, n = np.random.default_rng(0), 20_000
A = sparse.csr_array((rng.random(4 * n), (np.arange(4 * n) // 4, rng.integers(n, size=4 * n))), (n, n))
assert (A @ Polyhedron(A, 1).project(rng.normal(size=n))).max() < 1 + 1e-12  # though a factor would not fit
with pytest.raises(ValueError, match="the set is empty"):
    Polyhedron(sparse.vstack([A, -A[:9]]), np.r_[np.ones(n), np.full(9, -2)])
"""
    subprocess.run([sys.executable, "-c", f"import sys; sys.path[:0] = {sys.path}\n{code}"], check=True)
