"""Measure F near a point where a run makes no progress: its noise, a discontinuity, or its monotonicity.

F is evaluated in C only.
"""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from .._support.monotonicity import refutes
from .._support.vectors import EPS, towards
from ..core.types import Iterate
from ..core.vectors import Map, Vector, distance, norm
from .messages import Cause
from .problem import Problem

# Noise is measured on a segment from the point, near its far end, since kinks and poles gather at solutions.
SEGMENT_LENGTH = 1e-3  # relative to the size of the point
SAMPLE_CENTRE = 0.9  # relative to the segment, as are the two spacings
FINE_SPACING = 1e-3  # this is still ten units in the last place of a float32
COARSE_SPACING = 1e-2
NOISE_SAMPLES = 8  # at each spacing
MAX_ROUGHNESS_RATIO = 3  # coarse to fine. Noise is as large at both; kinks and curvature leave ten times as much
THIRD_DIFFERENCE_VARIANCE = 20  # of independent errors of variance 1: 1² + 3² + 3² + 1²

# C is unbounded along a drift if its projection keeps a part of a far longer move that way.
RAY_LENGTH = 1e12  # relative to the drift
MIN_KEPT_LENGTH = 1e-3  # relative to that move
SAMPLES_AROUND_START = 8
SAMPLE_DISTANCES = 0, 1, 10, 100  # along the drift, relative to the size of the start

MAX_BISECTIONS = 40  # of a segment that may hold a discontinuity, which about reaches the spacing of the numbers
# Over the second half of the bisections, the change of sign(x) at 0 halves, and that of a cube root falls 100-fold.
MIN_PERSISTENCE = 0.25


@dataclass(frozen=True)
class Errors:
    """Of one value of the residual."""

    noise: float  # that was measured in F or in the user's projection; 0 in doubt
    rounding: float  # that an exact F of this size and slope would have


def measure_errors(problem: Problem, y: Vector, Fy: Vector, seed: int) -> Errors:
    """F and the user's projection are measured each alone: the kinks of the residual itself would pass for noise."""
    F = problem.operator.at_trial_point
    segment = _random_segment(problem.P, y, seed)
    noise = _noise(F, y, segment)
    if problem.users_projection:
        noise = math.hypot(noise, _noise(problem.P, y - Fy, segment))
    slope = 0.0
    if segment.any():
        slope = distance(F(y + segment), F(y + segment / 2)) / norm(segment / 2)
    amplification = 1 + slope if slope < math.inf else 1
    return Errors(noise, rounding=EPS * (amplification * norm(y) + norm(Fy)))


def _random_segment(P: Map, y: Vector, seed: int) -> Vector:
    """A short move from y that stays in C."""
    sizes = np.abs(y) + (np.abs(y).mean() or 1.0)
    rng = np.random.default_rng(seed)
    return P(y + SEGMENT_LENGTH * sizes * rng.standard_normal(y.size)) - y


def _noise(function: Map, origin: Vector, segment: Vector) -> float:
    """The roughness of the function, if it is about the same at two spacings, and otherwise 0."""
    fine = _roughness(function, origin, segment, FINE_SPACING)
    coarse = _roughness(function, origin, segment, COARSE_SPACING)
    return fine if coarse <= MAX_ROUGHNESS_RATIO * fine < math.inf else 0.0


def _roughness(function: Map, origin: Vector, segment: Vector, spacing: float) -> float:
    """The standard deviation of the errors, estimated from third differences, which cancel what is smooth."""
    differences: list[Vector] = []  # the latest of the orders 0, 1 and 2
    total = 0.0
    for k in range(NOISE_SAMPLES):
        position = SAMPLE_CENTRE + spacing * (k - (NOISE_SAMPLES - 1) / 2)
        new = function(origin + position * segment)
        for order, old in enumerate(differences):
            differences[order] = new
            new = new - old
        if len(differences) < 3:
            differences.append(new)
        else:
            total = math.hypot(total, norm(new))
    return total / math.sqrt(THIRD_DIFFERENCE_VARIANCE * (NOISE_SAMPLES - 3))


def meaning_of_drift(problem: Problem, last: Iterate) -> Cause | None:
    """A drift speaks against a solution only if C is unbounded that way, and F is pseudo-monotone.

    F is sampled around the start and along the first part of the drift. Farther out, it may be mostly rounding errors.
    """
    origin = problem.P(problem.start)
    end = problem.feasible(last)
    kept_length = distance(problem.P(origin + RAY_LENGTH * (end - origin)), origin)
    if not kept_length > MIN_KEPT_LENGTH * RAY_LENGTH * distance(end, origin):
        return None
    size = max(norm(origin), 1.0)
    rng = np.random.default_rng(0)
    points = [problem.P(origin + size * rng.uniform(-1, 1, origin.size)) for _ in range(SAMPLES_AROUND_START)]
    points += [towards(origin, end, length * size) for length in SAMPLE_DISTANCES]
    samples = [(x, problem.operator.at_trial_point(x)) for x in points]
    pairs = list(combinations(samples, 2))
    if any(refutes(*pair, pseudo=True) for pair in pairs):
        return Cause.NOT_PSEUDO_MONOTONE
    if any(refutes(*pair) for pair in pairs):
        return Cause.NOT_MONOTONE
    return Cause.NO_SOLUTION


def measure_discontinuity(problem: Problem, y: Vector, Fy: Vector, radius: float, least: float) -> float:
    """The size of a discontinuity of F within this radius of y, along F(y), or 0 if there is none above `least`.

    Bisection keeps the half over which F changes more. If F is continuous, that change goes to zero.
    """
    F = problem.operator.at_trial_point
    a = problem.P(y + radius / norm(Fy) * Fy)
    b = problem.P(y - radius / norm(Fy) * Fy)
    Fa, Fb = F(a), F(b)
    changes = [distance(Fa, Fb)]
    while least < changes[-1] < math.inf and len(changes) <= MAX_BISECTIONS:
        middle = (a + b) / 2
        value = F(middle)
        if distance(value, Fa) > distance(value, Fb):
            b, Fb = middle, value
        else:
            a, Fa = middle, value
        changes.append(distance(Fa, Fb))
    last = changes[-1]
    persists = last > MIN_PERSISTENCE * changes[len(changes) // 2]
    return last if persists and least < last < math.inf else 0.0
