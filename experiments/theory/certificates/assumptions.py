"""All that an identity may assume. Each entry is a quantity that is nonnegative, and the words for that."""

from enum import Enum

from flint import fmpq_mpoly

from experiments.theory.certificates import symbols as s
from experiments.theory.certificates.symbols import Fx, Fy, L, d, e, lam, mu, rho, square, x, y


class Assumption(Enum):
    """A closed list: a proof can name these, and can make no other."""

    # Of the problem and the algorithm. They must hold at every iterate of a real run.
    PROJECTION = "y is the projection of x − λF(x) onto C", (x - Fx * lam - y) @ y
    PSEUDO = "F is pseudo-monotone on C", Fy @ y
    MINTY = "⟨F(y), y − x*⟩ ≥ 0 for all y in C", Fy @ y
    MONOTONE_ON_C = "F is monotone on C", (Fy - s.F0) @ y
    STRONG = "F is γ-strongly pseudo-monotone on C", Fy @ y - s.gamma * square(y)
    LIPSCHITZ = "F is L-Lipschitz", L**2 * square(d) - square(e)
    Y_SPEED = "‖ẏ‖ ≤ (1 + λL)‖ẋ‖", (1 + lam * L) ** 2 * square(s.dx) - square(s.dy)
    Q_AT_LEAST = "q ≥ μ‖x − y‖/‖F(x) − F(y)‖", s.quotient**2 * square(e) - mu**2 * square(d)
    Q_AT_MOST = "q ≤ μ‖x − y‖/‖F(x) − F(y)‖", mu**2 * square(d) - s.quotient**2 * square(e)
    NEXT_STEP = "the next step is at most q", s.quotient - s.next_lam

    # Of F = gA in Examples 2.1 and 2.2, where Fx and Fy stand for A(x) and A(y).
    PREMISE = "⟨F(x), y − x⟩ ≥ 0", s.gx * (Fx @ (y - x))
    MONOTONE = "⟨Mx, x⟩ ≥ γ‖x‖² with γ ≥ 0", e @ d - s.modulus * square(d)
    FLOOR = "g > 0, and g ≥ α ≥ 0", s.gy - s.floor

    # Of the parameters and the start. They say which runs a statement speaks of.
    SHORT_STEP = "λL ≤ 1", 1 - lam * L
    UNDER = "0 ≤ ρ ≤ 1", 1 - rho
    OVER = "ρ ≥ 1", rho - 1
    WITHIN_LIMIT = "ρ ≤ 2/(1 + λL)", 2 - rho * (1 + lam * L)
    NEAR = "x lies within C's diameter of x*", s.diameter**2 - square(x)
    STEP_BELOW_ONE = "λ ≤ 1", 1 - lam
    SMALL_START = "x ≤ λ/(1 + λ)", lam - (1 + lam) * s.z

    def __init__(self, words: str, quantity: fmpq_mpoly) -> None:
        self.words = words
        self.quantity = quantity


A = Assumption
CONDITIONS = {A.SHORT_STEP, A.UNDER, A.OVER, A.WITHIN_LIMIT, A.NEAR, A.STEP_BELOW_ONE, A.SMALL_START}


def in_words(assumptions: set[Assumption]) -> str:
    """Without those that go without saying: y's definition, and pseudo-monotonicity beside its strong form."""
    silent = {A.PROJECTION, A.PREMISE} | ({A.PSEUDO} if A.STRONG in assumptions else set())
    return "; ".join(assumption.words for assumption in Assumption if assumption in assumptions - silent)
