"""Vectors, the maps between them, and a little geometry."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Map = Callable[[Vector], Vector]

# The entries of a long vector that are handled at a time. At 128 kB each, the temporaries stay in the cache.
BLOCK = 16_384
# A sum of squares in this range has not overflowed, and any term that has underflowed is far below its last digit.
MIN_SAFE_SQUARE, MAX_SAFE_SQUARE = 1e-280, 1e280


def norm(v: Vector) -> float:
    """The Euclidean norm, also where its square would underflow or overflow."""
    square = v.dot(v)
    if MIN_SAFE_SQUARE < square < MAX_SAFE_SQUARE:
        return math.sqrt(square)
    size = float(np.abs(v).max())
    if not 0 < size < math.inf:  # also if it is NaN
        return size
    scaled = v / size
    return size * math.sqrt(scaled.dot(scaled))


def distance(a: Vector, b: Vector) -> float:
    """‖a − b‖, without a temporary as long as a."""
    if a.size <= BLOCK:
        return norm(a - b)
    block_distances = [norm(a[i : i + BLOCK] - b[i : i + BLOCK]) for i in range(0, a.size, BLOCK)]
    return math.hypot(*block_distances)


def onto_halfspace(x: Vector, normal: Vector, offset: float) -> Vector:
    """Project onto {w : normal·w ≤ offset}, which is the whole space if the normal is zero."""
    length = norm(normal)
    if length == 0:
        return x.copy()
    unit = normal / length
    violation = max(float(unit @ x) - offset / length, 0.0)
    return x - violation * unit
