"""Table 1 (Section 4, first experiment): how the relaxation ρ changes the number of iterations of FBF.

Problem:    F(x) = (exp(−‖x‖²) + 0.1)(Mx + p) on C = {x in ℝ⁵ : Σx ≤ 5, 0 ≤ x ≤ 5}, projected by a QP solver.
Solution:   x* comes from 10,000 iterations of FBF.
Method:     FBF with the step λ = 0.5/L and a constant ρ below the proved limit 4/3.
Count:      iterations from x₀ = (1, 3, 2, 1, 4) until ‖xₙ − x*‖ ≤ 1e-6.

The paper does not state L, so we make one column for each reading of it (constants.py), and one for the set-up
that a search recovers from the printed counts (recover.py). The last takes only the upper bound from that search.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from experiments.common import polyhedral, runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants, SetUp
from fbfvi import bounds
from fbfvi.core import FBF, Trace

RECOVERED_SET = "recovered_set"  # the set-up with the recovered bound and the tight L, in which no step is fitted


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    polyhedral_upper: float
    polyhedral_lipschitz: float | None
    reference_iterations: int
    relaxation_step: float  # λL
    rho_grid: list[float]


@dataclass(frozen=True)
class Relaxation:
    rho: list[float]
    set_ups: dict[str, SetUp]
    steps: dict[str, float]  # λ, by set-up
    counts: dict[str, list[Count]]
    limit: float | None  # Theorem 3.3's, if λL < 1

    @property
    def set_name(self) -> str:
        """That of all set-ups but the two with the recovered bound."""
        return polyhedral.set_name(self.set_ups["tight"].upper)


def column(set_up: SetUp, settings: Settings, tight: float) -> list[Callable[[], Trace]]:
    """The runs of one set-up, ready to be counted or timed."""
    problem = polyhedral.problem(set_up.upper, settings.polyhedral_x0, tight, settings.reference_iterations)
    step = settings.relaxation_step / set_up.lipschitz
    return [partial(runs.run, problem, FBF(step, relaxation=rho), settings) for rho in settings.rho_grid]


def run(settings: Settings, constants: Constants) -> Relaxation:
    set_ups = constants.printed(settings.polyhedral_lipschitz, settings.polyhedral_upper)
    set_ups["recovered"] = constants.recovered.read_as(PAPER.table1.step)
    set_ups[RECOVERED_SET] = SetUp(constants.lipschitz["tight"], constants.recovered.upper)
    steps = {name: settings.relaxation_step / set_up.lipschitz for name, set_up in set_ups.items()}
    counts = {}
    for name, set_up in set_ups.items():
        traces = [run_fbf() for run_fbf in column(set_up, settings, constants.lipschitz["tight"])]
        counts[name] = [runs.count(trace, set_up.origin) for trace in traces]
    limit = bounds.relaxation_limit(settings.relaxation_step, 1) if settings.relaxation_step < 1 else None
    return Relaxation(settings.rho_grid, set_ups, steps, counts, limit)
