"""The paper's inequalities, each as its slack along a run: right side minus left, over the error's size.

A slack below zero refutes the statement for that run. Slacks above zero are evidence, and no proof.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from experiments.common import runs
from fbfvi import FBF, AdaptiveStep, Method, Vector, bounds, dynamics
from fbfvi.problems import Problem


def square(rows: Vector) -> Vector:
    return np.asarray((rows * rows).sum(-1))


class Steps:
    """Up to 300 iterations, until the error is 1e-5: below that, rounding would decide the slack."""

    def __init__(self, problem: Problem, method: Method) -> None:
        history = runs.run(problem, method, runs.Stop(1e-5, 300), history=True).history
        assert history is not None
        points, y = np.array([s.x for s in history]), np.array([s.y for s in history[1:]])
        self.step = np.array([s.step for s in history[1:]])
        self.x, self.next = points[:-1], points[1:]
        t = y + self.step[:, None] * np.array(
            [problem.operator(a) - problem.operator(b) for a, b in zip(self.x, y, strict=True)]
        )
        self.error = square(points - np.asarray(problem.solution))
        self.drop = 1 - self.error[1:] / self.error[:-1]
        self.to_y, self.to_t = square(y - self.x) / self.error[:-1], square(t - self.x) / self.error[:-1]


@dataclass(frozen=True)
class Case:
    """A problem, the constants claimed for it, and the parameters of the run."""

    problem: Problem
    L: float
    product: float
    gamma: float | None = None
    diameter: float | None = None
    over: float | None = None  # the over-relaxation; by default 90% of the way from 1 to the proved limit

    @property
    def step(self) -> float:
        return self.product / self.L

    @property
    def high(self) -> float:
        limit = bounds.relaxation_limit(self.product, 1) if self.product < 1 else 1
        return self.over or 1 + 0.9 * (limit - 1)

    def varying(self, n: int) -> float:
        """A step that keeps changing, and is at most the fixed one."""
        return self.step * (1 + n % 3) / 3

    @cached_property
    def steps(self) -> dict[float, Steps]:
        return {rho: Steps(self.problem, FBF(self.step, rho)) for rho in (0.6, 1.0, self.high)}

    @cached_property
    def flow(self) -> tuple[Vector, Vector, Vector, Vector]:
        """Times, ‖x − x*‖², ‖x − y‖² and ⟨ẋ, x − x*⟩ along the trajectory."""
        p = self.problem
        path = dynamics.trajectory(p.operator, p.feasible_set, p.x0, self.step, np.linspace(0, 15, 61), rtol=1e-6)
        offset = path.x - np.asarray(p.solution)
        speed = np.array([dynamics.velocity(p.operator, p.feasible_set, x, self.step) for x in path.x])
        return path.t, square(offset), square(path.x - path.y), (speed * offset).sum(1)


def proposition_2_1(c: Case) -> Vector:
    _, error, gap, inner = c.flow
    return (-(1 - c.product) * gap - inner) / error


def proposition_2_2(c: Case) -> Vector:
    """The error never grows, and (1 − λL)∫‖x − y‖² stays below half of its first value."""
    t, error, gap, _ = c.flow
    return np.append(1 - error[1:] / error[:-1], 0.5 - (1 - c.product) * np.trapezoid(gap, t) / error[0])


def lemma_2_3(c: Case) -> Vector | None:
    _, error, gap, _ = c.flow
    return None if c.gamma is None else bounds.error_bound(c.step, c.L, c.gamma) * np.sqrt(gap / error) - 1


def theorem_2_2(c: Case) -> Vector | None:
    t, error, *_ = c.flow
    if c.gamma is None:
        return None
    return np.asarray(np.exp(-bounds.continuous_rate(c.step, c.L, c.gamma) * t) - error / error[0])[1:]


def proposition_3_1(c: Case) -> Vector:
    slacks = [s.drop - rho * (1 - c.product**2) * s.to_y - rho * (1 - rho) * s.to_t for rho, s in c.steps.items()]
    return np.concatenate(slacks)


def remark_3_3(c: Case) -> Vector | None:
    """From a start in C, no iterate is farther from C than C's diameter."""
    if c.diameter is None:
        return None
    p = c.problem
    x = Steps(Problem(p.operator, p.feasible_set, p.feasible_set.project(p.x0), p.solution), FBF(c.step)).next
    return 1 - np.sqrt(square(x - np.array([p.feasible_set.project(point) for point in x]))) / c.diameter


def remark_3_4_variable(c: Case) -> Vector:
    s = Steps(c.problem, FBF(c.varying))
    return np.asarray(s.drop - (1 - (s.step * c.L) ** 2) * s.to_y)


def remark_3_4_adaptive(c: Case) -> Vector:
    """The inequality for the adaptive step, and min(λ₀, μ/L) ≤ λₙ₊₁ ≤ λₙ."""
    rule = AdaptiveStep()
    s = Steps(c.problem, FBF(rule, 0.8))
    ratio = s.step[:-1] / s.step[1:]
    descent = s.drop[:-1] - 0.8 * (1 - (rule.mu * ratio) ** 2) * s.to_y[:-1]
    return np.concatenate([descent, ratio - 1, s.step / min(rule.initial, rule.mu / c.L) - 1])


def theorem_3_2(c: Case) -> Vector:
    return np.concatenate([c.steps[rho].drop for rho in (0.6, 1.0)])


def theorem_3_3(c: Case) -> Vector:
    return c.steps[c.high].drop


def _contraction(c: Case, rhos: tuple[float, ...]) -> Vector | None:
    if c.gamma is None:
        return None
    return np.concatenate([bounds.discrete_rate(c.step, c.L, c.gamma, r) - np.sqrt(1 - c.steps[r].drop) for r in rhos])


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
    "Theorem 3.4": lambda c: _contraction(c, (0.6, 1.0)),
    "Theorem 3.5": lambda c: _contraction(c, (c.high,)),
}
