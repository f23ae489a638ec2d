"""The largest slope of an operator that a search finds. It bounds L from below, and proves no more."""

import math
from collections.abc import Callable

import numpy as np
import scipy

from fbfvi import Box, Vector, estimate_lipschitz

SPACING = 1e-5


def jacobian(F: Callable[[Vector], Vector], x: Vector) -> Vector:
    """By central differences."""
    differences = np.array([F(x + move) - F(x - move) for move in SPACING * np.eye(x.size)])
    return differences.T / (2 * SPACING)


def largest_slope(F: Callable[[Vector], Vector], n: int, lower: float, upper: float) -> float:
    """Maximise ‖∇F‖₂ over a box, from `estimate_lipschitz`'s best point and ten others; round up to 4 decimals."""
    center = np.full(n, (lower + upper) / 2)
    radius = (upper - lower) * math.sqrt(n) / 2
    found = estimate_lipschitz(F, Box(lower, upper), center, radius=radius, samples=500)
    random_starts = np.random.default_rng(0).uniform(lower, upper, (10, n))
    best = found.value
    for start in [found.x, *random_starts]:
        search = scipy.optimize.minimize(
            lambda x: -np.linalg.norm(jacobian(F, x), 2),
            start,
            bounds=[(lower, upper)] * n,
            jac="3-point",
            tol=1e-9,
        )
        best = max(best, -search.fun)
    return math.ceil(best * 1e4 - 1e-3) / 1e4
