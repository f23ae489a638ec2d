"""The study's part in a race: its methods, and its rule, by which a run is one call of `solve`."""

import math
from dataclasses import dataclass

import numpy as np

from experiments.study.newton import Newton
from experiments.study.records import ProblemRecord
from experiments.study.rivals import RootFinder
from fbfvi import FBF, AdaptiveStep, Method, Snapshot, Status, Vector, solve
from fbfvi.race.engine import race
from fbfvi.race.lineup import lineup
from fbfvi.race.problems import checks, held_out
from fbfvi.race.problems.case import StandardCase
from fbfvi.race.problems.standard import build
from fbfvi.race.records import DIVERGED, NON_FINITE, NOT_CONVERGED, SOLVED, Attempt

# The limits on a run: evaluations, unless the settings give their number, and evaluations times variables.
LIMITS = (10_000, 20_000_000)
FULL_LIMITS = (100_000, 200_000_000)
DENSE = 500  # the most variables for a solver that stores a matrix
FAILURES = {Status.DIVERGED: DIVERGED, Status.NON_FINITE: NON_FINITE}


@dataclass(frozen=True)
class Settings:
    name: str
    seed: str  # a wildcard of the rule, and so text
    study_tol: float
    study_max_evaluations: int | None
    full: bool


def entrants(case: StandardCase, tol: float, budget: int) -> dict[str, Method | None]:
    """The library's methods, adaptive FBF from a smaller first step, and the rivals. None is not applicable."""
    small = case.x0.size <= DENSE
    return lineup(case.lipschitz) | {
        "AdaptiveFBF(0.1)": FBF(AdaptiveStep(initial=0.1, mu=0.9)),
        "hybr": RootFinder("hybr", tol, budget) if small else None,
        "df-sane": RootFinder("df-sane", tol, budget),
        "Newton": Newton(case.constraints) if small and case.constraints else None,
    }


def passes(case: StandardCase, x: Vector, tol: float) -> bool:
    """A residual of tol is not an error of tol, so the check allows its square root, and at least 10⁻⁴."""
    return bool(np.isfinite(x).all() and case.error(x) <= max(math.sqrt(tol), 1e-4))


class Watch:
    """A callback that ends a run after `budget` evaluations. Given a matrix game, it records the duality gaps."""

    def __init__(self, budget: int, payoff: Vector | None) -> None:
        self.budget = budget
        self.payoff = payoff
        self.last: Snapshot | None = None
        self.total = np.zeros(1)
        self.weight = 0.0
        self.curve: dict[str, list[float]] = {}

    def __call__(self, now: Snapshot) -> None:
        if self.payoff is not None and now.y is not None and now.step:  # weighted by the steps, as in docs/minimax.md
            self.last = now
            self.total = self.total + now.step * now.y
            self.weight += now.step
            if not self.curve or now.nfev > 1.05 * self.curve["nfev"][-1]:
                self.record()
        if now.nfev >= self.budget:
            raise StopIteration

    def record(self) -> None:
        if self.payoff is not None and self.last and self.last.y is not None:
            self.curve.setdefault("nfev", []).append(self.last.nfev)
            for name, point in (("last gap", self.last.y), ("averaged gap", self.total / self.weight)):
                lower, upper = checks.game_bracket(self.payoff, point)
                self.curve.setdefault(name, []).append(upper - lower)


@dataclass(frozen=True)
class BySolve:
    """The cost to a user of `solve`: its stopping test ends the run, and counts too. Each answer is checked."""

    tol: float
    budget: int  # of evaluations

    def attempt(self, case: StandardCase, method: Method) -> Attempt:
        watch = Watch(self.budget, case.payoff if case.name.startswith("game-") else None)
        problem = case.operator, case.feasible_set, case.x0
        result = solve(*problem, method, tol=self.tol, max_iter=self.budget, callback=watch)
        watch.record()
        is_rival = isinstance(method, RootFinder | Newton)
        failure = NOT_CONVERGED if is_rival else FAILURES.get(result.status, NOT_CONVERGED)
        return Attempt(
            SOLVED if result.success else failure,
            None if isinstance(method, RootFinder) else result.nit,
            result.nfev,
            result.nproj,
            result.residual,
            passes(case, result.x, self.tol) if result.success else None,
            watch.curve,
        )


def run(settings: Settings) -> ProblemRecord:
    seed = int(settings.seed)
    tol = settings.study_tol
    case = build(settings.name, seed)
    evaluations, entries = FULL_LIMITS if settings.full or settings.study_max_evaluations else LIMITS
    budget = min(settings.study_max_evaluations or evaluations, entries // case.x0.size)
    methods = race(case, entrants(case, tol, budget), BySolve(tol, budget))
    is_held_out = settings.name.split("-")[0] in held_out.FAMILIES
    return ProblemRecord(settings.name, seed, case.x0.size, is_held_out, case.lipschitz, tol, budget, methods)
