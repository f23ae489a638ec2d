"""FBF against its two rivals, as the step and the starting point vary."""

from dataclasses import dataclass

import numpy as np

from experiments.common import polyhedral, runs
from experiments.common.outcome import Count
from experiments.common.polyhedral import Constants
from experiments.fig4_extragradient.compute import race
from fbfvi import Vector

Race = dict[str, Count]  # iterations by method


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    polyhedral_upper: float
    comparison_step: float
    starting_points: int
    seed: int


@dataclass(frozen=True)
class Winners:
    product: Vector  # λL, with the tight L
    by_step: list[Race]
    by_start: dict[str, list[Race]]  # for each reading of L


def run(settings: Settings, constants: Constants) -> Winners:
    def race_from(x0: list[float], step: float) -> Race:
        return race(polyhedral.in_closed_form(settings.polyhedral_upper, x0), step, settings)

    L = constants.lipschitz
    products = np.arange(9, 100, 3) / 100
    starts = np.random.default_rng(settings.seed).uniform(0, 5, (settings.starting_points, 5)).tolist()
    by_step = [race_from(settings.polyhedral_x0, product / L["tight"]) for product in products]
    by_start = {}
    for reading in ("tight", "bound"):
        step = settings.comparison_step / L[reading]
        by_start[reading] = [race_from(x0, step) for x0 in starts]
    return Winners(products, by_step, by_start)
