"""Accept sets in the forms that users have them."""

import copy
import math
from numbers import Real
from typing import Any, NamedTuple, cast

import numpy as np
import scipy

from .._support.guard import Guarded
from .._support.vectors import Operator
from ..core.vectors import Vector
from .base import ConvexSet, Shape
from .bounds import split_bounds
from .cut_ball import CutBall
from .description import Linear, stacked
from .flat_projection import FeasibleSet
from .multipliers import Given
from .polyhedra.build import cheapest_set
from .polyhedra.polyhedron import from_scipy
from .simple import Ball, Box

OTHER_CONSTRAINTS_ADVICE = (
    "Any other convex constraint can join the problem with its multiplier as a further variable: "
    "see 'Other constraints' in docs/sets.md"
)


class UserSet(ConvexSet):
    """A set known only by its projection, which is never shown a non-finite point."""

    _trusted = False
    _shape: Shape = (-1,)

    def __init__(self, projection: Operator, name: str) -> None:
        self._guarded = Guarded(projection, name)

    def _project(self, x: Vector) -> Vector:
        if not math.isfinite(x.dot(x)) and not np.isfinite(x).all():  # the first test is faster, but can overflow
            return np.full(x.size, math.nan)
        return self._guarded.call(x.reshape(self._shape)).ravel()

    def _flat(self, shape: Shape, name: str) -> ConvexSet:
        flat = copy.copy(self)
        flat._shape = shape
        return flat

    def _as_given(self) -> None:
        """A result must not hold the user's function, which may not be fit to pickle."""


class _Part(NamedTuple):
    """One of the sets in an intersection, with the name that messages call it by."""

    name: str
    flat: ConvexSet | Linear
    keep_feasible: bool


def as_set(given: FeasibleSet, shape: Shape, name: str = "feasible_set", point: str = "x0") -> tuple[ConvexSet, Given]:
    """The flat set for an unknown of this shape, and its pieces as given, for the multipliers.

    Messages call the set `name`, and the unknown `point`.
    """
    parts: list[_Part] = []

    def collect(piece: FeasibleSet, label: str) -> Given:
        """Add the sets in a piece to `parts`, and return them nested as they were given."""
        if _is_list_of_sets(piece, shape):
            return [collect(inner, f"{label}[{i}]") for i, inner in enumerate(piece)]
        converted = _single_set(piece, shape, label, point)
        if isinstance(converted, Linear):
            parts.append(_Part(label, converted, bool(np.any(piece.keep_feasible))))
            return converted
        flat = converted._flat(shape, point)
        parts.append(_Part(label, flat, flat._keep_feasible))
        return converted._as_given()

    nested = collect(given, name)
    first = parts[0].flat
    if len(parts) == 1 and isinstance(first, ConvexSet):
        return first, nested
    return _intersection(parts, math.prod(shape)), nested


def _is_list_of_sets(given: FeasibleSet, shape: Shape) -> bool:
    """A list of numbers is one set, if it has at most the axes of the unknown and one more for (low, high)."""
    if not (isinstance(given, list | tuple) and given):
        return False
    depth = _depth(given)
    return math.isnan(depth) or depth > max(len(shape), 1) + 1


def _depth(given: object) -> float:
    """How deep lists are nested around numbers and None; NaN if they hold anything else."""
    if hasattr(given, "__array__"):
        return np.asarray(given).ndim
    if isinstance(given, list | tuple) and given:
        first = given[0]
        # An item of the first one's type is not opened, which keeps a long list of pairs quick.
        numeric = all(type(item) is type(first) or _depth(item) >= 0 for item in given)
        return 1 + _depth(first) if numeric else math.nan
    return 0 if given is None or isinstance(given, Real) else math.nan


def _single_set(given: Any, shape: Shape, name: str, point: str) -> ConvexSet | Linear:
    """One of our sets, or the rows of SciPy's LinearConstraint."""
    if isinstance(given, type):
        raise TypeError(f"{name} is the class {given.__name__}; pass an instance, {given.__name__}(...)")
    projection: Any = getattr(given, "project", given)
    if getattr(projection, "__func__", None) is ConvexSet.project:  # one of our sets, or its method
        return cast(ConvexSet, projection.__self__)
    if callable(projection):
        return UserSet(projection, name)
    if _depth(given) >= 1:  # (low, high) pairs, or (lower, upper)
        return Box(*split_bounds(given, name, shape))
    if isinstance(given, scipy.optimize.LinearConstraint):
        return from_scipy(given, math.prod(shape), name, point)
    if not isinstance(given, scipy.optimize.Bounds):
        found = "an empty list" if isinstance(given, list | tuple) and not given else type(given).__name__
        raise TypeError(
            f"{name} must be a set with .project, a projection function, (lower, upper), a list of (low, high) pairs, "
            f"SciPy's Bounds or LinearConstraint, or a list of sets, not {found}. {OTHER_CONSTRAINTS_ADVICE}"
        )
    box = Box(*split_bounds(given, name))
    box._keep_feasible = bool(np.any(given.keep_feasible))
    return box


def _intersection(parts: list[_Part], size: int) -> ConvexSet:
    """Merge the polyhedral parts into one set, and cut the ball by that, if there is one."""
    ball = None
    constraints = []
    for name, part, _ in parts:
        if isinstance(part, Ball) and ball is None:
            ball = part
        elif isinstance(part, Linear):
            constraints.append(part)
        elif part._polyhedral:
            constraints.append(part._describe(size))
        else:
            fault = "a second ball" if isinstance(part, Ball) else "not known to be polyhedral"
            raise TypeError(
                f"a list of sets may hold polyhedral sets and one ball, but {name} is {fault}. "
                f"{OTHER_CONSTRAINTS_ADVICE}"
            )
    on_all_variables = [(..., constraint) for constraint in constraints]
    merged = cheapest_set(stacked(on_all_variables, size))
    result = merged if ball is None else CutBall(ball, merged, size)
    result._keep_feasible = any(part.keep_feasible for part in parts)
    return result
