"""The face of a projection, as the interior-point solver PIQP finds it.

PIQP's tolerances are absolute, and on a degenerate face it has only about six digits. So, as in iterative refinement,
it is asked for the correction to known multipliers, in units of that correction's size. The rows and the variables are
equilibrated, and entries of the gradient that are far larger than the rest are cut down.
"""

import math

import numpy as np
import piqp
import scipy

from ..._support.vectors import EPS, largest
from ...core.vectors import Vector
from ..description import Linear, scaled
from .check import Check, Proposal
from .unit_rows import equilibrate

# An entry of the gradient that is this many times the next smaller one outweighs it as surely as a larger one would.
DOMINANT_RATIO = 1e6
# In a correction, a row gives way by this fraction of the points' size for each unit of its multiplier.
SLACK_PER_MULTIPLIER = 1e-4 * EPS
MAX_ACTIVE_DISTANCE = 1e9  # a limit that is more units away is left out
PIQP_SETTINGS = {
    "eps_abs": 1e-10,
    "eps_rel": 1e-10,
    "eps_duality_gap_abs": 1e-11,
    "eps_duality_gap_rel": 1e-11,
    "max_iter": 80,
    "eps_primal_inf": 1e-12,  # by default it takes a long, thin set for empty
}


def by_interior_point(check: Check, x: Vector, known: Vector) -> Proposal:
    """A guess in which only the active rows have multipliers. `known` are the multipliers so far, or zero."""
    C = check.C
    is_first_solve = not known.any()
    base = (x - check.displacement(known)).clip(C.lower, C.upper)
    values = C.A.dot(base)

    # The unknown is the move (y − base)/column_scale. A correction is about as large as the residuals that it removes,
    # and a first move may be as large as the point.
    row_scale, column_scale = equilibrate(C.matrix, check.scale)
    residual_size = largest(row_scale * check.residuals(values, known))
    point_size = largest(base / column_scale) if is_first_solve else 0.0
    unit = max(residual_size, point_size) or 1.0
    row_scale = row_scale / unit
    column_scale = column_scale * unit
    hessian = (column_scale / check.scale) ** 2  # its diagonal
    typical_hessian = float(np.median(hessian))

    # A row with a dominant multiplier stays on its limit, and that multiplier goes into the gradient.
    held = known * (np.abs(known / row_scale) > DOMINANT_RATIO * typical_hessian)
    least = _if_near(row_scale * (np.where(held > 0, C.most, C.least) - values))
    most = _if_near(row_scale * (np.where(held < 0, C.least, C.most) - values))
    lower = _if_near((C.lower - base) / column_scale)
    upper = _if_near((C.upper - base) / column_scale)
    gradient = column_scale * ((base - x) / check.weights + C.AT.dot(held))
    gradient = _cut_down(gradient, typical_hessian)
    coefficients = hessian + np.abs(gradient) if is_first_solve else hessian
    objective_unit = math.exp(np.log(coefficients).mean())

    # In a correction's small unit, rounding makes dependent rows contradict each other. So each gets a slack variable,
    # whose square is added to the objective.
    slack_count = 0 if is_first_solve else known.size
    compliance = SLACK_PER_MULTIPLIER * largest((np.abs(x) + np.abs(base)) / column_scale)
    slack_columns = math.sqrt(compliance) * scipy.sparse.eye_array(known.size, slack_count)
    rows = scipy.sparse.hstack([scaled(C.matrix, row_scale, column_scale), slack_columns], "csr")
    lower = np.append(lower, np.full(slack_count, -math.inf))
    upper = np.append(upper, np.full(slack_count, math.inf))
    hessian = np.append(hessian / objective_unit, np.ones(slack_count))
    gradient = np.append(gradient / objective_unit, np.zeros(slack_count))

    move, multipliers = _by_piqp(Linear(lower, upper, rows, least, most), hessian, gradient)
    y = (base + column_scale * move[: x.size]).clip(C.lower, C.upper)
    return Proposal(y, held + multipliers * row_scale * objective_unit)


def _by_piqp(C: Linear, hessian: Vector, gradient: Vector) -> Proposal:
    """Minimise ½vᵀ·diag(hessian)·v + gradient·v on C.

    A limit counts as active if its multiplier exceeds its slack. A variable on an active bound is given as infinite.
    """
    solver = piqp.SparseSolver()
    for name, value in PIQP_SETTINGS.items():
        setattr(solver.settings, name, value)
    is_equation = C.least == C.most
    is_inequality = ~is_equation & (np.isfinite(C.least) | np.isfinite(C.most))
    solver.setup(
        scipy.sparse.diags(hessian, format="csc"),
        gradient,
        scipy.sparse.csc_matrix(C.rows[is_equation]),
        C.most[is_equation],
        scipy.sparse.csc_matrix(C.rows[is_inequality]),
        C.least[is_inequality],
        C.most[is_inequality],
        C.lower,
        C.upper,
    )
    solver.solve()  # whatever its status, the check decides

    result = solver.result  # z are the multipliers, and s the slacks
    multipliers = np.zeros(is_equation.size)
    multipliers[is_equation] = result.y
    multipliers[is_inequality] = result.z_u * (result.z_u > result.s_u) - result.z_l * (result.z_l > result.s_l)
    on_upper = result.z_bu > result.s_bu
    on_lower = result.z_bl > result.s_bl
    return Proposal(np.select([on_upper, on_lower], [math.inf, -math.inf], result.x), multipliers)


def _if_near(limits: Vector) -> Vector:
    """The limits on a move, with the far ones made infinite."""
    return np.where(np.abs(limits) > MAX_ACTIVE_DISTANCE, np.copysign(math.inf, limits), limits)


def _cut_down(gradient: Vector, floor: float) -> Vector:
    """Keep the entries' order by size, but let none above `floor` exceed the next smaller one by DOMINANT_RATIO."""
    order = np.abs(gradient).argsort()
    sizes = np.maximum(np.abs(gradient[order]), floor)
    next_smaller = np.append(floor, sizes[:-1])
    reductions = np.minimum(DOMINANT_RATIO * next_smaller / sizes, 1.0)
    gradient[order] *= reductions.cumprod()
    return gradient
