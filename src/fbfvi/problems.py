"""The operators and problems of Boţ, Csetnek and Vuong (2020)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ._sets.budget import BudgetBox
from ._sets.flat_projection import FeasibleSet
from ._sets.simple import Box
from .core.vectors import Map, Vector
from .fractional import FractionalProgram

__all__ = [
    "DampedAffine",
    "Problem",
    "example_2_1",
    "example_2_2",
    "example_2_3",
    "fractional",
    "fractional_program",
    "polyhedral",
]

_M = ((5, -1, 2, 0, 2), (-1, 6, -1, 3, 0), (2, -1, 3, 0, 1), (0, 3, 0, 5, 0), (2, 0, 1, 0, 4))


@dataclass(frozen=True)
class Problem:
    """The first three arguments of `solve`, and the exact solution where one is known."""

    operator: Callable[[Vector], Vector]
    feasible_set: FeasibleSet
    x0: Vector
    solution: Vector | None = None


@dataclass(frozen=True)
class DampedAffine:
    """F(x) = (exp(−‖x‖²) + alpha)(Mx + p): pseudo-monotone if ⟨Mx, x⟩ ≥ 0, and in general not monotone."""

    M: Vector
    p: Vector
    alpha: float

    def __call__(self, x: Vector) -> Vector:
        return (math.exp(-(x @ x)) + self.alpha) * (self.M @ x + self.p)

    def gamma(self) -> float:
        """A modulus of strong pseudo-monotonicity: alpha times the least eigenvalue of (M + Mᵀ)/2."""
        return self.alpha * float(np.linalg.eigvalsh(self.M + self.M.T)[0]) / 2

    def lipschitz(self) -> float:
        """A proved Lipschitz constant, (1 + alpha + 2/e)‖M‖ + √(2/e)‖p‖, from the product rule."""
        norm_of_M = float(np.linalg.norm(self.M, 2))
        norm_of_p = float(np.linalg.norm(self.p))
        return (1 + self.alpha + 2 / math.e) * norm_of_M + math.sqrt(2 / math.e) * norm_of_p


def example_2_1(x: Vector) -> Vector:
    """F(x) = (x₁ exp(−x₁²), 0, 0, …) on ℓ₂ or any truncation of it: pseudo-monotone, with L = 1."""
    value = np.zeros(len(x))
    value[0] = x[0] * np.exp(-(x[0] ** 2))
    return value


def example_2_2(x: Vector) -> Vector:
    """F(x) = x exp(−x²) + 0.1x on the real line: strongly pseudo-monotone, with L = 1.1."""
    return (np.exp(-(x**2)) + 0.1) * x


def example_2_3() -> Problem:
    """The problem of Figure 3, on {x in [−5, 5]³ : Σx = 0}. Its x0 lies outside that set."""
    operator = DampedAffine(np.array([[1, 0, -1], [0, 1.5, 0], [-1, 0, 2]]), np.zeros(3), 0.2)
    return Problem(operator, BudgetBox(-5, 5, at_least=0, at_most=0), np.array([-4.0, 3, 5]), np.zeros(3))


def polyhedral() -> Problem:
    """The problem of Table 1 and Figure 4, on {x in [0, 5]⁵ : Σx ≤ 5}."""
    operator = DampedAffine(np.array(_M, float), np.array([-1.0, 2, 1, 0, -1]), 0.1)
    solution = np.array([1 / 8, 0, 0, 0, 3 / 16])
    return Problem(operator, BudgetBox(0, 5, at_most=5), np.array([1.0, 3, 2, 1, 4]), solution)


def fractional_program() -> FractionalProgram:
    """The program of Figure 5, on [1, 3]⁵."""
    return FractionalProgram(_M, (1, 2, -1, -2, 1), -2, (1, 0, -1, 0, 1), 20, 1, 3)


def fractional() -> Problem:
    """That program as a variational inequality."""
    program = fractional_program()
    gradient: Map = program.gradient
    return Problem(gradient, Box(program.lower, program.upper), np.array([3, 1.5, 2, 1.5, 2]), np.ones(5))
