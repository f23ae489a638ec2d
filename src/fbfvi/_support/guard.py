"""Make a user's function safe to call."""

import re
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.arguments import real_array, shaped
from ..core.vectors import Map, Vector
from .vectors import Operator

FLOAT = np.dtype(float)
# What the math module says of an argument outside a function's domain, before and since Python 3.14.
OUTSIDE_DOMAIN = re.compile(r"math domain error|expected a (positive input|nonnegative input|number in range)")


class Guarded:
    """Keeps a function's arrays apart from the solver's by copying both, and checks its values.

    The function may write to its argument, return it, or return the same buffer each time.
    """

    def __init__(self, function: Operator, name: str) -> None:
        if not callable(function):
            raise TypeError(f"{name} must be a function of x, not {type(function).__name__}")
        self._function = function
        self._name = name

    def call(self, x: Vector) -> Vector:
        argument = x.copy()  # kept until the value is copied: freed sooner, large arrays cost page faults
        value = self._function(argument)
        if type(value) is np.ndarray and value.dtype is FLOAT and value.shape == x.shape:
            return value.copy()
        result = real_array(value, f"the value of {self._name}")
        is_number_for_one_unknown = result.ndim == 0 and x.size <= 1
        if result.shape != x.shape and not is_number_for_one_unknown:
            raise ValueError(f"{self._name} returned shape {result.shape} for a point of shape {x.shape}")
        return result.reshape(x.shape)


def leaves_domain(error: Exception) -> bool:
    """Whether an exception says only that a function has no finite value at its argument."""
    if isinstance(error, ValueError):
        return bool(OUTSIDE_DOMAIN.match(str(error)))
    return isinstance(error, OverflowError | ZeroDivisionError | FloatingPointError)


def at_trial_point(F: Map, x: Vector) -> Vector:
    """F(x), or NaN if its arithmetic fails. This is for a point that was our choice, and not the user's."""
    try:
        return F(x)
    except (ArithmeticError, ValueError) as error:
        if not leaves_domain(error):
            raise
        return np.full(x.size, np.nan)


def flat_operator(operator: Operator, shape: tuple[int, ...], args: tuple[object, ...] = ()) -> Map:
    """F on flat vectors, from a user's operator(x, *args) on arrays of the given shape."""
    function: Callable[..., ArrayLike] = operator

    def with_args(x: Vector) -> ArrayLike:
        return function(x, *args)

    # What is not callable goes to Guarded as it is, to be refused there.
    call = Guarded(with_args if args and callable(operator) else operator, "operator").call
    if len(shape) == 1:
        return call
    return lambda x: call(x.reshape(shape)).ravel()


def flat_point(value: ArrayLike, name: str) -> tuple[Vector, tuple[int, ...]]:
    """A finite, non-empty point as a flat vector, and its shape. As in SciPy, a number has shape (1,)."""
    point = np.atleast_1d(shaped(value, name))
    if not point.size:
        raise ValueError(f"{name} is empty")
    return point.ravel(), point.shape
