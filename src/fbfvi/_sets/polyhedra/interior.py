"""The face of a projection, as the interior-point solver PIQP finds it.

PIQP's tolerances are absolute, and on a degenerate face it has only about six digits. So it is asked for the correction
to known multipliers, in units that even out the rows, and with what is far larger than that correction cut down.
"""

import math
from typing import Any

import numpy as np

from ..._support.vectors import Vector, largest
from ..description import scaled
from .check import TINY, Check, Proposal

SWEEPS = 2  # of geometric scaling
DOMINANT = 1e6  # a force this many times the next smaller one outweighs it as well as a larger one would
FAR = 1e9  # a limit this many units away is taken not to bind
ACCURACY = {"eps_abs": 1e-10, "eps_rel": 1e-10, "eps_duality_gap_abs": 1e-11, "eps_duality_gap_rel": 1e-11}
PATIENCE = {"max_iter": 80, "eps_primal_inf": 1e-12}  # by default it takes a long, thin set for empty


def by_interior_point(check: Check, x: Vector, known: Vector) -> tuple[Proposal, bool]:
    """A guess whose idle rows have no multiplier, and whether PIQP reports that the set is empty."""
    import piqp  # slow to import
    from scipy import sparse

    C, (by_row, by_column) = check.C, _balance(check.C.matrix, check.scale)
    base = (x - check.shift(known)).clip(C.lower, C.upper)
    values = C.rows.dot(base)
    unit = largest(by_row * check.gaps(values, known))
    unit = (unit if known.any() else max(unit, largest(base / by_column))) or 1.0
    by_row, by_column = by_row / unit, by_column * unit
    curvature = (by_column / check.scale) ** 2
    typical = float(np.median(curvature))
    held = known * (np.abs(known / by_row) > DOMINANT * typical)  # these rows stay on their limits
    least, most = np.where(held > 0, C.most, C.least), np.where(held < 0, C.least, C.most)
    least, most = (_near(by_row * (side - values)) for side in (least, most))
    lower, upper = (_near((side - base) / by_column) for side in (C.lower, C.upper))
    forces = _compressed(by_column * ((base - x) / check.squares + C.columns.dot(held)), typical)
    cost = math.exp(np.log(curvature + np.abs(forces)).mean())
    A, equal = scaled(C.matrix, by_row, by_column), least == most
    limited = ~equal & (np.isfinite(least) | np.isfinite(most))
    solver = piqp.SparseSolver()
    for name, value in (ACCURACY | PATIENCE).items():
        setattr(solver.settings, name, value)
    rows = sparse.csc_matrix(A[equal]), most[equal], sparse.csc_matrix(A[limited]), least[limited], most[limited]
    solver.setup(sparse.diags(curvature / cost, format="csc"), forces / cost, *rows, lower, upper)
    infeasible, found = solver.solve() == piqp.PIQP_PRIMAL_INFEASIBLE, solver.result
    multipliers = np.zeros(equal.size)
    multipliers[equal] = found.y
    multipliers[limited] = found.z_u * (found.z_u > found.s_u) - found.z_l * (found.z_l > found.s_l)
    y = (base + by_column * np.nan_to_num(found.x)).clip(C.lower, C.upper)
    y = np.where(found.z_bu > found.s_bu, C.upper, np.where(found.z_bl > found.s_bl, C.lower, y))
    return Proposal(y, held + np.nan_to_num(multipliers * by_row * cost)), infeasible


def _balance(A: Any, scale: Vector) -> tuple[Vector, Vector]:
    """Factors on the rows and on the columns that bring the entries near one, in geometric mean."""
    (m, n), logs, counts = A.shape, np.log(np.abs(A.data) + TINY), np.diff(A.indptr)
    rows, columns, by_column = np.repeat(np.arange(m), counts), A.indices, np.log(scale)
    for _ in range(SWEEPS):
        by_row = -np.bincount(rows, logs + by_column[columns], m) / np.maximum(counts, 1)
        sums = np.bincount(columns, logs + by_row[rows] + by_column[columns], n)
        by_column -= sums / np.maximum(np.bincount(columns, minlength=n), 1)
    return np.exp(by_row), np.exp(by_column)


def _near(limits: Vector) -> Vector:
    return np.where(np.abs(limits) > FAR, np.copysign(math.inf, limits), limits)


def _compressed(forces: Vector, least: float) -> Vector:
    """The same forces in the same order, but above `least` none is more than DOMINANT times the next smaller one."""
    order = np.abs(forces).argsort()
    sizes = np.maximum(np.abs(forces[order]), least)
    forces[order] *= np.minimum(DOMINANT * np.r_[least, sizes[:-1]] / sizes, 1.0).cumprod()
    return forces
