"""Look at F closely, near a point where a run makes no progress. It is evaluated in C only."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from .._core.types import Iterate
from .._support.monotony import refutes
from .._support.vectors import EPS, Map, Vector, distance, norm, towards
from .messages import Cause
from .problem import Problem

AWAY = 1e-3  # noise is measured this share of the point's size away from it, since kinks and poles gather at solutions
FINE, COARSE = 1e-3, 1e-2  # the two spacings, as shares of that way; the first is still ten units of float32
SAME_SIZE = 3  # noise is about as large at both. What kinks and curvature leave is ten times or more at the coarse one
POINTS = 8  # at each spacing
HALVINGS = 40  # of a segment that may hold a jump, which about reaches the spacing of the numbers
FAR, KEPT = 1e12, 1e-3  # C is unbounded if the projection keeps this share of a way so many times as long
WAYS = 0, 1, 10, 100  # from the origin to the samples, in units of its size


@dataclass(frozen=True)
class Errors:
    """Of one value of the residual."""

    noise: float  # that was measured in F or in the user's projection; 0 in doubt
    rounding: float  # that an exact F of this size and slope would have


def measure_errors(problem: Problem, y: Vector, Fy: Vector, seed: int) -> Errors:
    """F and the user's projection are measured each alone: the kinks of the residual itself would pass for noise."""
    sizes = np.abs(y) + (np.abs(y).mean() or 1.0)
    way = problem.P(y + AWAY * sizes * np.random.default_rng(seed).standard_normal(y.size)) - y
    del sizes
    F = problem.operator.at_trial_point
    noise = _noise(F, y, way)
    if problem.users_projection:
        noise = math.hypot(noise, _noise(problem.P, y - Fy, way))
    slope = distance(F(y + way), F(y + way / 2)) / norm(way / 2) if way.any() else 0.0
    return Errors(noise, EPS * ((1 + slope if slope < math.inf else 1) * norm(y) + norm(Fy)))


def _noise(function: Map, origin: Vector, way: Vector) -> float:
    fine, coarse = (_roughness(function, origin, way, spacing) for spacing in (FINE, COARSE))
    return fine if coarse <= SAME_SIZE * fine < math.inf else 0.0


def _roughness(function: Map, origin: Vector, way: Vector, spacing: float) -> float:
    """From points on the way. Third differences cancel what is smooth, and have 20 times the variance of errors."""
    differences: list[Vector] = []  # the latest of the orders 0, 1 and 2
    total = 0.0
    for k in range(POINTS):
        new = function(origin + (0.9 + spacing * (k - (POINTS - 1) / 2)) * way)
        for order, old in enumerate(differences):
            differences[order], new = new, new - old
        if len(differences) < 3:
            differences.append(new)
        else:
            total = math.hypot(total, norm(new))
    return total / math.sqrt(20 * (POINTS - 3))


def meaning_of_drift(problem: Problem, last: Iterate) -> Cause | None:
    """It speaks against a solution only if C is unbounded that way, and F is pseudo-monotone.

    F is sampled around the start and on the way from it. Farther out, it may be mostly rounding errors.
    """
    origin, end = problem.P(problem.start), problem.feasible(last)
    if not distance(problem.P(origin + FAR * (end - origin)), origin) > KEPT * FAR * distance(end, origin):
        return None
    size, rng = max(norm(origin), 1.0), np.random.default_rng(0)
    points = [problem.P(origin + size * rng.uniform(-1, 1, origin.size)) for _ in range(POINTS)]
    points += [towards(origin, end, way * size) for way in WAYS]
    pairs = list(combinations([(x, problem.operator.at_trial_point(x)) for x in points], 2))
    if any(refutes(*pair, pseudo=True) for pair in pairs):
        return Cause.NOT_PSEUDO_MONOTONE
    return Cause.NOT_MONOTONE if any(refutes(*pair) for pair in pairs) else Cause.NO_SOLUTION


def measure_jump(problem: Problem, y: Vector, Fy: Vector, length: float, least: float) -> float:
    """The size of a jump of F within this length of y, along F(y), or 0 if there is none above `least`."""
    F = problem.operator.at_trial_point
    near, far = (problem.P(y + sign * length / norm(Fy) * Fy) for sign in (1, -1))
    F_near, F_far = F(near), F(far)
    sizes = [distance(F_near, F_far)]
    while least < sizes[-1] < math.inf and len(sizes) <= HALVINGS:
        middle = (near + far) / 2
        value = F(middle)
        if distance(value, F_near) > distance(value, F_far):
            far, F_far = middle, value
        else:
            near, F_near = middle, value
        sizes.append(distance(F_near, F_far))
    persists = sizes[-1] > sizes[len(sizes) // 2] / 4  # sign(x) halves at x = 0, and a cube root falls 100-fold
    return sizes[-1] if persists and least < sizes[-1] < math.inf else 0.0
