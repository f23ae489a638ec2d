"""The two methods that the paper compares FBF with. L is a Lipschitz constant of F, and λ is the step."""

from collections.abc import Iterator
from dataclasses import dataclass

from .arguments import positive
from .fbf import AdaptiveStep, adapted
from .types import Iterate
from .vectors import Map, Vector, distance, onto_halfspace


@dataclass(frozen=True)
class FixedStep:
    step: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "step", positive(self.step, "step"))


@dataclass(frozen=True)
class FixedOrAdaptiveStep(FixedStep):
    step: float | AdaptiveStep  # type: ignore[assignment]

    def __post_init__(self) -> None:
        if not isinstance(self.step, AdaptiveStep):
            super().__post_init__()

    def _first_step(self) -> float:
        return float(self.step.initial) if isinstance(self.step, AdaptiveStep) else self.step


@dataclass(frozen=True)
class Extragradient(FixedOrAdaptiveStep):
    """yₙ = P(xₙ − λₙF(xₙ)), xₙ₊₁ = P(xₙ − λₙF(yₙ)). `step` is a number or an AdaptiveStep.

    Converges for a pseudo-monotone F if λL < 1, or with the adaptive step.
    Korpelevich, Ekonomika i Mat. Metody 12, 1976.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        next_step = self._first_step()
        while True:
            step = next_step
            Fx = F(x)
            y = P(x - step * Fx)
            Fy = F(y)
            if isinstance(self.step, AdaptiveStep):
                next_step = adapted(step, self.step.mu, distance(x, y), distance(Fx, Fy))
            x = P(x - step * Fy)
            yield Iterate(x, step, y, Fy)


@dataclass(frozen=True)
class SubgradientExtragradient(FixedOrAdaptiveStep):
    """Extragradient, with the second projection onto Tₙ = {w : ⟨xₙ − λₙF(xₙ) − yₙ, w − yₙ⟩ ≤ 0}.

    Converges for a pseudo-monotone F if λL < 1, or with an AdaptiveStep. The explicit projection onto Tₙ is not
    counted in `nproj`. Censor, Gibali and Reich, J. Optim. Theory Appl. 148, 2011.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        next_step = self._first_step()
        while True:
            step = next_step
            Fx = F(x)
            forward = x - step * Fx
            y = P(forward)
            Fy = F(y)
            if isinstance(self.step, AdaptiveStep):
                next_step = adapted(step, self.step.mu, distance(x, y), distance(Fx, Fy))
            x = y + onto_halfspace(x - step * Fy - y, forward - y, 0.0)
            yield Iterate(x, step, y, Fy)
