"""Seeded families on which plain safeguarded steps fail: steep, with constant costs, or not monotone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog

from fbfvi import FBF, AcceleratedFBF, Box, GoldenRatio, Polyhedron, Simplex, Status, solve
from fbfvi._accelerated import method, restarts
from fbfvi._accelerated.newton.gauss_newton import least_squares
from fbfvi._counted import CountedProjection
from fbfvi._sets.convert import as_set

pytestmark = pytest.mark.filterwarnings("error")


def solved(result, expected, atol=1e-6):
    assert result.success, result.message
    assert_allclose(result.x, expected, atol=atol, rtol=0)


# Steep operators


def circuit(seed, n):
    """Resistors, gyrators and a diode at each node: F, its Jacobian, a start far below the knees, and the solution."""
    rng = np.random.default_rng(seed)
    A, k = rng.normal(size=(n, n)), rng.uniform(5, 40, n)
    M, solution = A - A.T + np.diag(rng.uniform(0.1, 1, n)), rng.uniform(-2, 3 / k)
    currents = M @ solution + np.expm1(k * solution)
    return (
        lambda x: M @ x + np.expm1(k * x) - currents,
        lambda x: M + np.diag(k * np.exp(k * x)),
        rng.uniform(-60, -10, n),
        solution,
    )


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("with_jac", [False, True])
def test_circuits_with_diodes(seed, with_jac):
    F, jac, x0, solution = circuit(seed, 3 + seed)
    solved(solve(F, Box(-100 if seed % 2 else None), x0, jac=jac if with_jac else None, max_iter=3000), solution)


@pytest.mark.parametrize("seed", range(8))
def test_small_circuits_need_neither_a_restart_nor_a_margin(monkeypatch, seed):
    monkeypatch.setattr(restarts, "MAX_DENSE_SIZE", 0)
    monkeypatch.setattr(method, "_stage", lambda *_: pytest.fail("an overflow was taken for a pole"))
    F, _, x0, solution = circuit(seed, 3)
    solved(solve(F, Box(-100), x0), solution)


def test_a_spike_of_the_score_is_no_divergence():
    class Spike:
        def iterate(self, F, P, x):
            for k, state in enumerate(AcceleratedFBF().iterate(F, P, x)):
                state.estimate = 1e200 if k == 2 else state.estimate
                yield state

    solved(solve(lambda x: np.exp(x) - 2, Box(), [3], Spike()), np.log(2))


# Constant costs


@pytest.mark.parametrize("seed", range(6))
def test_an_assignment_with_forbidden_pairs(seed):
    rng = np.random.default_rng(seed)
    cost, forbidden = rng.uniform(1, 9, 36), ((rng.random((6, 6)) < 0.3) & ~np.eye(6, dtype=bool)).ravel()
    sums = np.vstack([np.repeat(np.eye(6), 6, 1), np.tile(np.eye(6), 6)])
    best = linprog(cost, A_eq=sums, b_eq=np.ones(12), bounds=np.c_[np.zeros(36), ~forbidden])
    cost[forbidden] = 10.0 ** (4 + 2 * seed)
    solved(solve(lambda x: cost, Polyhedron(A_eq=sums, b_eq=1, lower=0), np.zeros(36), max_iter=100), best.x)


@pytest.mark.parametrize("seed", range(4))
def test_the_step_stops_growing_at_the_optimum(seed):
    cost = np.random.default_rng(seed).uniform(1, 9, 20)
    run = AcceleratedFBF().iterate(lambda x: cost, Simplex(3.7).project, np.ones(20))
    last = [next(run) for _ in range(200)][-1]
    assert last.step < 1e6
    assert_allclose(last.x, 3.7 * (cost == cost.min()), atol=1e-8)


@pytest.mark.parametrize("C", [Box(0, 1e9), Polyhedron([[1, 1]], [1e9], lower=0)])
def test_a_long_way_in_a_bounded_set_is_no_drift(C):
    result = solve(lambda x: np.array([-1.0, 1]), C, [0, 0], FBF(100), max_iter=1000)
    assert result.status is Status.MAX_ITER and "no solution" not in result.message


# Operators that are not monotone


def indefinite(seed, n):
    """Equations whose linear part has eigenvalues of both signs, their Jacobian, and their only solution."""
    rng = np.random.default_rng(seed)
    Q, solution = np.linalg.qr(rng.normal(size=(n, n)))[0], rng.normal(size=n)
    M = Q * np.resize([-1, 1], n) * rng.uniform(1, 3, n) @ Q.T
    return lambda x: M @ (x + x**3 - solution - solution**3), lambda x: M * (1 + 3 * x**2), solution


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("with_jac", [False, True])
def test_indefinite_equations(seed, with_jac):
    F, jac, solution = indefinite(seed, 2 + 3 * seed)
    solved(solve(F, Box(), np.full(solution.size, 3.0), jac=jac if with_jac else None, max_iter=2000), solution)


def test_a_wrapped_default_method_keeps_its_restarts():
    class Wrapped:
        def iterate(self, F, P, x):
            yield from AcceleratedFBF().iterate(F, P, x)

    class Derived(AcceleratedFBF):
        def iterate(self, F, P, x, jacobian=None):
            yield from super().iterate(F, P, x, jacobian)

    class Bare:
        iterate = staticmethod(method.safeguarded_run)

    F, jac, solution = indefinite(1, 5)
    x0 = np.full(5, 3.0)
    assert not solve(F, Box(), x0, Bare(), max_iter=2000).success
    solved(solve(F, Box(), x0, Wrapped(), max_iter=2000), solution)
    assert solve(F, Box(), x0, Derived(), jac=jac).njev == solve(F, Box(), x0, jac=jac).njev > 0


@pytest.mark.parametrize("seed", range(4))
def test_least_squares_finds_a_constructed_solution_on_a_polyhedron(seed):
    rng = np.random.default_rng(seed)
    A, B, solution = rng.normal(size=(3, 6)), rng.normal(size=(6, 6)), np.r_[0, 2, rng.uniform(0.5, 1.5, 4)]
    C = Polyhedron(A[:2], A[:2] @ solution + [0, 1], A[2:], A[2:] @ solution, 0, 2)
    at_solution = np.r_[1, -1, np.zeros(4)] - [0.5, 0, -2] @ A

    def F(x):
        return (np.eye(6) + B - B.T) @ (x - solution) + (x - solution) ** 3 + at_solution

    x0 = C.project(np.ones(6))
    with np.errstate(all="ignore"):
        *_, last = least_squares(F, CountedProjection(as_set(C, (6,))[0]), (x0, F(x0)), None)
    assert_allclose(last.x, solution, atol=1e-6)


@pytest.mark.parametrize("seed", range(6))
def test_a_correct_jacobian_does_not_lose_a_price_game(seed):
    """Under logit demand the marginal profit fades as a price rises, and Newton steps follow it there."""
    rng = np.random.default_rng(seed)
    quality, cost = rng.uniform(0, 2, 4), rng.uniform(0.2, 1, 4)

    def shares(p):
        return np.exp(quality - 2 * p) / (1 + np.exp(quality - 2 * p).sum())

    def F(p):
        return shares(p) * (2 * (p - cost) * (1 - shares(p)) - 1)

    def jac(p):
        return np.transpose([F(p + 1e-30j * e).imag * 1e30 for e in np.eye(4)])

    result = solve(F, Box(cost), cost + rng.uniform(1, 2.5, 4), jac=jac, max_iter=3000)
    solved(result, cost + 1 / (2 * (1 - shares(result.x))), 1e-5)


@pytest.mark.parametrize("order", [2, 4, 6])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("with_jac", [False, True])
def test_a_zero_of_even_order_is_accepted(order, sign, with_jac):
    jac = (lambda x: sign * order * (x - 2) ** (order - 1)) if with_jac else None
    solved(solve(lambda x: sign * (x - 2) ** order, Box(), 2 + 0.7 * sign, jac=jac, max_iter=1000), 2, 0.05)


@pytest.mark.parametrize("seed", range(10))
def test_restarts_that_run_to_where_the_operator_fades_are_no_success(monkeypatch, seed):
    monkeypatch.setattr(restarts, "PATIENCE", 1)
    monkeypatch.setattr(restarts, "PER_VARIABLE", 0)
    rng = np.random.default_rng(seed)
    A, start = rng.normal(size=(4, 4)), rng.random(4)
    M = (A - A.T) / np.linalg.norm(A - A.T, 2) + 0.1 * np.eye(4)
    solved(solve(lambda x: np.exp(-2 * np.linalg.norm(x)) * M @ x, Box(-1), 2 * start, max_iter=4000), 0, 1e-4)


@pytest.mark.parametrize("other", [None, GoldenRatio()])
def test_a_drift_of_an_operator_that_is_not_pseudo_monotone_says_so(other):
    result = solve(lambda x: np.array([-1, -x[1]]), Box(), [0, 0], other, max_iter=2000)
    assert "not pseudo-monotone" in result.message and "no solution" not in result.message


def test_a_drift_of_a_pseudo_monotone_operator_may_still_mean_no_solution():
    message = solve(lambda x: 2 + np.sin(x), Box(), 1, FBF(0.1), max_iter=2000).message
    assert "no solution" in message and "not monotone" in message and "not pseudo-monotone" not in message


def test_a_monotone_model_without_a_solution_pays_for_no_restart():
    result = solve(lambda x: np.linspace(-1, 1, 300), Box(0), np.ones(300))
    assert "no solution" in result.message and "monotone" not in result.message and result.nfev < 1000


def test_detours_do_not_change_where_a_hopeless_run_ends(monkeypatch):
    def run():
        return solve(lambda x: np.exp(x) + 1, Box(), [0, 1], history=True)

    with_detours = run()
    monkeypatch.setattr(restarts, "MAX_DENSE_SIZE", 0)
    plain = run()
    assert plain.status is with_detours.status is Status.DIVERGED and plain.nit < with_detours.nit
    assert_allclose(with_detours.history[-1].x, plain.history[-1].x)


@pytest.mark.parametrize("n", [150, 1000])
def test_a_stiff_answer_is_tested_although_rounding_keeps_its_score_high(n):
    """A load closes every gap of a chain of stiff springs, so the displacements are the sums of the gaps."""
    D = sparse.eye_array(n) - sparse.eye_array(n, k=-1)
    K, gaps = 5e9 * D.T @ D, np.random.default_rng(n).uniform(1e-5, 5e-5, n)
    load = np.r_[np.zeros(n - 1), -1e6]
    result = solve(lambda u: K @ u - load, LinearConstraint(D, lb=-gaps), np.zeros(n), jac=K, max_iter=20)
    assert result.success
    assert_allclose(result.x, -gaps.cumsum(), rtol=1e-12)
