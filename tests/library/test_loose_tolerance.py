"""The test for a run to infinity neither refuses an everyday answer, nor makes it dear."""

import numpy as np
import pytest
from scipy.special import expit, softmax

from fbfvi import Box, solve
from fbfvi._counted import CountedOperator, CountedProjection
from fbfvi._stopping.newton import Verdict
from fbfvi._stopping.problem import Problem
from fbfvi._stopping.runaway import Runaway


def logistic(seed, rows, columns, ridge, dtype=float):
    """With no more rows than columns the data are separated, so only a ridge or bounds give a solution."""
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(rows, columns)).astype(dtype)
    events = rng.integers(2, size=rows).astype(dtype)
    return lambda w: X.T @ (expit(X @ w.astype(dtype)) - events) / rows + ridge * w.astype(dtype)


def multinomial(seed):
    """Its solutions form a plane."""
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(200, 6))
    classes = np.eye(4)[(X @ rng.normal(size=(6, 4)) + rng.gumbel(size=(200, 4))).argmax(axis=1)]
    return lambda W: X.T @ (softmax(X @ W, axis=1) - classes) / 200


def squared_hinge(seed):
    """The data are separated, so a region of zeros solves it."""
    rng = np.random.default_rng(seed)
    X = rng.normal(size=(30, 5))
    A = X * np.sign(X @ rng.normal(size=5))[:, None]
    return lambda w: -A.T @ np.maximum(1 - A @ w, 0) / 30


def everyday_problems(seed):
    yield logistic(seed, 200, 10, 0), Box(), np.zeros(10)
    yield logistic(seed, 20, 20, 1e-3), Box(), np.zeros(20)
    yield logistic(seed, 20, 20, 1e-3, np.float32), Box(), np.zeros(20)
    yield logistic(seed, 10, 10, 0), Box(-3, 3), np.zeros(10)
    yield multinomial(seed), Box(), np.zeros((6, 4))
    yield squared_hinge(seed), Box(), np.zeros(5)


@pytest.mark.parametrize("tol", [1e-3, 1e-4, 1e-6])
def test_it_adds_at_most_a_fifth_to_the_evaluations(tol, monkeypatch):
    def evaluations():
        results = [solve(*problem, tol=tol) for seed in range(6) for problem in everyday_problems(seed)]
        assert all(result.success for result in results)
        return np.array([result.nfev for result in results])

    with_test = evaluations()
    monkeypatch.setattr(Runaway, "judge", lambda *_: Verdict.ZERO)
    assert np.exp(np.log(with_test / evaluations()).mean()) <= 1.2


@pytest.mark.parametrize(("ridge", "tol"), [(1e-5, 1e-5), (1e-5, 1e-6), (1e-6, 1e-3)])
@pytest.mark.parametrize("seed", range(8))
def test_a_weak_ridge_in_single_precision(seed, ridge, tol):
    result = solve(logistic(seed, 6, 12, ridge, np.float32), Box(), np.zeros(12), tol=tol)
    assert result.success
    assert np.linalg.norm(logistic(seed, 6, 12, ridge)(result.x)) <= 2 * tol


def test_repeated_refusals_cost_about_as_much_as_the_run():
    """The run makes 600 evaluations, and asks for a verdict after each tenth."""
    P = CountedProjection(Box())
    F = CountedOperator(lambda x: x - x.mean() - np.exp(-x.mean()), P)
    runaway = Runaway(Problem(F, F, P, False, np.zeros(60), 1e-4))
    y = np.full(60, 12.0)
    for _ in range(60):
        values = [F(y) for _ in range(10)]
        assert runaway.judge(y, values[-1], np.ones(60)) is Verdict.FADES
    assert F.calls - 600 <= 1.5 * 600
