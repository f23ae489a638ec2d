"""Turn arguments into floats and float arrays, or say which one is wrong."""

from numbers import Integral, Real

import numpy as np

from .vectors import Vector

NAMES_BY_NDIM = ("a number", "a one-dimensional array", "a matrix")


def real_array(value: object, name: str) -> Vector:
    """A new float64 array with the entries of `value`."""
    try:
        raw = np.asarray(value)
        has_real_dtype = raw.dtype.kind in "biuf"  # boolean, signed, unsigned or floating
        if has_real_dtype or (raw.dtype == object and all(isinstance(entry, Real) for entry in raw.flat)):
            return raw.astype(float, order="C")
    except ValueError as error:
        raise ValueError(f"{name} must be a rectangular array of numbers: {error}") from None
    found = "complex numbers" if raw.dtype.kind == "c" else f"{value!r:.60}"
    raise TypeError(f"{name} must hold real numbers, not {found}")


def shaped(value: object, name: str, *, infinite: bool = False) -> Vector:
    """As `real_array`, with no NaN, and inf only where allowed."""
    result = real_array(value, name)
    if np.count_nonzero(np.isfinite(result)) < result.size:  # half the overhead of .all()
        if np.isnan(result).any():
            raise ValueError(f"{name} contains NaN")
        if not infinite:
            raise ValueError(f"{name} must be finite, but contains inf")
    return result


def array(value: object, name: str, ndim: tuple[int, ...] = (0, 1), *, infinite: bool = False) -> Vector:
    """As `shaped`, with one of the given numbers of axes."""
    result = shaped(value, name, infinite=infinite)
    if result.ndim not in ndim:
        wanted = " or ".join(NAMES_BY_NDIM[k] for k in ndim)
        raise ValueError(f"{name} must be {wanted}, but has shape {result.shape}")
    return result


def vector(value: object, name: str) -> Vector:
    """A finite, non-empty point."""
    result = array(value, name, (1,))
    if not result.size:
        raise ValueError(f"{name} is empty")
    return result


def number(value: object, name: str, *, infinite: bool = False) -> float:
    if isinstance(value, bool):
        raise TypeError(f"{name} must be a number, not {value}")
    return float(array(value, name, (0,), infinite=infinite))


def positive(value: object, name: str, *, or_zero: bool = False) -> float:
    result = number(value, name)
    if result < 0 or (result == 0 and not or_zero):
        wanted = "positive or zero" if or_zero else "positive"
        raise ValueError(f"{name} must be {wanted}, not {value}")
    return result


def integer(value: object, name: str, least: int) -> int:
    """A whole number; 1e5 counts as one."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not whole:
        raise TypeError(f"{name} must be an integer, not {value!r}")
    result = int(number(value, name))
    if result < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return result


def common_size(**arrays: Vector) -> int | None:
    """The length that the one-dimensional arguments share; None if all are scalars."""
    for name, value in arrays.items():
        if value.ndim > 1:
            raise ValueError(f"{name} must be a number or a one-dimensional array, but has shape {value.shape}")
    sizes = {name: value.size for name, value in arrays.items() if value.ndim}
    if len(set(sizes.values())) > 1 or 0 in sizes.values():
        listed = ", ".join(f"{name} has {size}" for name, size in sizes.items())
        raise ValueError(f"sizes must be equal and not zero: {listed}")
    return next(iter(sizes.values()), None)
