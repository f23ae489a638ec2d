"""The core by itself, against a loop written out here and against `solve`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import fbfvi
from fbfvi import BudgetBox, core, problems, solve
from fbfvi.core import FBF, AdaptiveStep, Extragradient, Status, SubgradientExtragradient, quadprog_projection, run

PROBLEM = problems.polyhedral()
F, X0, SOLUTION = PROBLEM.operator, PROBLEM.x0, PROBLEM.solution
ROWS = np.vstack([np.ones(5), np.eye(5), -np.eye(5)])


def projection(upper=5):
    return quadprog_projection(ROWS, np.r_[5, np.full(5, upper), np.zeros(5)])


def test_the_package_offers_the_cores_own_classes():
    shared = set(core.__all__) & set(fbfvi.__all__)
    assert "FBF" in shared and all(getattr(core, name) is getattr(fbfvi, name) for name in shared)


@pytest.mark.parametrize("rho", [0.5, 1, 1.3])
def test_it_counts_as_algorithm_3_1_written_out(rho):
    x, n, step = X0, 0, 0.04
    while np.linalg.norm(x - SOLUTION) > 1e-6:
        y = PROBLEM.feasible_set.project(x - step * F(x))
        x = rho * (y + step * (F(x) - F(y))) + (1 - rho) * x
        n += 1
    trace = run(F, projection(), X0, FBF(step, rho), reference=SOLUTION)
    assert trace.success and (trace.nit, trace.nfev, trace.nproj) == (n, 2 * n, n) and trace.history == ()
    assert_allclose(trace.x, x, atol=1e-12)


@pytest.mark.parametrize("upper", [1, 5])
@pytest.mark.parametrize(
    "method",
    [
        *(FBF(step, rho) for step in (0.03, 0.0509) for rho in (0.5, 1, 1.3)),
        *(rival(step) for rival in (Extragradient, SubgradientExtragradient) for step in (0.05, 0.09)),
        FBF(AdaptiveStep()),
    ],
    ids=repr,
)
def test_it_counts_as_solve_does(method, upper):
    options = {"reference": SOLUTION, "tol": 1e-6, "history": True}
    ours = run(F, projection(upper), X0, method, **options)
    general = solve(F, BudgetBox(0, upper, at_most=5), X0, method, **options)
    assert ours.success and general.success and ours.nit == general.nit
    assert [(s.nit, s.nfev, s.nproj) for s in ours.history] == [(s.nit, s.nfev, s.nproj) for s in general.history]
    assert_allclose([s.x for s in ours.history], [s.x for s in general.history], atol=1e-10)


@pytest.mark.parametrize(
    ("status", "operator", "method", "reference"),
    [
        (Status.DIVERGED, lambda x: x, FBF(3), [0]),
        (Status.STALLED, np.sign, FBF(2.5, 1e-20), [0]),  # a move is lost in rounding
        (Status.STALLED, lambda x: x - 1, FBF(0.5), [1.5]),  # the reference is no solution
        (Status.NON_FINITE, np.log, FBF(10), [1]),
        (Status.MAX_ITER, lambda x: x, FBF(1e-6), [0]),
        (Status.MAX_ITER, lambda x: x, FBF(0.5, 8), [0]),  # it jumps between 2 and −2
    ],
)
def test_it_tells_a_failure_as_solve_does(status, operator, method, reference):
    options = {"reference": reference, "tol": 1e-6, "max_iter": 1000}
    trace = run(operator, lambda x: x, [2], method, **options)
    assert not trace.success and trace.status is status
    assert solve(operator, fbfvi.Box(), [2], method, **options).status is status


@pytest.mark.parametrize("step", [10, 1e4, 1e9])
def test_a_wild_step_is_a_failure_and_no_error_of_quadprog(step):
    assert run(F, projection(), X0, FBF(step), reference=SOLUTION).status in (Status.DIVERGED, Status.NON_FINITE)


def test_a_zero_of_the_operator_ends_the_run():
    """With λL = 1, xₙ₊₁ = xₙ here. Only the exact stop of Algorithm 3.1 finds the solution yₙ."""
    trace = run(lambda x: x, lambda x: x, [2], FBF(1), reference=[0])
    assert trace.success and trace.nit == 1


def test_a_start_within_the_tolerance_takes_no_iteration():
    trace = run(F, projection(), SOLUTION, FBF(0.05), reference=SOLUTION, history=True)
    assert trace.success and (trace.nit, trace.nfev, len(trace.history)) == (0, 0, 1)


def test_an_operator_may_return_one_array_again_and_again():
    buffer = np.empty(5)

    def into_buffer(x):
        buffer[:] = F(x)
        return buffer

    counts = [run(G, projection(), X0, FBF(0.05), reference=SOLUTION).nit for G in (F, into_buffer)]
    assert counts[0] == counts[1]


def test_a_method_may_overwrite_its_iterate():
    class InPlace:
        def iterate(self, F, P, x):
            while True:
                x *= -1
                yield fbfvi.Iterate(x)

    trace = run(F, lambda x: x, [1], InPlace(), reference=[0], max_iter=300, history=True)
    assert trace.status is Status.MAX_ITER and [s.x[0] for s in trace.history[:3]] == [1, -1, 1]


@pytest.mark.parametrize("upper", [0.4, 1, 5])
def test_the_projection_is_that_of_the_closed_form(upper):
    for x in np.random.default_rng(0).normal(1, 3, (200, 5)):
        assert_allclose(projection(upper)(x), BudgetBox(0, upper, at_most=5).project(x), atol=1e-12)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: quadprog_projection([[1], [-1]], [0, -1]), "no point"),
        (lambda: quadprog_projection([[1], [-1]], [0]), "2 rows"),
        (lambda: projection()([1, 2]), "5 columns"),
        (lambda: run(F, projection(), X0, FBF(0.1), reference=[0]), "reference has size 1"),
        (lambda: run(F, projection(), X0 * np.nan, FBF(0.1), reference=SOLUTION), "x0"),
        (lambda: run(F, projection(), X0, FBF(0.1), reference=SOLUTION, tol=-1), "tol"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
