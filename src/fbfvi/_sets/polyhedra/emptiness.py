"""Whether linear constraints have no common point.

By Farkas' lemma they have none exactly if a weighted sum of the rows cannot hold within the bounds. Least squares or
SciPy's linear programming solver HiGHS proposes the weights, and the sum is checked here. HiGHS's own verdict is no
evidence, since it drops the small entries of a row.
"""

import math

import numpy as np
import scipy

from ..._support.vectors import EPS, largest
from ...core.vectors import Vector
from ..description import scaled
from .check import PROMISED_ERROR
from .unit_rows import TINY, UnitRows, equilibrate

HIGHS_OPTIONS = {
    "primal_feasibility_tolerance": PROMISED_ERROR,
    "dual_feasibility_tolerance": PROMISED_ERROR,
    "time_limit": 10.0,  # in seconds. A set that HiGHS cannot judge in that time is not called empty.
}
MAX_DISTANCE = 1e9  # these tolerances are absolute, so HiGHS gets the data in a unit that puts them from 1 to this size
NOISE = 1e-11  # a weight below this fraction of the largest is taken for zero
MAX_LSMR_STEPS = 2000
CANCELLED = 1e-13  # a coefficient of the sum is rounding if it is at most this fraction of its own terms


@np.errstate(all="ignore")
def is_empty(C: UnitRows) -> bool:
    """False also where no evidence was found."""
    proposers = _weights_by_least_squares, _weights_by_highs
    return any(is_contradiction(C, _refined(C, propose(C))) for propose in proposers)


def is_contradiction(C: UnitRows, weights: Vector) -> bool:
    """Whether weights·Ax exceeds what the limits allow, by more than an answer may, for all x within the bounds."""
    coefficients = C.AT.dot(weights)
    is_cancelled = np.abs(coefficients) <= CANCELLED * C.abs_AT.dot(np.abs(weights))
    coefficients[is_cancelled] = 0.0
    from_bounds = coefficients * _side(coefficients, C.lower, C.upper)
    from_limits = weights * _side(weights, C.most, C.least)
    excess = from_bounds.sum() - from_limits.sum()

    terms = np.abs(from_bounds).sum() + np.abs(from_limits).sum()
    floor = min(C.distance, 1.0) * np.abs(weights) @ C.smallest_coefficients  # as in the check of a projection
    return bool(excess > PROMISED_ERROR * (terms + floor))


def _side(factors: Vector, if_positive: Vector, if_negative: Vector) -> Vector:
    return np.select([factors > 0, factors < 0], [if_positive, if_negative], default=0.0)


def _refined(C: UnitRows, weights: Vector) -> Vector:
    """Change the weights by the least fractions, so that what cancels to HiGHS's tolerance cancels to rounding."""
    coefficients = C.AT.dot(weights)
    terms = C.abs_AT.dot(np.abs(weights))
    should_cancel = np.abs(coefficients) < PROMISED_ERROR * terms
    column_scale = should_cancel / (terms + TINY)
    shares = scaled(C.matrix, weights, column_scale)
    fractions: Vector = scipy.sparse.linalg.lsmr(shares.T, column_scale * coefficients, maxiter=MAX_LSMR_STEPS)[0]
    return weights * (1 - fractions)


def _weights_by_least_squares(C: UnitRows) -> Vector:
    """The least residual Ax − b of the equations. It is orthogonal to the columns, so all their coefficients cancel.

    That settles a network whose supplies and demands differ, which takes HiGHS long if it is large.
    """
    is_equation = C.least == C.most
    weights = np.zeros(is_equation.size)
    if is_equation.any():
        A = C.matrix[is_equation]
        b = C.most[is_equation]
        x = scipy.sparse.linalg.lsmr(A, b, atol=EPS, btol=EPS, maxiter=MAX_LSMR_STEPS)[0]
        weights[is_equation] = A @ x - b
    return weights


def _weights_by_highs(C: UnitRows) -> Vector:
    """The multipliers of: minimise t ≥ 0 with least − t ≤ Ax ≤ most + t, and x within the bounds. Zero if HiGHS fails.

    The rows and the variables are equilibrated first, so that HiGHS drops few entries.
    """
    m, n = C.matrix.shape
    row_scale, column_scale = equilibrate(C.matrix, np.ones(n))
    A = scaled(C.matrix, row_scale, column_scale)
    rows = scipy.sparse.block_array([[A, -np.ones((m, 1))], [-A, -np.ones((m, 1))]], format="csr")
    limits = np.concatenate([row_scale * C.most, -row_scale * C.least])
    lower = np.append(C.lower / column_scale, 0.0)
    upper = np.append(C.upper / column_scale, math.inf)
    cost = np.append(np.zeros(n), 1.0)

    distance = max(-limits.min(), lower.max(), -upper.min())
    unit = (distance / np.clip(distance, 1.0, MAX_DISTANCE)) or 1.0
    limits /= unit
    bounds = np.column_stack([lower, upper]) / unit
    is_finite = np.isfinite(limits)
    answer = scipy.optimize.linprog(cost, rows[is_finite], limits[is_finite], bounds=bounds, options=HIGHS_OPTIONS)

    multipliers = np.zeros(2 * m)
    if answer.success:
        multipliers[is_finite] = -answer.ineqlin.marginals
    weights: Vector = multipliers[:m] - multipliers[m:]
    weights[np.abs(weights) <= NOISE * largest(weights)] = 0.0
    return row_scale * weights
