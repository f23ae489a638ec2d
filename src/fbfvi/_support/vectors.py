"""What the general solver needs of vectors, beyond the core's."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.vectors import Vector, distance

Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Operator = Callable[[Vector], ArrayLike]

EPS = float(np.finfo(float).eps)
# The two multiples of EPS were chosen by trial.
# A move shorter than this fraction of a point's size is taken for rounding.
POINT_ROUNDING = 16 * EPS
# So is a result below this fraction of the terms from which it was computed.
ROUNDING = 64 * EPS


def largest(v: Vector) -> float:
    """The largest absolute value of an entry. argmax has less overhead than max, and finds a NaN too."""
    highest: float = v.item(v.argmax())
    lowest: float = v.item(v.argmin())
    return highest if highest >= -lowest else -lowest


def towards(a: Vector, b: Vector, length: float) -> Vector:
    """The point at this distance from a on the way to b, but not beyond b."""
    fraction = length / max(distance(a, b), length)
    return a + fraction * (b - a)
