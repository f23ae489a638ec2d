"""Proved against observed rates of decay of ‖x − x*‖², on the problem of Example 2.3."""

import math
from dataclasses import dataclass

import numpy as np

from experiments.common import runs
from experiments.common.paper import PAPER
from fbfvi import FBF, bounds, dynamics, problems


@dataclass(frozen=True)
class Rates:
    step_times_L: float
    continuous_proved: float
    continuous_observed: float
    discrete_proved: float
    discrete_observed: float


def run() -> list[Rates]:
    problem = problems.example_2_3()
    L = PAPER.example_2_3.lipschitz
    gamma = runs.damped(problem).gamma()
    rows = []
    for product in (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.99):
        step = product / L
        error = runs.curve(problem, FBF(step), runs.Stop(1e-8, 5000)).error
        end = len(error)  # an iteration is an Euler step of length one
        x = dynamics.trajectory(problem.operator, problem.feasible_set, problem.x0, step, [end - 1, end], rtol=1e-7).x
        rows.append(
            Rates(
                step_times_L=product,
                continuous_proved=bounds.continuous_rate(step, L, gamma),
                continuous_observed=2 * math.log(np.linalg.norm(x[0]) / np.linalg.norm(x[1])),
                discrete_proved=-2 * math.log(bounds.discrete_rate(step, L, gamma)),
                discrete_observed=2 * math.log(error[-2] / error[-1]),
            )
        )
    return rows
