"""Figure 4 (Section 4, second experiment): FBF against extragradient and subgradient-extragradient.

Problem:    that of Table 1, with the same x₀, x* and stopping rule.
Methods:    FBF without relaxation, and the two rivals, all with the step λ = 0.99/L.
Claim:      FBF is at least twice as fast as extragradient, and slightly faster than subgradient-extragradient.

The paper does not state L. We run the printed set under each reading of L, and the set-up recovered from Table 1
under both readings of its step: as 0.5/L, which the text gives for Table 1, and as the 0.99/L of this figure. These
give the low and the high recovered L. The low one runs on the printed set too.
"""

from collections.abc import Callable
from dataclasses import dataclass

from experiments.common import polyhedral, runs
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants, SetUp
from fbfvi import FBF, Extragradient, Method, SubgradientExtragradient
from fbfvi.problems import Problem

METHODS: dict[str, Callable[[float], Method]] = {
    "FBF": FBF,
    "Extragradient": Extragradient,
    "SubgradientExtragradient": SubgradientExtragradient,
}
READINGS = {"recovered-low": "low recovered", "recovered-high": "high recovered", "printed-low": "low recovered"}
ONLY_COUNTED = ("fitted", "printed-low")  # with the printed set, their L does not give Table 1's counts


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    polyhedral_lipschitz: float | None
    reference_iterations: int
    comparison_step: float  # λL


@dataclass(frozen=True)
class Comparison:
    set_ups: dict[str, SetUp]
    curves: dict[str, dict[str, runs.Curve]]  # by set-up, then by method

    def judged(self) -> dict[str, SetUp]:
        """The set-ups that are drawn and timed, and on which the verdict rests."""
        return {name: set_up for name, set_up in self.set_ups.items() if name not in ONLY_COUNTED}

    def is_valid(self, name: str) -> bool:
        """Whether the set-up's L is a Lipschitz constant."""
        return self.set_ups[name].lipschitz >= self.set_ups["tight"].lipschitz

    def in_words(self, name: str) -> tuple[str, str]:
        """The set-up's set, and its L."""
        L = self.set_ups[name].lipschitz
        reading = f"{READINGS[name]} L = {L:.4g}" if name in READINGS else f"{name} L = {L:g}"
        which = "recovered set" if name.startswith("recovered") else "printed set"
        return which, reading if self.is_valid(name) else f"{reading} (not valid)"


def problem(set_up: SetUp, settings: Settings, tight: float) -> Problem:
    return polyhedral.problem(set_up.upper, settings.polyhedral_x0, tight, settings.reference_iterations)


def run(settings: Settings, constants: Constants) -> Comparison:
    low = constants.recovered.read_as(PAPER.table1.step)
    set_ups = constants.printed(settings.polyhedral_lipschitz) | {
        "recovered-low": low,
        "recovered-high": constants.recovered.read_as(PAPER.figure4.step),
        "printed-low": SetUp(low.lipschitz),
    }
    curves = {}
    for name, set_up in set_ups.items():
        vi, step = problem(set_up, settings, constants.lipschitz["tight"]), settings.comparison_step / set_up.lipschitz
        curves[name] = {
            label: runs.curve(vi, method(step), settings, set_up.origin) for label, method in METHODS.items()
        }
    return Comparison(set_ups, curves)
