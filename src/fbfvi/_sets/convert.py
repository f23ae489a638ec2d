"""Accept sets in the forms that users have them."""

import copy
import math
from numbers import Real
from typing import Any, TypeAlias

import numpy as np

from .._support.guard import Guarded
from .._support.vectors import Map, Operator, Vector
from .base import ConvexSet, Shape, split_bounds
from .cut_ball import CutBall
from .simple import Ball, Box

RECIPE = (
    "Any other convex constraint can join the problem with its multiplier as a further variable: "
    "see 'Other constraints' in docs/sets.md"
)

# One of our sets, an object with `.project`, a projection, a list of (low, high) pairs, SciPy's Bounds or
# LinearConstraint, or a list of sets. SciPy has no type information to spell this out with.
FeasibleSet: TypeAlias = Any


class UserSet(ConvexSet):
    """A set known only by its projection, which is never shown a non-finite point."""

    _trusted = False
    _shape: Shape = (-1,)

    def __init__(self, projection: Operator, name: str) -> None:
        self._guarded = Guarded(projection, name)

    def _project(self, x: Vector) -> Vector:
        if not math.isfinite(x.dot(x)) and not np.isfinite(x).all():
            return np.full(x.size, math.nan)
        return self._guarded.call(x.reshape(self._shape)).ravel()

    def _flat(self, shape: Shape, name: str) -> ConvexSet:
        flat = copy.copy(self)
        flat._shape = shape
        return flat


class Projection:
    """The projection onto a set for one run, on flat vectors.

    trusted: no function of the user's is part of it.
    keep_feasible: one of SciPy's constraints asks that F be evaluated in the set only.
    """

    __slots__ = ("__call__", "_set", "_size", "keep_feasible", "trusted")

    def __init__(self, flat: ConvexSet, size: int) -> None:
        self._set, self._size, self.trusted, self.keep_feasible = flat, size, flat._trusted, flat._keep_feasible
        self.__call__: Map = flat._projector()  # a slot, not a method: one Python call less for each projection

    def inequalities(self) -> tuple[Vector, Vector]:
        """A dense A and b with Ax ≤ b on the set: its bounds and linear inequalities, but not its equations."""
        from .polyhedra.linear import inequalities  # slow to import

        return inequalities(self._set, self._size)

    def weighted(self, scale: Vector) -> tuple[Vector, Map]:
        """The nearest scale that the set can honour, and the projection in the norm ‖(·)/that scale‖."""
        return self._set._weighted(scale.copy())


def projector(given: FeasibleSet, shape: Shape | int, point: str = "x0") -> Projection:
    """A fresh projection onto the set, for an unknown of the given shape or size."""
    shape = shape if isinstance(shape, tuple) else (shape,)
    return Projection(as_set(given, shape, "feasible_set", point), math.prod(shape))


def as_set(given: FeasibleSet, shape: Shape, name: str, point: str) -> ConvexSet:
    """The flat set for an unknown of this shape. `name` and `point` are what messages call the two."""
    parts = [(label, _part(part, shape, label, point)) for label, part in _listed(given, name, len(shape))]
    if len(parts) == 1 and isinstance(only := parts[0][1], ConvexSet):
        return only
    return _intersection(parts, math.prod(shape), point)


def _listed(given: FeasibleSet, name: str, ndim: int) -> list[tuple[str, Any]]:
    """The sets in nested lists, each with its name."""
    if not isinstance(given, list | tuple) or not given or _depth(given) <= max(ndim, 1) + 1:
        return [(name, given)]
    return [named for i, part in enumerate(given) for named in _listed(part, f"{name}[{i}]", ndim)]


def _depth(given: object) -> float:
    """How deep lists are nested around numbers and None; NaN if they hold anything else."""
    if isinstance(given, np.ndarray):
        return given.ndim
    if isinstance(given, list | tuple) and given:
        first = _depth(given[0])
        return 1 + first if all(type(part) is type(given[0]) or _depth(part) >= 0 for part in given) else math.nan
    return 0 if given is None or isinstance(given, Real) else math.nan


def _part(given: Any, shape: Shape, name: str, point: str) -> Any:
    """A flat set, or SciPy's LinearConstraint as it is."""
    if isinstance(given, type):
        raise TypeError(f"{name} is the class {given.__name__}; pass an instance, {given.__name__}(...)")
    projection: Any = getattr(given, "project", given)
    if getattr(projection, "__func__", None) is ConvexSet.project:
        return projection.__self__._flat(shape, point)
    if callable(projection):
        return UserSet(projection, name)._flat(shape, point)
    if _depth(given) >= 2:
        return Box(*split_bounds(given, name))._flat(shape, point)
    from scipy.optimize import Bounds, LinearConstraint  # slow to import, and rarely needed

    if isinstance(given, LinearConstraint):
        return given
    if not isinstance(given, Bounds):
        found = "an empty list" if isinstance(given, list | tuple) and not given else type(given).__name__
        raise TypeError(
            f"{name} must be a set with .project, a projection function, a list of (low, high) pairs, SciPy's "
            f"Bounds or LinearConstraint, or a list of sets, not {found}. {RECIPE}"
        )
    box = Box(*split_bounds(given, name))
    box._keep_feasible = bool(np.any(given.keep_feasible))
    return box._flat(shape, point)


def _intersection(parts: list[tuple[str, Any]], size: int, point: str) -> ConvexSet:
    from .polyhedra.linear import describe, from_scipy, merge, polyhedral  # slow to import, and rarely needed

    ball, linear, keep_feasible = None, [], False
    for name, part in parts:
        ours = isinstance(part, ConvexSet)
        keep_feasible |= bool(np.any(part._keep_feasible if ours else part.keep_feasible))
        if isinstance(part, Ball) and ball is None:
            ball = part
        elif not ours:
            linear.append(from_scipy(part, size, name, point))
        elif polyhedral(part):
            linear.append(describe(part, size))
        else:
            raise TypeError(
                f"a list of sets may hold polyhedral sets and one ball, but {name} is "
                f"{'a second ball' if isinstance(part, Ball) else 'not known to be polyhedral'}. {RECIPE}"
            )
    merged = merge(linear)
    result = merged if ball is None else CutBall(ball, merged, size)
    result._keep_feasible = keep_feasible
    return result
