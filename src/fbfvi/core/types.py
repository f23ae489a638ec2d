"""What a method is and yields, and what a run reports."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from typing import Protocol

from .vectors import Map, Vector


@dataclass
class Iterate:
    """The outcome of one iteration. Each optional field saves `solve` some work.

    x: the new iterate, which may lie outside C.
    step: the step size that produced it.
    y: a point of C to offer as the answer; P(x) if omitted.
    Fy: F(y), if the method has it.
    estimate: an estimate of the residual at y; ‖x − previous x‖ / step if omitted.
    """

    x: Vector
    step: float = 1.0
    y: Vector | None = None
    Fy: Vector | None = None
    estimate: float | None = None


class Method(Protocol):
    """Anything with this generator can be passed to `run` and to `solve`."""

    def iterate(self, F: Map, P: Map, x: Vector, /) -> Iterator[Iterate | Vector]:
        """Yield x₁, x₂, … without end, given the operator, the projection and x₀, all on flat vectors.

        F and P must return a new array at each call, which the method may overwrite. Both drivers see to that.
        """


class Status(IntEnum):
    """Why a run ended. As in SciPy, zero is success."""

    CONVERGED = 0
    MAX_ITER = 1
    DIVERGED = 2
    NON_FINITE = 3
    STALLED = 4
    STOPPED = 5
    BAD_PROJECTION = 6


@dataclass(frozen=True, slots=True)
class Snapshot:
    """The state after `nit` iterations: x is x_nit, and y and step are those that produced it."""

    nit: int
    x: Vector
    y: Vector | None
    step: float | None
    nfev: int
    nproj: int
    seconds: float
