"""The user's Jacobian: its forms, what it gains, and what a wrong one costs."""

import math

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog
from scipy.special import softmax
from test_sets import SEEDS

from fbfvi import FBF, Ball, Box, Polyhedron, Product, Simplex, problems, solve

pytestmark = pytest.mark.filterwarnings("error")


def solved(result, expected, atol=1e-6):
    assert result.success, result.message
    assert_allclose(result.x, expected, atol=atol, rtol=0)


def string(n):
    """A stiff, nonlinear and unsymmetric problem on x ≥ 0, with a solution that is known by construction."""
    t = np.linspace(0, 1, n + 2)[1:-1]
    M = sparse.diags_array([-1 - 3 / n, 2, -1 + 3 / n], offsets=[-1, 0, 1], shape=(n, n)) * n
    x = np.sin(7 * t).clip(0) ** 2
    q = (x == 0) * 9 / n - M @ x - x**3 / n
    return (lambda x: M @ x + x**3 / n + q), (lambda x: M + sparse.diags_array(3 * x**2 / n)), x


@pytest.mark.parametrize("n", [20, 400, 20_000])
def test_the_work_hardly_grows_with_the_size(n):
    F, jac, solution = string(n)
    result = solve(F, Box(0), np.zeros(n), jac=jac)
    solved(result, solution)
    assert result.nfev < 80 and 0 < result.njev < 12


@pytest.mark.parametrize("form", [np.array, list, sparse.coo_matrix, sparse.csc_array])
def test_the_three_forms_get_args_and_are_counted(form):
    M, calls = np.array([[2, 1, 0], [-1, 2, 1], [0, -1, 2]]), []

    def jac(x, q):
        calls.append(q)
        x[:] = np.nan
        return form(M.tolist())

    results = [
        solve(lambda x, q: M @ x - q, Simplex(), [1, 0, 0], args=(1,), jac=jac),
        solve(lambda x, q: (M @ x - q, form(M.tolist())), Simplex(), [1, 0, 0], args=(1,), jac=True),
        solve(lambda x, q: M @ x - q, Simplex(), [1, 0, 0], args=(1,), jac=form(M.tolist())),
    ]
    for result in results:
        solved(result, [0.25, 0.25, 0.5])
        assert result.nit == 3
    assert [result.njev for result in results] == [len(calls), len(calls), 0] and set(calls) == {1}


def test_a_number_and_a_matrix_as_the_unknown():
    solved(solve(lambda x: x**3 - 8, Box(), 1, jac=lambda x: 3 * x**2), 2)
    for shape in ((4, 4), (2, 2, 2, 2)):
        solved(
            solve(lambda X: X - [[1, -1], [2, 3]], Box(0), np.ones((2, 2)), jac=np.eye(4).reshape(shape)),
            [[1, 0], [2, 3]],
        )


@pytest.mark.parametrize(
    ("jac", "message"),
    [
        (np.eye(2), r"jac has shape \(2, 2\).*\(3, 3\)"),
        (lambda x: x, r"value of jac has shape \(3,\)"),
        (lambda x: sparse.eye(3, 4), r"shape \(3, 4\)"),
        (lambda x: 1j * sparse.eye(3), "real numbers"),
        ("2-point", "jac must hold real"),
        (True, "must return a pair"),
    ],
)
def test_bad_input(jac, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve(lambda x: x - 1, Box(), np.zeros(3), jac=jac)


@pytest.mark.parametrize(
    "spoil", [lambda J: -J, lambda J: J.T, lambda J: 1.05 * J, lambda J: 0 * J, lambda J: np.nan * J]
)
def test_a_wrong_jacobian_warns_and_costs_only_time(spoil):
    F, jac, solution = string(30)
    with pytest.warns(UserWarning, match="jac") as caught:
        solved(solve(F, Box(0), np.zeros(30), jac=lambda x: spoil(jac(x))), solution)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("F", "jac", "x0"),
    [
        (lambda x: x + 5 * x.clip(0) - 1, lambda x: np.diag(1 + 5.0 * (x > 0)), [0, 0]),
        (lambda x: np.float32(x) ** 3 - np.float32(2), lambda x: np.diag(3 * x**2), [1.2, 1.3]),
        (lambda x: np.exp(20 * x) - 2, lambda x: np.diag(20 * np.exp(20 * x)), [1, -1]),
        (lambda x: x - 1, np.eye(2), [1 + 1e-13, 1]),
        (lambda x: x - 1 + np.random.default_rng().normal(0, 1e-7, 2), np.eye(2), [1.001, 1]),
    ],
)
def test_kinks_curvature_and_noise_raise_no_alarm(F, jac, x0):
    assert solve(F, Box(), x0, jac=jac, tol=1e-5).success


def test_a_method_that_cannot_use_it_warns():
    with pytest.warns(UserWarning, match="FBF.*jac"):
        solved(solve(lambda x: (x - 2, np.eye(1)), Box(), [0], FBF(0.5), jac=True), 2)


def test_newtons_method_alone_would_run_away():
    for x0 in (0.8, 2, 4):
        solved(solve(problems.example_2_1, Box(), [x0], jac=lambda x: (1 - 2 * x**2) * np.exp(-(x**2))), 0)
    solved(solve(np.arctan, Box(), [30], jac=lambda x: 1 / (1 + x**2)), 0)
    assert not solve(lambda x: -np.exp(-x), Box(0), [0], jac=lambda x: np.exp(-x), max_iter=500).success


def test_poles_and_sets_that_are_not_polyhedral():
    cost = np.arange(0, 40, 4)
    solved(solve(lambda x: cost + np.log(x), Simplex(), np.full(10, 0.1), jac=lambda x: np.diag(1 / x)), softmax(-cost))
    solved(solve(lambda x: math.sqrt(x[0]) - 0.01, Box(0), [1], jac=lambda x: 0.5 / math.sqrt(x[0])), 1e-4)
    C = Product([(Ball(0, 1), 2), (lambda x: x.clip(0, 1), 1)])
    solved(solve(lambda x: x - [3, 4, 5], C, np.zeros(3), jac=np.eye(3)), [0.6, 0.8, 1])


@given(seed=SEEDS)
def test_a_linear_program_has_the_value_of_linprog(seed):
    rng = np.random.default_rng(seed)
    n, m = rng.choice([[6, 4], [200, 80]])
    A = sparse.csr_array(rng.integers(-3, 4, (m, n)) * (rng.random((m, n)) < 3 / n))
    cost, b = rng.integers(-5, 6, n) * 10.0 ** rng.integers(-2, 3), A @ rng.integers(0, 3, n)
    C = Polyhedron(A[: m // 2], b[: m // 2], A[m // 2 :], b[m // 2 :], 0, 9)
    result = solve(lambda x: cost, C, np.zeros(n), jac=sparse.csr_array((n, n)), tol=1e-7)
    assert result.success
    assert cost @ result.x == pytest.approx(
        linprog(cost, A[: m // 2], b[: m // 2], A[m // 2 :], b[m // 2 :], (0, 9)).fun, abs=1e-5
    )


def test_a_start_near_the_solution_needs_fewer_factorisations(monkeypatch):
    from fbfvi._accelerated.newton.kkt import KKTSystem

    calls, factorise, n = [], KKTSystem.factorise, 3000
    monkeypatch.setattr(KKTSystem, "factorise", lambda *given: calls.append(1) or factorise(*given))
    price = 50 + 20 * np.sin(np.arange(n) / 4)
    balance = LinearConstraint(sparse.hstack([sparse.eye(n) - 0.99 * sparse.eye(n, k=-1), -sparse.eye(n)]), 0, 0)
    C, M = [Box(np.repeat([0, -10], n), np.repeat([30, 10], n)), balance], sparse.diags_array(np.repeat([0.0, 2], n))
    cold = solve(lambda x: M @ x + np.r_[np.zeros(n), price], C, np.zeros(2 * n), jac=M)
    before = len(calls)
    warm = solve(lambda x: M @ x + np.r_[np.zeros(n), 1.0001 * price], C, cold.x, jac=M)
    assert cold.success and warm.success and len(calls) - before <= before / 3


def test_a_start_near_the_solution_needs_fewer_evaluations_without_a_jacobian():
    F, _, _ = string(300)
    cold = solve(F, Box(0), np.zeros(300))
    warm = solve(lambda x: F(x) - 1e-4 / 300, Box(0), cold.x)
    assert cold.success and warm.success and warm.nfev < 0.7 * cold.nfev
