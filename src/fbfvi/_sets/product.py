"""Cartesian products of sets."""

from collections.abc import Iterable

from ..core.arguments import integer
from .blocks import Blocks
from .convert import as_set
from .flat_projection import FeasibleSet
from .multipliers import Given


class Product(Blocks):
    """C₁ × C₂ × …, given as pairs (set, size). Simplices of one size are projected in one batch."""

    # Each factor's size and its sets as given, for the multipliers. A pickle of an earlier release lacks them.
    _factors: tuple[tuple[int, Given], ...] = ()

    def __init__(self, factors: Iterable[tuple[FeasibleSet, int]]) -> None:
        blocks = []
        given = []
        start = 0
        for i, pair in enumerate(factors):
            name = f"factors[{i}]"
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise TypeError(f"{name} must be a pair (set, size), not {pair!r:.60}")
            factor, size = pair
            size = integer(size, f"the size in {name}", least=1)
            flat, pieces = as_set(factor, (size,), name=name, point=name)
            blocks.append((slice(start, start + size), flat))
            given.append((size, pieces))
            start += size
        if not blocks:
            raise ValueError("factors is empty")
        super().__init__(blocks, size=start)
        self._factors = tuple(given)

    def _as_given(self) -> Given:
        if self._factors:
            return self._factors
        return self if self._trusted else None  # a result must not hold a user's projection
