"""The paper's inequalities, each with the identity that proves it. The solution x* is the origin."""

from collections.abc import Iterator

from experiments.common.certificate import Certificate
from experiments.theory.certificates.gram import ONE, Inequality, scalar, square, vector

lam, next_lam, L, gamma, mu, rho = map(scalar, ("step", "next_step", "lipschitz", "gamma", "mu", "rho"))
diameter, quotient = scalar("diameter"), scalar("quotient")
x, y, Fx, Fy, dy = map(vector, ("x", "y", "Fx", "Fy", "dy"))

d, e = x - y, Fx - Fy
t = y + e * lam
dx = t - x  # ẋ of the dynamical system
x_next = t * rho + x * (1 - rho)
a, b = lam * gamma, 1 + lam * L  # Lemma 2.3's constant is (a + b)/a
decrease = square(x) - square(x_next)
gain = 1 - (lam * L) ** 2 - (rho - 1) * b**2

# The hypotheses: each of these is nonnegative.
projection = (x - Fx * lam - y) @ y
pseudo = Fy @ y
strong = Fy @ y - gamma * square(y)
lipschitz = L**2 * square(d) - square(e)
short_step = 1 - lam * L
under, over, within_limit = 1 - rho, rho - 1, 2 - rho * b
BASIC, STRONG = (projection, pseudo, lipschitz), (projection, strong, lipschitz)

EULER = Inequality(-square(x + dx * rho - x_next), (), ())
WEAKEN = Inequality(pseudo, (strong,), ((strong,), (gamma, y)))
SPEED = Inequality(b**2 * square(d) - square(dx), (lipschitz,), ((lam * b, lipschitz), (lam, d * L + e)), scale=L)

PROPOSITION_2_1 = Inequality(
    -(dx @ x) - short_step * square(d),
    BASIC,
    ((2 * L, projection), (2 * L * lam, pseudo), (lam, lipschitz), (lam, d * L - e)),
    scale=2 * L,
)
NEVER_GROWS = Inequality(
    -(dx @ x), (*BASIC, short_step), ((PROPOSITION_2_1.slack,), (short_step, d)), lemmas=(PROPOSITION_2_1,)
)
y_speed = b**2 * square(dx) - square(dy)
DERIVATIVE = Inequality(
    2 * (b + b**2) * square(d) - 2 * (d @ (dx - dy)),
    (lipschitz, y_speed),
    ((b + b**2, SPEED.slack), (b, d * b - dx), (y_speed,), (d * b**2 + dy,)),
    scale=b**2,
    lemmas=(SPEED,),
)

Y_BOUND = Inequality(
    b**2 * square(d) - a**2 * square(y),
    STRONG,
    ((SPEED.slack,), (dx + y * a,), (2 * a, projection), (2 * a * lam, strong)),
    lemmas=(SPEED,),
)
LEMMA_2_3 = Inequality(
    (a + b) ** 2 * square(d) - a**2 * square(x),
    STRONG,
    ((a + b, Y_BOUND.slack), (a, d * b - y * a)),
    scale=b,
    lemmas=(Y_BOUND,),
)
THEOREM_2_2 = Inequality(
    -2 * (a + b) ** 2 * (dx @ x) - 2 * short_step * a**2 * square(x),
    (*STRONG, short_step),
    ((2 * (a + b) ** 2, PROPOSITION_2_1.slack), (2 * ONE, short_step, LEMMA_2_3.slack)),
    lemmas=(WEAKEN, PROPOSITION_2_1, LEMMA_2_3),
)

PROPOSITION_3_1 = Inequality(
    decrease - rho * (1 - (lam * L) ** 2) * square(d) - rho * (1 - rho) * square(t - x),
    BASIC,
    ((2 * rho, projection), (2 * rho * lam, pseudo), (rho * lam**2, lipschitz)),
)
UNDERRELAXED = Inequality(
    decrease - rho * (1 - (lam * L) ** 2) * square(d),
    (*BASIC, under),
    ((PROPOSITION_3_1.slack,), (rho, under, t - x)),
    lemmas=(PROPOSITION_3_1,),
)
OVERRELAXED = Inequality(
    decrease - rho * gain * square(d),
    (*BASIC, over),
    ((PROPOSITION_3_1.slack,), (rho, over, SPEED.slack)),
    lemmas=(PROPOSITION_3_1, SPEED),
)
LIMIT = Inequality(-((gain - b * (2 * b - 2 * lam * L - rho * b)) ** 2), (), ())
THEOREM_3_4 = Inequality(
    (a + b) ** 2 * decrease - rho * (1 - (lam * L) ** 2) * a**2 * square(x),
    (*STRONG, short_step, under),
    (((a + b) ** 2, UNDERRELAXED.slack), (rho * b, short_step, LEMMA_2_3.slack)),
    lemmas=(WEAKEN, UNDERRELAXED, LEMMA_2_3),
)
THEOREM_3_5 = Inequality(
    (a + b) ** 2 * decrease - rho * gain * a**2 * square(x),
    (*STRONG, over, within_limit),
    (((a + b) ** 2, OVERRELAXED.slack), (rho * b, within_limit, LEMMA_2_3.slack)),
    lemmas=(WEAKEN, OVERRELAXED, LEMMA_2_3),
)

near = diameter**2 - square(x)
REMARK_3_3 = Inequality(
    diameter**2 - square(x_next),
    (*BASIC, short_step, under, near),
    ((near,), (UNDERRELAXED.slack,), (rho * b, short_step, d)),
    lemmas=(UNDERRELAXED,),
)

# Remark 3.4: λₙ₊₁ = min(q, λₙ), where the quotient q has q‖e‖ = μ‖d‖ if e ≠ 0.
excess = (quotient**2) * square(e) - mu**2 * square(d)
QUOTIENT = Inequality(
    (L**2 * quotient**2 - mu**2) * square(e), (excess, lipschitz), ((L**2, excess), (mu**2, lipschitz))
)
ADAPTIVE_RULE = Inequality(
    mu**2 * square(d) - next_lam**2 * square(e),
    (-excess, quotient - next_lam),
    ((-excess,), (quotient - next_lam, quotient + next_lam, e)),
)
ADAPTIVE = Inequality(
    next_lam**2 * decrease - rho * (next_lam**2 - lam**2 * mu**2) * square(d),
    (projection, pseudo, ADAPTIVE_RULE.slack, under),
    (
        (2 * rho * next_lam**2, projection),
        (2 * rho * next_lam**2 * lam, pseudo),
        (rho * lam**2, ADAPTIVE_RULE.slack),
        (rho * next_lam**2, under, t - x),
    ),
)

CLAIMS: dict[str, tuple[str, tuple[Inequality, ...]]] = {
    "euler-step": ("Remark 2.1: the Euler step x + ρẋ is the step of FBF with relaxation ρ.", (EULER,)),
    "proposition-2.1": ("Proposition 2.1: ⟨ẋ, x − x*⟩ ≤ −(1 − λL)‖x − y‖².", (PROPOSITION_2_1,)),
    "proposition-2.2": (
        "Proposition 2.2: ‖x − x*‖ never grows if λL ≤ 1, and the derivative of ‖x − y‖² is at most "
        "2(1 + λL + (1 + λL)²)‖x − y‖².",
        (NEVER_GROWS, DERIVATIVE),
    ),
    "lemma-2.3": ("Lemma 2.3: ‖x − x*‖ ≤ K‖x − y‖ with K = (1 + λL + λγ)/(λγ).", (LEMMA_2_3,)),
    "theorem-2.2": (
        "Theorem 2.2: if λL ≤ 1, the derivative of ‖x − x*‖² is at most −α‖x − x*‖², with α = 2(1 − λL)/K².",
        (THEOREM_2_2,),
    ),
    "proposition-3.1": (
        "Proposition 3.1: an iteration lowers ‖xₙ − x*‖² by ρ(1 − λ²L²)‖yₙ − xₙ‖² + ρ(1 − ρ)‖tₙ − xₙ‖² or more.",
        (PROPOSITION_3_1,),
    ),
    "remark-3.3": (
        "Remark 3.3: for λL ≤ 1 and ρ ≤ 1, if xₙ lies within C's diameter of x*, so does xₙ₊₁.",
        (REMARK_3_3,),
    ),
    "remark-3.4-variable-step": (
        "Theorem 3.2 and Remark 3.4: for ρₙ ≤ 1 and any step λₙ, an iteration lowers ‖xₙ − x*‖² by "
        "ρₙ(1 − λₙ²L²)‖yₙ − xₙ‖² or more.",
        (UNDERRELAXED,),
    ),
    "remark-3.4-adaptive-step": (
        "Remark 3.4: for ρₙ ≤ 1, an adaptive iteration lowers ‖xₙ − x*‖² by ρₙ(1 − λₙ²μ²/λₙ₊₁²)‖yₙ − xₙ‖² or more.",
        (ADAPTIVE_RULE, ADAPTIVE),
    ),
    "remark-3.4-step-bounds": (
        "Remark 3.4: μ‖xₙ − yₙ‖/‖F(xₙ) − F(yₙ)‖ ≥ μ/L, so its running minimum λₙ never grows and stays at or above "
        "min(λ₀, μ/L).",
        (QUOTIENT,),
    ),
    "theorem-3.3": (
        "Theorem 3.3: for ρ ≥ 1, an iteration lowers ‖xₙ − x*‖² by ρ(1 − λ²L² − (ρ − 1)(1 + λL)²)‖yₙ − xₙ‖² or more, "
        "and this factor is positive exactly for ρ < 2 − 2λL/(1 + λL).",
        (OVERRELAXED, LIMIT),
    ),
    "theorem-3.4": (
        "Theorem 3.4: for λL ≤ 1 and ρ ≤ 1, ‖xₙ₊₁ − x*‖ ≤ δ‖xₙ − x*‖ with δ² = 1 − ρ(1 − λ²L²)/K².",
        (THEOREM_3_4,),
    ),
    "theorem-3.5": (
        "Theorem 3.5: from ρ = 1 up to the limit, ‖xₙ₊₁ − x*‖ ≤ δ‖xₙ − x*‖ with "
        "δ² = 1 − ρ(1 − λ²L² − (ρ − 1)(1 + λL)²)/K².",
        (THEOREM_3_5,),
    ),
}


def certificates() -> Iterator[Certificate]:
    method = "Exact identity in the inner products, for all parameters."
    for id, (statement, inequalities) in CLAIMS.items():
        yield Certificate(id, statement, method, "", "", all(inequality.holds() for inequality in inequalities))
