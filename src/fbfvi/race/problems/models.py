"""Three models from economics, finance and game theory, each with its own data and units."""

from itertools import permutations

import numpy as np
from numpy.random import Generator
from scipy.linalg import block_diag
from scipy.optimize import linprog

from ... import Box, Vector
from . import checks
from .case import StandardCase, constraints, game_operator, spectral, with_solution


def spatial_price(n: int, rng: Generator) -> StandardCase:
    """Dantzig's two canneries and three markets: six shipments in cases, five prices in $1,000 a case.

    A route is used only if its freight equals the difference of the prices at its ends.
    """
    capacities = np.array([350.0, 600])
    demands = np.array([325.0, 300, 275])
    freight = 90 * np.array([[2.5, 1.7, 1.8], [2.5, 1.8, 1.4]]) / 1000  # $90 a case and thousand miles

    def F(x: Vector) -> Vector:
        shipped = x[:6].reshape(2, 3)
        at_plant = x[6:8]
        at_market = x[8:]
        loss = at_plant[:, None] + freight - at_market
        return np.concatenate([loss.ravel(), capacities - shipped.sum(1), shipped.sum(0) - demands])

    M = np.array([F(unit) - F(0 * unit) for unit in np.eye(11)]).T

    def error(x: Vector) -> float:  # the shipments solve the transport problem, and the prices its dual
        least = linprog(freight.ravel(), -M[6:, :6], np.r_[capacities, -demands]).fun
        values = np.array([freight.ravel() @ x[:6], demands @ x[8:] - capacities @ x[6:8]])
        return float(max(np.abs(values / least - 1).max(), -F(x).min()))

    return StandardCase(F, Box(0), np.zeros(11), error, constraints(11, 0), lipschitz=spectral(M), affine=True)


def american_put(n: int, rng: Generator) -> StandardCase:
    """One implicit step of a quarter of a year in Black and Scholes's equation, on n share prices below $300."""
    strike = 100.0
    rate = 0.06
    volatility = 0.4
    years = 0.25
    index = np.arange(n)  # the share price in units of the grid; at zero the equation needs no boundary value
    diffusion = years * (volatility * index) ** 2 / 2
    drift = years * rate * index / 2
    M = np.diag(1 + years * rate + 2 * diffusion)
    M += np.diag((drift - diffusion)[1:], -1) - np.diag((drift + diffusion)[:-1], 1)
    payoff = np.maximum(strike - 3 * strike * index / n, 0)

    def exact() -> Vector:
        return checks.brennan_schwartz(M, payoff, payoff)

    C = constraints(n, payoff)
    return with_solution(lambda v: M @ v - payoff, Box(payoff), payoff, exact, C, lipschitz=spectral(M), affine=True)


def kuhn_poker(n: int, rng: Generator) -> StandardCase:
    """Kuhn's poker with three cards, in sequence form: a variable is the probability of a player's own moves.

    Each player has the empty sequence and four for each card. The first player's are check, bet, check then fold,
    and check then call. The second's are check and bet after a check, and fold and call after a bet.
    """
    showdown = np.array([[1, 0, 0, 0], [0, 0, 0, 2], [0, 0, 0, 0], [0, 2, 0, 0]])  # what the higher card wins
    folds = np.array([[0, 0, 0, 0], [0, 0, 1, 0], [0, -1, 0, 0], [0, 0, 0, 0]])  # what the first player wins
    A = np.zeros((13, 13))  # what the first player loses
    for mine, yours in permutations(range(3), 2):
        A[1 + 4 * mine : 5 + 4 * mine, 1 + 4 * yours : 5 + 4 * yours] = -(np.sign(mine - yours) * showdown + folds) / 6

    def rules(card: list[list[int]]) -> Vector:
        """The probabilities of the moves at a decision add up to that of reaching it."""
        rows = np.array(card, float)
        return np.block([[1, np.zeros(12)], [np.tile(rows[:, :1], (3, 1)), np.kron(np.eye(3), rows[:, 1:])]])

    first = rules([[-1, 1, 1, 0, 0], [0, -1, 0, 1, 1]])
    second = rules([[-1, 1, 1, 0, 0], [-1, 0, 0, 1, 1]])
    C = constraints(26, 0, equal=(block_diag(first, second), np.tile(np.eye(7)[0], 2)))
    F = game_operator(A)

    def error(x: Vector) -> float:  # Kuhn found that the first player loses 1/18 a hand
        return max(checks.linear_gap(x, F(x), C), abs(float(x[:13] @ A @ x[13:]) - 1 / 18))

    return StandardCase(F, C.as_set(), np.zeros(26), error, C, lipschitz=spectral(A), affine=True, payoff=A)
