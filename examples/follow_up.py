"""The numerical section of a follow-up paper: `python -m fbfvi.race examples/follow_up.py`."""

from collections.abc import Iterator
from dataclasses import dataclass

from fbfvi import FBF, AdaptiveStep, Extragradient, GoldenRatio, Map, Method, SubgradientExtragradient, Vector
from fbfvi.race import Case


@dataclass(frozen=True)
class RelaxedInertialFBF:
    """Boţ, Sedlmayer and Vuong, J. Mach. Learn. Res. 24(8), 2023, Remark 14, with constant parameters and x₋₁ = x₀.

        zₙ   = xₙ + α(xₙ − xₙ₋₁)
        yₙ   = P(zₙ − λF(zₙ))
        xₙ₊₁ = (1 − ρ)zₙ + ρ(yₙ − λ(F(yₙ) − F(zₙ)))

    Their condition (25) is λL < 1, 0 ≤ α < 1 and ρ < 2/(1 + λL) · (1 − α)²/(2α² − α + 1).
    """

    step: float
    inertia: float
    relaxation: float

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Vector]:
        previous = x
        while True:
            z = x + self.inertia * (x - previous)
            Fz = F(z)
            y = P(z - self.step * Fz)
            previous = x
            x = (1 - self.relaxation) * z + self.relaxation * (y - self.step * (F(y) - Fz))
            yield x


PROBLEMS = ["paper_polyhedral-5", "paper_fractional-5", "polyhedral-100", "harker_pang-100", "obstacle-8", "fading-2"]
cases = {name: name for name in PROBLEMS}
random_starts = 2  # beside each problem's own start


def methods(case: Case) -> dict[str, Method]:
    L = case.lipschitz
    assert L is not None  # each of these problems has one
    return {
        "RIFBF": RelaxedInertialFBF(0.5 / L, inertia=0.1, relaxation=1.15),  # the condition allows ρ < 1.17
        "FBF": FBF(0.5 / L, relaxation=1.3),  # this and the next three as in the paper's experiments
        "Extragradient": Extragradient(0.99 / L),
        "SubgradientExtragradient": SubgradientExtragradient(0.99 / L),
        "AdaptiveFBF": FBF(AdaptiveStep(initial=1.0, mu=0.9)),
        "GoldenRatio": GoldenRatio(phi=1.5),
    }
