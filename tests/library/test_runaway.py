"""A run on its way to infinity is no success, in any coordinates, and a flat F with a zero still is one."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.special import expit

from fbfvi import Box, Iterate, Polyhedron, solve
from fbfvi._accelerated import restarts
from fbfvi._counted import CountedOperator, CountedProjection
from fbfvi._stopping.messages import Cause
from fbfvi._stopping.newton import Verdict, follow_newton
from fbfvi._stopping.problem import Problem

TAILS = [lambda t: -np.exp(-t), lambda t: np.tanh(t) - 1, lambda t: -((1 + t * t) ** -4)]


def rotation(rng, n):
    return np.linalg.qr(rng.normal(size=(n, n)))[0]


def refused(result, tol=1e-8):
    assert not result.success and result.residual <= tol and "faded" in result.message


def likelihood(X, events, ridge=0.0):
    """The gradient and the Hessian of a logistic regression's negative log-likelihood."""
    return (
        lambda w: X.T @ (expit(X @ w) - events) + ridge * w,
        lambda w: X.T * (expit(X @ w) * expit(-X @ w)) @ X + ridge * np.eye(w.size),
    )


def trial_without_events_in_the_controls(rng, n):
    treated = np.arange(10 * n) % 2
    X = np.c_[np.ones(10 * n), treated, rng.normal(size=(10 * n, n - 2))]
    return X, treated * (rng.random(10 * n) < 0.5)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("n", [5, 70])
def test_a_logistic_regression_with_a_group_without_events(seed, n):
    F, jac = likelihood(*trial_without_events_in_the_controls(np.random.default_rng(seed), n))
    refused(solve(F, Box(), np.zeros(n), jac=jac, max_iter=60))


@pytest.mark.parametrize("seed", range(8))
def test_a_logistic_regression_on_separated_data(seed):
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(30, 2 + seed))
    F, _ = likelihood(X, X @ rng.normal(size=2 + seed) > 0)
    refused(solve(F, Box(), np.zeros(2 + seed), max_iter=400))


@pytest.mark.parametrize("ridge", [1e-3, 1e-7])
def test_a_ridge_gives_that_regression_a_solution(ridge):
    X, events = trial_without_events_in_the_controls(np.random.default_rng(0), 5)
    F, jac = likelihood(X, events, ridge)

    def loss(w):
        return np.logaddexp(0, X @ w).sum() - events @ X @ w + ridge * w @ w / 2

    best = minimize(loss, np.zeros(5), jac=F, hess=jac, method="trust-exact", options={"gtol": 1e-11})
    result = solve(F, Box(), np.zeros(5), max_iter=2000)
    assert result.success
    assert_allclose(result.x, best.x, atol=0.01)


@pytest.mark.parametrize("tail", TAILS)
@pytest.mark.parametrize("on_a_plane", [False, True])
def test_an_operator_that_fades_along_a_diagonal(tail, on_a_plane):
    U = rotation(np.random.default_rng(1), 3)

    def F(x):
        u = U @ x
        return np.array([tail(u[0]), u[1] - 1, 2 * u[2] + 3]) @ U

    C = Polyhedron(A_eq=U[2:], b_eq=[1]) if on_a_plane else Box()
    result = solve(F, C, U[0] / 2, max_iter=400)
    assert not result.success or Cause.FLAT.value in result.message  # it may leap to where rounding hides F

    heights = [t for t in np.arange(1, 25, 0.5) if abs(tail(t)) > 5e-9]
    path = [[t, 1, 1 if on_a_plane else -1.5] for t in heights]
    refused(solve(F, C, U[0] / 2, Visit(path @ U), tol=1e-7, max_iter=len(path)), tol=1e-7)


@pytest.mark.parametrize("x0", [[3, 0], [-2, 1], [25, 20]])
def test_an_entry_that_fades_beside_a_steep_one(x0):
    refused(solve(lambda x: np.array([x[0] - x[1], -np.exp(-x.sum())]), Box(), x0, max_iter=300))


class Visit:
    """Goes through these points, and ends. It first evaluates F as often as a short run, to afford Newton's steps."""

    def __init__(self, points, step=1.0, evaluations=30):
        self.points = np.array(points, float)
        self.step = step
        self.evaluations = evaluations

    def iterate(self, F, P, x):
        for _ in range(self.evaluations):
            F(x)
        for point in self.points:
            yield Iterate(point, self.step, point, F(point), np.linalg.norm(point - P(point - F(point))))


@pytest.mark.parametrize("last", [2e10, 1e14, -1e14])
def test_a_valley_that_bends_towards_infinity(last):
    heights = np.r_[2, 20, 2e3, last]
    method = Visit(np.c_[1 / heights, heights])
    assert not solve(lambda x: np.array([x[0] * x[1] - 1, x[0]]), Box(), [1, 2], method).success


@pytest.mark.parametrize("last", [1e7, 1e9, 1e13])
def test_a_valley_that_is_entered_from_the_side(last):
    method = Visit([[5, 1], [1 / last, last]])
    assert not solve(lambda x: np.array([x[0] * x[1] - 1, x[0]]), Box(), [5, 1], method, tol=1e-6).success


def test_an_entry_that_has_underflowed_beside_one_that_is_truly_zero():
    method = Visit([[-15, -14.5], [3000, 3000]])
    assert not solve(lambda x: np.array([x[0] - x[1], -np.exp(-x.sum())]), Box(), [-15, -14.5], method).success


@pytest.mark.parametrize(
    ("path", "step", "tol"),
    [
        ([[5, 1e-3], [22, 1e-9], *[[60, 1e-12]] * 5], 1, 1e-8),  # and on to where rounding hides F
        ([[2, 0.1], [12, 3e-4], [12, 2e-5]], 1, 1e-4),  # short, but long for this tol
        ([[2, 0.1], [22, 3e-8], [22, 2e-9]], 0.01, 1e-8),  # short, but long for this step
    ],
)
def test_a_leap_along_a_diagonal(path, step, tol):
    U = rotation(np.random.default_rng(0), 2)

    def F(x):
        u = U @ x
        return np.array([np.tanh(u[0] / 2) - 1, u[1]]) @ U

    assert not solve(F, Box(), U[0], Visit(path @ U, step), tol=tol).success


def test_a_leap_to_where_rounding_hides_the_operator_is_accepted_with_a_reservation():
    U = rotation(np.random.default_rng(0), 2)

    def F(x):
        u = U @ x
        return np.array([np.tanh(u[0] / 2) - 1, u[1]]) @ U

    result = solve(F, Box(), U[0], Visit([[5, 1e-3], [60, 1e-8], [60, 1e-9]] @ U))
    assert result.success and Cause.FLAT.value in result.message


@pytest.mark.parametrize(("seed", "tol", "with_jac"), [(31, 1e-8, False), (123, 1e-4, True)])
def test_separated_data_on_which_newtons_method_zigzags_or_is_misled(seed, tol, with_jac):
    rng = np.random.default_rng(seed)
    X = np.c_[np.ones(40), rng.normal(size=(40, rng.choice([1, 3, 6])))]
    F, jac = likelihood(X, X @ rng.normal(size=X.shape[1]) > 0)
    assert not solve(F, Box(), np.zeros(X.shape[1]), jac=jac if with_jac else None, tol=tol, max_iter=250).success


def test_a_region_of_true_zeros_at_the_end_of_a_tail_is_a_success():
    U = rotation(np.random.default_rng(0), 2)

    def F(x):
        u = U @ x
        return np.array([min(np.exp(-25) - np.exp(-u[0]), 0), min(u[1], 0)]) @ U

    path = [[5, -1e-3], [19, -1e-7], [19, -1e-9], [25.5, 1]]
    result = solve(F, Box(), U[0] - U[1], Visit(path @ U))
    assert result.success and result.nit == 4


def test_a_zero_at_the_end_of_a_tail_is_a_success_although_noise_blurs_it():
    U = rotation(np.random.default_rng(0), 2)
    rng = np.random.default_rng(0)

    def F(x):
        u = U @ x
        return np.array([np.exp(-25) - np.exp(-u[0]), u[1]]) @ U + rng.normal(0, 3e-17, 2)

    path = [[5, 1e-3], [19, 1e-7], [19, 1e-9], [25.001, 0]]
    result = solve(F, Box(), U[0], Visit(path @ U))
    assert result.success and result.nit == 4


def newtons_verdict(F, z, lead):
    P = CountedProjection(Box())
    operator = CountedOperator(F, P)
    z = np.array(z, float)
    problem = Problem(operator, operator, P, False, np.zeros(z.size), 1e-8)
    return follow_newton(problem, z, F(z), np.array(lead, float), min(z.size, 50), trust_overshoot=True)[0]


@pytest.mark.parametrize(
    ("F", "z", "lead", "verdict"),
    [
        (lambda x: np.sinh(1e-4 * x), [10], [1], Verdict.ZERO),
        (lambda x: x**9, [0.1], [1], Verdict.UNKNOWN),
        (lambda x: np.tanh(x) - 1, [0], [1], Verdict.FADES),  # its first steps shrink
        (lambda x: np.tanh(x) - 1, [2], [1e7], Verdict.FADES),
        (lambda x: np.exp(-x * x), [20], [-100], Verdict.FADES),  # a difference backwards would show a zero
    ],
)
def test_newtons_verdict(F, z, lead, verdict):
    assert newtons_verdict(F, z, lead) is verdict


def test_a_short_step_shows_no_zero_where_rounding_is_longer():
    verdict = newtons_verdict(lambda x: np.array([x[0] * x[1] ** 2 - 1, x[0]]), [1e-32, 1e16], [1, 1e16])
    assert verdict is not Verdict.ZERO


def test_a_probe_may_leave_the_domain(capfd):
    """The zero lies so near the edge of the domain that the probe beyond it finds NaN."""
    with np.errstate(invalid="ignore"):
        assert newtons_verdict(lambda x: 1e-9 * (np.sqrt(x) - 1), [2, 2], [-1, -1]) is Verdict.UNKNOWN
    assert not "".join(capfd.readouterr())


def test_steps_that_grow_but_alternate_do_not_run_off():
    assert newtons_verdict(lambda x: np.sign(x) * np.abs(x) ** 0.2, [0.01], [0.01]) is not Verdict.FADES


def test_newtons_method_holds_few_vectors_of_a_large_problem():
    """The run's evaluations would afford 20 directions, of two vectors each."""
    slopes = np.linspace(1e-5, 2e-5, 500_000)
    method = Visit([np.full(slopes.size, 0.1), np.full(slopes.size, 1e-8)], evaluations=250)
    tracemalloc.start()
    result = solve(lambda x: slopes * x, Box(), np.ones(slopes.size), method, tol=1e-6)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.success and peak < 35 * slopes.nbytes


def test_mere_noise_seldom_looks_like_fading():
    rng = np.random.default_rng(0)
    verdicts = [newtons_verdict(lambda x: rng.normal(0, 1e-16, 3), [1, 1, 1], [100, 0, 0]) for _ in range(100)]
    assert Verdict.FADES not in verdicts


def test_a_slope_at_the_level_of_rounding_sends_no_probe_far_away():
    def F(x):
        assert abs(x[0]) < 1e3
        return 1e-9 + 1e-20 * x

    assert newtons_verdict(F, [1], [1]) is Verdict.UNKNOWN


@pytest.mark.parametrize("orders", [[1, 3], [1, 2, 5], [1, 1, 9], [3] * 60])
def test_a_multiple_zero_along_a_diagonal_is_a_success(orders):
    U = rotation(np.random.default_rng(0), len(orders))
    result = solve(
        lambda x: (U @ x) ** np.array(orders) @ U, Box(), np.linspace(0.5, 1, len(orders)) @ U, max_iter=3000
    )
    assert result.success and np.abs(result.x).max() < 0.2


@pytest.mark.parametrize("rank", [4, 6])
def test_an_ill_conditioned_or_singular_system_is_a_success(rank):
    U = rotation(np.random.default_rng(0), 6)[:rank]
    M = U.T * np.logspace(0, -6, rank) @ U
    result = solve(lambda x: M @ (x - 50), Box(), np.zeros(6))
    assert result.success
    assert_allclose(U @ (result.x - 50), 0, atol=0.02)


def test_the_vertex_at_the_end_of_a_long_way_costs_few_evaluations():
    result = solve(lambda x: np.linspace(-1, -2, 40), Box(0, 1e6), np.zeros(40), history=True)
    assert result.success and result.nfev <= 1.1 * result.history[-1].nfev + 3


def test_a_detour_that_runs_off_is_ended(monkeypatch):
    """Newton's steps double x for ever, and a detour may take a hundred."""
    monkeypatch.setattr(restarts, "PATIENCE", 1)
    monkeypatch.setattr(restarts, "PER_VARIABLE", 0)
    M = np.array([[0.01, 1], [-1, 0.01]])
    result = solve(lambda x: M @ x / (1 + x @ x), Box(), [3, 0], history=True)
    assert result.success and np.abs(result.x).max() < 1e-6
    assert 100 < max(np.abs(snapshot.x).max() for snapshot in result.history) < 1e8


def test_a_run_that_goes_astray_restarts_before_it_diverges():
    """With 60 variables it would diverge after about 105 iterations, and wait 230 for a gain."""
    solution = np.linspace(-1, 1, 60)
    result = solve(lambda x: np.linspace(1, 3, 60) * (solution - x), Box(), np.full(60, 3.0))
    assert result.success
    assert_allclose(result.x, solution, atol=1e-7)


def test_a_rotation_is_not_taken_for_a_flat_direction():
    """The probe along the small entry changes only the other one. Newton's method would cost two evaluations."""
    result = solve(lambda x: np.array([x[1], -x[0]]), Box(), [1, 0], Visit([[1e-9, 0]]), history=True)
    assert result.success and result.nfev <= result.history[-1].nfev + 3


def test_a_flat_affine_operator_does_not_cost_an_evaluation_for_each_variable():
    solution = np.linspace(1, 2, 40)
    result = solve(lambda x: 1e-4 * (x - solution), Box(), np.zeros(40), history=True)
    assert result.success and np.allclose(result.x, solution, atol=1e-4)
    assert result.nfev <= result.history[-1].nfev + 6
