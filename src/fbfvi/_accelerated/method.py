"""The main loop of the default method. docs/accelerated.md has its convergence proof."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count

from .._counted import CountedOperator
from .._support.guard import at_trial_point
from .._support.jacobian import Jacobian
from ..core.types import Iterate
from ..core.vectors import Map, Vector, distance, norm
from .metric import Metric
from .newton.schedule import NewtonSchedule
from .region import Region
from .restarts import with_restarts
from .safeguard import Safeguard
from .scaled_problem import ScaledProblem
from .stepper import Stepper

# The iterations in a round, after which the safeguard judges the run.
ROUND_LENGTH = 10
# A round is slow if it leaves more than this fraction of the residual.
SLOW_RESIDUAL_RATIO = 0.1
# The first margin from the boundary of C, relative to the distance from there to the start.
FIRST_MARGIN = 1e-2
# The factor on the margin in each stage. The derivative of log x then grows by no more than the metric can follow.
MARGIN_FACTOR = 1 / 30
# A point this fraction of the way from the boundary to the start is inside C by far more than a projection's rounding.
JUST_INSIDE = 1e-8


@dataclass(frozen=True)
class AcceleratedFBF:
    """FBF with a step size that shrinks and grows, and extrapolations behind a safeguard. Nothing to tune.

        FBF step:       y = P(x − λF(x)),  x⁺ = P(y + λ(F(x) − F(y))),  with λ reduced until it is safe
        extrapolation:  x⁺ = P(u − λG),    where u solves an affine model of the problem, and G is the model's F(u)

    The model is Anderson's, made of past points, or Newton's, if `solve` is given `jac`. A slow run takes finite
    differences: a few to choose the units of the variables, and up to 1,000 variables a whole Jacobian.
    If the extrapolations mislead it, it goes back to the last point that it trusts and takes FBF steps. If it stops
    gaining, as it may when F is not monotone, it tries a few restarts with other steps.

    If F is infinite on the boundary, as log x is, it keeps a margin from there, which narrows in stages.

    F is evaluated in C only. In finite dimension the iterates converge to a solution if one exists and F
    is pseudo-monotone and locally Lipschitz on C. Above 1,000 variables it stores about 135 vectors.
    """

    def iterate(self, F: Map, P: Map, x: Vector, jacobian: Jacobian | None = None) -> Iterator[Iterate]:
        if jacobian is None and isinstance(F, CountedOperator):
            jacobian = F.ask_for_jacobian()
        return with_restarts(safeguarded_run, _nan_outside_domain(F), P, x, jacobian)


def _nan_outside_domain(F: Map) -> Map:
    """The method can step back from a NaN at each point but the first. The others are its own choice."""
    calls = count()
    return lambda x: at_trial_point(F, x) if next(calls) else F(x)


def safeguarded_run(F: Map, P: Map, x: Vector, jacobian: Jacobian | None = None) -> Iterator[Iterate]:
    """The method without its restarts. These are the iterates of the convergence theorem."""
    x = P(x)
    Fx = F(x)
    yield Iterate(x, 1.0, x, Fx, norm(Fx))
    problem = ScaledProblem(F, P)
    stepper = Stepper(problem, problem.point(x, Fx))
    yield from _rounds(stepper, Region(P, x), jacobian)

    # Those rounds end only if F is not finite somewhere on the boundary of C, and that has slowed the run.
    for stage in count():
        region = Region(P, x, margin=FIRST_MARGIN * MARGIN_FACTOR**stage)
        scale, project = region.weighted(stepper.problem.scale)
        problem = ScaledProblem(F, project, scale)
        stepper = Stepper(problem, problem.evaluate(stepper.answer.x), stepper.step)
        yield from _stage(stepper, region, jacobian)


def _rounds(stepper: Stepper, region: Region, jacobian: Jacobian | None) -> Iterator[Iterate]:
    """Iterate without end. Only on C itself, end after a slow round that has met a pole of F."""
    origin, F_at_origin = stepper.point.sample
    yield stepper.fbf_step()
    if jacobian and not region.margin:
        jacobian.compare(stepper.problem.F, (origin, F_at_origin), stepper.answer.sample)
    safeguard = Safeguard(stepper)
    metric = Metric(region, origin)
    newton = NewtonSchedule(region, origin, jacobian, stepper)
    yield from newton.steps_at_start(stepper)
    while True:
        stepper.problem.non_finite_at = None
        safeguard.begin_round()
        goal = SLOW_RESIDUAL_RATIO * stepper.answer.residual
        for _ in range(ROUND_LENGTH):
            yield stepper.anderson_step() or stepper.fbf_step()
            safeguard.after_iteration()
        slow = stepper.answer.residual > goal
        if slow and not region.margin and _met_pole(stepper.problem, region.centre):
            return
        trusted = safeguard.end_round()
        if not trusted:
            yield from safeguard.retreat()
        elif slow:
            yield from _after_slow_round(stepper, goal, safeguard, metric, newton)


def _met_pole(problem: ScaledProblem, centre: Vector) -> bool:
    """Whether F was not finite at some point, and is finite just inside C from there. An overflow would persist."""
    y = problem.non_finite_at
    if y is None:
        return False
    inside = y + JUST_INSIDE * (centre - y)
    return math.isfinite(norm(problem.F(inside)))


def _after_slow_round(
    stepper: Stepper, goal: float, safeguard: Safeguard, metric: Metric, newton: NewtonSchedule
) -> Iterator[Iterate]:
    """Try the remedies that are due, in the order of their cost in evaluations of F."""
    yield from newton.steps_with_jacobian(stepper)
    if stepper.answer.residual <= goal:
        return
    rescaled = metric.rescaled(stepper)
    if rescaled is not None:
        problem, step = rescaled
        yield from safeguard.change_metric(problem, step)
    else:
        yield from newton.steps_by_differences(stepper)


def _stage(stepper: Stepper, region: Region, jacobian: Jacobian | None) -> Iterator[Iterate]:
    """Solve the problem on a region with a margin, until that margin is the larger error."""
    for iterate in _rounds(stepper, region, jacobian):
        assert iterate.y is not None and iterate.estimate is not None
        margin_error = region.margin * distance(iterate.y, region.centre)
        yield replace(iterate, estimate=iterate.estimate + margin_error)
        if iterate.estimate <= margin_error:
            return
