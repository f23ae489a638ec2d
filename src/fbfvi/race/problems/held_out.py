"""The held-out problems, which no choice in the default method may depend on.

They were fixed before any method ran on them. Whoever tunes a method on one must move it to suite.py.
"""

import math

import numpy as np
from numpy.random import Generator
from scipy.linalg import null_space
from scipy.optimize import lsq_linear
from scipy.special import expit

from ... import Box, Product, Simplex, Vector
from . import checks
from .case import (
    StandardCase,
    constraints,
    relative_error,
    rescaled,
    simplices,
    spectral,
    with_solution,
)


def exchange(n: int, rng: Generator) -> StandardCase:
    """Prices that clear n markets. Each of n traders spends fixed shares of the value of an endowment.

    F is the excess supply, which is infinite at a price of zero.
    """
    shares = rng.dirichlet(np.ones(n), n)  # a row for each trader
    endowments = rng.lognormal(0, 1, (n, n))
    spending = shares.T @ endowments
    supply = endowments.sum(0)

    def F(prices: Vector) -> Vector:
        excess: Vector = supply - spending @ prices / prices
        return excess

    def exact() -> Vector:  # in values rather than quantities, the equations are linear
        clearing = null_space(spending - np.diag(supply), 1e-10)[:, 0]
        return np.asarray(clearing / clearing.sum())

    return with_solution(F, Simplex(), np.full(n, 1 / n), exact, simplices(1, n))


def svm(n: int, rng: Generator) -> StandardCase:
    """The dual of a support vector machine with a Gaussian kernel, on n points of two overlapping classes."""
    labels = np.resize([1.0, -1.0], n)
    points = rng.standard_normal((n, 5)) + 0.5 * labels[:, None]
    H = np.outer(labels, labels) * np.exp(-((points[:, None] - points) ** 2).sum(2) / 10)
    C = constraints(n, 0, 10, equal=(labels[None], np.zeros(1)))

    def F(weights: Vector) -> Vector:
        gradient: Vector = H @ weights - 1
        return gradient

    return StandardCase(
        F, C.as_set(), np.zeros(n), lambda x: checks.linear_gap(x, F(x), C), C, lipschitz=spectral(H), affine=True
    )


def logistic(n: int, rng: Generator) -> StandardCase:
    """Logistic regression on n/2 correlated features with an ℓ₁ penalty. The weights are u − v with u, v ≥ 0."""
    m = n // 2
    samples = 4 * n
    penalty = 0.01
    features = rng.standard_normal((samples, m)) + rng.standard_normal((samples, 1))
    truth = rng.standard_normal(m) * (np.arange(m) % 3 == 0)
    labels = rng.random(samples) < expit(features @ truth)

    def gradient(x: Vector) -> Vector:
        value: Vector = (expit(features @ (x[:m] - x[m:])) - labels) @ features / samples
        return value

    def F(x: Vector) -> Vector:
        g = gradient(x)
        return np.concatenate([penalty + g, penalty - g])

    def error(x: Vector) -> float:  # the best weights are a fixed point of soft thresholding
        moved = x[:m] - x[m:] - gradient(x)
        return relative_error(x[:m] - x[m:], np.sign(moved) * np.maximum(np.abs(moved) - penalty, 0))

    return StandardCase(
        F, Box(0), np.zeros(2 * m), error, constraints(2 * m, 0), lipschitz=spectral(features) ** 2 / (2 * samples)
    )


def h_equation(n: int, rng: Generator) -> StandardCase:
    """Chandrasekhar's equation of radiative transfer, by the midpoint rule, for the albedo c = 0.99."""
    c = 0.99
    mu = (np.arange(n) + 0.5) / n
    kernel = c / (2 * n) * mu[:, None] / (mu[:, None] + mu)

    def F(h: Vector) -> Vector:
        value: Vector = h - 1 / (1 - kernel @ h)
        return value

    def error(h: Vector) -> float:  # there are two solutions, with the means 2(1 ± √(1 − c))/c
        mean = abs(abs(c * float(h.mean()) / 2 - 1) - math.sqrt(1 - c))
        return max(mean, relative_error(h, 1 + h * (kernel @ h)))

    return StandardCase(F, Box(1), np.ones(n), error, constraints(n, 1))


def total_variation(n: int, rng: Generator) -> StandardCase:
    """Denoise a signal f of steps: min over u, max over |p| ≤ 1/2, of ‖u − f‖²/2 + ⟨p, differences of u⟩."""
    m = (n + 1) // 2
    noisy = rng.standard_normal(5)[5 * np.arange(m) // m] + 0.2 * rng.standard_normal(m)
    differences = np.diff(np.eye(m), axis=0)
    M = np.block([[np.eye(m), differences.T], [-differences, np.zeros((m - 1, m - 1))]])
    q = np.r_[-noisy, np.zeros(m - 1)]
    bound = np.r_[np.full(m, np.inf), np.full(m - 1, 0.5)]

    def exact() -> Vector:
        dual = lsq_linear(differences.T, noisy, (-0.5, 0.5), "bvls", tol=1e-14).x
        return np.concatenate([noisy - dual @ differences, dual])

    C = constraints(2 * m - 1, -bound, bound)
    return with_solution(lambda x: M @ x + q, C.as_set(), np.zeros(2 * m - 1), exact, C, lipschitz=spectral(M))


def friction(n: int, rng: Generator) -> StandardCase:
    """Impulses at n/3 contacts, each in Coulomb's cone ‖tangential‖ ≤ μ·normal. The projection is a user's."""
    size = 3 * (n // 3)
    mu = 0.5
    jacobian = rng.standard_normal((size, size)) / np.sqrt(size)
    W = jacobian @ jacobian.T + 1e-3 * np.eye(size)
    free = rng.standard_normal(size) - np.resize([1, 0, 0], size)

    def F(impulses: Vector) -> Vector:
        velocities: Vector = W @ impulses + free
        return velocities

    def parts(x: Vector) -> tuple[Vector, Vector]:
        return x[::3], np.hypot(x[1::3], x[2::3])

    def project(x: Vector) -> Vector:
        normal, tangential = parts(x)
        height = np.maximum(np.maximum((normal + mu * tangential) / (1 + mu**2), normal), 0)
        y = x * np.repeat(np.minimum(mu * height, tangential) / np.maximum(tangential, 1e-300), 3)
        y[::3] = height
        return y

    def error(x: Vector) -> float:  # impulses in the cone, velocities in its dual, and no work done
        push, drag = parts(x)
        separation, slip = parts(F(x))
        return float(max((drag - mu * push).max(), (mu * slip - separation).max(), abs(x @ F(x))))

    return StandardCase(F, project, np.zeros(size), error, None, lipschitz=spectral(W))


def water_filling(n: int, rng: Generator) -> StandardCase:
    """Four users share n/4 channels. Each spreads a unit of power to maximise its own rate under interference."""
    users = 4
    channels = n // 4
    gains = rng.uniform(0, 0.3, (users, users, channels))
    gains[range(users), range(users)] = 1
    noise = rng.lognormal(-2, 1, (users, channels))

    def received(power: Vector) -> Vector:
        total: Vector = noise + (gains * power.reshape(users, channels)).sum(1)
        return total

    def error(power: Vector) -> float:  # each user's best reply fills the interference up to one level
        floor = received(power) - power.reshape(users, channels)
        level = ((1 + np.sort(floor).cumsum(1)) / np.arange(1, channels + 1)).min(1, keepdims=True)
        return relative_error(power, np.maximum(level - floor, 0).ravel())

    C = Product([(Simplex(), channels)] * users)
    start = np.full(users * channels, 1 / channels)
    return StandardCase(lambda power: -1 / received(power).ravel(), C, start, error, simplices(users, channels))


FAMILIES = {
    build.__name__: build
    for build in (
        exchange,
        svm,
        logistic,
        h_equation,
        total_variation,
        friction,
        water_filling,
        rescaled(svm),
        rescaled(logistic),
    )
}
