"""Large sparse problems, solved by the default method with a Jacobian and by the interior-point solver Clarabel.

They are all convex quadratic programs, since Clarabel solves no other variational inequality. F is the gradient.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import clarabel
import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint

from fbfvi import Box, Vector, solve
from fbfvi.output.timing import Timing, interleaved


@dataclass(frozen=True)
class Settings:
    full: bool  # time each solver three times, and not once


@dataclass(frozen=True)
class Program:
    """Minimise xᵀHx/2 + g·x over lower ≤ x ≤ upper and Ax = b, or Ax ≤ b."""

    H: Any
    g: Vector
    lower: Vector
    upper: Vector
    A: Any
    b: Vector
    equations: bool = True

    def value(self, x: Vector) -> float:
        return float(x @ (self.H @ x) / 2 + self.g @ x)


Solver = Callable[[Program], tuple[Vector, str]]


@dataclass(frozen=True)
class Attempt:
    status: str  # in the solver's own word
    value: float
    time: Timing


@dataclass(frozen=True)
class Race:
    problem: str
    variables: int
    rows: int
    ours: Attempt
    theirs: Attempt


def _differences(n: int) -> Any:
    return sparse.eye_array(n - 1, n, k=1) - sparse.eye_array(n - 1, n)


def torsion(side: int) -> Program:
    """An elastic-plastic bar: the stress function on its square cross-section is at most the distance to the edge."""
    h, inner = 1 / (side + 1), _differences(side + 2).tocsc()[:, 1:-1]
    to_edge = h * np.minimum(np.arange(1, side + 1), np.arange(side, 0, -1))
    limit, H = np.minimum.outer(to_edge, to_edge).ravel(), sparse.kronsum(inner.T @ inner, inner.T @ inner, "csr")
    return Program(H, np.full(limit.size, -10 * h * h), -limit, limit, sparse.csr_array((0, limit.size)), np.zeros(0))


def battery(hours: int) -> Program:
    """Buy and sell energy at a cost that grows with the amount. The variables are the charges and the purchases."""
    price = 50 + 20 * np.sin(np.arange(hours) * math.pi / 12) + np.random.default_rng(0).normal(0, 5, hours)
    same = sparse.eye_array(hours)
    balance = sparse.hstack([same - 0.99 * sparse.eye_array(hours, k=-1), -same], "csr")
    H, g = sparse.diags_array(np.repeat([0.0, 2], hours), format="csr"), np.r_[np.zeros(hours), price]
    return Program(H, g, np.repeat([0.0, -10], hours), np.repeat([30.0, 10], hours), balance, np.zeros(hours))


def convex_fit(n: int) -> Program:
    """The convex curve that is nearest to noisy data."""
    data, free = np.linspace(-1, 1, n) ** 2 + np.random.default_rng(0).normal(0, 0.3, n), np.full(n, math.inf)
    bends = _differences(n - 1) @ _differences(n)
    return Program(sparse.eye_array(n, format="csr"), -data, -free, free, -bends.tocsr(), np.zeros(n - 2), False)


def cheapest_flow(side: int) -> Program:
    """A linear program: send goods across a grid whose edges have a cost and a capacity in each direction."""
    rng, line, same = np.random.default_rng(0), _differences(side), sparse.eye_array(side)
    edges = sparse.vstack([sparse.kron(line, same), sparse.kron(same, line)]).T
    nodes, n = sparse.hstack([edges, -edges], "csr"), 2 * edges.shape[1]
    demand = nodes @ rng.uniform(0, 1, n)
    return Program(sparse.csr_array((n, n)), rng.uniform(1, 2, n), np.zeros(n), np.ones(n), nodes, demand)


PROBLEMS: dict[str, Callable[[], Program]] = {
    "torsion of a bar": partial(torsion, 100),
    "schedule of a battery": partial(battery, 8760),
    "convex curve through data": partial(convex_fit, 5000),
    "cheapest flow on a grid": partial(cheapest_flow, 40),
}


def by_default_method(p: Program) -> tuple[Vector, str]:
    rows = [LinearConstraint(p.A, p.b if p.equations else -math.inf, p.b)] if p.b.size else []
    result = solve(lambda x: p.H @ x + p.g, [Box(p.lower, p.upper), *rows], np.zeros(p.g.size), jac=p.H)
    return result.x, result.status.name


def by_clarabel(p: Program) -> tuple[Vector, str]:
    """With its default settings."""
    same, low, high = sparse.eye_array(p.g.size, format="csr"), np.isfinite(p.lower), np.isfinite(p.upper)
    rows = sparse.csc_matrix(sparse.vstack([p.A, -same[low], same[high]]))
    sides, equal = np.concatenate([p.b, -p.lower[low], p.upper[high]]), p.b.size * p.equations
    options = clarabel.DefaultSettings()
    options.verbose, options.max_threads = False, 1
    cones = [clarabel.ZeroConeT(equal), clarabel.NonnegativeConeT(sides.size - equal)]
    found = clarabel.DefaultSolver(sparse.csc_matrix(sparse.triu(p.H)), p.g, rows, sides, cones, options).solve()
    return np.array(found.x), str(found.status)


def race(name: str, p: Program, repeats: int) -> Race:
    """The times include the set-up of the constraints."""
    answers: dict[Solver, tuple[Vector, str]] = {}

    def attempt(solver: Solver) -> None:
        answers[solver] = solver(p)

    solvers: list[Solver] = [by_default_method, by_clarabel]
    times = interleaved({solver: partial(attempt, solver) for solver in solvers}, repeats)
    ours, theirs = (Attempt(status, p.value(x), times[solver]) for solver, (x, status) in answers.items())
    return Race(name, p.g.size, p.b.size, ours, theirs)


def run(settings: Settings) -> list[Race]:
    race("loads both solvers", battery(300), 1)
    return [race(name, build(), 3 if settings.full else 1) for name, build in PROBLEMS.items()]
