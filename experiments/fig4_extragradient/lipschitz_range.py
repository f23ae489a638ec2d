"""Figure 4's counts over the valid L, and the L at which its outcome switches, on the printed and the recovered set."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

import numpy as np

from experiments.common import polyhedral, runs
from experiments.common.outcome import Count
from experiments.common.polyhedral import Constants
from experiments.fig4_extragradient import standing
from experiments.fig4_extragradient.compute import METHODS, RIVALS, race

LOOSE = [25.0, 50.0, 100.0, 200.0]  # values of L beyond the grid, which ends at twice the least valid one
DECIMALS = 2  # of the L at a switch


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    polyhedral_upper: float
    comparison_step: float
    tie: float


@dataclass(frozen=True)
class Stretch:
    """FBF has this standing at each L that was tried from `start` to the start of the next stretch."""

    start: float
    standing: str


@dataclass(frozen=True)
class Range:
    L: list[float]  # increasing, from the least valid one
    nit: dict[str, dict[str, list[Count]]]  # by set, then by method; counted from 0
    stretches: dict[str, dict[str, list[Stretch]]]  # by set, then by rival


def stretches(standing_at: Callable[[float], str], grid: list[float]) -> list[Stretch]:
    """Bisect between neighbours on the grid whose standings differ."""

    def switches(low: float, high: float) -> list[Stretch]:
        if standing_at(low) == standing_at(high):
            return []
        middle = round((low + high) / 2, DECIMALS)
        if not low < middle < high:
            return [Stretch(high, standing_at(high))]
        return switches(low, middle) + switches(middle, high)

    later = [stretch for low, high in pairwise(grid) for stretch in switches(low, high)]
    return [Stretch(grid[0], standing_at(grid[0])), *later]


def _on_set(
    upper: float, grid: list[float], settings: Settings
) -> tuple[dict[str, list[Count]], dict[str, list[Stretch]]]:
    problem = polyhedral.in_closed_form(upper, settings.polyhedral_x0)

    @cache
    def iterations(L: float) -> dict[str, Count]:
        return race(problem, settings.comparison_step / L, settings)

    def against(rival: str) -> list[Stretch]:
        return stretches(lambda L: standing.against(rival, iterations(L), settings.tie), grid)

    counts = {method: [iterations(L)[method] for L in grid] for method in METHODS}
    return counts, {rival: against(rival) for rival in RIVALS}


def run(settings: Settings, constants: Constants) -> Range:
    tight = constants.lipschitz["tight"]
    marks = np.r_[np.arange(1, 130) / 10, np.arange(26, 100) / 2]  # tenths up to 13, then halves
    is_on_grid = (tight < marks) & (marks <= 2 * tight)
    grid = [tight, *marks[is_on_grid].tolist(), *LOOSE]
    found = Range(grid, {}, {})
    for name, upper in constants.sets(settings.polyhedral_upper).items():
        found.nit[name], found.stretches[name] = _on_set(upper, grid, settings)
    return found
