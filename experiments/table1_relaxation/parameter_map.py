"""Iterations of FBF on the polyhedral problem over (λL, ρ), inside and outside the proved region."""

from dataclasses import dataclass

import numpy as np

from experiments.common.polyhedral import Constants
from experiments.common.runs import Region, Stop
from experiments.table1_relaxation import batch


@dataclass(frozen=True)
class Settings(Stop):
    polyhedral_x0: list[float]
    polyhedral_upper: float
    map_points: int


def run(settings: Settings, constants: Constants) -> Region:
    centres = (np.arange(settings.map_points) + 0.5) / settings.map_points
    product = 1.5 * centres  # λL
    rho = 3 * centres
    step = product / constants.lipschitz["tight"]
    counts = batch.counts(step, rho[:, None], settings.polyhedral_upper, settings.polyhedral_x0, settings)
    diverged = (counts == batch.DIVERGED).tolist()
    return Region(product, rho, np.where(counts < 0, np.nan, counts), diverged, settings.max_iter)
