"""A general interior-point QP solver, called afresh each time. It stands in for Matlab's quadprog.

Clarabel is the same kind of method with the same kind of tolerance, and not the same code.
"""

from collections.abc import Callable
from typing import Any

import clarabel
import numpy as np
import scipy

from experiments.common.paper import PAPER
from fbfvi import Map, Vector

TOLERANCE = 1e-8  # which we take to be Matlab's default


def minimiser(rows: Vector, sides: Vector, tolerance: float = TOLERANCE) -> Callable[[Any, Vector], Vector]:
    """The map from (H, g) to the argmin of xᵀHx/2 + g·x subject to rows·x ≤ sides. H is a sparse upper triangle."""
    options = clarabel.DefaultSettings()
    options.verbose = False
    options.tol_gap_abs = options.tol_gap_rel = options.tol_feas = tolerance
    constraints = scipy.sparse.csc_matrix(rows), sides, [clarabel.NonnegativeConeT(len(sides))]
    return lambda H, g: np.array(clarabel.DefaultSolver(H, g, *constraints, options).solve().x)


def projection(upper: float, tolerance: float = TOLERANCE) -> Map:
    """Onto the set of the polyhedral problem."""
    rows = np.vstack([np.ones(5), np.eye(5), -np.eye(5)])
    minimise = minimiser(rows, np.r_[PAPER.table1.budget, np.full(5, upper), np.zeros(5)], tolerance)
    identity = scipy.sparse.eye(5, format="csc")
    return lambda x: minimise(identity, -x)
