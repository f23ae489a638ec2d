"""The constraints of a polyhedron, in the forms that the solvers need."""

from functools import cached_property

import numpy as np

from ..._support.vectors import Vector
from .rows import orthonormal


class Constraints:
    """lower ≤ (x, rows·x) ≤ upper, with rows of length one."""

    def __init__(self, rows: Vector, lower: Vector, upper: Vector) -> None:
        self.rows, self.lower, self.upper = np.ascontiguousarray(rows), lower, upper
        self.box = lower[: rows.shape[1]], upper[: rows.shape[1]]
        self.boxed = bool(np.isfinite(self.box).any())
        self.reach = float(max(lower.max(), -upper.min(), 0.0))  # the set is at least this far from 0

    @cached_property
    def one_sided(self) -> tuple[Vector, Vector, int]:
        """quadprog's form: columnsᵀx ≥ sides, the first few with equality."""
        lower, upper = self.lower, self.upper
        normals, fixed = np.vstack([np.eye(self.rows.shape[1]), self.rows]), lower == upper
        above, below = np.isfinite(lower) & ~fixed, np.isfinite(upper) & ~fixed
        columns = np.vstack([normals[fixed], normals[above], -normals[below]]).T
        return columns, np.concatenate([lower[fixed], lower[above], -upper[below]]), int(fixed.sum())

    def gaps(self, y: Vector) -> Vector:
        """By how much y violates each constraint."""
        values = np.concatenate((y, self.rows.dot(y)))
        return np.maximum(values - self.upper, self.lower - values)

    def size(self, x: Vector) -> float:
        return max(abs(x.item(np.abs(x).argmax())), self.reach)  # argmax has less overhead than max

    @cached_property
    def spread(self) -> "Constraints":
        """The same set with orthonormal equations, which suit the fast solvers."""
        return self.scaled(np.ones(self.rows.shape[1]), 0.0) or self

    def scaled(self, scale: Vector, least: float) -> "Constraints | None":
        """The constraints on x/scale, with orthonormal equations; None if the angle between them falls below least."""
        n, rows = scale.size, self.rows * scale
        length = np.linalg.norm(rows, axis=1)
        rows /= length[:, None]
        lower, upper = (side / np.concatenate([scale, length]) for side in (self.lower, self.upper))
        equal = (lower == upper)[n:].nonzero()[0]
        if (equations := orthonormal(rows[equal], lower[n + equal], least)) is None:
            return None
        rows[equal], lower[n + equal] = equations
        upper[n + equal] = lower[n + equal]
        return Constraints(rows, lower, upper)
