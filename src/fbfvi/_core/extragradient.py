"""The two methods that the paper compares FBF with. L is a Lipschitz constant of F, and λ is the step."""

from collections.abc import Iterator
from dataclasses import dataclass

from .._support.arguments import positive
from .._support.vectors import Map, Vector, onto_halfspace
from .types import Iterate


@dataclass(frozen=True)
class FixedStep:
    step: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "step", positive(self.step, "step"))


@dataclass(frozen=True)
class Extragradient(FixedStep):
    """yₙ = P(xₙ − λF(xₙ)), xₙ₊₁ = P(xₙ − λF(yₙ)).

    Converges for a pseudo-monotone F if λL < 1. Korpelevich, Ekonomika i Mat. Metody 12, 1976.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        while True:
            y = P(x - self.step * F(x))
            Fy = F(y)
            x = P(x - self.step * Fy)
            yield Iterate(x, self.step, y, Fy)


@dataclass(frozen=True)
class SubgradientExtragradient(FixedStep):
    """Extragradient, with the second projection onto Tₙ = {w : ⟨xₙ − λF(xₙ) − yₙ, w − yₙ⟩ ≤ 0}.

    Converges for a pseudo-monotone F if λL < 1. The explicit projection onto Tₙ is not counted in
    `nproj`. Censor, Gibali and Reich, J. Optim. Theory Appl. 148, 2011.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        while True:
            forward = x - self.step * F(x)
            y = P(forward)
            Fy = F(y)
            x = y + onto_halfspace(x - self.step * Fy - y, forward - y, 0.0)
            yield Iterate(x, self.step, y, Fy)
