"""Checks of a solution that use none of the library's projections or methods."""

import numpy as np
from scipy.optimize import brentq, linprog, nnls

from ... import Vector
from .case import Constraints


def linear_gap(x: Vector, Fx: Vector, C: Constraints) -> float:
    """max over y in C of ⟨F(x), x − y⟩ by linear programming, relative to ‖F(x)‖‖x‖ if that exceeds one."""
    best = linprog(Fx, C.A, C.b, C.E, C.e, np.c_[C.lower, C.upper])
    return float(abs(Fx @ x - best.fun) / max(np.linalg.norm(Fx) * np.linalg.norm(x), 1))


def game_value(payoff: Vector) -> float:
    """min over p of max over q of pᵀAq, by linear programming."""
    m, n = payoff.shape
    cost = np.r_[np.zeros(m), 1]
    total = np.r_[np.ones(m), 0][None]
    bounds = [(0, None)] * m + [(None, None)]
    return float(linprog(cost, np.c_[payoff.T, -np.ones(n)], np.zeros(n), total, [1], bounds).fun)


def game_bracket(payoff: Vector, x: Vector) -> tuple[float, float]:
    """What each player's strategy guarantees. The value lies between; the difference is the duality gap."""
    p, q = x[: len(payoff)], x[len(payoff) :]
    return float((payoff @ q).min()), float((p @ payoff).max())


def nonnegative_minimum(H: Vector, g: Vector) -> Vector:
    """argmin over x ≥ 0 of xᵀHx/2 − g·x for a positive definite H, by Lawson and Hanson's NNLS."""
    root = np.linalg.cholesky(H)
    return np.asarray(nnls(root.T, np.linalg.solve(root, g), maxiter=100 * len(g))[0])


def brennan_schwartz(M: Vector, side: Vector, floor: Vector) -> Vector:
    """Solve min(Mx − side, x − floor) = 0 for a tridiagonal M, if x touches the floor in its first entries only."""
    pivot = M.diagonal().copy()
    side = side.copy()
    x = floor.copy()
    for i in reversed(range(len(x) - 1)):
        pivot[i] -= M[i, i + 1] / pivot[i + 1] * M[i + 1, i]
        side[i] -= M[i, i + 1] / pivot[i + 1] * side[i + 1]
    for i in range(len(x)):
        x[i] = max(floor[i], (side[i] - (M[i, i - 1] * x[i - 1] if i else 0)) / pivot[i])
    return x


def cournot_equilibrium(cost: Vector, scale: Vector, beta: Vector, gamma: float) -> Vector:
    """Bisect each firm's first-order condition for a given total output, then solve for that total."""

    def outputs(total: float) -> Vector:
        price = (5000 / total) ** (1 / gamma)
        low, high = np.zeros(len(cost)), np.full(len(cost), gamma * total)
        for _ in range(70):
            q = (low + high) / 2
            too_much = cost + (q / scale) ** (1 / beta) > price * (1 - q / (gamma * total))
            low, high = np.where(too_much, low, q), np.where(too_much, q, high)
        return low

    return outputs(brentq(lambda total: outputs(total).sum() - total, 1e-3, 1e7))
