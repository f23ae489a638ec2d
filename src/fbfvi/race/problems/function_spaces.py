"""Problems whose unknown is a function in L²[0, T]: bang-bang optimal control, and pseudo-monotone operators.

The unknown u is constant on each of n cells of width h, and is stored as xᵢ = √h·uᵢ. So the Euclidean norm of x is
the L² norm of u, and every step, projection and measure is that of L², whatever n is. All integrals are exact.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ... import Ball, Box, Map, Vector
from .case import StandardCase, constraints, with_solution


@dataclass(frozen=True)
class Grid:
    """Equal cells on [0, length]."""

    length: float
    cells: int

    @property
    def width(self) -> float:
        return self.length / self.cells

    @property
    def midpoints(self) -> Vector:
        return self.width * (np.arange(self.cells) + 0.5)

    def vector(self, values: ArrayLike) -> Vector:
        """The function that has these values on the cells, or this one value on all."""
        return np.full(self.cells, math.sqrt(self.width) * np.asarray(values, float))

    def sample(self, function: Callable[[float], float]) -> Vector:
        """The function that agrees with the given one at the midpoints."""
        return self.vector([function(t) for t in self.midpoints])


def _control_problem(F: Map, grid: Grid, optimal: Vector, lipschitz: float, rng: Generator) -> StandardCase:
    """F is the gradient of the cost, and |u| ≤ 1. The start is a random control."""
    limit = math.sqrt(grid.width)
    start = grid.vector(rng.uniform(-1, 1, grid.cells))
    return with_solution(
        F,
        Box(-limit, limit),
        start,
        lambda: grid.vector(optimal),
        constraints(grid.cells, -limit, limit),
        lipschitz=lipschitz,
        sample=grid.sample,
    )


def control_oscillator(n: int, rng: Generator) -> StandardCase:
    """Minimise the final velocity y′(3π), where y″ = −y + u and y(0) = y′(0) = 0.

    That velocity is −∫u(t) cos t dt. So F(u) = −cos, whatever u is, and the best control is the sign of cos t, which
    switches at π/2, 3π/2 and 5π/2. For an even n no cell has its middle there, so the solution is unique.
    """
    grid = Grid(3 * math.pi, n)
    edges = np.linspace(0, grid.length, n + 1)
    mean_cosines = np.diff(np.sin(edges)) / grid.width
    gradient = grid.vector(-mean_cosines)
    lipschitz = 1.0  # any positive number is one
    return _control_problem(lambda x: gradient.copy(), grid, np.sign(mean_cosines), lipschitz, rng)


def control_rocket(n: int, rng: Generator) -> StandardCase:
    """Go far, and end slowly: minimise −y(2) + y′(2)², where y″ = u and y(0) = y′(0) = 0.

    Here y′(2) = ∫u and y(2) = ∫(2 − t)u, so F(u)(t) = 2∫u + t − 2, with L = 4. It grows with t, so u switches once,
    from 1 to −1, where F = 0. That is at t = 6/5.
    """
    grid = Grid(2.0, n)
    one = grid.vector(1)
    time_left = 2 - grid.midpoints
    distance_gained = grid.vector(time_left)

    def F(x: Vector) -> Vector:
        final_velocity = float(one @ x)
        return 2 * final_velocity * one - distance_gained

    # The value on each cell that makes F zero there, if u is 1 before that cell and −1 after it.
    cells_before = np.arange(n)
    cells_after = n - 1 - cells_before
    balancing = time_left / (2 * grid.width) - cells_before + cells_after
    return _control_problem(F, grid, balancing.clip(-1, 1), 4.0, rng)


def l2_ball(n: int, rng: Generator) -> StandardCase:
    """F(u) = (3/2 − ‖u‖)u on the unit ball of L²[0, 1], from u(t) = t + cos(t)/2.

    There F is a positive multiple of the identity, so it is pseudo-monotone and the only solution is 0. The eigenvalues
    of its derivative are 3/2 − ‖u‖ and 3/2 − 2‖u‖. So it is not monotone, and L = 3/2 holds wherever ‖u‖ ≤ 3/2.
    """
    grid = Grid(1.0, n)

    def F(x: Vector) -> Vector:
        return (1.5 - math.sqrt(x @ x)) * x

    start = grid.sample(lambda t: t + math.cos(t) / 2)
    return with_solution(F, Ball(0, 1), start, lambda: np.zeros(n), None, lipschitz=1.5, sample=grid.sample)


def l2_volterra(n: int, rng: Generator) -> StandardCase:
    """F(u) = (u + Vu − 1)/(1 + ‖u‖²) on the ball of radius 2 in L²[0, 1], where (Vu)(t) = ∫₀ᵗu, from u(t) = −3t.

    ⟨Vu, u⟩ = (∫u)²/2, so the numerator is strongly monotone, and F is pseudo-monotone. The only solution is its zero,
    u(t) = exp(−t). On the cells, that equation says (1 + h/2)u₀ = 1 and (1 + h/2)uᵢ₊₁ = (1 − h/2)uᵢ.

    With r = ‖u‖ and ‖V‖ = 2/π, the product rule bounds the derivative by (1 + 2/π)(1 + 3r²)/(1 + r²)² + 2r/(1 + r²)².
    The two fractions are at most 9/8 and 3√3/8.
    """
    grid = Grid(1.0, n)
    h = grid.width
    one = grid.vector(1)

    def F(x: Vector) -> Vector:
        integral = h * (x.cumsum() - x / 2)  # the mean of Vu on each cell
        value: Vector = (x + integral - one) / (1 + x @ x)
        return value

    def exact() -> Vector:
        ratio = (1 - h / 2) / (1 + h / 2)
        return grid.vector(ratio ** np.arange(n) / (1 + h / 2))

    start = grid.sample(lambda t: -3 * t)
    lipschitz = 9 / 8 * (1 + 2 / math.pi) + 3 * math.sqrt(3) / 8
    return with_solution(F, Ball(0, 2), start, exact, None, lipschitz=lipschitz, sample=grid.sample)


FAMILIES = {build.__name__: build for build in (control_oscillator, control_rocket, l2_ball, l2_volterra)}
