"""Which of the paper's convergence theorems cover a run of FBF on the polyhedral problem."""

from experiments.common.polyhedral import Constants
from fbfvi import bounds

# What all three theorems ask of the problem. In finite dimension, a Lipschitz operator is weakly continuous too.
CERTIFICATES = ("solution-recovered", "pseudo-monotone-polyhedral", "valid-tight")


def theorems(rho: float, step: float, lipschitz: float) -> list[str]:
    """Those whose hypotheses on the step and on a constant ρ hold."""
    if step * lipschitz >= 1:
        return []
    found = []
    if 0 < rho <= 1:
        found += ["3.1", "3.2"]
    if 1 <= rho < bounds.relaxation_limit(step, lipschitz):
        found += ["3.3"]
    return found


def of_recovered(rho: float, constants: Constants) -> list[str]:
    """Those that cover every step that fits Table 1. The longest is the hardest."""
    _, longest = constants.recovered.steps
    return theorems(rho, longest, constants.lipschitz["tight"])


def recovered_limit(constants: Constants) -> float | None:
    """Theorem 3.3's limit on ρ for every step that fits Table 1, if the theorem covers those steps."""
    _, longest = constants.recovered.steps
    L = constants.lipschitz["tight"]
    return bounds.relaxation_limit(longest, L) if longest * L < 1 else None
