"""Cartesian products of sets."""

from collections.abc import Iterable

from .._support.arguments import integer
from .blocks import Blocks
from .convert import FeasibleSet, as_set


class Product(Blocks):
    """C₁ × C₂ × …, given as pairs (set, size). Simplices of one size are projected in one batch."""

    def __init__(self, factors: Iterable[tuple[FeasibleSet, int]]) -> None:
        blocks, start = [], 0
        for i, pair in enumerate(factors):
            name = f"factors[{i}]"
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"{name} must be a pair (set, size), not {pair!r:.60}")
            size = integer(pair[1], f"the size in {name}", 1)
            blocks.append((slice(start, start + size), as_set(pair[0], (size,), name, name)))
            start += size
        if not start:
            raise ValueError("factors is empty")
        super().__init__(blocks, start)
