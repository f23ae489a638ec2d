"""Evaluate the paper's inequalities on its problems, on random ones, and on controls that break a hypothesis."""

import math
from dataclasses import dataclass

import numpy as np

from experiments.common import runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.theory import weak
from experiments.theory.inequalities import CHECKS, LOW_RHO, Case
from fbfvi import Ball, Box, ProjectedGradient, ReflectedGradient, dynamics, problems
from fbfvi.core import FBF, AdaptiveStep, Map, Trace, Vector
from fbfvi.problems import DampedAffine, Problem

ROTATION = Problem(lambda x: np.array([x[1], -x[0]]), Ball(0, 3), np.array([1.0, 0]), np.zeros(2))
IDENTITY = Problem(lambda x: x, Box(), np.ones(1), np.zeros(1))
STOP = runs.Stop(1e-4, 100_000)  # for the runs that must converge
CONTROL_POINTS = 20  # a control is judged by its first slacks, at most so many


@dataclass(frozen=True)
class Settings:
    seed: int
    random_problems: int


@dataclass(frozen=True)
class Slack:
    """The least slack of one inequality on the paper's problems, on the random ones and on its control."""

    paper: float
    random: float
    points: int
    control: str  # the hypothesis that the control breaks
    control_slack: float


@dataclass(frozen=True)
class Theorems:
    slacks: dict[str, Slack]
    converged: dict[str, list[bool]]  # for a theorem, whether each run did
    adapted: list[bool]  # whether the adaptive step fell, in each run
    closing: list[bool]  # whether ‖x(t) − y(t)‖ vanishes, on each problem
    euler: float  # the largest gap between an Euler step and FBF
    rotation: dict[str, Count]
    weak_limit: weak.WeakLimit


def paper_cases(tight: float) -> list[Case]:
    def on_the_line(F: Map) -> Problem:
        return Problem(F, Box(), np.array([1.5]), np.zeros(1))

    polyhedral = problems.polyhedral()
    small = problems.example_2_3()
    F_small = runs.damped(small)
    printed = PAPER.fractional
    cases = []
    for product in (0.5, 0.99):
        cases += [
            Case(on_the_line(problems.example_2_1), 1, product),
            Case(on_the_line(problems.example_2_2), 1.1, product, gamma=PAPER.example_2_2.alpha),
            Case(small, F_small.lipschitz(), product, gamma=F_small.gamma(), diameter=10 * math.sqrt(2)),
            Case(polyhedral, tight, product, gamma=runs.damped(polyhedral).gamma(), diameter=5 * math.sqrt(2)),
            Case(problems.fractional(), printed.lipschitz, product, diameter=math.sqrt(printed.diameter_squared)),
        ]
    return cases


def random_case(rng: np.random.Generator) -> Case:
    """A damped affine operator on [−1, 1]ⁿ, with p chosen so that a drawn point is the solution."""
    n = int(rng.integers(2, 9))
    A, B = rng.standard_normal((2, n, n))
    M = A @ A.T / n + rng.uniform(0, 2) * (B - B.T) + 0.1 * np.eye(n)
    solution = rng.normal(0, 0.8, n).clip(-1, 1)
    outer_normal = np.trunc(solution) * rng.uniform(0, 1, n)  # it is 0 in the entries that are off their bounds
    F = DampedAffine(M, -M @ solution - outer_normal, alpha=rng.uniform(0.1, 1))
    problem = Problem(F, Box(-1, 1), rng.uniform(-2, 2, n), solution)
    return Case(problem, F.lipschitz(), rng.uniform(0.3, 0.99), F.gamma(), 2 * math.sqrt(n))


def control(result: str) -> tuple[str, Case]:
    """A case in which the check must fire, and the hypothesis that it breaks."""
    if result in ("Proposition 2.2", "Theorem 3.2"):
        return "λL = 1.5", Case(IDENTITY, 1, 1.5)
    if result == "Remark 3.3":
        return "λL = 5", Case(Problem(IDENTITY.operator, Box(-1, 1), np.ones(1), np.zeros(1)), 1, 5, diameter=2)
    if result == "Theorem 3.3":
        return "ρ = 1.9, above the limit", Case(ROTATION, 1, 0.5, over=1.9)
    if result in ("Lemma 2.3", "Theorem 2.2", "Theorem 3.4", "Theorem 3.5"):
        return "γ overstated", Case(Problem(lambda x: x / 1000, Box(), np.ones(1), np.zeros(1)), 1, 0.5, gamma=1)
    return "F not pseudo-monotone", Case(Problem(np.negative, Box(-1, 1), np.array([0.1]), np.zeros(1)), 1, 0.5)


def slack(result: str, on_paper: list[Case], at_random: list[Case]) -> Slack:
    check = CHECKS[result]

    def along(cases: list[Case]) -> Vector:
        return np.concatenate([slacks for slacks in map(check, cases) if slacks is not None])

    paper = along(on_paper)
    random = along(at_random)
    broken_hypothesis, control_case = control(result)
    control_slack = along([control_case])[:CONTROL_POINTS].min()
    return Slack(paper.min(), random.min(), paper.size + random.size, broken_hypothesis, control_slack)


def run(settings: Settings, constants: Constants) -> Theorems:
    rng = np.random.default_rng(settings.seed)
    on_paper = paper_cases(constants.lipschitz["tight"])
    at_random = [random_case(rng) for _ in range(settings.random_problems)]
    cases = on_paper + at_random
    under_relaxed = [runs.run(case.problem, FBF(case.step, LOW_RHO), STOP) for case in cases]
    over_relaxed = [runs.run(case.problem, FBF(case.step, case.high_rho), STOP) for case in cases]
    variable = [runs.run(case.problem, FBF(case.varying), STOP) for case in cases]
    adaptive = [runs.run(case.problem, FBF(AdaptiveStep()), STOP, history=True) for case in cases]
    on_rotation = {}
    for method in (ProjectedGradient(0.3), ReflectedGradient(0.3), FBF(0.3)):
        trace = runs.run(ROTATION, method, runs.Stop(1e-6, 5000))
        on_rotation[type(method).__name__] = runs.count(trace)
    return Theorems(
        slacks={result: slack(result, on_paper, at_random) for result in CHECKS},
        converged={
            "Theorem 3.2": [trace.success for trace in under_relaxed],
            "Theorem 3.3": [trace.success for trace in over_relaxed],
            "Remark 3.4, variable step": [trace.success for trace in variable],
            "Remark 3.4, adaptive step": [trace.success for trace in adaptive],
        },
        adapted=[_step_has_changed(trace) for trace in adaptive],
        closing=[_gap_closes(case, trace.nit) for case, trace in zip(cases, under_relaxed, strict=True)],
        euler=max(map(_euler_gap, cases)),
        rotation=on_rotation,
        weak_limit=weak.run(),
    )


def _step_has_changed(trace: Trace) -> bool:
    steps = {state.step for state in trace.history[1:]}
    return len(steps) > 1


def _gap_closes(case: Case, iterations: int) -> bool:
    """Whether ‖x − y‖ falls 1000-fold. An iteration takes ρ < 1 units of time, so there is time enough."""
    p = case.problem
    path = dynamics.trajectory(p.operator, p.feasible_set, p.x0, case.step, [0, iterations], rtol=1e-6, atol=1e-9)
    first, last = np.linalg.norm(path.x - path.y, axis=1)
    return bool(last <= first / 1000)


def _euler_gap(case: Case) -> float:
    """Over the first 20 iterations."""
    p = case.problem
    steps = case.steps[LOW_RHO]
    euler = [x + LOW_RHO * dynamics.velocity(p.operator, p.feasible_set, x, case.step) for x in steps.x[:20]]
    return float(np.abs(steps.next[:20] - euler).max())
