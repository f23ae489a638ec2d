"""The proofs of the paper's inequalities. docs/proofs.md has them as a table."""

from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.gram import Equation, Inequality
from experiments.theory.certificates.symbols import (
    F0,
    ONE,
    L,
    d,
    diameter,
    dx,
    dy,
    e,
    gamma,
    lam,
    mu,
    next_lam,
    quotient,
    rho,
    square,
    t,
    x,
    x_next,
    y,
    z,
)

a = lam * gamma
b = 1 + lam * L  # Lemma 2.3's constant is (a + b)/a
decrease = square(x) - square(x_next)
gain = 1 - (lam * L) ** 2 - (rho - 1) * b**2

# ‖u‖² + ‖v‖² − 2⟨u, v⟩ vanishes only for u = v.
EULER = Equation(square(x + dx * rho) + square(x_next), 2 * ((x + dx * rho) @ x_next))
SPEED = Inequality(b**2 * square(d) - square(dx), ((lam * b, A.LIPSCHITZ), (lam, d * L + e)), scale=L)

PROPOSITION_2_1 = Inequality(
    -(dx @ x) - (1 - lam * L) * square(d),
    ((2 * L, A.PROJECTION), (2 * L * lam, A.PSEUDO), (lam, A.LIPSCHITZ), (lam, d * L - e)),
    scale=2 * L,
)
NEVER_GROWS = Inequality(-(dx @ x), ((PROPOSITION_2_1,), (A.SHORT_STEP, d)))
DERIVATIVE = Inequality(
    2 * (b + b**2) * square(d) - 2 * (d @ (dx - dy)),
    ((b + b**2, SPEED), (b, d * b - dx), (A.Y_SPEED,), (d * b**2 + dy,)),
    scale=b**2,
)

Y_BOUND = Inequality(
    b**2 * square(d) - a**2 * square(y), ((SPEED,), (dx + y * a,), (2 * a, A.PROJECTION), (2 * a * lam, A.STRONG))
)
LEMMA_2_3 = Inequality((a + b) ** 2 * square(d) - a**2 * square(x), ((a + b, Y_BOUND), (a, d * b - y * a)), scale=b)
THEOREM_2_2 = Inequality(
    -2 * (a + b) ** 2 * (dx @ x) - 2 * (1 - lam * L) * a**2 * square(x),
    ((2 * (a + b) ** 2, PROPOSITION_2_1), (2 * ONE, A.SHORT_STEP, LEMMA_2_3)),
)

PROPOSITION_3_1 = Inequality(
    decrease - rho * (1 - (lam * L) ** 2) * square(d) - rho * (1 - rho) * square(t - x),
    ((2 * rho, A.PROJECTION), (2 * rho * lam, A.PSEUDO), (rho * lam**2, A.LIPSCHITZ)),
)
REMARK_3_2 = Inequality(
    PROPOSITION_3_1.slack, ((2 * rho, A.PROJECTION), (2 * rho * lam, A.MINTY), (rho * lam**2, A.LIPSCHITZ))
)
UNDERRELAXED = Inequality(
    decrease - rho * (1 - (lam * L) ** 2) * square(d), ((PROPOSITION_3_1,), (rho, A.UNDER, t - x))
)
OVERRELAXED = Inequality(decrease - rho * gain * square(d), ((PROPOSITION_3_1,), (rho, A.OVER, SPEED)))
LIMIT = Equation(gain, b * (2 * b - 2 * lam * L - rho * b))
THEOREM_3_4 = Inequality(
    (a + b) ** 2 * decrease - rho * (1 - (lam * L) ** 2) * a**2 * square(x),
    (((a + b) ** 2, UNDERRELAXED), (rho * b, A.SHORT_STEP, LEMMA_2_3)),
)
THEOREM_3_5 = Inequality(
    (a + b) ** 2 * decrease - rho * gain * a**2 * square(x),
    (((a + b) ** 2, OVERRELAXED), (rho * b, A.WITHIN_LIMIT, LEMMA_2_3)),
)
REMARK_3_3 = Inequality(diameter**2 - square(x_next), ((A.NEAR,), (UNDERRELAXED,), (rho * b, A.SHORT_STEP, d)))

# Remark 3.4: λₙ₊₁ = min(q, λₙ), where the quotient q has q‖e‖ = μ‖d‖ if e ≠ 0.
QUOTIENT = Inequality((L**2 * quotient**2 - mu**2) * square(e), ((L**2, A.Q_AT_LEAST), (mu**2, A.LIPSCHITZ)))
ADAPTIVE_RULE = Inequality(
    mu**2 * square(d) - next_lam**2 * square(e), ((A.Q_AT_MOST,), (A.NEXT_STEP, quotient + next_lam, e))
)
ADAPTIVE = Inequality(
    next_lam**2 * decrease - rho * (next_lam**2 - lam**2 * mu**2) * square(d),
    (
        (2 * rho * next_lam**2, A.PROJECTION),
        (2 * rho * next_lam**2 * lam, A.PSEUDO),
        (rho * lam**2, ADAPTIVE_RULE),
        (rho * next_lam**2, A.UNDER, t - x),
    ),
)

# Remark 3.5, with a point w of C as the origin.
REMARK_3_5 = Inequality(d @ y - lam * (e @ y) - lam * (F0 @ y), ((A.PROJECTION,), (lam, A.MONOTONE_ON_C)))

# The example that makes the limit on ρ sharp: F(z) = max(1 − z, ½) on [0, ∞). For a small z, F(z) = 1 − z and y = 0.
ON_SLOPE = Inequality(1 - 2 * z, ((2 * ONE, A.SMALL_START), (A.STEP_BELOW_ONE,)), scale=1 + lam)
CLIPPED = Inequality(-(z - lam * (1 - z)), ((A.SMALL_START,),))
