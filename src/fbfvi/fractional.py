"""Quadratic fractional programs, and the proximal-gradient method that the paper runs on one."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import quadprog
from numpy.typing import ArrayLike

from ._sets.base import box_bounds
from .core.arguments import array, common_size, number, positive, vector
from .core.types import Iterate
from .core.vectors import Map, Vector

__all__ = ["FractionalProgram", "ProximalGradient"]


class FractionalProgram:
    """Minimise u(x)/v(x) over lower ≤ x ≤ upper, where u = xᵀMx + a·x + c and v = b·x + d."""

    def __init__(
        self, M: ArrayLike, a: ArrayLike, c: float, b: ArrayLike, d: float, lower: ArrayLike, upper: ArrayLike
    ) -> None:
        matrix = array(M, "M", (2,))
        self.a = vector(a, "a")
        self.b = vector(b, "b")
        self.c = number(c, "c")
        self.d = number(d, "d")
        low, high = box_bounds(lower, upper)
        common_size(a=self.a, b=self.b, lower=low, upper=high)
        if matrix.shape != (self.a.size,) * 2:
            raise ValueError(f"M has shape {matrix.shape}, but a has size {self.a.size}")
        self.M: Vector = (matrix + matrix.T) / 2
        self.lower = np.broadcast_to(low, self.a.size)
        self.upper = np.broadcast_to(high, self.a.size)

    def numerator(self, x: Vector) -> float:
        return float(x @ self.M @ x + self.a @ x + self.c)

    def denominator(self, x: Vector) -> float:
        return float(self.b @ x + self.d)

    def objective(self, x: Vector) -> float:
        return self.numerator(x) / self.denominator(x)

    def gradient(self, x: Vector) -> Vector:
        """The operator of the variational inequality."""
        Mx = self.M @ x
        u = x @ (Mx + self.a) + self.c
        v = self.b @ x + self.d
        return np.asarray((2 * Mx + self.a - u / v * self.b) / v)


@dataclass(frozen=True)
class ProximalGradient:
    """A method that works on the program itself, with one call of quadprog per iteration.

        θ = u(xₙ)/v(xₙ),   η = 1/(2Lθ),   xₙ₊₁ = argmin over C of u(x) + ‖x − xₙ − θη∇v‖² / (2η)

    L (`lipschitz`) is a Lipschitz constant of ∇v. Since v is affine, any L > 0 serves. It starts from
    P(x₀), needs u convex and u, v > 0 on C, and its subproblems are counted by `nit`, not `nproj`.
    Boţ and Csetnek, Optimization 66(8), 2017.
    """

    program: FractionalProgram
    lipschitz: float

    def __post_init__(self) -> None:
        positive(self.lipschitz, "lipschitz")

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        p = self.program
        identity = np.eye(x.size)
        normals = np.hstack([identity, -identity])
        sides = np.concatenate([p.lower, -p.upper])
        finite = np.isfinite(sides)
        box = (normals[:, finite], sides[finite]) if finite.any() else ()
        x = x.clip(p.lower, p.upper)
        while True:
            if min(p.numerator(x), p.denominator(x)) <= 0:
                raise ValueError("program must have a positive numerator and denominator on its box")
            theta = p.objective(x)
            eta = 1 / (2 * self.lipschitz * theta)
            hessian = 2 * p.M + identity / eta
            linear_term = x / eta + theta * p.b - p.a
            x = quadprog.solve_qp(hessian, linear_term, *box)[0]
            x = x.clip(p.lower, p.upper)
            yield Iterate(x, eta * p.denominator(x), x)
