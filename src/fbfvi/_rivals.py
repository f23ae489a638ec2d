"""Further methods from the literature. L is a Lipschitz constant of F, and λ is the step."""

from collections.abc import Iterator
from dataclasses import dataclass

from .core.arguments import number
from .core.extragradient import FixedStep
from .core.types import Iterate
from .core.vectors import Map, Vector, norm

GOLDEN_RATIO = (1 + 5**0.5) / 2


@dataclass(frozen=True)
class ProjectedGradient(FixedStep):
    """xₙ₊₁ = P(xₙ − λF(xₙ)).

    Converges for a cocoercive or strongly (pseudo-)monotone F and a small λ; monotone is not enough.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        while True:
            x = P(x - self.step * F(x))
            yield Iterate(x, self.step, x)


@dataclass(frozen=True)
class ReflectedGradient(FixedStep):
    """xₙ₊₁ = P(xₙ − λF(2xₙ − xₙ₋₁)), with x₋₁ = x₀.

    Converges for a monotone F if λL < √2 − 1. Malitsky, SIAM J. Optim. 25, 2015.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        previous = x
        while True:
            reflected = 2 * x - previous
            previous = x
            x = P(x - self.step * F(reflected))
            yield Iterate(x, self.step, x)


@dataclass(frozen=True)
class ForwardReflectedBackward(FixedStep):
    """xₙ₊₁ = P(xₙ − λ(2F(xₙ) − F(xₙ₋₁))), with x₋₁ = x₀.

    Converges for a monotone F if λL < 1/2. Malitsky and Tam, SIAM J. Optim. 30, 2020.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        Fx = previous = F(x)
        while True:
            x = P(x - self.step * (2 * Fx - previous))
            previous = Fx
            Fx = F(x)
            yield Iterate(x, self.step, x, Fx)


@dataclass(frozen=True)
class Popov(FixedStep):
    """yₙ = P(xₙ − λF(yₙ₋₁)), xₙ₊₁ = P(xₙ − λF(yₙ)), with y₋₁ = x₀: extragradient with one evaluation.

    Converges for a pseudo-monotone F if λL < 1/2. Popov, Math. Notes 28, 1980; for this bound, which is
    tight, see Nguyen, Trinh and Vuong, arXiv:2603.06442, 2026.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        Fy = F(x)
        while True:
            y = P(x - self.step * Fy)
            Fy = F(y)
            x = P(x - self.step * Fy)
            yield Iterate(x, self.step, y, Fy)


@dataclass(frozen=True)
class GoldenRatio:
    """The adaptive golden ratio algorithm, for 1 < φ ≤ (1 + √5)/2. φ = 1.5 and the largest step 10⁶ are its author's.

        λₖ   = min((1/φ + 1/φ²)λₖ₋₁, φθₖ₋₁‖xₖ − xₖ₋₁‖² / (4λₖ₋₁‖F(xₖ) − F(xₖ₋₁)‖²), 10⁶)
        x̄ₖ   = ((φ − 1)xₖ + x̄ₖ₋₁) / φ
        xₖ₊₁ = P(x̄ₖ − λₖF(xₖ)),   θₖ = φλₖ / λₖ₋₁

    It starts from P(x₀), and takes the first step from a second point of C close by. Converges for a
    monotone, locally Lipschitz F. Malitsky, Math. Program. 184, 2020, Algorithm 1.
    """

    phi: float = 1.5

    def __post_init__(self) -> None:
        object.__setattr__(self, "phi", number(self.phi, "phi"))
        if not 1 < self.phi <= GOLDEN_RATIO:
            raise ValueError(f"phi must exceed 1 and be at most the golden ratio (1 + √5)/2, not {self.phi}")

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        phi = self.phi
        largest = 1e6
        theta = 1.0
        mean = x = P(x)
        Fx = F(x)
        near = P(x - 1e-6 * max(norm(x), 1.0) * (Fx / (norm(Fx) or 1.0)))
        ratio = _ratio(near - x, F(near) - Fx, largest)
        step = min(phi / 2 * ratio, largest)
        while True:
            last = step
            step = min((1 / phi + 1 / phi**2) * last, phi * theta / 4 * ratio / last * ratio, largest)
            theta = phi * step / last
            mean = ((phi - 1) * x + mean) / phi
            y = P(mean - step * Fx)
            Fy = F(y)
            change = Fy - Fx
            yield Iterate(y, step, y, Fy, norm((mean - y) / step + change))
            ratio = _ratio(y - x, change, largest)
            x, Fx = y, Fy


def _ratio(move: Vector, change: Vector, otherwise: float) -> float:
    """‖move‖ / ‖change‖, the inverse of a local Lipschitz constant, if neither is zero."""
    size = norm(change)
    return (norm(move) / size if size > 0 else 0.0) or otherwise
