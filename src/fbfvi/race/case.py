"""A problem of a race, from one start."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from .._interface.counted_problem import CountedProblem
from ..core import Vector

Measure = Callable[[Vector], float]


@dataclass(frozen=True)
class Case:
    """The first three arguments of `solve`, and what else is known.

    name, start: the names of the problem and of the start x0.
    jac: the Jacobian of F, as `solve` takes it.
    lipschitz: a Lipschitz constant of F.
    solution: the only solution, or the one that every method should reach.
    measures: the user's own functions of a point of C, by name.
    sample: if the unknown is a function of t, this turns such a function into a point.
    """

    operator: Callable[[Vector], Vector]
    feasible_set: Any
    x0: Vector
    _: KW_ONLY
    name: str = ""
    start: str = ""
    jac: Any = None
    lipschitz: float | None = None
    solution: Vector | None = None
    measures: Mapping[str, Measure] = field(default_factory=dict)
    sample: Callable[[Callable[[float], float]], Vector] | None = None


def counted(case: Case) -> CountedProblem:
    """The problem as a method sees it, with its counts at zero."""
    return CountedProblem(case.operator, case.feasible_set, case.x0, jac=case.jac)
