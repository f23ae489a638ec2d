"""The projection onto a set in any form, for the helpers that need no more of it."""

from importlib import import_module
from typing import Any, TypeAlias

from ..core.vectors import Map
from .base import ConvexSet, Shape

# One of our sets, an object with `.project`, a projection, (lower, upper), a list of (low, high) pairs, SciPy's
# Bounds or LinearConstraint, or a list of sets. SciPy has no type information to spell this out with.
FeasibleSet: TypeAlias = Any


def projector(given: FeasibleSet, shape: Shape, point: str = "x0") -> Map:
    """A fresh projection onto the set, on flat vectors.

    One of our own sets needs no conversion. So the paper's experiments, which pass no other, never load the polyhedra.
    """
    if isinstance(given, ConvexSet) and type(given).project is ConvexSet.project:
        flat = given._flat(shape, point)
    else:
        flat, _ = import_module(".convert", __package__).as_set(given, shape, point=point)
    return flat._projector()
