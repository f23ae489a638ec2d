"""Figure 4's counts on a grid of valid L up to twice the least one, on the printed and on the recovered set."""

from dataclasses import dataclass, replace

import numpy as np

from experiments.common import runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.fig4_extragradient.compute import METHODS
from fbfvi import BudgetBox, problems


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    comparison_step: float


@dataclass(frozen=True)
class Range:
    L: list[float]  # increasing, from the least valid one
    nit: dict[str, dict[str, list[Count]]]  # by set, then by method; counted from 0

    def projections(self, set_name: str, method: str) -> list[Count]:
        each = 2 if method == "Extragradient" else 1
        return [n if isinstance(n, str) else each * n for n in self.nit[set_name][method]]


def run(settings: Settings, constants: Constants) -> Range:
    tight = constants.lipschitz["tight"]
    grid = np.r_[np.arange(1, 130) / 10, np.arange(26, 100) / 2]
    values = [tight, *grid[(tight < grid) & (grid <= 2 * tight)].tolist()]
    nit = {}
    for name, upper in (("printed", PAPER.table1.upper), ("recovered", constants.recovered.upper)):
        C = BudgetBox(0, upper, at_most=PAPER.table1.budget)
        vi = replace(problems.polyhedral(), feasible_set=C, x0=np.array(settings.polyhedral_x0))
        nit[name] = {
            label: [runs.count(runs.run(vi, method(settings.comparison_step / L), settings)) for L in values]
            for label, method in METHODS.items()
        }
    return Range(values, nit)
