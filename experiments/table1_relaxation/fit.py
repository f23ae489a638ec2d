"""The L that fits Table 1 best on the printed set. No L that it tries gives the nine counts."""

from dataclasses import dataclass

import numpy as np

from experiments.common.paper import PAPER
from experiments.common.runs import Stop
from experiments.table1_relaxation import batch
from fbfvi import Vector

TABLE = PAPER.table1
STOP = Stop(TABLE.tol, 1000)
COARSE_SPACING = 0.05  # of the first grid of L
REFINED = 12  # the best points of that grid,
FINE_OFFSETS = np.arange(-25, 26) * 0.002  # around each of which the second grid lies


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
    counts = batch.counts(TABLE.step / L[:, None], TABLE.rho, TABLE.upper, TABLE.x0, STOP)
    return np.where(counts < 0, np.inf, np.abs(counts - TABLE.iterations))


def run(settings: Settings) -> Fit:
    """The fit is always to the table's own ρ, step, x₀ and tolerance; only the range is a setting."""
    low, high = settings.fit_range
    coarse = np.unique(np.r_[np.arange(low, high, COARSE_SPACING), high].round(3))
    coarse_gaps = gaps(coarse)
    ranking = np.argsort(coarse_gaps.sum(axis=1), kind="stable")
    around_best = coarse[ranking[:REFINED], None] + FINE_OFFSETS
    fine = np.unique(around_best.round(3).clip(low, high))

    L, first_rows = np.unique(np.r_[coarse, fine], return_index=True)
    all_gaps = np.r_[coarse_gaps, gaps(fine)][first_rows]
    misfit = all_gaps.sum(axis=1)
    equal = (all_gaps == 0).sum(axis=1)

    # Several intervals may fit equally well. Take the middle of the last, which is nearest to a valid L.
    best = np.flatnonzero(misfit == misfit.min())
    interval_starts = np.flatnonzero(np.diff(best) > 1) + 1
    intervals = np.split(best, interval_starts)
    middles = [float(L[interval[len(interval) // 2]]) for interval in intervals]
    return Fit(L, misfit, equal.tolist(), float(misfit.min()), middles, fitted=middles[-1])
