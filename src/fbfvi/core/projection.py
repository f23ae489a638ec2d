"""The projection onto a polyhedron as the paper computes it: by one call of a QP solver."""

import numpy as np
import quadprog
from numpy.typing import ArrayLike

from .arguments import array, vector
from .vectors import Map, Vector


def quadprog_projection(A: ArrayLike, b: ArrayLike) -> Map:
    """The projection onto {y : Ay ≤ b}, for small data of moderate size. `fbfvi.Polyhedron` also checks its answers.

    quadprog minimises ‖y‖²/2 − x·y subject to normalsᵀy ≥ sides. It may give up on a point that is 10¹⁵ times as large
    as the set. The answer is then NaN, which ends a run.
    """
    normals = -array(A, "A", (2,)).T
    sides = -vector(b, "b")
    size, rows = normals.shape
    if sides.size != rows:
        raise ValueError(f"A has {rows} rows, but b has {sides.size} entries")
    identity = np.eye(size)

    def project(x: ArrayLike) -> Vector:
        point = np.asarray(x, float)
        if point.shape != (size,):
            raise ValueError(f"x has shape {point.shape}, but A has {size} columns")
        try:
            y: Vector = quadprog.solve_qp(identity, point, normals, sides)[0]
        except ValueError:
            return np.full(size, np.nan)
        return y

    if np.isnan(project(np.zeros(size))).any():
        raise ValueError("quadprog finds no point y with Ay ≤ b")
    return project
