"""The problem of Table 1 and Figure 4, and the set-ups under which we run it."""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from experiments.common import runs
from experiments.common.paper import PAPER
from fbfvi import BudgetBox, problems
from fbfvi.core import Vector, quadprog_projection
from fbfvi.problems import Problem


@dataclass(frozen=True)
class SetUp:
    """What must be fixed to get counts. The defaults are the printed bound, and the paper's n = 0 for x₀."""

    lipschitz: float  # the L from which the step is taken
    upper: float = PAPER.table1.upper
    origin: int = 0  # the counter's value at x₀


@dataclass(frozen=True)
class Recovered:
    """The set-up that comes nearest to the counts of Table 1. It is found by search, and is our inference."""

    upper: float
    origin: int
    step: float
    steps: tuple[float, float]  # the least and the largest that fit equally well

    def read_as(self, product: float) -> SetUp:
        """The set-up if that step was product/L."""
        return SetUp(product / self.step, self.upper, self.origin)


@dataclass(frozen=True)
class Constants:
    lipschitz: dict[str, float]  # the readings of L for the printed set: tight, bound and fitted
    recovered: Recovered
    solution: Vector  # from a long run on the printed set
    solution_error: float  # its distance from the exact solution

    def printed(self, custom: float | None, upper: float = PAPER.table1.upper) -> dict[str, SetUp]:
        """The printed set, or that with the user's upper bound, under each reading of L and under the user's own."""
        readings = self.lipschitz | ({"custom": custom} if custom else {})
        return {name: SetUp(L, upper) for name, L in readings.items()}

    def sets(self, upper: float) -> dict[str, float]:
        """The upper bounds of that set and of the recovered one, by name."""
        return {set_name(upper): upper, "recovered": self.recovered.upper}


def set_name(upper: float) -> str:
    """What to call the set that has the upper bound of the settings."""
    return "printed" if upper == PAPER.table1.upper else "custom"


def constraints(upper: float) -> tuple[Vector, Vector]:
    """C = {Σx ≤ 5, 0 ≤ x ≤ upper}, as A and b in Ax ≤ b."""
    A = np.vstack([np.ones(5), np.eye(5), -np.eye(5)])
    b = np.r_[PAPER.table1.budget, np.full(5, upper), np.zeros(5)]
    return A, b


def in_closed_form(upper: float, x0: list[float]) -> Problem:
    """For sweeps: the problem with its exact x*, which lies below every allowed bound, and an explicit projection."""
    C = BudgetBox(0, upper, at_most=PAPER.table1.budget)
    return replace(problems.polyhedral(), feasible_set=C, x0=np.array(x0))


def problem(upper: float, x0: list[float], tight: float, iterations: int) -> Problem:
    """F(x) = (exp(−‖x‖²) + α)(Mx + p) on C = {Σx ≤ 5, 0 ≤ x ≤ upper}, with x* from a long run of FBF.

    As in the paper, a QP solver projects onto C, and the long run takes the step 0.5/L.
    """
    return _problem(upper, tuple(x0), PAPER.table1.step / tight, iterations)


@cache  # several set-ups share one set, and so one long run
def _problem(upper: float, x0: tuple[float, ...], step: float, iterations: int) -> Problem:
    P = quadprog_projection(*constraints(upper))
    unsolved = Problem(problems.polyhedral().operator, P, np.array(x0, float))
    return replace(unsolved, solution=runs.long_run(unsolved, step, iterations))
