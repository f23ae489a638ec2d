"""Each part of a Newton step, alone, on a case that is built to need it."""

from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from test_mechanisms import counted, errors_as_in_solve, point, stepper_at  # noqa: F401

from fbfvi import Box, Simplex, solve
from fbfvi._accelerated.newton import affine_solver, gauss_newton, kkt, linearisation, schedule
from fbfvi._accelerated.newton.active_set import active_set_iterates
from fbfvi._accelerated.newton.affine_problem import AffineProblem, Candidate
from fbfvi._accelerated.newton.finite_differences import FiniteDifferenceJacobian
from fbfvi._accelerated.newton.interior_point import interior_point_iterates
from fbfvi._accelerated.region import Region
from fbfvi._accelerated.scaled_problem import ScaledProblem
from fbfvi._counted import CountedProjection
from fbfvi._sets.description import linear
from fbfvi._support.jacobian import Jacobian

M = np.array([[2.0, 1], [-1, 3]])


def spy(monkeypatch, owner, name):
    """The arguments of each call of a function, which still does its work."""
    calls = []
    function = getattr(owner, name)
    monkeypatch.setattr(owner, name, lambda *args: calls.append(args) or function(*args))
    return calls


# When a step is tried


def scheduled(monkeypatch, residuals, n=1, jac=None, lipschitz=0.0, costly=False):
    """A schedule whose tries end with the given residuals, its stepper at residual 1, and the list of its tries."""
    stepper = stepper_at(lambda x: x, np.full(n, n**-0.5))
    stepper.lipschitz = lipschitz
    origin = stepper.point.x
    C = Box()
    C._costly = costly
    tries = []

    def newton_point(*_):
        tries.append(residuals[min(len(tries), len(residuals) - 1)])
        return point(origin, tries[-1] * origin)

    monkeypatch.setattr(linearisation.Linearisation, "newton_point", newton_point)
    jacobian = None if jac is None else Jacobian(jac, None, (n,), ())
    return schedule.NewtonSchedule(Region(CountedProjection(C), origin), origin, jacobian, stepper), stepper, tries


@pytest.mark.parametrize(("jac", "accepted"), [(np.eye(1), [0.1, 0.01]), (None, [0.1])])
def test_a_series_outlasts_rejections_unless_its_differences_are_outdated(monkeypatch, jac, accepted):
    newton, stepper, _ = scheduled(monkeypatch, [3, 2, 0.1, 2, 0.01, 9], jac=jac)
    stepper.iterations = 30
    steps = [*newton.steps_with_jacobian(stepper), *newton.steps_by_differences(stepper)]
    assert [step.estimate for step in steps] == accepted


@pytest.mark.parametrize("jac", [np.eye(1), None])
def test_tries_in_vain_become_rare(monkeypatch, jac):
    newton, stepper, tries = scheduled(monkeypatch, [9], jac=jac)
    for stepper.iterations in range(10, 1000, 10):
        assert not [*newton.steps_with_jacobian(stepper), *newton.steps_by_differences(stepper)]
    assert 0 < len(tries) <= 7 * schedule.MAX_REJECTIONS


def test_a_wrong_jacobian_is_joined_by_finite_differences(monkeypatch):
    newton, stepper, _ = scheduled(monkeypatch, [0.1], jac=np.eye(1))
    stepper.iterations = 30
    assert not list(newton.steps_by_differences(stepper))
    newton._jacobian.wrong = True
    assert list(newton.steps_by_differences(stepper))


@pytest.mark.parametrize(("lipschitz", "residual", "tried"), [(1e4, 0.9, True), (1e4, 0.1, False), (1, 0.9, False)])
def test_only_a_run_that_crawls_from_a_warm_start_takes_its_differences_early(monkeypatch, lipschitz, residual, tried):
    newton, stepper, tries = scheduled(monkeypatch, [9], n=100, lipschitz=lipschitz)
    stepper.iterations = 30
    stepper.answer.residual = residual
    list(newton.steps_by_differences(stepper))
    assert bool(tries) == tried


@pytest.mark.parametrize(
    ("max_fill", "costly", "tried"),
    [(10**9, False, [False, True]), (10**9, True, [True, True]), (9, True, [False] * 2)],
)
def test_a_factor_waits_until_the_iterations_have_cost_as_much(monkeypatch, max_fill, costly, tried):
    monkeypatch.setattr(schedule, "MAX_DENSE_SIZE", 0)
    monkeypatch.setattr(schedule, "MAX_FILL", max_fill)
    newton, stepper, _ = scheduled(monkeypatch, [0.1, 9, 9, 9, 9, 9, 0.01], n=500, jac=np.eye(500), costly=costly)
    assert [bool(list(newton.steps_with_jacobian(stepper))) for stepper.iterations in (1, 1000)] == tried


def test_a_run_survives_a_factor_that_does_not_fit_in_memory(monkeypatch):
    tries = []

    def factorise(_):
        tries.append(1)
        raise MemoryError

    monkeypatch.setattr(kkt, "factorise", factorise)
    slopes = np.logspace(0, 2, 100)
    result = solve(lambda x: slopes * (x - 1), Box(), np.zeros(100), jac=np.diag(slopes))
    assert result.success and len(tries) == 1


# The linearised problem


@pytest.mark.parametrize(("F", "accurate"), [(lambda x: 3 * x, True), (lambda x: x**3 + 2, False)])
def test_a_model_that_has_predicted_well_is_solved_more_accurately(monkeypatch, F, accurate):
    calls = spy(monkeypatch, linearisation, "solve_affine")
    model = linearisation.Linearisation(lambda _: np.array([[3.0]]), False, linear(1), 1000)
    stepper = stepper_at(F, [1])
    for _ in range(2):
        model.newton_point(stepper.problem, stepper.point, 0.1, 1.0)
    first, second = (tolerance for *_, tolerance, _ in calls)
    assert first == 0.1 and (second < 1e-10) == accurate


@pytest.mark.parametrize(("error", "first_known"), [(1e-3, True), (0.4, False)])
def test_the_multipliers_start_from_a_projection_near_the_solution_and_later_from_the_last_step(
    monkeypatch, error, first_known
):
    calls = spy(monkeypatch, linearisation, "solve_affine")
    problem = ScaledProblem(lambda x: x + 7, Simplex().project)
    start = problem.evaluate(np.array([0.5 + error, 0.5 - error]) - 0.1 * 7.5, 0.1)
    model = linearisation.Linearisation(lambda _: np.eye(2), True, Simplex()._describe(2), 1000)
    for _ in range(2):
        model.newton_point(problem, start, 0.1, 1.0)
    first, second = (multipliers for *_, multipliers in calls)
    assert first == (pytest.approx([0, 0, -7.5], abs=1e-6) if first_known else None)
    assert second == pytest.approx([0, 0, -7.5], abs=1e-6)


def test_a_row_of_zeros_does_not_spoil_a_step():
    stepper = stepper_at(lambda x: M @ x - [1, 5], [0, 0], C=Box(0))
    model = linearisation.Linearisation(lambda _: M, True, linear(2, lower=0, rows=np.zeros((1, 2))), 1000)
    assert_allclose(model.newton_point(stepper.problem, stepper.point, 0.1, 1.0).x, [0, 5 / 3])


# Finite differences


def differences(F, x0, C=None):
    stepper = stepper_at(F, x0, C=C)
    return FiniteDifferenceJacobian(stepper.problem, stepper.point, 1.0), stepper


def test_differences_at_upper_bounds_go_backwards():
    J, stepper = differences(lambda x: M @ x, [1, 1], Box(0, 1))
    assert_allclose(J.at(stepper.point), M)


def test_differences_in_the_interior_cost_one_projection_each():
    P = counted(np.copy)
    FiniteDifferenceJacobian(ScaledProblem(lambda x: M @ x, P), point([0, 0], [0, 0]), 1.0)
    assert len(P.points) == 2


def test_differences_on_a_simplex_are_right_along_it_and_not_singular():
    F = counted(lambda x: M @ x)
    J, stepper = differences(F, [0.3, 0.7], Simplex())
    assert_allclose(J.at(stepper.point) @ [1, -1], M @ [1, -1])
    assert np.linalg.cond(J.at(stepper.point)) < 100 and len(F.points) == 2


def test_a_difference_that_is_not_finite_is_left_out():
    J, stepper = differences(lambda x: M @ x + (np.nan if x[1] > 0 else 0), [0, 0])
    assert_allclose(J.at(stepper.point)[:, 0], M[:, 0])


def test_broydens_update_meets_the_secant_equation():
    J, stepper = differences(lambda x: x**3, [1, 1])
    assert_allclose(J.at(stepper.problem.evaluate(np.array([2.0, 3]))) @ [1, 2], [7, 26])


# The affine solvers


def affine_problem(H, g, C):
    """The problem and its start at zero."""
    system = kkt.KKTSystem(np.array(H, float), C.rows, None)
    problem = AffineProblem(system, np.array(g, float), np.r_[C.lower, C.least], np.r_[C.upper, C.most])
    return problem, problem.candidate(np.zeros(len(g)), np.zeros(problem.lower.size))


def test_a_row_that_the_start_touches_is_active_at_once():
    problem, start = affine_problem(np.eye(2), [-1, -3], linear(2, rows=[[1, 1]], least=-np.inf, most=1e-13))
    first, changes = next(active_set_iterates(problem, start, 1.0))
    assert_allclose(first.values[:2], [-1, 1], atol=1e-12, rtol=0)  # so the regularisation has left no trace either
    assert changes == 0


def test_the_corrector_reaches_the_solution_of_a_linear_program_in_few_iterations():
    rng = np.random.default_rng(0)
    C = linear(20, -1, 1, rng.normal(size=(30, 20)), -np.inf, 1)
    problem, start = affine_problem(np.zeros((20, 20)), rng.normal(size=20), C)
    assert min(found.residual for found in islice(interior_point_iterates(problem, start, 1.0, 1.0), 13)) < 1e-8


def test_the_interior_point_method_keeps_a_large_multiplier_of_its_start():
    problem, start = affine_problem(np.eye(2), [1e6, -0.5], linear(2, 0))
    assert min(found.residual for found in islice(interior_point_iterates(problem, start, 0.5, 0.5), 6)) < 1e-6


@pytest.mark.parametrize(
    ("residuals", "size", "iterations"),
    [([1e-8] * 80, 1, 3), ([0.1, 1e9] * 40, 1, 2), ([0.1] * 80, 1, 80), ([0.1, 0] * 40, 1, 2), ([1e-5] * 80, 1e12, 1)],
    ids=["stalls", "diverges", "goes on", "succeeds", "meets rounding"],
)
def test_when_the_interior_point_method_ends(monkeypatch, residuals, size, iterations):
    left = iter(residuals)
    candidates = (Candidate(np.full(1, size), np.zeros(1), residual) for residual in left)
    monkeypatch.setattr(affine_solver, "MAX_ACTIVE_SETS", 0)
    monkeypatch.setattr(affine_solver, "interior_point_iterates", lambda *_: candidates)
    affine_solver.solve_affine(np.eye(1), np.ones(1), linear(1), 1.0)
    assert len(residuals) - len(list(left)) == iterations


@pytest.mark.parametrize(
    ("changes", "residual", "active_sets", "interior"), [([9, 5, 5, 2], 0.1, 3, True), ([9, 0, 0], 1e-5, 2, False)]
)
def test_active_sets_are_tried_until_they_settle_or_cycle(monkeypatch, changes, residual, active_sets, interior):
    left = iter(changes)
    candidates = ((Candidate(np.zeros(1), np.zeros(1), residual), count) for count in left)
    monkeypatch.setattr(affine_solver, "active_set_iterates", lambda *_: candidates)
    calls = spy(monkeypatch, affine_solver, "interior_point_iterates")
    affine_solver.solve_affine(np.eye(1), np.ones(1), linear(1), 1.0)
    assert len(changes) - len(list(left)) == active_sets and bool(calls) == interior


def test_a_linear_program_has_no_matrix_to_take_its_units_from():
    C = linear(2, 0, 9, [[1, 2]], -np.inf, 4)
    c, multipliers = affine_solver.solve_affine(np.zeros((2, 2)), np.array([-1.0, -1]), C, 1.0)
    assert_allclose([*c, multipliers[-1]], [4, 0, 1], atol=1e-6)


def test_an_affine_problem_in_wild_units():
    units = np.array([1e-8, 1e8])
    c, _ = affine_solver.solve_affine(units[:, None] * M * units, -units * (M @ [1, 2]), linear(2), 1 / units)
    assert_allclose(c * units, [1, 2])


# The KKT system


@pytest.mark.parametrize("is_sparse", [False, True])
@pytest.mark.parametrize("H", [np.zeros((3, 3)), np.ones((3, 3)), np.eye(3)], ids=["zero", "singular", "regular"])
def test_dependent_equations_and_a_singular_matrix(H, is_sparse):
    """Both rows say c₁ = 2, and r makes c = (2, 0, 0) a solution whose multipliers sum to 3."""
    H, A = sparse.csr_array(H), sparse.csr_array([[1.0, 0, 0], [1, 0, 0]])
    system = kkt.KKTSystem(H, A, kkt.Plan(np.arange(5), 0, 0) if is_sparse else None)
    weights = np.repeat([kkt.INACTIVE_WEIGHT, kkt.ACTIVE_WEIGHT], [3, 2])
    r = -H @ [2, 0, 0] - [3, 0, 0]
    step = system.factorise(weights)(r, np.array([0, 0, 0, 2.0, 2]))
    assert step.values[0] == pytest.approx(2)
    assert_allclose(system.gradient(step.values[:3], step.multipliers), -r, atol=1e-4)
    assert_allclose(step.multipliers[3:], 1.5, rtol=1e-3)


def test_the_multiplier_of_an_equation_keeps_its_digits():
    system = kkt.KKTSystem(M, sparse.csr_array([[0.3, 0.7]]), None)
    r = np.array([0.1, -0.9])
    step = system.factorise(np.repeat([kkt.INACTIVE_WEIGHT, kkt.ACTIVE_WEIGHT], [2, 1]))(r, np.array([0, 0, 1.3]))
    assert_allclose(system.gradient(step.values[:2], step.multipliers), -r, atol=1e-11, rtol=0)


def sparse_step(H, r):
    H, A = sparse.csr_array(H), sparse.csr_array((0, len(r)))
    system = kkt.KKTSystem(H, A, kkt.Plan(np.arange(len(r)), 0, 0))
    return system.factorise(np.full(len(r), kkt.INACTIVE_WEIGHT))(r, np.zeros(len(r))).values


def test_refinement_mends_the_tiny_pivots_of_a_skew_matrix():
    B = np.random.default_rng(0).normal(size=(6, 6))
    assert_allclose((B - B.T) @ sparse_step(B - B.T, np.ones(6)), -1, rtol=1e-7)


def test_an_unstable_factorisation_is_repeated_with_a_shift(monkeypatch):
    factorise = kkt.factorise
    monkeypatch.setattr(kkt, "factorise", lambda K: factorise(K if K.diagonal().min() > 1e-8 else -K))
    assert_allclose(sparse_step(np.array([[0.0, 1], [-1, 0]]), np.ones(2)), [1, -1], rtol=1e-6)


def test_a_plan_is_made_once_for_each_pattern():
    cache, A = kkt.PlanCache(10**6), sparse.csr_array((0, 200))
    H = sparse.eye_array(200, format="csr")
    assert cache.plan(H, A) is cache.plan(2 * H, A)
    assert cache.plan(H, A).fill < cache.plan(H + sparse.eye_array(200, k=1), A).fill


# The least-squares steps of a restart


def least_squares(F, C, x0):
    x0 = np.array(x0, float)
    return [state.x for state in gauss_newton.least_squares(F, CountedProjection(C), (x0, F(x0)), None)]


def test_the_line_search_tames_newtons_method():
    assert_allclose(least_squares(np.arctan, Box(), [30])[-1], 0, atol=1e-8)


def test_a_step_may_raise_the_merit_for_a_while():
    """Newton's method for x³ − 2x + 2 must leave the hollow of |F| near 0.8, to reach the zero near −1.77."""
    F = np.polynomial.Polynomial([2, -2, 0, 1])
    points = np.ravel(least_squares(F, Box(), [5]))
    assert np.diff(np.abs(F(points))).max() > 0.1


def test_the_ridge_shortens_a_step_along_an_almost_singular_direction():
    J = np.array([[1, 1], [1, 1 + 1e-7]])
    F = counted(lambda x: J @ x + [1, -1])
    start = np.zeros(2), F(np.zeros(2))
    next(gauss_newton.least_squares(F, CountedProjection(Box()), start, Jacobian(J, F, (2,), ())))
    assert np.abs(F.points[1]).max() < 2e5  # Newton's step has the length 2e7


def test_steps_that_do_not_gain_end_early():
    assert len(least_squares(lambda x: 1 + np.exp(x) / (1 + x * x) ** 9 + x * x, Box(), [3])) < 40


def test_a_far_bound_does_not_excuse_a_positive_operator():
    """Without the penalty, φ(slack, 1) tends to 1 as the slack grows, so nothing draws x to the bound."""
    slack = np.array([1e2, 1e4])
    phi, _, _ = gauss_newton._fischer_burmeister(slack, np.ones(2))
    assert phi[1] > 10 * phi[0]


def test_the_steps_do_not_depend_on_the_size_of_an_equation():
    def steps(sizes):
        return least_squares(lambda x: sizes * (M @ x + x**3 - [3, -9]), Box(0), [2, 2])[:3]

    assert_allclose(steps(np.array([1e-4, 1e4])), steps(np.ones(2)), atol=1e-4)
