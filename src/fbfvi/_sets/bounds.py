"""Bounds as SciPy's users write them: `Bounds`, a (low, high) pair for each variable, or (lower, upper).

`minimize` and `linprog` take the pairs, and `least_squares` takes the two sides. Two pairs may also be two sides.
"""

import math
from typing import Any

import numpy as np

from .._support.warn import warn
from ..core.vectors import Vector
from .base import Bound, Shape, bound, flatten, holds_no_number

TWO_READINGS_WARNING = (
    "{name} is read as one (low, high) pair for each variable, but could also be (lower, upper) as in least_squares. "
    "SciPy's Bounds leaves no doubt: write Bounds([a, c], [b, d]) for the pairs (a, b) and (c, d), "
    "and Bounds(lower, upper) for the other reading."
)


def split_bounds(bounds: Any, name: str, shape: Shape | None = None) -> tuple[Vector, Vector]:
    """The lower and the upper side. `shape` is that of the unknown, if it is known."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        return _sides(bounds.lb, bounds.ub, name)
    pairs = _array_of_pairs(bounds)
    if pairs is None:
        is_sequence = isinstance(bounds, list | tuple) or np.ndim(bounds) > 0
        if not is_sequence or len(bounds) != 2 or _is_list_of_tuples(bounds):
            raise ValueError(f"{name} must be (lower, upper) or a list of (low, high) pairs, not {bounds!r:.60}")
        lower, upper = bounds
        return _sides(lower, upper, name)

    low, high = _sides(pairs[..., 0], pairs[..., 1], name)
    if pairs.ndim == 1 or len(pairs) != 2:
        return low, high
    if _is_list_of_tuples(bounds) and (low != high).any():  # pairs that fix every variable remain in doubt
        return low, high
    lower, upper = _sides(pairs[0], pairs[1], name)
    if not _fits(lower, shape):
        return low, high
    if not _fits(low, shape):
        return lower, upper

    # Both readings fit the unknown. least_squares takes no None, and no variable that is fixed.
    suits_least_squares = None not in pairs and (lower < upper).all()
    if not suits_least_squares:
        return low, high
    if holds_no_number(low, high).any():
        return lower, upper
    if not (np.array_equal(low, lower) and np.array_equal(high, upper)):
        warn(TWO_READINGS_WARNING.format(name=name))
    return low, high


def _array_of_pairs(bounds: Any) -> Any:
    """An array of objects whose last axis is (low, high), or None if the bounds make no such array."""
    try:
        pairs = np.asarray(bounds)
    except ValueError:  # they are ragged
        return None
    return np.array(bounds, object) if pairs.shape[-1:] == (2,) else None


def _is_list_of_tuples(bounds: Any) -> bool:
    """Whether it is written like [(0, 1), (2, 3)], as pairs are by custom."""
    if not isinstance(bounds, list):
        return False
    return any(len(item) == 2 if isinstance(item, tuple) else _is_list_of_tuples(item) for item in bounds)


def _sides(lower: Bound, upper: Bound, name: str) -> tuple[Vector, Vector]:
    """Checked arrays. A side with one entry holds for all variables."""
    low = bound(lower, f"the low side of {name}", -math.inf)
    high = bound(upper, f"the high side of {name}", math.inf)
    if low.size == 1:
        low = low.squeeze()
    if high.size == 1:
        high = high.squeeze()
    return low, high


def _fits(side: Vector, shape: Shape | None) -> bool:
    if shape is None:
        return True
    try:
        flatten(side, shape, "x")
    except ValueError:
        return False
    return True
