"""What the study knows about a problem, and the same problem in other units."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.random import Generator

from ... import Box, BudgetBox, Map, Polyhedron, Vector
from ..case import Case

DECADES = 3  # a rescaled variable gets a unit between 10⁻³ and 10³


@dataclass(frozen=True)
class Constraints:
    """lower ≤ x ≤ upper, Ax ≤ b and Ex = e, for the solvers and checks that take no projection."""

    lower: Vector
    upper: Vector
    A: Vector
    b: Vector
    E: Vector
    e: Vector

    def as_set(self) -> Box | BudgetBox | Polyhedron:
        """The set of the library that projects fastest."""
        if len(self.b) + len(self.e) > 1:
            return Polyhedron(self.A, self.b, self.E, self.e, self.lower, self.upper)
        if len(self.b):
            return BudgetBox(self.lower, self.upper, self.A[0], at_most=self.b[0])
        if len(self.e):
            return BudgetBox(self.lower, self.upper, self.E[0], at_least=self.e[0], at_most=self.e[0])
        return Box(self.lower, self.upper)


def constraints(
    n: int,
    lower: float | Vector = -math.inf,
    upper: float | Vector = math.inf,
    at_most: tuple[Vector, Vector] | None = None,
    equal: tuple[Vector, Vector] | None = None,
) -> Constraints:
    """Bounds on n variables, with pairs (matrix, right side) of inequalities and of equations."""
    none = np.empty((0, n)), np.empty(0)
    return Constraints(np.full(n, lower, float), np.full(n, upper, float), *(at_most or none), *(equal or none))


def simplices(count: int, size: int, total: float = 1.0) -> Constraints:
    return constraints(count * size, 0, equal=(np.eye(count).repeat(size, 1), np.full(count, float(total))))


@dataclass(frozen=True)
class StandardCase(Case):
    """A case with a check. Its Lipschitz constant is proved.

    error: how far a point is from solving the problem, measured without the library.
    constraints: the feasible set again, if it is a polyhedron.
    exact: computes the solution without the library, if that is unique and there is a way.
    affine: F is affine, so that a specialised solver can be given its matrix.
    payoff: the matrix A of a game min over p, max over q, of pᵀAq.
    """

    error: Callable[[Vector], float]
    constraints: Constraints | None
    exact: Callable[[], Vector] | None = None
    affine: bool = False
    payoff: Vector | None = None


def with_solution(
    F: Map, C: Any, x0: Vector, exact: Callable[[], Vector], constraints: Constraints | None, **known: Any
) -> StandardCase:
    """A case that is checked by the distance to its solution."""
    return StandardCase(F, C, x0, lambda x: relative_error(x, exact()), constraints, exact, **known)


def relative_error(x: Vector, solution: Vector) -> float:
    """The largest error, relative to the solution's size if that exceeds one."""
    return float(np.abs(x - solution).max() / max(np.abs(solution).max(), 1))


Family = Callable[[int, Generator], StandardCase]


def rescaled(family: Family) -> Family:
    """The same problems in random units: x = Dz and G(z) = DF(Dz). The error is measured in the old units."""

    def build(n: int, rng: Generator) -> StandardCase:
        plain = family(n, rng)
        old = plain.constraints
        D = 10 ** rng.uniform(-DECADES, DECADES, plain.x0.size)
        assert old is not None
        exact = plain.exact
        new = Constraints(old.lower / D, old.upper / D, old.A * D, old.b, old.E * D, old.e)
        return StandardCase(
            lambda z: D * plain.operator(D * z),
            new.as_set(),
            plain.x0 / D,
            lambda z: plain.error(D * z),
            new,
            (lambda: exact() / D) if exact else None,
            affine=plain.affine,
        )

    build.__name__ = f"rescaled_{family.__name__}"
    return build


def spectral(matrix: Vector) -> float:
    return float(np.linalg.norm(matrix, 2))


def game_operator(payoff: Vector) -> Map:
    """F(p, q) = (Aq, −Aᵀp): what each pure strategy costs its player."""
    m = len(payoff)
    return lambda x: np.concatenate([payoff @ x[m:], -(x[:m] @ payoff)])
