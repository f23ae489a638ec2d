"""Solvers for one class of affine problems each. They are handed the matrix of F, which a method never sees."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import daqp
import numpy as np
from scipy.optimize import linprog

from ... import Vector
from .case import Constraints, StandardCase

EQUATION = 5  # DAQP's code for a row that must hold with equality


@dataclass(frozen=True)
class Specialist:
    kind: str
    name: str
    solve: Callable[[], Vector]  # NaN if it fails


def specialist(case: StandardCase) -> Specialist | None:
    C = case.constraints
    if C is None or not case.affine:
        return None
    if case.payoff is not None:
        return Specialist("game", "HiGHS", partial(_game, case.payoff, C))
    q = case.operator(0 * case.x0)
    M = np.array([case.operator(unit) - q for unit in np.eye(len(q))]).T
    rounding = 1e-12 * np.abs(M).max()
    orthant = not (C.lower.any() or C.b.size or C.e.size) and np.isinf(C.upper).all()
    if np.abs(M + M.T).max() <= rounding and orthant:
        return Specialist("LP", "HiGHS", partial(_linear_program, M, q))
    if np.abs(M - M.T).max() <= rounding:
        return Specialist("QP", "DAQP", partial(_by_daqp, (M + M.T) / 2, q, C, symmetric=True))
    return Specialist("LCP", "DAQP", partial(_by_daqp, M, q, C, symmetric=False))


def _game(payoff: Vector, C: Constraints) -> Vector:
    """The first player's linear program, in which q is the multiplier of Aᵀp ≤ Eᵀv for the second player's E."""
    m, n = payoff.shape
    mine = C.E[:, :m].any(1)
    theirs = C.E[~mine, m:]
    count = int((~mine).sum())
    best = linprog(
        np.r_[np.zeros(m), C.e[~mine]],
        np.c_[payoff.T, -theirs.T],
        np.zeros(n),
        np.pad(C.E[mine, :m], ((0, 0), (0, count))),
        C.e[mine],
        [(0, None)] * m + [(None, None)] * count,
    )
    return np.concatenate([best.x[:m], -best.ineqlin.marginals]) if best.success else np.full(m + n, np.nan)


def _linear_program(M: Vector, q: Vector) -> Vector:
    """For a skew M, ⟨x, Mx + q⟩ = q·x. DAQP needs a strongly monotone F, and fails here."""
    best = linprog(q, -M, q)
    return np.asarray(best.x) if best.success else np.full(len(q), np.nan)


def _by_daqp(M: Vector, q: Vector, C: Constraints, symmetric: bool) -> Vector:
    """In the variables x/D, in which M has a unit diagonal: DAQP's tolerances are absolute."""
    D = M.diagonal() ** -0.5
    upper = np.r_[C.upper / D, C.b, C.e]
    lower = np.r_[C.lower / D, np.full(len(C.b), -np.inf), C.e]
    sense = np.r_[np.zeros(len(q) + len(C.b)), np.full(len(C.e), EQUATION)].astype(np.intc)
    H = np.ascontiguousarray(D[:, None] * M * D)
    rows = np.vstack([C.A, C.E]) * D
    x, _, flag, _ = daqp.solve(H, D * q, rows, upper, lower, sense, primal_tol=1e-10, is_avi=not symmetric)
    return D * np.asarray(x, float) if flag > 0 else np.full(len(q), np.nan)
