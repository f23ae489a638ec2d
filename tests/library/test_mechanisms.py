"""Each heuristic of the default method's iterations, alone, on a case that is built to need it.

Whole runs often hide the loss of one, since another makes up for it.
"""

from itertools import islice

import numpy as np
import pytest
from numpy.testing import assert_allclose

from fbfvi import Ball, Box, Simplex, solve
from fbfvi._accelerated.anderson import Anderson
from fbfvi._accelerated.method import safeguarded_run
from fbfvi._accelerated.metric import Metric
from fbfvi._accelerated.region import Region
from fbfvi._accelerated.safeguard import Safeguard
from fbfvi._accelerated.scaled_problem import ScaledProblem
from fbfvi._accelerated.stepper import Stepper
from fbfvi._counted import CountedProjection


@pytest.fixture(autouse=True)
def errors_as_in_solve():
    with np.errstate(all="ignore"):
        yield


def stepper_at(F, x0, step=None, C=None):
    problem = ScaledProblem(F, (C or Box()).project)
    return Stepper(problem, problem.evaluate(np.array(x0, float)), step)


def point(x, Fx):
    return ScaledProblem(None, None).point(np.array(x, float), np.array(Fx, float))


def counted(F):
    def call(x):
        call.points.append(x)
        return F(x)

    call.points = []
    return call


# Anderson's extrapolation


def test_dependent_differences_still_give_the_secant_step():
    anderson = Anderson(2, 1)
    for x in (4, 3, 2):
        anderson.add(point([x], [x - 1]), 1.0)
    assert_allclose(anderson.extrapolate(), [[1], [0]], atol=1e-8)


def test_a_long_move_that_hardly_changed_the_residual_is_not_extrapolated():
    anderson = Anderson(2, 1)
    anderson.add(point([1], [1 + 1e-8]), 1.0)
    anderson.add(point([0], [1]), 1.0)
    u, _ = anderson.extrapolate()
    assert abs(u[0]) < 1000  # the secant's zero is at −1e8


@pytest.mark.parametrize("skew", [False, True])
def test_an_extrapolation_the_wrong_way_becomes_a_forward_step_unless_the_jacobian_is_skew(skew):
    """The secant of exp(−x) has its zero to the right, and the solution lies to the left."""
    stepper = stepper_at(lambda x: np.exp(-x), [0], step=0.001, C=Box(-50))
    stepper.fbf_step()
    before = stepper.anderson_step().x[0]
    stepper._skew = skew
    assert (stepper.anderson_step().x[0] > before) == skew


def test_an_anderson_step_that_raises_the_residual_much_is_rejected():
    stepper = stepper_at(lambda x: x, [1], step=0.5)
    stepper.fbf_step()
    stepper.step = 10.0
    assert stepper.anderson_step() is None


def test_an_anderson_step_that_was_too_long_reduces_the_step_size():
    stepper = stepper_at(lambda x: x, [1], step=0.5)
    stepper.fbf_step()
    stepper.step = 1.2
    assert stepper.anderson_step() is not None and stepper.step == pytest.approx(0.7)


@pytest.mark.parametrize(("damping", "evaluations"), [(0, 2), (0.3, 1), (9, 1)])
def test_only_an_almost_undamped_rotation_pays_for_a_second_evaluation(damping, evaluations):
    F = counted(lambda x: damping * x + [x[1], -x[0]])
    stepper = stepper_at(F, [1, 0], step=0.3 / (1 + damping))
    stepper.fbf_step()
    F.points.clear()
    assert stepper.anderson_step() is not None and len(F.points) == evaluations


# What a step must meet


@pytest.mark.parametrize(("x", "Fx", "accepted"), [(0, 0.4, True), (0, 0.6, False), (1e13, 0, False)])
def test_a_newton_step_must_halve_the_residual_and_keep_to_the_summable_bound(x, Fx, accepted):
    assert (stepper_at(lambda x: x, [1]).newton_step(point([x], [Fx])) is not None) == accepted


def test_an_fbf_step_does_not_end_where_the_operator_is_enormous():
    """The second half of the step turns sideways, into a wall that the first half has not seen."""
    stepper = stepper_at(lambda x: np.array([1, -x[0] - np.exp(-1000 * (x[1] + 0.01))]), [0, 0], step=0.5)
    stepper.fbf_step()
    assert np.abs(stepper.point.Fx).max() < 100


def test_the_rounding_errors_of_a_large_operator_are_no_residual():
    at = ScaledProblem(None, None).point(np.zeros(2), np.array([1e16, 1]), normal=np.array([2 - 1e16, -0.5]))
    assert at.residual == 0.5


def test_the_length_scale_is_above_rounding_and_suits_the_largest_unit():
    at = point([1e6, 0], [0, 0])
    assert ScaledProblem(None, None).length_scale(at, at.x + 1e-9) > 1
    assert ScaledProblem(None, None, np.array([1, 100.0])).length_scale(at, np.zeros(2)) == 1e4


# The safeguard


def guarded_round(safeguard, stepper, residual, lipschitz):
    """A round that stays where F has this size and this Lipschitz estimate. Whether the run may go on."""
    stepper.move_to(stepper.problem, point([1], [residual]), stepper.step)
    safeguard.begin_round()
    stepper.lipschitz = lipschitz
    stepper.iterations += 10
    safeguard.after_iteration()
    return safeguard.end_round()


def guarded_stepper():
    stepper = stepper_at(lambda x: x, [1], step=0.5)
    stepper.lipschitz = 1.0
    return Safeguard(stepper), stepper


@pytest.mark.parametrize(("lipschitz", "trusted"), [(1, True), (0.011, False)])
def test_a_small_residual_is_not_trusted_if_the_lipschitz_estimate_fell_with_it(lipschitz, trusted):
    assert guarded_round(*guarded_stepper(), 0.009, lipschitz) == trusted


def test_a_run_without_a_gain_retreats():
    safeguard, stepper = guarded_stepper()
    assert [guarded_round(safeguard, stepper, 1, 1) for _ in range(4)] == [True, True, True, False]


def test_a_retreat_is_longer_after_a_longer_time_without_a_gain():
    safeguard, stepper = guarded_stepper()
    stepper.iterations = 200
    assert len(list(safeguard.retreat())) == 50


def test_the_cuts_bring_the_anchor_nearer():
    safeguard, stepper = guarded_stepper()
    stepper.move_to(stepper.problem, point([0.01], [0.01]), stepper.step)
    safeguard.after_iteration()
    assert 0 < next(safeguard.retreat()).x[0] < 0.01


# The metric


def estimate(F, x0, iterations, C=None, margin=0.0):
    """The scale that an estimate finds after so many iterations, or None."""
    stepper = stepper_at(F, x0, C=C)
    stepper.iterations = iterations
    region = Region(CountedProjection(C or Box()), np.zeros(len(x0)), margin)
    found = Metric(region, region.centre).rescaled(stepper)
    return found and found[0].scale


@pytest.mark.parametrize(
    ("slope", "iterations", "margin", "changes"),
    [(1e4, 20, 0, False), (1e4, 20, 0.01, True), (1e4, 30, 0, True), (25, 30, 0, False), (25, 90, 0, True)],
)
def test_the_metric_waits_unless_the_margin_is_new_and_mends_small_imbalances_late(slope, iterations, margin, changes):
    scale = estimate(lambda x: [1, slope] * x, [1, 1], iterations, margin=margin)
    assert (scale is not None) == changes
    if changes:
        assert scale[0] / scale[1] == pytest.approx(slope**0.5)


def test_a_late_estimate_stands_for_one_that_is_nearly_due():
    F = counted(lambda x: x)
    stepper = stepper_at(F, [1, 1])
    metric = Metric(Region(CountedProjection(Box()), np.zeros(2)), np.zeros(2))
    calls = []
    for stepper.iterations in (80, 90, 270):
        F.points.clear()
        metric.rescaled(stepper)
        calls.append(len(F.points))
    assert 0 == calls[1] < calls[0] < calls[2]  # and a longer run affords more probes


def test_several_sweeps_balance_a_coupled_problem():
    units = np.array([1e-4, 1, 1e4])
    scale = estimate(lambda x: units * ((np.eye(3) + 0.5) @ (units * x)), [1, 1, 1], 30)
    assert np.ptp(np.log10(scale * units)) < 1


def test_the_sweeps_end_after_a_small_change():
    F = counted(lambda x: [1, 9] * x)
    assert estimate(F, [1, 1], 90) is not None
    assert len(F.points) == 1 + 7  # the start, and the probes of one sweep


def test_a_variable_that_the_bounds_hold_is_not_taken_for_a_flat_one():
    scale = estimate(lambda x: [1, 1e4, 100] * x, [1, 1, 1], 30, Box([0, 0, 1], [9, 9, 1 + 1e-9]))
    assert_allclose(scale, [10, 0.1, 1], rtol=1e-3)


def test_the_scale_is_bounded():
    assert_allclose(estimate(lambda x: [1e-40, 1e40] * x, [1, 1], 30), [1e8, 1e-8])


def test_an_entry_that_changes_only_by_rounding_keeps_its_scale():
    scale = estimate(lambda x: np.array([x[0], 1e4 * x[1], 1 + 1e-12 * x[2]]), [1, 1, 1], 30)
    assert scale[2] == 1 and scale[0] / scale[1] == pytest.approx(100)


def test_a_fixed_variable_does_not_spoil_the_estimate():
    C = Box([0, 0, 1], [9, 9, 1])
    scale = estimate(lambda x: np.array([x[0], 1e4 * x[1], x[0]]), [1, 1, 1], 30, C)
    assert scale[0] / scale[1] == pytest.approx(100)


def test_a_set_with_one_scale_for_all_variables_keeps_the_metric():
    assert estimate(lambda x: [1, 1e4] * x, [1, 1], 30, Ball(0, 9)) is None


def test_probes_that_the_projection_undoes_are_tried_again():
    stepper = stepper_at(lambda x: [1, 1e4] * x, [1, 1])
    undone = iter(range(4))  # the probes of one sweep
    stepper.problem = ScaledProblem(stepper.problem.F, lambda x: x if next(undone, None) is None else np.ones(2))
    stepper.iterations = 30
    assert Metric(Region(CountedProjection(Box()), np.zeros(2)), np.zeros(2)).rescaled(stepper) is not None


# The margin


def test_a_run_with_a_margin_does_not_underestimate_its_error():
    cost = np.arange(0, 40, 4)
    solution = np.exp(-cost) / np.exp(-cost).sum()
    run = safeguarded_run(lambda x: cost + np.log(x), CountedProjection(Simplex()), np.full(10, 0.1))
    for state in islice(run, 300):
        assert np.linalg.norm(state.y - solution) <= 2 * state.estimate + 1e-12


def test_a_fast_run_pays_for_no_finite_differences():
    slopes = np.linspace(1, 9, 50)
    result = solve(lambda x: slopes * x, Box(), np.full(50, 1e10))
    assert result.success and result.nit > 40 and result.nfev < result.nit + 6
