"""Runs of the core under the paper's stopping rule: the first n with ‖xₙ − x*‖ ≤ tol."""

from dataclasses import dataclass

import numpy as np

from experiments.common.outcome import Count
from fbfvi import core
from fbfvi.core import FBF, Map, Method, Status, Trace, Vector
from fbfvi.problems import DampedAffine, Problem


@dataclass(frozen=True)
class Stop:
    tol: float
    max_iter: int


@dataclass(frozen=True)
class Curve:
    """The error, and the method's own calls of F and of the projection, after each iteration."""

    nit: Count
    error: Vector
    nfev: list[int]
    nproj: list[int]

    @property
    def length(self) -> int:
        """The iterations that were made, also if the run failed."""
        return len(self.error) - 1

    @property
    def projections(self) -> Count:
        return self.nit if isinstance(self.nit, str) else self.nproj[-1]


@dataclass(frozen=True)
class Region:
    """Iterations of FBF with a row for each ρ and a column for each λL; NaN where the run failed."""

    product: Vector
    rho: Vector
    counts: Vector
    diverged: list[list[bool]]
    max_iter: int


def damped(problem: Problem) -> DampedAffine:
    assert isinstance(problem.operator, DampedAffine)
    return problem.operator


def projection(problem: Problem) -> Map:
    """A problem's feasible set is given by its projection, or is a set with a closed form."""
    C = problem.feasible_set
    project: Map = C if callable(C) else C.project
    return project


def long_run(problem: Problem, step: float, iterations: int) -> Vector:
    """x* as the paper gets it: the last of many iterates of FBF, with no stopping test."""
    iterates = FBF(step).iterate(problem.operator, projection(problem), problem.x0)
    x = problem.x0
    for _ in range(iterations):
        x = next(iterates).x
    return x


def run(problem: Problem, method: Method, stop: Stop, history: bool = False) -> Trace:
    F = problem.operator
    P = projection(problem)
    x_star = np.asarray(problem.solution)
    return core.run(F, P, problem.x0, method, reference=x_star, tol=stop.tol, max_iter=stop.max_iter, history=history)


def failure(status: Status) -> str:
    return "not converged" if status is Status.MAX_ITER else status.name.lower().replace("_", "-")


def count(trace: Trace, origin: int = 0) -> Count:
    """The iterations of a run, on a counter that starts at `origin`, or the reason why it failed."""
    return origin + trace.nit if trace.success else failure(trace.status)


def curve(problem: Problem, method: Method, stop: Stop, origin: int = 0) -> Curve:
    trace = run(problem, method, stop, history=True)
    iterates = np.array([snapshot.x for snapshot in trace.history])
    with np.errstate(all="ignore"):
        error = np.linalg.norm(iterates - np.asarray(problem.solution), axis=1)
    nfev = [snapshot.nfev for snapshot in trace.history]
    nproj = [snapshot.nproj for snapshot in trace.history]
    return Curve(count(trace, origin), error, nfev, nproj)
