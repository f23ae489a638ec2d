"""Figure 3 (Example 2.3): trajectories of the forward-backward-forward dynamical system for three steps.

Problem:    F(x) = (exp(−‖x‖²) + 0.2)Mx on C = {x in [−5, 5]³ : Σx = 0}, with x* = 0 and the printed L = 5.0679.
System:     y = P(x − λF(x)) and ẋ = y − x + λ(F(x) − F(y)), from x₀ = (−4, 3, 5), with λL = 0.99, 0.8 and 0.5.
Claim:      each trajectory converges exponentially, and more slowly for a smaller λ.
"""

from dataclasses import dataclass

import numpy as np

from experiments.common.paper import PAPER
from experiments.common.runs import damped
from fbfvi import Vector, dynamics, problems

PRINTED = PAPER.example_2_3
HUGE_ENTRY = 1e12  # a trajectory that reaches this has diverged


@dataclass(frozen=True)
class Settings:
    tol: float
    trajectory_x0: list[float]
    trajectory_steps: list[float]  # λL
    trajectory_end: float


@dataclass(frozen=True)
class Path:
    product: float  # λL
    t: Vector
    x: Vector
    arrival: float | str  # the time at which ‖x − x*‖ reaches the tolerance, or why it does not
    rate: float | None  # at which ‖x − x*‖² then decays


@dataclass(frozen=True)
class Trajectories:
    gamma: float
    lipschitz: float
    inner_product: float  # ⟨F(x) − F(y), x − y⟩ at the two printed points
    runs: list[Path]


def path(product: float, settings: Settings) -> Path:
    problem = problems.example_2_3()
    step = product / PRINTED.lipschitz
    x0 = np.array(settings.trajectory_x0)
    t = np.linspace(0, settings.trajectory_end, 2001)

    def bounded(x: Vector) -> Vector:
        return problem.operator(x) if np.abs(x).max() < HUGE_ENTRY else np.full(3, np.nan)

    try:
        x = dynamics.trajectory(bounded, problem.feasible_set, x0, step, t, rtol=1e-9, atol=1e-18).x
    except ArithmeticError:
        return Path(product, t[:1], x0[None], "diverged", None)
    error = np.linalg.norm(x - PRINTED.solution, axis=1)
    time, rate = arrival(t, error, settings.tol)
    return Path(product, t, x, time, rate)


def arrival(t: Vector, error: Vector, tol: float) -> tuple[float | str, float | None]:
    """The time at which the error reaches tol, and the rate of its square. Between two times it falls exponentially."""
    within = np.flatnonzero(error <= tol)
    if not within.size:
        return "not converged", None
    k = within[0]
    if k == 0:
        return 0.0, None
    fall = error[k - 1] / max(error[k], 1e-300)
    rate = np.log(fall) / (t[k] - t[k - 1])
    return t[k - 1] + np.log(error[k - 1] / tol) / rate, 2 * rate


def run(settings: Settings) -> Trajectories:
    F = damped(problems.example_2_3())
    x, y = np.array(PRINTED.witness, float)
    inner_product = float((F(x) - F(y)) @ (x - y))
    paths = [path(product, settings) for product in settings.trajectory_steps]
    return Trajectories(F.gamma(), F.lipschitz(), inner_product, paths)
