"""Algorithm 3.1 of Boţ, Csetnek and Vuong: Tseng's method with relaxation."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, repeat

from .arguments import number, positive
from .types import Iterate
from .vectors import Map, Vector, distance

Schedule = float | Callable[[int], float]


@dataclass(frozen=True)
class AdaptiveStep:
    """Remark 3.4: λ₀ = initial and λₙ₊₁ = min(λₙ, μ‖xₙ − yₙ‖ / ‖F(xₙ) − F(yₙ)‖). It never grows."""

    initial: float = 1.0
    mu: float = 0.9

    def __post_init__(self) -> None:
        positive(self.initial, "initial (the first step)")
        if not 0 < number(self.mu, "mu") < 1:
            raise ValueError(f"mu must lie strictly between 0 and 1, not {self.mu}")


@dataclass(frozen=True)
class FBF:
    """The forward-backward-forward method: two evaluations of F and one projection per iteration.

        yₙ   = P(xₙ − λₙF(xₙ))
        xₙ₊₁ = ρₙ(yₙ + λₙ(F(xₙ) − F(yₙ))) + (1 − ρₙ)xₙ

    `step` (λ) and `relaxation` (ρ) are numbers or functions of n = 0, 1, …; `step` may be an
    AdaptiveStep. For a pseudo-monotone, L-Lipschitz F it converges if λL < 1 and ρ < 2/(1 + λL).
    xₙ may leave C. The algorithm's two exact stops are left to the loop: it takes a yₙ with F(yₙ) = 0 for xₙ₊₁, and
    if yₙ = xₙ the iterates rest there. Either way the stopping rule decides whether that point is a success.

    Tseng, SIAM J. Control Optim. 38, 2000; Boţ, Csetnek and Vuong, Eur. J. Oper. Res. 287, 2020.
    """

    step: Schedule | AdaptiveStep
    relaxation: Schedule = 1.0

    def __post_init__(self) -> None:
        if not isinstance(self.step, AdaptiveStep) and not callable(self.step):
            positive(self.step, "step")
        if not callable(self.relaxation):
            positive(self.relaxation, "relaxation")

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        rule = self.step
        steps = _values(rule.initial if isinstance(rule, AdaptiveStep) else rule, "step")
        relaxations = _values(self.relaxation, "relaxation")
        ceiling = math.inf  # only the adaptive rule lowers it
        for step, rho in zip(steps, relaxations, strict=False):
            step = min(step, ceiling)
            Fx = F(x)
            y = P(x - step * Fx)
            Fy = F(y)
            if isinstance(rule, AdaptiveStep):
                ceiling = adapted(step, rule.mu, distance(x, y), distance(Fx, Fy))
            t = y + step * (Fx - Fy)
            x = t if rho == 1 else rho * t + (1 - rho) * x
            yield Iterate(x, step, y, Fy)


def adapted(step: float, mu: float, move: float, change: float) -> float:
    """λₙ₊₁ of AdaptiveStep, from λₙ, move = ‖xₙ − yₙ‖ and change = ‖F(xₙ) − F(yₙ)‖. It is never zero."""
    if not change > 0:
        return step
    quotient = mu * move / change
    return min(step, quotient) if quotient > 0 else step


def _values(schedule: Schedule, name: str) -> Iterator[float]:
    if callable(schedule):
        return (positive(schedule(n), f"{name}({n})") for n in count())
    return repeat(float(schedule))
