"""Theorems 2.1 and 3.1 on truncations of ℓ₂ and L²[0,1], over the unit ball.

In finite dimension weak and strong convergence coincide, so no truncation can test the theorems' weak
convergence or their need for weak continuity. What it can show is whether the work stays bounded.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from experiments.common import runs
from experiments.common.outcome import Count
from fbfvi import Ball, dynamics, problems
from fbfvi.core import FBF, Vector

WithLipschitz = tuple[problems.Problem, float]


@dataclass(frozen=True)
class Settings:
    truncations: list[int]
    truncation_tol: float


@dataclass(frozen=True)
class Truncation:
    problem: str
    dimension: int
    iterations: Count
    time: float | str  # that the dynamical system takes


def sequence_space(n: int) -> WithLipschitz:
    """Example 2.1 from x₀ = (0.7/k)ₖ. Only the first entry moves, so the limit is x₀ without it."""
    x0 = 0.7 / np.arange(1, n + 1)
    return problems.Problem(problems.example_2_1, Ball(0, 1), x0, np.r_[0, x0[1:]]), 1.0


def function_space(n: int, M: Callable[[Vector, Vector], Vector], size: float) -> WithLipschitz:
    """F(x) = (1 + exp(−⟨1, x⟩²)/4) M(x − x*) on step functions, scaled so that the norm is that of L².

    `size` bounds ‖M‖. The iterates stay within 2 of x*, where F is (1.7·size)-Lipschitz.
    """
    t = (np.arange(n) + 0.5) / n
    one = np.full(n, n**-0.5)  # the constant function 1
    solution = 0.5 * np.sin(np.pi * t) * one

    def F(x: Vector) -> Vector:
        return (1 + math.exp(-((one @ x) ** 2)) / 4) * M(x - solution, t)

    return problems.Problem(F, Ball(0, 1), -one, solution), 1.7 * size


SPACES: dict[str, Callable[[int], WithLipschitz]] = {
    "ℓ₂, Example 2.1": sequence_space,
    "L², identity plus integration": lambda n: function_space(n, lambda x, t: x + (x.cumsum() - x / 2) / n, 1.64),
    "L², multiplication by t": lambda n: function_space(n, lambda x, t: t * x, 1.0),
}


def arrival(problem: problems.Problem, step: float, end: float, tol: float) -> float | str:
    """The first time at which both x(t) and y(t) are within tol of x*."""
    times = np.linspace(0, end, 201)
    path = dynamics.trajectory(problem.operator, problem.feasible_set, problem.x0, step, times, rtol=1e-6, atol=1e-10)
    errors = np.linalg.norm(np.array([path.x, path.y]) - np.asarray(problem.solution), axis=2)
    arrived = times[errors.max(axis=0) <= tol]
    return float(arrived[0]) if arrived.size else "not converged"


def run(settings: Settings) -> list[Truncation]:
    stop = runs.Stop(settings.truncation_tol, 200_000)
    rows = []
    for name, build in SPACES.items():
        for n in sorted(settings.truncations):
            problem, L = build(n)
            step = 0.5 / L
            trace = runs.run(problem, FBF(step), stop)
            time = arrival(problem, step, 2 * trace.nit + 1, stop.tol)
            rows.append(Truncation(name, n, runs.count(trace), time))
    return rows
