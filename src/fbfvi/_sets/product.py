"""Cartesian products of sets."""

from collections.abc import Iterable

from .._support.arguments import integer
from .blocks import Blocks
from .convert import FeasibleSet, as_set
from .multipliers import Given


class Product(Blocks):
    """C₁ × C₂ × …, given as pairs (set, size). Simplices of one size are projected in one batch."""

    _factors: tuple[tuple[int, Given], ...] = ()  # a pickle of an earlier release lacks them

    def __init__(self, factors: Iterable[tuple[FeasibleSet, int]]) -> None:
        blocks, given, start = [], [], 0
        for i, pair in enumerate(factors):
            name = f"factors[{i}]"
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"{name} must be a pair (set, size), not {pair!r:.60}")
            size = integer(pair[1], f"the size in {name}", 1)
            flat, pieces = as_set(pair[0], (size,), name, name)
            blocks.append((slice(start, start + size), flat))
            given.append((size, pieces))
            start += size
        if not start:
            raise ValueError("factors is empty")
        super().__init__(blocks, start)
        self._factors = tuple(given)

    def _as_given(self) -> Given:
        return self._factors or (self if self._trusted else None)
