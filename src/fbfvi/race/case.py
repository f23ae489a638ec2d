"""A problem of a race, from one start."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from .. import Vector

Measure = Callable[[Vector], float]


@dataclass(frozen=True)
class Case:
    """The first three arguments of `solve`, and what else is known.

    lipschitz: a Lipschitz constant of F.
    solution: the only solution, or the one that every method should reach.
    measures: the user's own functions of a point of C, by name.
    """

    operator: Callable[[Vector], Vector]
    feasible_set: Any
    x0: Vector
    _: KW_ONLY
    name: str = ""
    lipschitz: float | None = None
    solution: Vector | None = None
    measures: Mapping[str, Measure] = field(default_factory=dict)
