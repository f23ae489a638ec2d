"""The library's speed and memory, each as a ratio between two things measured in turn in this process."""

import copy
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from time import perf_counter

import numpy as np
import quadprog

from experiments.benchmark.large import battery, by_default_method
from experiments.common import polyhedral
from fbfvi import FBF, Box, BudgetBox, Map, Polyhedron, Vector, core, problems, solve
from fbfvi.output.timing import hardware

Task = Callable[[], object]


@dataclass(frozen=True)
class Settings:
    full: bool  # repeat each timing three times as often


@dataclass(frozen=True)
class Measurement:
    """A ratio that should be at most, or at least, its target. It has no values if it was not measured."""

    name: str
    values: list[float]
    at_most: bool
    target: float
    hardware: str


def ratios(numerator: Task, denominator: Task, repeats: int, scale: float = 1.0) -> list[float]:
    def seconds(task: Task) -> float:
        began = perf_counter()
        task()
        return perf_counter() - began

    return [scale * seconds(numerator) / seconds(denominator) for _ in range(repeats)]


def bare_loop(F: Map, P: Map, x: Vector, step: float, iterations: int) -> Vector:
    """FBF and a stopping test as one would write them by hand: no checks, counts or copies."""
    for _ in range(iterations):
        Fx = F(x)
        y = P(x - step * Fx)
        if np.linalg.norm(x - y) <= 0:
            break
        x = y + step * (Fx - F(y))
    return x


def _diagonal(n: int) -> tuple[Map, Vector]:
    rng = np.random.default_rng(0)
    slope, shift = rng.uniform(0.5, 1, n), rng.standard_normal(n)
    return (lambda x: slope * x + shift), np.zeros(n)


def overhead_small(repeats: int) -> list[float]:
    p = problems.polyhedral()

    def by_hand(x: Vector) -> Vector:  # the limit on the sum binds in the first iterations only
        y: Vector = x.clip(0, 5)
        return y if y.sum() <= 5 else p.feasible_set.project(x)

    return ratios(
        lambda: solve(p.operator, p.feasible_set, p.x0, FBF(0.001), tol=0, max_iter=1000),
        lambda: bare_loop(p.operator, by_hand, p.x0, 0.001, 1000),
        repeats,
    )


def overhead_of_core(repeats: int) -> list[float]:
    """The driver against the paper's experiment written by hand, with one call of quadprog and the paper's rule."""
    p = problems.polyhedral()
    F = p.operator
    x_star = np.asarray(p.solution)
    A, b = polyhedral.constraints(upper=5)
    P = core.quadprog_projection(A, b)
    identity = np.eye(5)
    normals, sides = -A.T, -b
    step = 0.01
    tol = 1e-6

    def by_hand() -> None:
        x = p.x0
        while np.linalg.norm(x - x_star) > tol:
            Fx = F(x)
            y = quadprog.solve_qp(identity, x - step * Fx, normals, sides)[0]
            x = y + step * (Fx - F(y))

    return ratios(lambda: core.run(F, P, p.x0, FBF(step), reference=x_star, tol=tol), by_hand, repeats)


def overhead(n: int, iterations: int, repeats: int) -> list[float]:
    """The step is so small that neither loop ends early."""
    F, x0 = _diagonal(n)
    return ratios(
        lambda: solve(F, Box(-1, 1), x0, FBF(0.01), tol=0, max_iter=iterations),
        lambda: bare_loop(F, lambda x: x.clip(-1, 1), x0, 0.01, iterations),
        repeats,
    )


def _peak(task: Task) -> int:
    """In bytes, without what SuperLU allocates. It is the same every time, and so is measured once."""
    tracemalloc.start()
    task()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def memory(repeats: int) -> list[float]:
    F, x0 = _diagonal(10**6)
    return [_peak(lambda: solve(F, Box(-1, 1), x0, FBF(0.01), tol=0, max_iter=10)) / x0.nbytes]


def _banded() -> tuple[Task, Task]:
    """A battery's schedule in 20,000 and in 2,000 variables. The first run loads the solver."""
    large, small = (partial(by_default_method, battery(hours)) for hours in (10_000, 1000))
    small()
    return large, small


def banded_time(repeats: int) -> list[float]:
    return ratios(*_banded(), repeats)


def banded_memory(repeats: int) -> list[float]:
    large, small = _banded()
    return [_peak(large) / _peak(small)]


def _budget(n: int) -> tuple[BudgetBox, Vector, Vector]:
    """A point that breaks the budget and about half of the bounds."""
    rng = np.random.default_rng(0)
    weights, x = rng.uniform(0.5, 1.5, n), rng.normal(0.5, 1, n)
    return BudgetBox(0, 1, weights, at_most=n / 4), weights, x


def budget_against_quadprog(repeats: int) -> list[float]:
    n = 1000
    C, weights, x = _budget(n)
    identity = np.eye(n)
    columns, sides = np.c_[-weights, identity, -identity], np.r_[-n / 4, np.zeros(n), -np.ones(n)]
    return ratios(
        lambda: quadprog.solve_qp(identity, x, columns, sides),
        lambda: [C.project(x) for _ in range(200)],
        repeats,
        200,
    )


def budget_scaling(repeats: int) -> list[float]:
    (small, _, x), (large, _, y) = _budget(10**5), _budget(10**6)
    return ratios(lambda: large.project(y), lambda: [small.project(x) for _ in range(10)], repeats, 10)


def polyhedron_against_quadprog(repeats: int) -> list[float]:
    """Time per point of one FBF run, with DAQP's set-up included. quadprog keeps no state, so it gets a sample."""
    rng, n = np.random.default_rng(0), 200
    A, b = rng.standard_normal((n // 2, n)), rng.uniform(0.5, 1.5, n // 2)
    slope, shift = rng.uniform(0.05, 1, n), rng.standard_normal(n)
    C, identity, columns = Polyhedron(A, b), np.eye(n), -A.T
    history = solve(lambda x: slope * x + shift, C, np.zeros(n), FBF(0.5), history=True).history or ()
    points = [state.x - 0.5 * (slope * state.x + shift) for state in history]
    sample = points[::40]
    return ratios(
        lambda: [quadprog.solve_qp(identity, x, columns, -b) for x in sample],
        lambda: list(map(copy.deepcopy(C).project, points)),  # a copy sets its solver up anew
        repeats,
        len(points) / len(sample),
    )


def against_cvxpy(repeats: int) -> list[float]:
    """CVXPY at its best: the problem is compiled once, with the point as a parameter."""
    import cvxpy  # only `make benchmark` installs it

    p, y, point = problems.polyhedral(), cvxpy.Variable(5), cvxpy.Parameter(5)
    program = cvxpy.Problem(cvxpy.Minimize(cvxpy.norm(y - point)), [y >= 0, y <= 5, cvxpy.sum(y) <= 5])

    def project(x: Vector) -> Vector:
        point.value = x
        program.solve()
        return np.asarray(y.value)

    project(p.x0)
    return ratios(
        lambda: bare_loop(p.operator, project, p.x0, 0.03, 200),
        lambda: solve(p.operator, p.feasible_set, p.x0, FBF(0.03), tol=0, max_iter=200),
        repeats,
    )


# The function, its repeats, and the target.
BENCHMARKS: dict[str, tuple[Callable[[int], list[float]], int, str, float]] = {
    "time of the core's driver / bare loop, n = 5": (overhead_of_core, 101, "≤", 1.2),
    "time of solve / bare loop, n = 5": (overhead_small, 15, "≤", 1.5),
    "time of solve / bare loop, n = 1,000": (partial(overhead, 1000, 500), 21, "≤", 1.5),
    "time of solve / bare loop, n = 30,000": (partial(overhead, 30_000, 100), 11, "≤", 1.5),
    "time of solve / bare loop, n = 1,000,000": (partial(overhead, 10**6, 40), 3, "≤", 1.5),
    "peak memory of solve / one vector, n = 1,000,000": (memory, 1, "≤", 12),
    "time of quadprog / BudgetBox, n = 1,000": (budget_against_quadprog, 1, "≥", 1000),
    "time of BudgetBox, n = 1,000,000 / n = 100,000": (budget_scaling, 3, "≤", 15),
    "time of quadprog / Polyhedron, n = 200, 100 inequalities": (polyhedron_against_quadprog, 11, "≥", 100),
    "time of solve with a banded jac, n = 20,000 / n = 2,000": (banded_time, 1, "≤", 15),
    "peak memory of the same": (banded_memory, 1, "≤", 15),
    "time of a loop through CVXPY / solve, polyhedral problem": (against_cvxpy, 3, "≥", 50),
}


def run(settings: Settings) -> list[Measurement]:
    rows = []
    for name, (measure, repeats, sign, target) in BENCHMARKS.items():
        possible = find_spec("cvxpy") or measure is not against_cvxpy
        values = measure(3 * repeats if settings.full else repeats) if possible else []
        rows.append(Measurement(name, values, sign == "≤", target, hardware()))
    return rows
