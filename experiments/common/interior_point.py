"""A general interior-point QP solver, called afresh each time. It stands in for Matlab's quadprog.

Clarabel is the same kind of method with the same kind of tolerance, and not the same code.
"""

from collections.abc import Callable
from typing import Any

import clarabel
import numpy as np
import scipy

from experiments.common import polyhedral
from fbfvi import Map, Vector

TOLERANCE = 1e-8  # which we take to be Matlab's default


def minimiser(rows: Vector, sides: Vector, tolerance: float = TOLERANCE) -> Callable[[Any, Vector], Vector]:
    """The map from (H, g) to the argmin of xᵀHx/2 + g·x subject to rows·x ≤ sides. H is a sparse upper triangle."""
    options = clarabel.DefaultSettings()
    options.verbose = False
    options.tol_gap_abs = options.tol_gap_rel = options.tol_feas = tolerance
    sparse_rows = scipy.sparse.csc_matrix(rows)
    cones = [clarabel.NonnegativeConeT(len(sides))]

    def minimise(H: Any, g: Vector) -> Vector:
        solver = clarabel.DefaultSolver(H, g, sparse_rows, sides, cones, options)
        return np.array(solver.solve().x)

    return minimise


def projection(upper: float, tolerance: float = TOLERANCE) -> Map:
    """Onto the set of the polyhedral problem."""
    rows, sides = polyhedral.constraints(upper)
    minimise = minimiser(rows, sides, tolerance)
    identity = scipy.sparse.eye(5, format="csc")
    return lambda x: minimise(identity, -x)
