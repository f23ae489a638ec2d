"""What a race with a stopping rule of its own still asks of `solve`: its F and P, and its verdict on a point."""

import contextlib
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from .. import AcceleratedFBF, Map, Method, Snapshot, Status, Vector, solve
from .case import Case

Value = TypeVar("Value")


@dataclass(frozen=True)
class _Once:
    """A method whose only iterate is what its function returns."""

    function: Callable[[Map, Map, Vector], Vector]

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Vector]:
        yield self.function(F, P, x)


@dataclass(frozen=True)
class _OnceAsDefault(_Once, AcceleratedFBF):  # type: ignore[misc]
    """`solve` gives its default method an F that is NaN where the user's raises an error of arithmetic."""


class _Finished(Exception):
    """Leaves `solve` before its stopping test calls F or P."""


def with_maps(case: Case, method: Method | None, task: Callable[[Map, Map, Vector], Value]) -> tuple[Value, int]:
    """task(F, P, x₀) on the flat vectors that `solve` would give the method, and the number of its projections.

    To `solve` the whole task is a first iteration, so no stopping test interferes with it or is counted.
    """
    values: list[Value] = []
    snapshots: list[Snapshot] = []

    def first_iteration(F: Map, P: Map, x: Vector) -> Vector:
        values.append(task(F, P, x))
        return x

    def finish(snapshot: Snapshot) -> None:
        snapshots.append(snapshot)
        raise _Finished

    kind = _OnceAsDefault if isinstance(method, AcceleratedFBF) else _Once
    with contextlib.suppress(_Finished):
        solve(case.operator, case.feasible_set, case.x0, kind(first_iteration), callback=finish)
    return values[0], snapshots[0].nproj


def is_solution(case: Case, point: Vector, tol: float) -> bool:
    """Whether `solve` accepts this flat point. It refuses a residual that is small only because F is, or has faded."""

    def arrive(F: Map, P: Map, x: Vector) -> Vector:
        F(P(x))  # `solve` compares F at the end with its first value
        return point

    return solve(case.operator, case.feasible_set, case.x0, _Once(arrive), tol=tol, max_iter=1).success


def fault_of_projection(case: Case, point: Vector) -> str | None:
    """The complaint of `solve`, if a function of the user's is no projection around this flat point."""
    try:
        with warnings.catch_warnings(action="ignore"):  # they would be about this start, which is not the user's
            result = solve(case.operator, case.feasible_set, point.reshape(case.x0.shape), max_iter=0)
    except (ArithmeticError, ValueError):  # a check of our choice must not cost the run its result
        return None
    return result.message if result.status is Status.BAD_PROJECTION else None
