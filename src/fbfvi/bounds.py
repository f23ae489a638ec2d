"""The constants in the theorems of Boţ, Csetnek and Vuong (2020).

F is L-Lipschitz (`lipschitz`) and γ-strongly pseudo-monotone (`gamma`); λ is `step`, ρ is `relaxation`.
"""

import math

from .core.arguments import positive

__all__ = ["continuous_rate", "discrete_rate", "error_bound", "relaxation_limit"]


def relaxation_limit(step: float, lipschitz: float) -> float:
    """Theorem 3.3: FBF converges for ρ below 2 − 2λL/(1 + λL)."""
    product = _product(step, lipschitz)
    return 2 - 2 * product / (1 + product)


def error_bound(step: float, lipschitz: float, gamma: float) -> float:
    """Lemma 2.3: ‖x − x*‖ ≤ K‖x − P(x − λF(x))‖ with K = (1 + λL + λγ)/(λγ), for any λ > 0."""
    strength = positive(step, "step") * positive(gamma, "gamma")
    return (1 + step * positive(lipschitz, "lipschitz") + strength) / strength


def continuous_rate(step: float, lipschitz: float, gamma: float) -> float:
    """Theorem 2.2: ‖x(t) − x*‖² ≤ ‖x₀ − x*‖² exp(−αt) with α = 2(1 − λL)/K²."""
    return 2 * (1 - _product(step, lipschitz)) / error_bound(step, lipschitz, gamma) ** 2


def discrete_rate(step: float, lipschitz: float, gamma: float, relaxation: float = 1.0) -> float:
    """Theorems 3.4 and 3.5: ‖xₙ₊₁ − x*‖ ≤ δ‖xₙ − x*‖ with δ² = 1 − ρ(1 − λ²L²)/K² for ρ ≤ 1.

    The paper prints no δ for ρ > 1. The proof of Theorem 3.3 gives the one used here, in which
    1 − λ²L² is reduced by (ρ − 1)(1 + λL)².
    """
    product = _product(step, lipschitz)
    rho = positive(relaxation, "relaxation")
    limit = relaxation_limit(step, lipschitz)
    if rho >= limit:
        raise ValueError(f"relaxation must be below {limit:g} for a proved rate, not {relaxation}")
    gain = 1 - product**2 - max(rho - 1, 0) * (1 + product) ** 2
    return math.sqrt(1 - rho * gain / error_bound(step, lipschitz, gamma) ** 2)


def _product(step: float, lipschitz: float) -> float:
    product = positive(step, "step") * positive(lipschitz, "lipschitz")
    if product >= 1:
        raise ValueError(f"the theorems need step * lipschitz < 1, not {product:g}")
    return product
