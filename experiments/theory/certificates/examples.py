"""Small examples: the limit on ρ is sharp, a rotation defeats projected gradient, and Proposition 2.1 needs λL ≤ 1."""

from collections.abc import Iterator

from flint import fmpq, fmpq_mat, fmpq_mpoly

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import iterates
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.exact import definite, enclose, identity, matrix, rational, text
from experiments.theory.certificates.gram import Equation, Statement
from experiments.theory.certificates.identities import CLIPPED, ON_SLOPE
from experiments.theory.certificates.symbols import ONE, ZERO, lam, rho, z


def sharp(limit: fmpq_mpoly) -> Statement:
    """That an iteration keeps |z| at ρ = limit/(1 + λ), shrinks it below that ρ, and stretches it above."""
    y = ZERO
    following = rho * (y + lam * ((1 - z) - (1 - y))) + (1 - rho) * z
    growth = Equation(following**2 - z**2, rho * (1 + lam) * (rho * (1 + lam) - limit) * z**2)
    return Statement(
        "Theorem 3.3's limit is sharp. Take F(x) = max(1 − x, ½) on [0, ∞), any λ in (0, 1), and 0 < |x₀| ≤ λ/(1 + λ). "
        "FBF converges below ρ = 2/(1 + λ) and cycles at it. Above it, FBF converges only if it hits x* = 0 exactly.",
        {A.STEP_BELOW_ONE, A.SMALL_START},
        [
            (ON_SLOPE, lambda i: 2 * i["value"] - 1),
            (CLIPPED, lambda i: i["step"] * i["value"] - i["z"]),
            (growth, lambda i: i["next"] ** 2 - i["z"] ** 2),
        ],
    )


def projected_gradient_diverges(J: fmpq_mat) -> bool:
    """For F(x) = Jx with a skew J, which is monotone, ‖x − λJx‖² = ‖x‖² + λ²‖Jx‖²."""
    return J.transpose() == -J and definite(J.transpose() * J)


def reflected_iteration(J: fmpq_mat, step: fmpq) -> fmpq_mat:
    """The matrix of (xₙ, xₙ₋₁) ↦ (xₙ − λJ(2xₙ − xₙ₋₁), xₙ)."""
    unit = identity(J.nrows())
    blocks = [(unit - 2 * step * J, step * J), (unit, 0 * unit)]
    return fmpq_mat([a + b for left, right in blocks for a, b in zip(left.tolist(), right.tolist(), strict=True)])


def reflected_gradient_converges(J: fmpq_mat, step: fmpq) -> bool:
    """A linear iteration converges if a power of it has a norm below 1."""
    return sum((entry**2 for entry in (reflected_iteration(J, step) ** 64).entries()), fmpq(0)) < 1


def drift(step: fmpq) -> fmpq:
    """⟨ẋ, x − x*⟩ at x = 1 for F(x) = x on the real line, where L = 1 and x* = 0."""
    x = fmpq(1)
    y = x - step * x
    return (y + step * (x - y) - x) * x


def certificates() -> Iterator[Certificate]:
    yield sharp(2 * ONE).certificate("limit-sharp", iterates.of_sharp_example())
    product = rational(PAPER.table1.step)
    printed = fmpq(*PAPER.table1.relaxation_limit)
    limit = 2 - 2 * product / (1 + product)
    statement = f"The limit 2 − 2λL/(1 + λL) is {printed} for λL = {text(product)}."
    yield Certificate("limit-table-1", statement, "Exact.", *enclose(limit), limit == printed)
    J = matrix(iterates.TURN)
    step = fmpq(2, 5)
    yield Certificate(
        "rotation",
        "If F turns the plane by a right angle, projected gradient diverges for every λ > 0 and x₀ ≠ 0, and projected "
        f"reflected gradient converges from every start for λ = {text(step)}.",
        "Exact: the first iteration stretches every vector, and a power of the second shrinks every vector.",
        "",
        "",
        projected_gradient_diverges(J) and reflected_gradient_converges(J, step),
    )
    step = fmpq(3, 2)
    yield Certificate(
        "proposition-2.1-sign",
        f"⟨ẋ, x − x*⟩ is positive for F(x) = x, x = 1 and λ = {text(step)}, so Proposition 2.1's “≤ 0” needs λL ≤ 1.",
        "Exact.",
        *enclose(drift(step)),
        drift(step) > 0,
    )
