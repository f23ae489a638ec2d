"""Tell a region of true zeros, as of max(x − 1, 0), from one where F has faded until it rounds to 0.

The two differ only at the edge. From true zeros, F rises like a power of the distance. A faded F underflows there, as
exp(−x) does, or stays at one unit in the last place, as tanh(x) − 1 does.
"""

import math
from collections.abc import Iterator
from itertools import chain

import numpy as np

from .._support.vectors import Mask, towards
from ..core.vectors import Vector, distance, norm
from .neighbourhood import Neighbourhood

UNDERFLOW = 1e-250  # a value this small, next to a region of zeros, is taken to be underflowing
MIN_FADED_SIZE = 8  # of an entry of the start; from about here, exp(−x²) is 0 relative to 1
SHRINK_FACTOR = 16.0  # each sample on the way to the origin is this many times as near to it as the last
EDGE_WIDTH = 1e-4  # bisection finds the edge to this width, relative to the segment if that is shorter than 1
MIN_EDGE_WIDTH = 1e-12  # relative to the point, so that bisection ends far from the origin too
WIDTHS_BEYOND = 8  # this many widths beyond an edge of true zeros, …
MIN_RISE = 2  # … F is at least this many times as large as at the edge


def has_faded_to_zero(around: Neighbourhood, zero: Mask) -> bool:
    """Whether any of these entries of F, which are exactly 0 at y, lie in a region where F has faded to 0."""
    y = around.y
    zero = zero & _may_have_faded(around)
    if not zero.any():
        return False
    samples = _samples_outside(around, zero)
    first = next(samples, None)
    if first is None:
        return False

    # Most zeros are isolated, which one evaluation close by shows.
    nearby = np.abs(around.F(towards(y, first, around.near)))
    zero = zero & ~(nearby > around.least_change)

    # An entry whose edge is right here would hide the edge of those that stay 0, so the two kinds are judged apart.
    groups = [group for group in (zero & (nearby == 0), zero & (nearby != 0)) if group.any()]
    for sample in chain([first], samples):
        if not groups:
            break
        value = around.F(sample)
        still_zero = []
        for group in groups:
            size = norm(value[group])
            if not size > 0:
                still_zero.append(group)
            elif has_faded_edge(around, group, y, sample, size):
                return True
        groups = still_zero
    return False


def _may_have_faded(around: Neighbourhood) -> Mask:
    """Fᵢ = 0 is no cause for doubt where yᵢ = 0. Nor is it if Fᵢ was 0 at the start, unless yᵢ has stayed far out.

    If all of F was 0 at the start, the start itself may lie where F has faded.
    """
    y = around.y
    was_nonzero = around.problem.operator.first_nonzero
    if not was_nonzero.any():
        return np.asarray(y != 0)
    stayed_far_out = (y == around.problem.start) & (np.abs(y) > MIN_FADED_SIZE)
    return np.asarray((y != 0) & (was_nonzero | stayed_far_out))


def _samples_outside(around: Neighbourhood, zero: Mask) -> Iterator[Vector]:
    """Points of C at which these entries of F may not be 0: the start, and then some on the way to the origin."""
    start = around.problem.start
    size = max(float(np.abs(start[zero]).max()), 1.0)
    count = 2 + int(math.log(size, SHRINK_FACTOR))
    last = around.y
    for k in range(count):
        sample = around.P(np.where(zero, start * SHRINK_FACTOR**-k, start))
        if distance(sample, last) > 0:
            last = sample
            yield sample


def has_faded_edge(around: Neighbourhood, entries: Mask, inside: Vector, outside: Vector, size: float) -> bool:
    """Bisect for the edge of a region where these entries of F are 0, and judge it. `size` is their norm outside."""
    width = EDGE_WIDTH * min(distance(inside, outside), 1.0)
    middle = towards(inside, outside, width / 2)  # the edge may be right here
    while size > UNDERFLOW and distance(inside, outside) > width + MIN_EDGE_WIDTH * norm(inside):
        value = norm(around.F(middle)[entries])
        if value == 0:
            inside = middle
        else:
            outside = middle
            size = value
        middle = (inside + outside) / 2
    if size <= UNDERFLOW:
        return True
    if not size <= around.problem.tol:  # F rises at once, or is not finite there
        return False
    beyond = around.P(outside + WIDTHS_BEYOND * (outside - inside))
    return norm(around.F(beyond)[entries]) < MIN_RISE * size
