"""The L that fits Table 1 best on the printed set. No L that it tries gives the nine counts."""

from dataclasses import dataclass

import numpy as np

from experiments.common.paper import PAPER
from experiments.common.runs import Stop
from experiments.table1_relaxation import batch
from fbfvi import Vector

TABLE = PAPER.table1


@dataclass(frozen=True)
class Settings:
    fit_range: tuple[float, float]


@dataclass(frozen=True)
class Fit:
    L: Vector
    misfit: Vector  # the sum over the nine columns of |our count − the paper's|
    equal: list[int]  # the counts that equal the paper's
    least_misfit: float
    best_fits: list[float]
    fitted: float


def gaps(L: Vector) -> Vector:
    """|our count − the paper's|, with a row for each L."""
    counts = batch.counts(TABLE.step / L[:, None], TABLE.rho, TABLE.upper, TABLE.x0, Stop(TABLE.tol, 1000))
    return np.where(counts < 0, np.inf, np.abs(counts - TABLE.iterations))


def run(settings: Settings) -> Fit:
    """The fit is always to the table's own ρ, step, x₀ and tolerance; only the range is a setting."""
    low, high = settings.fit_range
    coarse = np.unique(np.r_[np.arange(low, high, 0.05), high].round(3))
    rough = gaps(coarse)
    near = coarse[np.argsort(rough.sum(1), kind="stable")[:12], None] + np.arange(-25, 26) * 0.002
    fine = np.unique(near.round(3).clip(low, high))
    L, first = np.unique(np.r_[coarse, fine], return_index=True)
    each = np.r_[rough, gaps(fine)][first]
    errors = each.sum(1)
    # Several intervals may fit equally well. Take the middle of the last, which is nearest to a valid L.
    best = np.flatnonzero(errors == errors.min())
    intervals = np.split(best, np.flatnonzero(np.diff(best) > 1) + 1)
    middles = [float(L[interval[len(interval) // 2]]) for interval in intervals]
    return Fit(L, errors, (each == 0).sum(1).tolist(), float(errors.min()), middles, middles[-1])
