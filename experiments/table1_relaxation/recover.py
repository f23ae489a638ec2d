"""Search for the set-up behind the counts of Table 1, over the upper bound, the counter's origin and the step.

F, x₀, the values of ρ, the tolerance and the stopping rule stay as printed, whatever the settings say. The misfit
of a variant is the sum over the table's nine columns of |our count − the paper's|.
"""

from dataclasses import dataclass

import numpy as np

from experiments.common.paper import PAPER
from experiments.common.polyhedral import Recovered
from experiments.common.runs import Stop
from experiments.table1_relaxation import batch
from fbfvi import Vector

TABLE = PAPER.table1
ORIGINS = np.array([0, 1])
UPPERS = np.r_[np.arange(6, 40) / 20, np.arange(8, 4 * TABLE.upper + 1) / 4]  # from 0.3 to the printed bound
STEPS = np.arange(30, 101) / 1000  # up to about 1/L for the least valid L
STOP = Stop(TABLE.tol, 600)


@dataclass(frozen=True)
class Scan:
    """The least misfit over the two origins, with a row for each upper bound and a column for each step."""

    upper: Vector
    step: Vector
    misfit: Vector  # inf where a run did not converge


@dataclass(frozen=True)
class Match:
    """The best variant for one upper bound."""

    upper: float
    origin: int
    step: float  # the middle of the steps that fit equally well
    steps: tuple[float, float]  # the first and the last of them
    misfit: float
    equal: int  # counts that equal the paper's


@dataclass(frozen=True)
class Recovery:
    wide: Scan
    close: Scan
    matches: list[Match]  # the best first
    variants: int  # different triples of bound, origin and step that were tried

    @property
    def recovered(self) -> Recovered:
        best = self.matches[0]
        return Recovered(best.upper, best.origin, best.step, best.steps)


class Search:
    """Remembers how far each variant's nine counts are from the paper's."""

    def __init__(self) -> None:
        self.gaps: dict[tuple[float, float], Vector] = {}  # by bound and step: a row for each origin

    def scan(self, upper: Vector, step: Vector) -> Scan:
        """`step` holds one row for all bounds, or a row for each."""
        upper = upper.round(6)
        step = step.round(6)
        uppers, steps = np.broadcast_arrays(upper[:, None], step)
        counts = batch.counts(steps[..., None], TABLE.rho, uppers[..., None], TABLE.x0, STOP)
        counts = counts[..., None, :]  # the axes are now the upper bound, the step, the origin and ρ
        gaps = np.abs(counts + ORIGINS[:, None] - TABLE.iterations)
        gaps = np.where(counts < 0, np.inf, gaps)
        for cell in np.ndindex(uppers.shape):
            self.gaps[float(uppers[cell]), float(steps[cell])] = gaps[cell]
        misfit = gaps.sum(axis=-1)
        return Scan(upper, step, misfit.min(axis=-1))

    def best(self, upper: float) -> Match:
        steps = sorted(step for tried, step in self.gaps if tried == upper)
        misfit = np.array([self.gaps[upper, step].sum(axis=1) for step in steps])  # by step and origin
        first, origin = np.unravel_index(misfit.argmin(), misfit.shape)
        is_best = misfit[first:, origin] == misfit.min()
        tied = int(np.cumprod(is_best).sum())  # steps in a row, from the first best one on
        middle = steps[first + tied // 2]
        span = steps[first], steps[first + tied - 1]
        equal = int((self.gaps[upper, middle][origin] == 0).sum())
        return Match(upper, int(ORIGINS[origin]), middle, span, float(misfit.min()), equal)

    def ranking(self) -> list[Match]:
        uppers = sorted({upper for upper, _ in self.gaps})
        return sorted(map(self.best, uppers), key=lambda match: match.misfit)


def run() -> Recovery:
    """A wide grid, finer steps around the best of each bound, and a close look at the best of all."""
    search = Search()
    wide = search.scan(UPPERS, STEPS)
    for spacing in (2e-4, 4e-5, 1e-5):
        best_steps = np.array([search.best(upper).step for upper in wide.upper])
        search.scan(UPPERS, best_steps[:, None] + spacing * np.arange(-4, 5))
    best = search.ranking()[0]
    near_uppers = best.upper + 0.01 * np.arange(-5, 6)
    near_steps = best.step + 1e-5 * np.arange(-60, 61)
    close = search.scan(near_uppers, near_steps)
    return Recovery(wide, close, search.ranking(), len(ORIGINS) * len(search.gaps))
