"""What every set has in common, and how its data are fitted to the shape of the unknown."""

import copy
import math
from abc import ABC, abstractmethod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .._support.vectors import Mask
from ..core.arguments import array, common_size, shaped
from ..core.vectors import Map, Vector
from .description import Linear, linear

Shape: TypeAlias = tuple[int, ...]
Bound: TypeAlias = Any  # a number or an array of numbers, with None wherever there is no bound


class ProjectionError(ArithmeticError, ValueError):
    """No solver found a point that passes the check."""


class ConvexSet(ABC):
    """A closed convex set. If all its data are scalars, it takes its dimension from the point.

    Users have `project`. The names with an underscore are for the rest of the library.
    """

    _size: int | None = None  # the dimension, if the data fix it
    _entrywise: tuple[str, ...] = ()  # the attributes that hold one number for each entry of the unknown
    _trusted = True  # no function of the user's is part of the projection
    _keep_feasible = False  # one of SciPy's constraints asks that F be evaluated in the set only
    _polyhedral = False  # linear constraints are all that it has
    _rows_as_given = True  # its rows are the user's own, so their multipliers mean something to the user
    _costly = False  # a projection solves sparse linear systems

    def project(self, x: ArrayLike) -> Vector:
        """The point of the set nearest to x, as a new array of the same shape."""
        point = shaped(x, "x")
        if not point.size:
            raise ValueError("x is empty")
        flat = self._flat(point.shape, "x")
        if point.ndim == 1:
            return flat._project(point)
        return flat._project(point.ravel()).reshape(point.shape)

    def _flat(self, shape: Shape, name: str) -> "ConvexSet":
        """The flat set: this one for vectors that list an unknown of this shape row by row.

        Messages call the unknown `name`. The methods below are those of a flat set.
        """
        size = math.prod(shape)
        flat = self
        for attribute in self._entrywise:
            data = getattr(self, attribute)
            if data.ndim == 0:
                continue
            if data.ndim > 1 or len(shape) > 1:
                flat = copy.copy(flat)
                flat._size = size
                setattr(flat, attribute, flatten(data, shape, name))
            elif data.size != size:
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
        """The nearest scale D in which the set can be projected, and the projection in the norm ‖(·)/D‖.

        A constant D serves for every set, since it leaves the projection as it is.
        """
        geometric_mean = np.exp(np.log(scale).mean())
        return np.full(scale.size, geometric_mean), self._projector()

    def _describe(self, n: int) -> Linear:
        """The linear constraints among those of the set."""
        return linear(n)

    def _given(self, shape: Shape) -> Linear:
        """As `_describe`, for a set that need not be flat, and with the rows in the user's order and units."""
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
        common_shape = np.broadcast_shapes(*(value.shape for value in data.values()))
        fits = math.prod(common_shape) > 0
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
        return array(value, name)  # raises an error that says what is wrong
    if raw.dtype == object:
        entries = [missing if entry is None else entry for entry in raw.flat]
        value = np.array(entries, object).reshape(raw.shape)
    return shaped(value, name, infinite=True)


def box_bounds(lower: Bound, upper: Bound) -> tuple[Vector, Vector]:
    """Checked bounds of a non-empty box."""
    low = bound(lower, "lower", -math.inf)
    high = bound(upper, "upper", math.inf)
    dimension(lower=low, upper=high)  # raises an error if their shapes do not fit
    empty = holds_no_number(low, high)
    if empty.any():
        first_index = np.argwhere(np.atleast_1d(empty))[0]
        where = ", ".join(map(str, first_index))
        raise ValueError(f"the set is empty: no number lies between lower and upper at index {where}")
    return low, high


def holds_no_number(low: Vector | float, high: Vector | float) -> Mask:
    """Whether each interval [low, high] is empty."""
    return np.asarray((low > high) | (low == math.inf) | (high == -math.inf))


def squares(scale: Vector) -> Vector:
    """scale², with each row divided by a number that centres it on one, so that nothing overflows.

    A weighted projection depends only on the ratios within a row.
    """
    middle = np.sqrt(scale.min(axis=-1, keepdims=True)) * np.sqrt(scale.max(axis=-1, keepdims=True))
    centred: Vector = scale / middle
    return centred * centred
