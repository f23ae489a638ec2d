"""Evaluate the paper's inequalities on its problems, on random ones, and on controls that break a hypothesis."""

import math
from dataclasses import dataclass

import numpy as np

from experiments.common import runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.theory import weak
from experiments.theory.inequalities import CHECKS, Case, Steps
from fbfvi import FBF, AdaptiveStep, Ball, Box, ProjectedGradient, ReflectedGradient, dynamics, problems
from fbfvi.problems import DampedAffine, Problem

ROTATION = Problem(lambda x: np.array([x[1], -x[0]]), Ball(0, 3), np.array([1.0, 0]), np.zeros(2))
IDENTITY = Problem(lambda x: x, Box(), np.ones(1), np.zeros(1))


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
    polyhedral, small = problems.polyhedral(), problems.example_2_3()
    line = Box(), np.array([1.5]), np.zeros(1)
    printed = PAPER.fractional
    return [
        case
        for product in (0.5, 0.99)
        for case in (
            Case(Problem(problems.example_2_1, *line), 1, product),
            Case(Problem(problems.example_2_2, *line), 1.1, product, PAPER.example_2_2.alpha),
            Case(small, runs.damped(small).lipschitz(), product, runs.damped(small).gamma(), 10 * math.sqrt(2)),
            Case(polyhedral, tight, product, runs.damped(polyhedral).gamma(), 5 * math.sqrt(2)),
            Case(
                problems.fractional(),
                printed.lipschitz,
                product,
                None,
                math.sqrt(printed.diameter_squared),
            ),
        )
    ]


def random_case(rng: np.random.Generator) -> Case:
    """A damped affine operator on [−1, 1]ⁿ, with p chosen so that a drawn point is the solution."""
    n = int(rng.integers(2, 9))
    A, B = rng.standard_normal((2, n, n))
    M = A @ A.T / n + rng.uniform(0, 2) * (B - B.T) + 0.1 * np.eye(n)
    solution = rng.normal(0, 0.8, n).clip(-1, 1)
    F = DampedAffine(M, -M @ solution - np.trunc(solution) * rng.uniform(0, 1, n), rng.uniform(0.1, 1))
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


def run(settings: Settings, constants: Constants) -> Theorems:
    rng = np.random.default_rng(settings.seed)
    groups = paper_cases(constants.lipschitz["tight"]), [random_case(rng) for _ in range(settings.random_problems)]
    slacks = {}
    for result, check in CHECKS.items():
        paper, random = (np.concatenate([s for c in cases if (s := check(c)) is not None]) for cases in groups)
        broken, case = control(result)
        fired = np.asarray(check(case))[:20].min()
        slacks[result] = Slack(paper.min(), random.min(), paper.size + random.size, broken, fired)
    cases, stop = [*groups[0], *groups[1]], runs.Stop(1e-4, 100_000)
    slow = [runs.run(c.problem, FBF(c.step, 0.6), stop) for c in cases]
    adaptive = [runs.run(c.problem, FBF(AdaptiveStep()), stop, history=True) for c in cases]
    methods = ProjectedGradient(0.3), ReflectedGradient(0.3), FBF(0.3)
    return Theorems(
        slacks=slacks,
        converged={
            "Theorem 3.2": [result.success for result in slow],
            "Theorem 3.3": [runs.run(c.problem, FBF(c.step, c.high), stop).success for c in cases],
            "Remark 3.4, variable step": [runs.run(c.problem, FBF(c.varying), stop).success for c in cases],
            "Remark 3.4, adaptive step": [result.success for result in adaptive],
        },
        adapted=[len({state.step for state in (result.history or ())[1:]}) > 1 for result in adaptive],
        closing=[_gap_closes(case, result.nit) for case, result in zip(cases, slow, strict=True)],
        euler=max(map(_euler_gap, cases)),
        rotation={type(m).__name__: runs.count(runs.run(ROTATION, m, runs.Stop(1e-6, 5000))) for m in methods},
        weak_limit=weak.run(),
    )


def _gap_closes(case: Case, iterations: int) -> bool:
    """Whether ‖x − y‖ falls 1000-fold. An iteration with ρ = 0.6 takes 0.6 units of time, so there is time enough."""
    p = case.problem
    path = dynamics.trajectory(p.operator, p.feasible_set, p.x0, case.step, [0, iterations], rtol=1e-6, atol=1e-9)
    first, last = np.linalg.norm(path.x - path.y, axis=1)
    return bool(last <= first / 1000)


def _euler_gap(case: Case) -> float:
    p = case.problem
    s: Steps = case.steps[0.6]
    euler = [x + 0.6 * dynamics.velocity(p.operator, p.feasible_set, x, case.step) for x in s.x[:20]]
    return float(np.abs(s.next[:20] - euler).max())
