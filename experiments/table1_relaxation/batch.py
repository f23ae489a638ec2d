"""FBF on the polyhedral problem for thousands of variants at once. It serves the searches and the map.

Each count in a table is made by the core, and the tests compare the two.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from experiments.common.paper import PAPER
from experiments.common.runs import Stop, damped
from fbfvi import Vector, problems

DIVERGED, UNFINISHED = -1, -2
BUDGET = PAPER.table1.budget
HUGE_ERROR = 1e12  # a variant with this error has diverged
CHUNK = 4096  # variants that run together; more would not fit in the cache

Counts = NDArray[np.int64]


def counts(step: ArrayLike, rho: ArrayLike, upper: ArrayLike, x0: list[float], stop: Stop) -> Counts:
    """The first n with ‖xₙ − x*‖ ≤ tol for each broadcast triple, or one of the two codes above."""
    grids = np.broadcast_arrays(step, rho, upper)
    variants = np.array([grid.ravel() for grid in grids], float)
    parts = [_run(variants[:, i : i + CHUNK], x0, stop) for i in range(0, variants.shape[1], CHUNK)]
    return np.concatenate(parts).reshape(grids[0].shape)


def _run(variants: Vector, x0: list[float], stop: Stop) -> Counts:
    """Each column of x is the iterate of one variant, and leaves when that variant has ended."""
    problem = problems.polyhedral()
    operator = damped(problem)
    solution = np.asarray(problem.solution)[:, None]
    result = np.full(variants.shape[1], UNFINISHED)
    active = np.arange(variants.shape[1])  # the variant in each column of x
    x = np.tile(np.array(x0, float)[:, None], active.size)

    def F(x: Vector) -> Vector:
        factor = np.exp(-(x * x).sum(axis=0)) + operator.alpha
        value: Vector = factor * (operator.M @ x + operator.p[:, None])
        return value

    for n in range(stop.max_iter + 1):
        error = np.sqrt(((x - solution) ** 2).sum(axis=0))
        goes_on = (error > stop.tol) & (error < HUGE_ERROR)
        if not goes_on.all():
            has_ended = ~goes_on
            result[active[has_ended]] = np.where(error[has_ended] <= stop.tol, n, DIVERGED)
            active = active[goes_on]
            x = x.compress(goes_on, axis=1)
            variants = variants.compress(goes_on, axis=1)
        if not active.size:
            break
        step, rho, upper = variants
        Fx = F(x)
        y = _project(x - step * Fx, upper)
        t = y + step * (Fx - F(y))
        x = rho * t + (1 - rho) * x
    return result


def _project(x: Vector, upper: Vector) -> Vector:
    """Each column onto {0 ≤ y ≤ upper, Σy ≤ 5}: y = clip(x − μ), with the least μ ≥ 0 that keeps the sum."""
    y = np.minimum(np.maximum(x, 0), upper)
    is_over_budget = y.sum(axis=0) > BUDGET
    if is_over_budget.any():
        y[:, is_over_budget] = _onto_budget(x[:, is_over_budget], upper[is_over_budget])
    return y


def _onto_budget(x: Vector, upper: Vector) -> Vector:
    """clip(x − μ) with the sum 5. Between two kinks the sum is linear in μ, so μ is found by interpolation."""
    kinks = np.sort(np.vstack([x - upper, x]), axis=0)
    excess = (x - kinks[:, None]).clip(0, upper).sum(axis=1) - BUDGET  # at each kink
    first_within = np.maximum((excess > 0).sum(axis=0), 1)
    columns = np.arange(upper.size)
    left = first_within - 1, columns
    right = first_within, columns
    fall = np.maximum(excess[left] - excess[right], np.finfo(float).tiny)
    beyond_left = (kinks[right] - kinks[left]) * excess[left] / fall
    y: Vector = (x - kinks[left] - beyond_left).clip(0, upper)
    return y
