"""Figure 4 (Section 4, second experiment): FBF against extragradient and subgradient-extragradient.

Problem:    that of Table 1, with the same x₀, x* and stopping rule.
Methods:    FBF without relaxation, and the two rivals, all with the step λ = 0.99/L.
Claim:      FBF is at least twice as fast as extragradient, and slightly faster than subgradient-extragradient.

The paper does not state L. Our replica takes it from the formula that gives the paper's own L in Example 2.3. We also
run the printed set under the other readings of L, and the set-up recovered from Table 1 under both readings of its
step: as 0.5/L, which the text gives for Table 1, and as the 0.99/L of this figure. These give the low and the high
recovered L. The low one runs on the printed set too.
"""

from collections.abc import Callable
from dataclasses import dataclass

from experiments.common import polyhedral, readings, runs
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants, SetUp
from fbfvi.core import FBF, Extragradient, Method, SubgradientExtragradient
from fbfvi.problems import Problem

METHODS: dict[str, Callable[[float], Method]] = {
    "FBF": FBF,
    "Extragradient": Extragradient,
    "SubgradientExtragradient": SubgradientExtragradient,
}
RIVALS = ("Extragradient", "SubgradientExtragradient")
REPLICA = "bound"  # the set-up in which nothing is fitted, and L comes from the paper's own formula
READINGS = {"recovered-low": "low recovered", "recovered-high": "high recovered", "printed-low": "low recovered"}
ONLY_COUNTED = ("fitted", "printed-low")  # with the printed set, their L does not give Table 1's counts


@dataclass(frozen=True)
class Settings(runs.Stop):
    polyhedral_x0: list[float]
    polyhedral_upper: float
    polyhedral_lipschitz: float | None
    reference_iterations: int
    comparison_step: float  # λL


@dataclass(frozen=True)
class Comparison:
    set_ups: dict[str, SetUp]
    steps: dict[str, float]  # λ, by set-up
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
        reading = f"{READINGS[name]} L = {L:.4g}" if name in READINGS else f"{readings.in_prose(name)} L = {L:g}"
        which = "recovered" if name.startswith("recovered") else polyhedral.set_name(self.set_ups[name].upper)
        return f"{which} set", reading if self.is_valid(name) else f"{reading} (not valid)"


def problem(set_up: SetUp, settings: Settings, tight: float) -> Problem:
    return polyhedral.problem(set_up.upper, settings.polyhedral_x0, tight, settings.reference_iterations)


def race(vi: Problem, step: float, stop: runs.Stop) -> dict[str, Count]:
    """The iterations of each method."""
    return {label: runs.count(runs.run(vi, method(step), stop)) for label, method in METHODS.items()}


def run(settings: Settings, constants: Constants) -> Comparison:
    low = constants.recovered.read_as(PAPER.table1.step)
    set_ups = constants.printed(settings.polyhedral_lipschitz, settings.polyhedral_upper) | {
        "recovered-low": low,
        "recovered-high": constants.recovered.read_as(PAPER.figure4.step),
        "printed-low": SetUp(low.lipschitz, settings.polyhedral_upper),
    }
    steps = {name: settings.comparison_step / set_up.lipschitz for name, set_up in set_ups.items()}
    curves = {}
    for name, set_up in set_ups.items():
        vi = problem(set_up, settings, constants.lipschitz["tight"])
        curves[name] = {
            label: runs.curve(vi, method(steps[name]), settings, set_up.origin) for label, method in METHODS.items()
        }
    return Comparison(set_ups, steps, curves)
