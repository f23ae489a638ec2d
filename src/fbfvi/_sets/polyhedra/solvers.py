"""The fast solvers, DAQP and quadprog. Each returns an answer that has passed a check, or None.

Both have absolute tolerances, so they are given the problem in units of the data's size.
"""

import math
from collections.abc import Callable
from typing import Any

import daqp
import numpy as np
import quadprog

from ..._support.vectors import Vector
from .constraints import Constraints

# DAQP's own primal tolerance, 1e-6, is far too loose for a solve to 1e-10.
TIGHT, ACCEPTED = 2e-15, 1e-13
STEEP = 1e3  # a larger multiplier shows a thin wedge, where a point near both sides may be far from their edge
SMALL = 300  # up to this many variables, pivoting is quick enough to be used for every thin wedge
PATIENCE = 12  # a Face costs about this many solves to set up
OPTIMAL, EQUALITY = 1, 5  # DAQP's exit flag for success, and its code for an equality


class Face:
    """While the same constraints are active, the projection is an affine map, which costs less than a solver."""

    def __init__(self, constraints: Constraints, multipliers: Vector) -> None:
        self._set, self._active = constraints, multipliers.nonzero()[0]
        signs, lower, upper = np.sign(multipliers[self._active]), constraints.lower, constraints.upper
        self._normals = np.vstack([np.eye(constraints.rows.shape[1]), constraints.rows])[self._active]
        sides = np.where(signs > 0, upper[self._active], lower[self._active])
        inverse = np.linalg.pinv(self._normals @ self._normals.T, hermitian=True)
        self._slope, self._offset = inverse @ self._normals, inverse @ sides
        self._signs = signs * (lower < upper)[self._active]  # an equation's multiplier may have either sign

    def __call__(self, x: Vector, size: float) -> Vector | None:
        """The projection, if it lies on this face."""
        multipliers = self._slope.dot(x) - self._offset
        signed = multipliers * self._signs
        if signed.size and signed[signed.argmin()] < 0:
            return None
        y = x - multipliers.dot(self._normals)
        return y if _holds(self._set.gaps(y), self._active, 4 * TIGHT * size) else None


class Daqp:
    """DAQP's answer, if it passes the check. The workspace is kept, and starts from its last active set."""

    def __init__(self, constraints: Constraints, effort: int = 20) -> None:
        self._set, self._limit = constraints, effort * (50 + constraints.lower.size)
        self._model: Any = None
        self._unit = 0.0
        self.active = np.zeros(0, bool)
        self._face: Face | None = None
        self._steady = 0  # solves since the active set changed

    def __call__(self, x: Vector, size: float) -> Vector | None:
        if self._face is not None:
            if (y := self._face(x, size)) is not None:
                return y
            self._face, self._steady = None, 0
        if self._model is not None and self._unit / 8 <= size <= 2 * self._unit:
            self._model.update(f=x / -self._unit)
            if (y := self._solve()) is not None:
                return y
        # At a degenerate vertex, rounding can make the set look empty. Widening it gives it an interior.
        for tolerance in (TIGHT, ACCEPTED):
            if self._set_up(x, 2.0 ** math.frexp(size)[1], tolerance) and (y := self._solve()) is not None:
                return y
        self._model = None
        return None

    def _set_up(self, x: Vector, unit: float, tolerance: float) -> bool:
        lower, upper = self._set.lower, self._set.upper
        sense = np.where(lower == upper, EQUALITY if tolerance == TIGHT else 0, 0).astype(np.intc)
        bounds = (upper / unit).clip(max=1e30), (lower / unit).clip(min=-1e30)
        model = daqp.Model()
        flag, _ = model.setup(np.eye(x.size), x / -unit, self._set.rows, *bounds, sense)
        model.settings = {
            "primal_tol": tolerance,
            "dual_tol": 1e-15,
            "progress_tol": 0.0,
            "cycle_tol": 50,
            "sing_tol": 1e-14,
            "iter_limit": self._limit,
        }
        self._model, self._unit = model, unit
        return bool(flag >= 0)

    def _solve(self) -> Vector | None:
        """The answer, if it is feasible and lies on each constraint that has a multiplier."""
        y, _, flag, info = self._model.solve()
        multipliers = info["lam"]
        if flag != OPTIMAL or (y.size <= SMALL and not abs(multipliers[np.abs(multipliers).argmax()]) <= STEEP):
            return None
        answer: Vector = y * self._unit
        active = multipliers.astype(bool)
        if not _holds(self._set.gaps(answer), active, ACCEPTED * self._unit):
            return None
        self._steady = self._steady + 1 if active.tobytes() == self.active.tobytes() else 0
        self.active = active
        if self._steady == PATIENCE + y.size // 50:
            self._face = Face(self._set, multipliers)
        return answer


def _holds(gaps: Vector, active: Any, limit: float) -> bool:
    tight = gaps[active]
    return bool(gaps[gaps.argmax()] <= limit) and not (tight.size and tight[tight.argmin()] < -limit)


def in_scaled_variables(constraints: Constraints, scale: Vector) -> Callable[[Vector, float], Vector | None]:
    """DAQP's answer for x/scale, if it passes the check in the original variables too."""
    scaled = constraints.scaled(scale, 1e-5)
    if scaled is None:
        return lambda x, size: None
    solver = Daqp(scaled, effort=6)  # with scales far apart it may cycle, so it must give up soon

    def project(x: Vector, size: float) -> Vector | None:
        z = x / scale
        y = solver(z, size) if 0 < (size := scaled.size(z)) < 1e300 else None
        if y is None:
            return None
        y *= scale
        return y if _holds(constraints.gaps(y), solver.active, 10 * ACCEPTED * constraints.size(y)) else None

    return project


def by_quadprog(constraints: Constraints, x: Vector, unit: float) -> Vector | None:
    """quadprog's answer, if it meets the optimality conditions."""
    columns, sides, fixed = constraints.one_sided
    if not sides.size:
        return x.copy()
    try:
        y, *_, weights, _ = quadprog.solve_qp(np.eye(x.size), x / unit, columns, sides / unit, fixed)
    except ValueError:
        return None
    active = (weights != 0) | (np.arange(sides.size) < fixed)
    if not _holds(sides / unit - y @ columns, active, ACCEPTED) or weights.max() > STEEP:
        return None
    # With equalities this test is void: quadprog drops the sign of their multipliers.
    if not fixed and np.abs(y - x / unit - columns @ weights).max() > ACCEPTED:
        return None
    return np.asarray(y * unit)
