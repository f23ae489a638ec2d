"""The paper's inequalities, each as its slack along a run: right side minus left, over the error's size.

A slack below zero refutes the statement for that run. Slacks above zero are evidence, and no proof.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from experiments.common import runs
from fbfvi import bounds, dynamics
from fbfvi.core import FBF, AdaptiveStep, Method, Vector
from fbfvi.problems import Problem

LOW_RHO = 0.6  # the under-relaxation


def square(rows: Vector) -> Vector:
    return np.asarray((rows * rows).sum(-1))


class Steps:
    """Up to 300 iterations, until the error is 1e-5: below that, rounding would decide the slack."""

    def __init__(self, problem: Problem, method: Method) -> None:
        F = problem.operator
        history = runs.run(problem, method, runs.Stop(1e-5, 300), history=True).history
        points = np.array([state.x for state in history])
        self.x = points[:-1]
        self.next = points[1:]
        self.step = np.array([state.step for state in history[1:]])
        y = np.array([state.y for state in history[1:]])
        change_of_F = np.array([F(x_n) - F(y_n) for x_n, y_n in zip(self.x, y, strict=True)])
        t = y + self.step[:, None] * change_of_F

        # Each of these is relative to ‖xₙ − x*‖².
        error = square(points - np.asarray(problem.solution))
        self.drop = 1 - error[1:] / error[:-1]  # ‖xₙ − x*‖² − ‖xₙ₊₁ − x*‖²
        self.to_y = square(y - self.x) / error[:-1]  # ‖yₙ − xₙ‖²
        self.to_t = square(t - self.x) / error[:-1]  # ‖tₙ − xₙ‖²


@dataclass(frozen=True)
class Flow:
    """Along a trajectory of the dynamical system."""

    t: Vector
    error: Vector  # ‖x − x*‖²
    gap: Vector  # ‖x − y‖²
    approach: Vector  # ⟨ẋ, x − x*⟩


@dataclass(frozen=True)
class Case:
    """A problem, the constants claimed for it, and the parameters of the run."""

    problem: Problem
    L: float
    product: float  # λL
    gamma: float | None = None
    diameter: float | None = None
    over: float | None = None  # the over-relaxation; by default 90% of the way from 1 to the proved limit

    @property
    def step(self) -> float:
        return self.product / self.L

    @property
    def high_rho(self) -> float:
        limit = bounds.relaxation_limit(self.product, 1) if self.product < 1 else 1
        return self.over or 1 + 0.9 * (limit - 1)

    def varying(self, n: int) -> float:
        """A step that keeps changing, and is at most the fixed one."""
        return self.step * (1 + n % 3) / 3

    @cached_property
    def steps(self) -> dict[float, Steps]:
        return {rho: Steps(self.problem, FBF(self.step, rho)) for rho in (LOW_RHO, 1.0, self.high_rho)}

    @cached_property
    def flow(self) -> Flow:
        p = self.problem
        path = dynamics.trajectory(p.operator, p.feasible_set, p.x0, self.step, np.linspace(0, 15, 61), rtol=1e-6)
        offset = path.x - np.asarray(p.solution)
        velocity = np.array([dynamics.velocity(p.operator, p.feasible_set, x, self.step) for x in path.x])
        return Flow(path.t, square(offset), square(path.x - path.y), (velocity * offset).sum(axis=1))


def proposition_2_1(case: Case) -> Vector:
    flow = case.flow
    return (-(1 - case.product) * flow.gap - flow.approach) / flow.error


def proposition_2_2(case: Case) -> Vector:
    """The error never grows, and (1 − λL)∫‖x − y‖² stays below half of its first value."""
    flow = case.flow
    drops = 1 - flow.error[1:] / flow.error[:-1]
    integral = (1 - case.product) * np.trapezoid(flow.gap, flow.t)
    return np.append(drops, 0.5 - integral / flow.error[0])


def lemma_2_3(case: Case) -> Vector | None:
    if case.gamma is None:
        return None
    K = bounds.error_bound(case.step, case.L, case.gamma)
    return K * np.sqrt(case.flow.gap / case.flow.error) - 1


def theorem_2_2(case: Case) -> Vector | None:
    if case.gamma is None:
        return None
    flow = case.flow
    rate = bounds.continuous_rate(case.step, case.L, case.gamma)
    slacks: Vector = np.exp(-rate * flow.t) - flow.error / flow.error[0]
    return slacks[1:]


def proposition_3_1(case: Case) -> Vector:
    slacks = [
        steps.drop - rho * (1 - case.product**2) * steps.to_y - rho * (1 - rho) * steps.to_t
        for rho, steps in case.steps.items()
    ]
    return np.concatenate(slacks)


def remark_3_3(case: Case) -> Vector | None:
    """From a start in C, no iterate is farther from C than C's diameter."""
    if case.diameter is None:
        return None
    P = runs.projection(case.problem)
    from_inside = replace(case.problem, x0=P(case.problem.x0))
    iterates = Steps(from_inside, FBF(case.step)).next
    nearest = np.array([P(x) for x in iterates])
    return 1 - np.sqrt(square(iterates - nearest)) / case.diameter


def remark_3_4_variable(case: Case) -> Vector:
    steps = Steps(case.problem, FBF(case.varying))
    return np.asarray(steps.drop - (1 - (steps.step * case.L) ** 2) * steps.to_y)


def remark_3_4_adaptive(case: Case) -> Vector:
    """The inequality for the adaptive step, and min(λ₀, μ/L) ≤ λₙ₊₁ ≤ λₙ."""
    rule = AdaptiveStep()
    rho = 0.8
    steps = Steps(case.problem, FBF(rule, rho))
    ratio = steps.step[:-1] / steps.step[1:]
    descent = steps.drop[:-1] - rho * (1 - (rule.mu * ratio) ** 2) * steps.to_y[:-1]
    least_step = min(rule.initial, rule.mu / case.L)
    return np.concatenate([descent, ratio - 1, steps.step / least_step - 1])


def theorem_3_2(case: Case) -> Vector:
    return np.concatenate([case.steps[rho].drop for rho in (LOW_RHO, 1.0)])


def theorem_3_3(case: Case) -> Vector:
    return case.steps[case.high_rho].drop


def _contraction(case: Case, rhos: tuple[float, ...]) -> Vector | None:
    if case.gamma is None:
        return None
    slacks = []
    for rho in rhos:
        proved = bounds.discrete_rate(case.step, case.L, case.gamma, rho)
        observed = np.sqrt(1 - case.steps[rho].drop)
        slacks.append(proved - observed)
    return np.concatenate(slacks)


CHECKS: dict[str, Callable[[Case], Vector | None]] = {
    "Proposition 2.1": proposition_2_1,
    "Proposition 2.2": proposition_2_2,
    "Lemma 2.3": lemma_2_3,
    "Theorem 2.2": theorem_2_2,
    "Proposition 3.1": proposition_3_1,
    "Remark 3.3": remark_3_3,
    "Remark 3.4, variable step": remark_3_4_variable,
    "Remark 3.4, adaptive step": remark_3_4_adaptive,
    "Theorem 3.2": theorem_3_2,
    "Theorem 3.3": theorem_3_3,
    "Theorem 3.4": lambda case: _contraction(case, (LOW_RHO, 1.0)),
    "Theorem 3.5": lambda case: _contraction(case, (case.high_rho,)),
}
