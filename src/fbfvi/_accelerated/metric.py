"""The diagonal metric: a scale D for which the rows of the scaled Jacobian D·J·D have about equal norms.

This is Ruiz's equilibration, with the norms estimated from probes: finite differences along vectors of random signs.
The spread of a positive vector is its largest entry divided by its least.
"""

import math

import numpy as np

from ..core.vectors import Vector
from .region import Region
from .scaled_problem import Point, ScaledProblem
from .stepper import Stepper

# The iterations after which an estimate is due: 30, 90, 270, … The proof needs their number to be finite, and the
# geometric growth keeps the probes a small part of a long run.
ESTIMATE_TIMES = tuple(30 * 3**k for k in range(8))
# A late estimate also stands for those that are due within this multiple of the iterations so far.
MIN_TIME_RATIO = 1.5

# The sweeps of the equilibration in one estimate.
MAX_SWEEPS = 8
# The sweeps end after one whose factors on D have less than this spread.
SETTLED_SPREAD = 4.0
# A change of D clears Anderson's memory, and the first probes are few and rough. So until the second of the
# ESTIMATE_TIMES, D changes only if the factors on it have more than this spread.
MIN_EARLY_SPREAD = 10.0
# Later estimates have more probes, and mend smaller imbalances.
MIN_LATE_SPREAD = 2.0
# Each entry of D lies in [1/MAX_SCALE, MAX_SCALE], which bounds the harm of a wrong estimate.
MAX_SCALE = 1e8
# In a new metric, λ is this divided by the typical norm of a row. The first FBF step corrects it.
FIRST_LAMBDA_L = 0.5

# A sweep has about log₂ n probes, and a long run affords one more for each this many iterations.
ITERATIONS_PER_EXTRA_PROBE = 20
# The most probes that are added in that way.
MAX_EXTRA_PROBES = 50
# A probe's length, relative to the distance travelled since the last estimate. It must rise above noise in F.
PROBE_LENGTH = 1e-3
# A change in an entry of F is taken for rounding up to this fraction of the entry, some 45 machine epsilons.
MIN_RELATIVE_CHANGE = 1e-14
# The constraints count as holding a variable unless the probes move it by this fraction of what one asks.
MIN_FREE_MOVE = 0.1


class Metric:
    """Estimates the metric for a slow run, now and then. `origin` is the start of the run, in the user's units."""

    def __init__(self, region: Region, origin: Vector) -> None:
        self._region = region
        self._origin = origin  # later, the point of the last estimate
        # A new margin changes the Jacobian near the boundary, so there the first estimate is due at once.
        self._times = (0, *ESTIMATE_TIMES) if region.margin else ESTIMATE_TIMES

    def rescaled(self, stepper: Stepper) -> tuple[ScaledProblem, float] | None:
        """The problem in a better metric and a step size for it, if an estimate is due and finds one."""
        iterations = stepper.iterations
        if not self._times or iterations < self._times[0]:
            return None
        self._times = tuple(time for time in self._times if time > MIN_TIME_RATIO * iterations)

        problem = stepper.problem
        point = stepper.point
        step = stepper.step
        n = point.x.size
        rng = np.random.default_rng(iterations)  # seeded, so that a run can be repeated
        probes = 1 + n.bit_length() + min(iterations // ITERATIONS_PER_EXTRA_PROBE, MAX_EXTRA_PROBES)
        min_spread = MIN_EARLY_SPREAD if iterations < ESTIMATE_TIMES[1] else MIN_LATE_SPREAD
        for _ in range(MAX_SWEEPS):
            length = PROBE_LENGTH * problem.length_scale(point, self._origin)
            typical_norm, factors = _ruiz_factors(problem, point, length, probes, rng)
            if math.isnan(typical_norm):  # at a vertex, the projection may have undone every probe
                continue
            if _spread(factors) <= min_spread:
                break
            old_scale = np.ones(n) if problem.scale is None else problem.scale
            scale, project = self._region.weighted((old_scale * factors).clip(1 / MAX_SCALE, MAX_SCALE))
            if scale is None or _spread(scale / old_scale) <= min_spread:  # the set cannot be projected in that metric
                break
            problem = ScaledProblem(problem.F, project, scale)
            point = problem.point(*point.sample)
            step = FIRST_LAMBDA_L / typical_norm
            min_spread = 1.0  # the memory is lost by now, so any further change is free
            if _spread(scale / old_scale) < SETTLED_SPREAD:
                break
        self._origin = point.unscaled_x
        return None if problem is stepper.problem else (problem, step)


def _ruiz_factors(
    problem: ScaledProblem, point: Point, length: float, probes: int, rng: np.random.Generator
) -> tuple[float, Vector]:
    """The typical norm r of a row of the Jacobian, or NaN, and the factor √(r/rᵢ) on Dᵢ for a row of norm rᵢ.

    A move of ±h in each variable changes Fᵢ by h·rᵢ in the root mean square. If the projection shortens the move of a
    variable, its rᵢ is known only within a range, and the value nearest to r is taken.
    """
    n = point.x.size
    h = length / math.sqrt(n)
    moves = np.zeros(n)  # for each variable, the root of the sum of squares over the probes
    changes = np.zeros(n)  # the same for each entry of F
    for _ in range(probes):
        probe = problem.evaluate(point.x + np.copysign(h, rng.random(n) - 0.5))
        moves = np.hypot(moves, probe.x - point.x)
        changes = np.hypot(changes, probe.Fx - point.Fx)

    least_norms = changes / (h * math.sqrt(probes))
    greatest_norms = np.maximum(changes / moves, least_norms)
    measured = (changes > MIN_RELATIVE_CHANGE * np.abs(point.Fx)) & (changes < math.inf)
    free = measured & (moves > MIN_FREE_MOVE * h)
    typical_norm = math.exp(np.log(greatest_norms[free]).mean()) if free.any() else 0.0
    if not 0 < typical_norm < math.inf:
        return math.nan, np.ones(n)
    row_norms = np.clip(typical_norm, least_norms, greatest_norms)
    return typical_norm, np.where(measured, np.sqrt(typical_norm / row_norms), 1.0)


def _spread(factors: Vector) -> float:
    return float(factors.max() / factors.min())
