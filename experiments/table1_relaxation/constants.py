"""Three readings of the L that the paper does not state, the recovered set-up, and x*.

tight:   the least Lipschitz constant, rounded up.
bound:   (1 + α + 2/e)‖M‖₂, the formula that gives the paper's own L in Example 2.3. Prose calls it the formula L.
fitted:  the L that fits Table 1 best on the printed set. It is below the tight one, so no Lipschitz constant.
"""

from dataclasses import dataclass

import numpy as np

from experiments.common import polyhedral
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.table1_relaxation import fit as fitting
from experiments.table1_relaxation import recover
from experiments.theory.certificates.lipschitz import polyhedral_constants
from fbfvi import problems


@dataclass(frozen=True)
class Settings:
    polyhedral_x0: list[float]
    reference_iterations: int


@dataclass(frozen=True)
class AllSettings(Settings, fitting.Settings):
    """Those of this file and of the fit."""


def run(settings: Settings, fit: fitting.Fit, recovery: recover.Recovery) -> Constants:
    proved = polyhedral_constants()
    lipschitz = {"tight": proved["tight"], "bound": proved["bound"], "fitted": fit.fitted}
    problem = polyhedral.problem(
        PAPER.table1.upper, settings.polyhedral_x0, proved["tight"], settings.reference_iterations
    )
    x_star = np.asarray(problem.solution)
    error = float(np.linalg.norm(x_star - np.asarray(problems.polyhedral().solution)))
    return Constants(lipschitz, recovery.recovered, x_star, error)


def from_scratch(settings: AllSettings) -> Constants:
    """For an experiment that runs without the workflow."""
    return run(settings, fitting.run(settings), recover.run())
