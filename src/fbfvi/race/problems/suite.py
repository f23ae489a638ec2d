"""The standard problems on which methods may be tuned, generated from seeds. docs/study.md gives their sources."""

import numpy as np
from numpy.random import Generator

from ... import Box, BudgetBox, Map, Product, Simplex, Vector, problems
from . import checks, models
from .case import (
    Constraints,
    StandardCase,
    constraints,
    game_operator,
    rescaled,
    simplices,
    spectral,
    with_solution,
)

FRACTIONAL_LIPSCHITZ = 148.68  # as the paper prints it. A test holds this to the experiments' list of printed values


def _known(p: problems.Problem, C: Constraints, lipschitz: float) -> StandardCase:
    return with_solution(p.operator, p.feasible_set, p.x0, lambda: np.asarray(p.solution), C, lipschitz=lipschitz)


def _budget(n: int) -> Constraints:
    return constraints(n, 0, 5, at_most=(np.ones((1, n)), np.full(1, float(n))))


def paper_polyhedral(n: int, rng: Generator) -> StandardCase:
    problem = problems.polyhedral()
    assert isinstance(problem.operator, problems.DampedAffine)
    return _known(problem, _budget(5), problem.operator.lipschitz())


def paper_fractional(n: int, rng: Generator) -> StandardCase:
    return _known(problems.fractional(), constraints(5, 1, 3), FRACTIONAL_LIPSCHITZ)


def polyhedral(n: int, rng: Generator) -> StandardCase:
    """The paper's family in n variables. p is scaled so that the solution stays where F is not monotone."""
    A = rng.standard_normal((n, n)) / np.sqrt(n)
    F = problems.DampedAffine(2 * A @ A.T + np.eye(n), rng.standard_normal(n) * 2 / np.sqrt(n), 0.1)

    def exact() -> Vector:  # the damping is positive, and the upper limits are not reached
        return checks.nonnegative_minimum(F.M, -F.p)

    start = rng.uniform(0, 4, n)
    return with_solution(F, BudgetBox(0, 5, at_most=n), start, exact, _budget(n), lipschitz=F.lipschitz())


def fading(n: int, rng: Generator) -> StandardCase:
    """exp(−‖x‖²)Mx for a nearly skew M. The only solution is 0, but F is as small as one likes far from it."""
    A = rng.standard_normal((n, n))
    direction = rng.standard_normal(n)
    F = problems.DampedAffine((A - A.T) / spectral(A - A.T) + 0.1 * np.eye(n), np.zeros(n), 0.0)
    start = direction / np.linalg.norm(direction)
    return with_solution(F, Box(), start, lambda: np.zeros(n), constraints(n), lipschitz=F.lipschitz())


def _on_simplex(F: Map, n: int, lipschitz: float | None = None, affine: bool = False) -> StandardCase:
    C = simplices(1, n, n)
    return StandardCase(
        F, Simplex(n), np.ones(n), lambda x: checks.linear_gap(x, F(x), C), C, lipschitz=lipschitz, affine=affine
    )


def harker_pang(n: int, rng: Generator) -> StandardCase:
    A = rng.uniform(-5, 5, (n, n))
    upper = np.triu(rng.uniform(-5, 5, (n, n)), 1)
    M = A @ A.T + upper - upper.T + np.diag(rng.uniform(0, 0.3, n))
    q = rng.uniform(-500, 0, n)
    return _on_simplex(lambda x: M @ x + q, n, spectral(M), affine=True)


def kojima_shindo(n: int, rng: Generator) -> StandardCase:
    def F(x: Vector) -> Vector:
        a, b, c, d = x
        return np.array(
            [
                3 * a * a + 2 * a * b + 2 * b * b + c + 3 * d - 6,
                2 * a * a + a + b * b + 10 * c + 2 * d - 2,
                3 * a * a + a * b + 2 * b * b + 2 * c + 9 * d - 9,
                a * a + 3 * b * b + 2 * c + 3 * d - 3,
            ]
        )

    return _on_simplex(F, 4)


def cournot(n: int, rng: Generator) -> StandardCase:
    """Marginal cost c + (q/K)^(1/β) and price (5000/Q)^(1/γ). F is NaN at a negative output."""
    gamma = 1.1
    if n == 5:
        cost = np.array([10.0, 8, 6, 4, 2])
        scale = np.full(5, 5.0)
        beta = np.array([1.2, 1.1, 1, 0.9, 0.8])
    else:
        cost = rng.uniform(1, 100, n)
        scale = rng.uniform(0.5, 5, n)
        beta = rng.uniform(0.5, 2, n)

    def F(q: Vector) -> Vector:
        total = q.sum()
        value: Vector = cost + (q / scale) ** (1 / beta) - (5000 / total) ** (1 / gamma) * (1 - q / (gamma * total))
        return value

    def exact() -> Vector:
        return checks.cournot_equilibrium(cost, scale, beta, gamma)

    return with_solution(F, Box(0), np.ones(n), exact, constraints(n, 0))


def sun(n: int, rng: Generator) -> StandardCase:
    def F(x: Vector) -> Vector:
        padded = np.concatenate([[0.0], x, [0.0]])
        before, after = padded[:-2], padded[2:]
        value: Vector = before * (before + x + 1) + x * (x + after + 4) - 2 * after - 1
        return value

    return StandardCase(F, Box(0), np.zeros(n), lambda x: float(np.abs(np.minimum(x, F(x))).max()), constraints(n, 0))


def obstacle(n: int, rng: Generator) -> StandardCase:
    """A loaded string over a bumpy obstacle, by finite differences: F is h²(−u″ + 10)."""
    t = np.arange(1, n + 1) / (n + 1)
    floor = 0.5 - 8 * (t - 0.5) ** 2 + 0.1 * np.sin(6 * np.pi * t + rng.uniform(0, 2 * np.pi))

    def F(u: Vector) -> Vector:
        return np.convolve(u, [-1.0, 2.0, -1.0], "same") + 10 / (n + 1) ** 2

    def exact() -> Vector:
        stiffness = 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
        return np.asarray(floor + checks.nonnegative_minimum(stiffness, -F(floor)))

    return with_solution(F, Box(floor), np.maximum(floor, 0), exact, constraints(n, floor), lipschitz=4.0, affine=True)


def sharpe(n: int, rng: Generator) -> StandardCase:
    """Maximise mean/deviation over long-only portfolios of a five-factor market."""
    loadings = rng.normal(0.03, 0.08, (n, 5))
    covariance = loadings @ loadings.T + np.diag(rng.uniform(0.1, 0.3, n) ** 2)
    mean = rng.uniform(0.01, 0.12, n)

    def F(x: Vector) -> Vector:
        risk = covariance @ x
        variance = x @ risk
        value: Vector = (mean @ x / variance * risk - mean) / np.sqrt(variance)
        return value

    def exact() -> Vector:
        weights = checks.nonnegative_minimum(covariance, mean)
        return weights / float(weights.sum())

    return with_solution(F, Simplex(), np.full(n, 1 / n), exact, simplices(1, n))


def dense_polyhedron(n: int, rng: Generator) -> StandardCase:
    """A cheap monotone operator over n/2 dense inequalities and a box."""
    A = rng.standard_normal((n // 2, n))
    b = rng.uniform(0.5, 1.5, n // 2)
    diagonal = rng.uniform(0.05, 1, n)
    q = rng.standard_normal(n)

    def F(x: Vector) -> Vector:
        return diagonal * x + np.convolve(x, [0.5, 0.0, -0.5], "same") + q

    C = constraints(n, -2, 2, at_most=(A, b))
    return StandardCase(
        F, C.as_set(), np.zeros(n), lambda x: checks.linear_gap(x, F(x), C), C, lipschitz=2.0, affine=True
    )


def game(n: int, rng: Generator) -> StandardCase:
    """A zero-sum game with Gaussian payoffs and n/2 strategies for each player."""
    m = n // 2
    A = rng.standard_normal((m, m))

    def error(x: Vector) -> float:
        return float(np.abs(np.subtract(checks.game_bracket(A, x), checks.game_value(A))).max())

    C = Product([(Simplex(), m)] * 2)
    start = np.full(2 * m, 1 / m)
    return StandardCase(
        game_operator(A), C, start, error, simplices(2, m), lipschitz=spectral(A), affine=True, payoff=A
    )


FAMILIES = {
    build.__name__: build
    for build in (
        paper_polyhedral,
        paper_fractional,
        polyhedral,
        harker_pang,
        kojima_shindo,
        cournot,
        sun,
        obstacle,
        sharpe,
        dense_polyhedron,
        game,
        fading,
        models.spatial_price,
        models.american_put,
        models.kuhn_poker,
        rescaled(cournot),
        rescaled(obstacle),
    )
}


def case(name: str, seed: int) -> StandardCase:
    """The problem called family-size, such as "sun-1000"."""
    family, size = name.split("-")
    return FAMILIES[family](int(size), np.random.default_rng(seed))
