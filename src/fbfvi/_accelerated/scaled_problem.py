"""The problem in the scaled variables x/D, where the operator is D·F and every norm is Euclidean."""

import math
from dataclasses import dataclass

import numpy as np

from .._support.monotonicity import Sample
from .._support.vectors import ROUNDING, largest
from ..core.types import Iterate
from ..core.vectors import Map, Vector, norm

# The least length scale, relative to ‖x‖. Finite differences on a much shorter one would be mostly rounding.
MIN_LENGTH_SCALE = 1e-4


@dataclass(slots=True)
class Point:
    """A point x of C, the operator there, and a vector w in F(x) + N_C(x), all in the scaled variables.

    `residual` is ‖w‖, which bounds ‖x − P(x − F(x))‖. The unscaled pair is exactly as the user's F saw and returned it.
    """

    x: Vector
    Fx: Vector
    w: Vector
    residual: float
    unscaled_x: Vector
    unscaled_Fx: Vector

    @property
    def sample(self) -> Sample:
        """x and F(x) in the user's units."""
        return self.unscaled_x, self.unscaled_Fx


class ScaledProblem:
    """F and the projection P, seen through the diagonal `scale` D. A scale of None stands for the user's own units.

    F and P themselves work in the user's units, and P projects in the norm ‖(·)/D‖.
    """

    def __init__(self, F: Map, P: Map, scale: Vector | None = None) -> None:
        self.F = F
        self._P = P
        self.scale = scale
        self.non_finite_at: Vector | None = None  # the latest point where F was not finite, in the user's units
        self._least_squared_scale = 1.0 if scale is None else float(scale.min()) ** 2

    def scaled(self, x: Vector) -> Vector:
        return x if self.scale is None else x / self.scale

    def unscaled(self, x: Vector) -> Vector:
        return x if self.scale is None else x * self.scale

    def project(self, z: Vector) -> tuple[Vector, Vector]:
        """For a scaled z: P(z) in the user's units, and the normal vector z − P(z) in the scaled ones."""
        z = self.unscaled(z)
        y = self._P(z)
        return y, self.scaled(z - y)

    def evaluate(self, z: Vector, step: float = math.inf) -> Point:
        """The point y = P(z), with w = F(y) + (z − y)/step. F is not called if y is not finite."""
        y, normal = self.project(z)
        normal /= step
        if not math.isfinite(norm(y)):
            return self.point(y, np.full(y.size, math.nan), normal)
        point = self.point(y, self.F(y), normal)
        if not math.isfinite(point.residual):
            self.non_finite_at = y
        return point

    def point(self, y: Vector, Fy: Vector, normal: Vector | float = 0.0) -> Point:
        """The Point for a pair (y, F(y)) in the user's units, and a scaled vector of the normal cone at y."""
        x = self.scaled(y)
        Fx = Fy if self.scale is None else Fy * self.scale
        w = Fx + normal
        residual = norm(w)
        if residual < ROUNDING * norm(Fx):
            # The normal vector cancels F. Drop the entries of w that are only the rounding errors of that sum.
            w = w * (np.abs(w) > ROUNDING * np.abs(Fx))
            residual = norm(w)
        return Point(x, Fx, w, residual, y, Fy)

    def as_iterate(self, point: Point, answer: Point, step: float) -> Iterate:
        """An iteration in the user's units. There variable i has the step size λDᵢ², and the least is reported."""
        residual = answer.residual if self.scale is None else norm(answer.w / self.scale)
        least_step = step * self._least_squared_scale
        return Iterate(point.unscaled_x, least_step, answer.unscaled_x, answer.unscaled_Fx, residual)

    def length_scale(self, point: Point, origin: Vector) -> float:
        """A scaled length that suits the problem: the distance travelled from `origin`, which is in the user's units.

        On a move of this length, no variable changes by more than that distance in the user's units.
        """
        x = point.unscaled_x
        travelled = max(norm(x - origin), MIN_LENGTH_SCALE * norm(x)) or 1.0
        return travelled if self.scale is None else travelled / largest(self.scale)
