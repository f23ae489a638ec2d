"""What every set has in common, and how its data are fitted to the shape of the unknown."""

import copy
import math
from abc import ABC, abstractmethod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._support.arguments import array, common_size, shaped
from .._support.vectors import Map, Vector
from .description import Linear, linear

Shape: TypeAlias = tuple[int, ...]
Bound: TypeAlias = Any  # a number or an array of numbers, with None wherever there is no bound


class ProjectionError(ArithmeticError, ValueError):
    """No solver found a point that passes the check."""


class ConvexSet(ABC):
    """A closed convex set. If all its data are scalars, it takes its dimension from the point.

    Users have `project`. The names with an underscore are for the rest of the library.
    """

    _size: int | None = None
    _entrywise: tuple[str, ...] = ()  # the attributes that hold one number for each entry of the unknown
    _trusted = True  # no function of the user's is part of the projection
    _keep_feasible = False  # one of SciPy's constraints asks that F be evaluated in the set only
    _polyhedral = False  # linear constraints are all that it has
    _rows_as_given = True  # and so their multipliers mean something to the user
    _costly = False  # a projection solves sparse linear systems

    def project(self, x: ArrayLike) -> Vector:
        """The point of the set nearest to x, as a new array of the same shape."""
        point = shaped(x, "x")
        if not point.size:
            raise ValueError("x is empty")
        flat = self._flat(point.shape, "x")
        return flat._project(point) if point.ndim == 1 else flat._project(point.ravel()).reshape(point.shape)

    def _flat(self, shape: Shape, name: str) -> "ConvexSet":
        """The set for an unknown of this shape, read row by row. The methods below are those of a flat set."""
        flat, size = self, math.prod(shape)
        for key in self._entrywise:
            data = getattr(self, key)
            if data.ndim > 1 or (data.ndim and len(shape) > 1):
                flat = copy.copy(flat)
                flat._size = size
                setattr(flat, key, flatten(data, shape, name))
            elif data.ndim and data.size != size:
                raise ValueError(f"{name} has size {size}, but the feasible set has dimension {data.size}")
        flat._check_size(size, name)
        return flat

    @abstractmethod
    def _project(self, x: Vector) -> Vector:
        """Project without checks. Never returns or changes x; a NaN in x gives a NaN in the result."""

    def _projector(self) -> Map:
        """A projection for one run, which shares no state with any other."""
        return self._project

    def _weighted(self, scale: Vector) -> tuple[Vector, Map]:
        """The nearest scale that the set can honour, and the projection in the norm ‖(·)/that scale‖.

        Every set can honour a constant, which leaves the projection as it is.
        """
        return np.full(scale.size, np.exp(np.log(scale).mean())), self._projector()

    def _describe(self, n: int) -> Linear:
        """The linear constraints among those of the set."""
        return linear(n)

    def _given(self, shape: Shape) -> Linear:
        """The same for a set that need not be flat, with the rows in the user's order and units."""
        return self._flat(shape, "x")._describe(math.prod(shape))

    def _as_given(self) -> Any:
        """What a result keeps of the set, to find its multipliers."""
        return self

    def _check_size(self, size: int, name: str) -> None:
        if self._size not in (None, size):
            raise ValueError(f"{name} has size {size}, but the feasible set has dimension {self._size}")


def flatten(data: Vector, shape: Shape, name: str) -> Vector:
    """One number for each entry of the unknown. The data are broadcast, unless they or the unknown are flat."""
    if data.size == math.prod(shape) and (data.ndim == 1 or len(shape) <= 1):
        return data.ravel()
    try:
        return np.broadcast_to(data, shape).ravel()
    except ValueError:
        raise ValueError(f"{name} has shape {shape}, but the feasible set has data of shape {data.shape}") from None


def dimension(**data: Vector) -> int | None:
    """The length that vectors share. None if the data are scalars, or matrices that broadcast together."""
    if all(value.ndim <= 1 for value in data.values()):
        return common_size(**data)
    try:
        fits = math.prod(np.broadcast_shapes(*(value.shape for value in data.values()))) > 0
    except ValueError:
        fits = False
    if not fits:
        listed = ", ".join(f"{name} has {value.shape}" for name, value in data.items())
        raise ValueError(f"shapes must broadcast together and not be empty: {listed}")
    return None


def bound(value: Bound, name: str, missing: float) -> Vector:
    """A checked array, with `missing` in place of None."""
    try:
        raw = np.asarray(value)
    except ValueError:
        return array(value, name)  # says what is wrong
    if raw.dtype == object:
        value = np.array([missing if v is None else v for v in raw.flat], object).reshape(raw.shape)
    return shaped(value, name, infinite=True)


def box_bounds(lower: Bound, upper: Bound) -> tuple[Vector, Vector]:
    """Checked bounds of a non-empty box."""
    low, high = bound(lower, "lower", -math.inf), bound(upper, "upper", math.inf)
    dimension(lower=low, upper=high)
    empty = (low > high) | (low == math.inf) | (high == -math.inf)
    if empty.any():
        where = ", ".join(map(str, np.argwhere(np.atleast_1d(empty))[0]))
        raise ValueError(f"the set is empty: no number lies between lower and upper at index {where}")
    return low, high


def split_bounds(bounds: Any, name: str) -> tuple[Bound, Bound]:
    """The two sides of SciPy's Bounds, of one (low, high) pair, or of an array of pairs. One pair broadcasts."""
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        sides = bounds.lb, bounds.ub
    else:
        pairs = np.array(bounds, object)
        if pairs.shape[-1:] != (2,) or {list, tuple, np.ndarray} & set(map(type, pairs.flat)):
            raise ValueError(f"{name} must be a (low, high) pair or a list of such pairs, not {bounds!r:.60}")
        sides = pairs[..., 0], pairs[..., 1]
    low = bound(sides[0], f"the low side of {name}", -math.inf)
    high = bound(sides[1], f"the high side of {name}", math.inf)
    return low.squeeze() if low.size == 1 else low, high.squeeze() if high.size == 1 else high


def squares(scale: Vector) -> Vector:
    """scale², up to a factor that centres it on one. A weighted projection depends on the ratios only."""
    centred: Vector = scale / (np.sqrt(scale.min(-1, keepdims=True)) * np.sqrt(scale.max(-1, keepdims=True)))
    return centred * centred
