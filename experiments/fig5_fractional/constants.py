"""The fractional program: its largest slopes, and the counts as its two loose constants vary."""

import math
from dataclasses import dataclass

import numpy as np

from experiments.common import runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.fig5_fractional.compute import Fractional, in_closed_form
from experiments.fig5_fractional.slope import largest_slope
from fbfvi import problems
from fbfvi.core import FBF, Vector
from fbfvi.fractional import ProximalGradient
from fbfvi.problems import Problem

BRACKET = 1e-3, 1e6  # of the L_v at which proximal gradient draws level
ACCURACY = 1e-3  # relative, of that L_v


@dataclass(frozen=True)
class Settings(runs.Stop):
    fractional_x0: list[float]
    fractional_step: float


@dataclass(frozen=True)
class Varied:
    slopes: dict[str, float]  # the largest found on C and on the printed box around it, and the paper's bound
    diameter: float
    at_box_slope: Count  # iterations of FBF with that slope as L
    grid: Vector
    FBF: list[Count]
    ProximalGradient: list[Count]
    level: dict[str, float | None]  # by method: the L_v from which proximal gradient needs at least as many iterations


def draws_level(problem: Problem, tol: float, iterations: Count) -> float | None:
    """The least L_v at which proximal gradient needs so many iterations, by bisection; its count grows with L_v."""
    if isinstance(iterations, str) or iterations < 2:
        return None
    sooner = runs.Stop(tol, iterations - 1)

    def is_ahead(L_v: float) -> bool:
        return runs.run(problem, ProximalGradient(problems.fractional_program(), L_v), sooner).success

    low, high = BRACKET
    if not is_ahead(low) or is_ahead(high):
        return None
    while high > (1 + ACCURACY) * low:
        middle = math.sqrt(low * high)
        if is_ahead(middle):
            low = middle
        else:
            high = middle
    return high


def run(settings: Settings, fractional: Fractional) -> Varied:
    program = problems.fractional_program()
    problem = in_closed_form(settings.fractional_x0)
    diameter = float(np.linalg.norm(program.upper - program.lower))
    low, high = program.lower[0] - diameter, program.upper[0] + diameter
    slopes = {
        "C": largest_slope(program.gradient, 5, program.lower[0], program.upper[0]),
        "box": largest_slope(program.gradient, 5, low, high),
        "paper": PAPER.fractional.lipschitz,
    }
    grid = np.geomspace(0.1, 2000, 36).round(4)

    def fbf(L: float) -> Count:
        return runs.count(runs.run(problem, FBF(settings.fractional_step / L), settings))

    def proximal_gradient(L_v: float) -> Count:
        return runs.count(runs.run(problem, ProximalGradient(program, L_v), settings))

    return Varied(
        slopes=slopes,
        diameter=diameter,
        at_box_slope=fbf(slopes["box"]),
        grid=grid,
        FBF=[fbf(L) for L in grid],
        ProximalGradient=[proximal_gradient(L_v) for L_v in grid],
        level={ours.method: draws_level(problem, settings.tol, ours.nit) for ours in fractional.curves[:2]},
    )
