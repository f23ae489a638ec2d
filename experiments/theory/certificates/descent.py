"""The paper's inequalities: each in words, with what the paper assumes, its proof, and its slack at a real iterate.

`i["x-y"]` is ‖x − y‖² at the iterate i, and `i["x"]` is ‖x − x*‖². A slack is multiplied by its denominators.
"""

from collections.abc import Iterator

from experiments.common.certificate import Certificate
from experiments.theory.certificates import identities as proof
from experiments.theory.certificates import iterates
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.gram import Statement
from experiments.theory.certificates.iterates import Observation
from fbfvi import bounds

BASIC = {A.PROJECTION, A.PSEUDO, A.LIPSCHITZ}
STRONG = BASIC | {A.STRONG}


def product(i: Observation) -> float:
    return i["step"] * i["lipschitz"]


def constants(i: Observation) -> tuple[float, float, float]:
    return i["step"], i["lipschitz"], i["gamma"]


def denominator(i: Observation) -> float:
    return (1 + product(i) + i["step"] * i["gamma"]) ** 2


def euler(i: Observation) -> float:
    return 2 * (i.dot("x", "next") + i["rho"] * i.dot("velocity", "next"))


def derivative(i: Observation) -> float:
    rate = 2 * (i.dot("x", "velocity") - i.dot("y", "velocity") - i.dot("x", "dy") + i.dot("y", "dy"))
    return 2 * (1 + product(i) + (1 + product(i)) ** 2) * i["x-y"] - rate


def error_bound(i: Observation) -> float:
    return (i["step"] * i["gamma"]) ** 2 * (bounds.error_bound(*constants(i)) ** 2 * i["x-y"] - i["x"])


def decay(i: Observation) -> float:
    return denominator(i) * (-bounds.continuous_rate(*constants(i)) * i["x"] - 2 * i.dot("velocity", "x"))


def descent(i: Observation, factor: float) -> float:
    return i["x"] - i["next"] - i["rho"] * factor * i["x-y"]


def relaxed_descent(i: Observation) -> float:
    return descent(i, 1 - product(i) ** 2) - i["rho"] * (1 - i["rho"]) * i["velocity"]


def gain(i: Observation) -> float:
    return 1 - product(i) ** 2 - (i["rho"] - 1) * (1 + product(i)) ** 2


def adaptive(i: Observation) -> float:
    return i["next_step"] ** 2 * descent(i, 1 - (i["step"] * i["mu"] / i["next_step"]) ** 2)


def contraction(i: Observation) -> float:
    return denominator(i) * (bounds.discrete_rate(*constants(i), i["rho"]) ** 2 * i["x"] - i["next"])


CLAIMS = {
    "euler-step": Statement(
        "Remark 2.1: the Euler step x + ρẋ is the step of FBF with relaxation ρ.", set(), [(proof.EULER, euler)]
    ),
    "proposition-2.1": Statement(
        "Proposition 2.1: ⟨ẋ, x − x*⟩ ≤ −(1 − λL)‖x − y‖².",
        BASIC,
        [(proof.PROPOSITION_2_1, lambda i: -(1 - product(i)) * i["x-y"] - i.dot("velocity", "x"))],
    ),
    "proposition-2.2": Statement(
        "Proposition 2.2: ‖x − x*‖ never grows if λL ≤ 1, and the derivative of ‖x − y‖² is at most "
        "2(1 + λL + (1 + λL)²)‖x − y‖².",
        BASIC | {A.SHORT_STEP, A.Y_SPEED},
        [(proof.NEVER_GROWS, lambda i: -i.dot("velocity", "x")), (proof.DERIVATIVE, derivative)],
    ),
    "lemma-2.3": Statement(
        "Lemma 2.3: ‖x − x*‖ ≤ K‖x − y‖ with K = (1 + λL + λγ)/(λγ).", STRONG, [(proof.LEMMA_2_3, error_bound)]
    ),
    "theorem-2.2": Statement(
        "Theorem 2.2: if λL ≤ 1, the derivative of ‖x − x*‖² is at most −α‖x − x*‖², with α = 2(1 − λL)/K².",
        STRONG | {A.SHORT_STEP},
        [(proof.THEOREM_2_2, decay)],
    ),
    "proposition-3.1": Statement(
        "Proposition 3.1: an iteration lowers ‖xₙ − x*‖² by ρ(1 − λ²L²)‖yₙ − xₙ‖² + ρ(1 − ρ)‖tₙ − xₙ‖² or more.",
        BASIC,
        [(proof.PROPOSITION_3_1, relaxed_descent)],
    ),
    "remark-3.3": Statement(
        "Remark 3.3: for λL ≤ 1 and ρ ≤ 1, if xₙ lies within C's diameter of x*, so does xₙ₊₁.",
        BASIC | {A.SHORT_STEP, A.UNDER, A.NEAR},
        [(proof.REMARK_3_3, lambda i: i["diameter"] ** 2 - i["next"])],
    ),
    "remark-3.4-variable-step": Statement(
        "Theorem 3.2 and Remark 3.4: for ρₙ ≤ 1 and any step λₙ, an iteration lowers ‖xₙ − x*‖² by "
        "ρₙ(1 − λₙ²L²)‖yₙ − xₙ‖² or more.",
        BASIC | {A.UNDER},
        [(proof.UNDERRELAXED, lambda i: descent(i, 1 - product(i) ** 2))],
    ),
    "remark-3.4-adaptive-step": Statement(
        "Remark 3.4: for ρₙ ≤ 1, an adaptive iteration lowers ‖xₙ − x*‖² by ρₙ(1 − λₙ²μ²/λₙ₊₁²)‖yₙ − xₙ‖² or more.",
        BASIC | {A.UNDER, A.Q_AT_MOST, A.NEXT_STEP},
        [(proof.ADAPTIVE, adaptive)],
    ),
    "remark-3.4-step-bounds": Statement(
        "Remark 3.4: q = μ‖xₙ − yₙ‖/‖F(xₙ) − F(yₙ)‖ ≥ μ/L, so its running minimum λₙ never grows and stays at or above "
        "min(λ₀, μ/L).",
        {A.LIPSCHITZ, A.Q_AT_LEAST},
        [(proof.QUOTIENT, lambda i: ((i["lipschitz"] * i["quotient"]) ** 2 - i["mu"] ** 2) * i["Fx-Fy"])],
    ),
    "theorem-3.3": Statement(
        "Theorem 3.3: for ρ ≥ 1, an iteration lowers ‖xₙ − x*‖² by ρ(1 − λ²L² − (ρ − 1)(1 + λL)²)‖yₙ − xₙ‖² or more, "
        "and this factor is positive exactly for ρ < 2 − 2λL/(1 + λL).",
        BASIC | {A.OVER},
        [
            (proof.OVERRELAXED, lambda i: descent(i, gain(i))),
            (proof.LIMIT, lambda i: (1 + product(i)) ** 2 * (bounds.relaxation_limit(product(i), 1) - i["rho"])),
        ],
    ),
    "theorem-3.4": Statement(
        "Theorem 3.4: for λL ≤ 1 and ρ ≤ 1, ‖xₙ₊₁ − x*‖ ≤ δ‖xₙ − x*‖ with δ² = 1 − ρ(1 − λ²L²)/K².",
        STRONG | {A.SHORT_STEP, A.UNDER},
        [(proof.THEOREM_3_4, contraction)],
    ),
    "theorem-3.5": Statement(
        "Theorem 3.5: for ρ ≥ 1 and ρ ≤ 2/(1 + λL), ‖xₙ₊₁ − x*‖ ≤ δ‖xₙ − x*‖ with "
        "δ² = 1 − ρ(1 − λ²L² − (ρ − 1)(1 + λL)²)/K².",
        STRONG | {A.OVER, A.WITHIN_LIMIT},
        [(proof.THEOREM_3_5, contraction)],
    ),
}


def certificates() -> Iterator[Certificate]:
    real = list(iterates.of_fbf())
    return (statement.certificate(id, real) for id, statement in CLAIMS.items())
