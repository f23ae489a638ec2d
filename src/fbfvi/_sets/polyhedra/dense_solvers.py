"""The dense active-set solvers DAQP and quadprog. Their tolerances are absolute, so they get data of size one."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import daqp
import numpy as np
import quadprog

from ..._support.vectors import largest
from ...core.vectors import Vector
from .check import Check, Proposal, clipped
from .parallel_rows import DEPENDENT_ANGLE, orthonormal
from .unit_rows import TINY

# The violation of a constraint that DAQP accepts. Its own default, 1e-6, is far too loose for a solve to 1e-10.
PRIMAL_TOLERANCE = 2e-15  # about ten rounding errors
WIDE_PRIMAL_TOLERANCE = 1e-13  # for a second try; the check allows no more
# Its other tolerances are tightened to match.
DAQP_SETTINGS = {"dual_tol": 1e-15, "progress_tol": 0.0, "cycle_tol": 50, "sing_tol": 1e-14}
# With scales far apart DAQP may cycle, so its iterations are limited.
ITERATIONS_PER_CONSTRAINT = 6
FURTHER_ITERATIONS = 300
# A workspace is kept while the size of the data stays within these multiples of its unit.
MIN_SIZE, MAX_SIZE = 1 / 4, 2

# DAQP's own constants
DAQP_INFINITY = 1e30
DAQP_OPTIMAL = 1  # an exit flag
DAQP_INEQUALITY = 0  # kinds of constraint
DAQP_EQUATION = 5


class Solution(NamedTuple):
    """A point u and the multipliers of the constraints on (u, rows·u), both as multiples of `unit`."""

    u: Vector
    multipliers: Vector
    unit: float


class DenseProblem:
    """The constraints lower ≤ (u, rows·u) ≤ upper on u = y/scale, in which the norm is the Euclidean one.

    Each row has length one. The equations are orthonormal, and one that depends on the others has no limits.
    """

    def __init__(self, check: Check) -> None:
        C = check.C
        n = check.scale.size
        self._C = C
        self.scale = check.scale
        self._lengths = np.sqrt(check.diagonal)
        self.rows = (C.A if C.dense else C.matrix.toarray()) * check.scale
        self.rows /= self._lengths[:, None]
        units = np.concatenate([check.scale, self._lengths])
        self.lower = np.concatenate([C.lower, C.least]) / units
        self.upper = np.concatenate([C.upper, C.most]) / units

        equations = C.is_equation.nonzero()[0]
        self._combinations, independent = orthonormal(self.rows[equations], DEPENDENT_ANGLE)
        self._kept = equations[independent]
        self.rows[self._kept] = self._combinations @ self.rows[self._kept]
        sides = self._combinations @ self.upper[n + self._kept]
        self.lower[n + equations] = -math.inf
        self.upper[n + equations] = math.inf
        self.lower[n + self._kept] = sides
        self.upper[n + self._kept] = sides
        self._distance = max(self.lower.max(), -self.upper.min(), TINY)  # the set is at least this far from 0

    def unit(self, u: Vector) -> float:
        """The size of the data, rounded up to a power of two, by which a division is exact."""
        _, exponent = math.frexp(max(largest(u), self._distance))
        return float(2.0**exponent)

    def row_multipliers(self, solution: Solution) -> Vector:
        """The multipliers of the unit rows."""
        multipliers = solution.multipliers[self.scale.size :] * solution.unit
        if self._kept.size:
            multipliers[self._kept] = multipliers[self._kept].dot(self._combinations)
        return np.asarray(multipliers / self._lengths)

    def proposal(self, solution: Solution) -> Proposal:
        """A variable whose bound has a multiplier is put exactly on that bound."""
        y = solution.u * solution.unit * self.scale
        on_bounds = solution.multipliers[: y.size].nonzero()[0]
        y[on_bounds] = np.copysign(math.inf, solution.multipliers[on_bounds])
        return Proposal(clipped(y, self._C.lower, self._C.upper), self.row_multipliers(solution))


class Daqp:
    """DAQP keeps its workspace, and starts from its last active constraints."""

    def __init__(self, problem: DenseProblem) -> None:
        self._problem = problem
        self._model: Any = None
        self._unit = 0.0

    def solve(self, x: Vector) -> Solution | None:
        u = x / self._problem.scale
        for model in self._models(u, self._problem.unit(u)):
            point, _, flag, info = model.solve()
            if flag == DAQP_OPTIMAL:
                return Solution(point, info["lam"], self._unit)
        self._model = None
        return None

    def _models(self, u: Vector, unit: float) -> Iterator[Any]:
        """A model for each try: the last one, a new one, and one for a slightly wider set.

        At a degenerate vertex, rounding can make the set look empty until it is widened.
        """
        problem = self._problem
        if self._model is not None and MIN_SIZE * self._unit <= unit <= MAX_SIZE * self._unit:
            self._model.update(f=u / -self._unit)
            yield self._model

        upper = (problem.upper / unit).clip(max=DAQP_INFINITY)
        lower = (problem.lower / unit).clip(min=-DAQP_INFINITY)
        max_iterations = ITERATIONS_PER_CONSTRAINT * lower.size + FURTHER_ITERATIONS
        for tolerance, kind_of_equations in (PRIMAL_TOLERANCE, DAQP_EQUATION), (WIDE_PRIMAL_TOLERANCE, DAQP_INEQUALITY):
            kinds = np.where(problem.lower == problem.upper, kind_of_equations, DAQP_INEQUALITY).astype(np.intc)
            model = daqp.Model()
            flag, _ = model.setup(np.eye(u.size), u / -unit, problem.rows, upper, lower, kinds)
            if flag < 0:
                continue
            model.settings = DAQP_SETTINGS | {"primal_tol": tolerance, "iter_limit": max_iterations}
            self._model = model
            self._unit = unit
            yield model


class Quadprog:
    """quadprog takes the constraints as normalsᵀu ≥ sides, the equations first, and starts afresh for each point."""

    def __init__(self, problem: DenseProblem) -> None:
        is_equation = problem.lower == problem.upper
        equations = is_equation.nonzero()[0]
        with_lower = (np.isfinite(problem.lower) & ~is_equation).nonzero()[0]
        with_upper = (np.isfinite(problem.upper) & ~is_equation).nonzero()[0]
        self._problem = problem
        self._equation_count = equations.size
        self._places = np.concatenate([equations, with_lower, with_upper])  # in (u, rows·u)
        self._signs = np.repeat([1.0, -1.0], [equations.size + with_lower.size, with_upper.size])
        self._identity = np.eye(problem.scale.size)
        self._normals = np.vstack([self._identity, problem.rows])[self._places].T * self._signs
        self._sides = np.where(self._signs > 0, problem.lower[self._places], -problem.upper[self._places])

    def solve(self, x: Vector) -> Solution | None:
        if not self._sides.size:  # quadprog cannot take an empty list of constraints
            return None
        k = self._equation_count
        unit = self._problem.unit(x)
        try:
            u, *_, one_sided, _ = quadprog.solve_qp(self._identity, x / unit, self._normals, self._sides / unit, k)
        except ValueError:  # it takes the constraints for inconsistent
            return None
        if k:  # it drops the signs of the equations' multipliers, so they are found again from stationarity
            from_equations = u - x / unit - self._normals[:, k:] @ one_sided[k:]
            one_sided[:k] = np.linalg.lstsq(self._normals[:, :k], from_equations)[0]
        multipliers = np.bincount(self._places, self._signs * one_sided, self._problem.lower.size).astype(float)
        return Solution(u, -multipliers, unit)
