"""The operators g(x)(Mx + p) are pseudo-monotone, and are not monotone."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from flint import arb, arb_mat, fmpq, fmpq_mat

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import data, iterates
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.data import Cube, Damped
from experiments.theory.certificates.exact import (
    column,
    definite,
    dot,
    enclose,
    least_eigenvalue,
    point,
    rounds_to,
    text,
)
from experiments.theory.certificates.gram import Inequality, Statement
from experiments.theory.certificates.symbols import Fy, d, floor, gx, gy, modulus, square

# If F = gA with g > 0, g ≥ floor, and A monotone with a modulus ≥ 0, F has the modulus floor · modulus.
POSITIVE_MULTIPLE = Inequality(
    -gy * (Fy @ d) - floor * modulus * square(d),
    ((gy, A.PREMISE), (gx * gy, A.MONOTONE), (gx * modulus, A.FLOOR, d)),
    scale=gx,
)


@cache
def positive_multiple() -> Certificate:
    return Statement(
        "Examples 2.1 and 2.2: g(x)(Mx + p) is pseudo-monotone if g > 0 and ⟨Mx, x⟩ ≥ 0. It is αγ-strongly so if "
        "g ≥ α > 0 and ⟨Mx, x⟩ ≥ γ‖x‖².",
        {A.PREMISE, A.MONOTONE, A.FLOOR},
        [(POSITIVE_MULTIPLE, lambda i: i.dot("value", "y") - i.dot("value", "x") - i["gamma"] * i["x-y"])],
    ).certificate("positive-multiple", iterates.of_damped_operator())


def pseudo_monotone(F: Damped) -> bool:
    return F.alpha >= 0 and definite(F.M) and positive_multiple().holds


def strongly_pseudo_monotone(F: Damped) -> bool:
    """With the modulus `gamma(F)`."""
    return F.alpha > 0 and pseudo_monotone(F)


def gamma(F: Damped) -> arb:
    return F.alpha * least_eigenvalue(F.M)


def inner_product(F: Damped, x: fmpq_mat, y: fmpq_mat) -> arb:
    """⟨F(x) − F(y), x − y⟩."""
    return (arb_mat(x - y).transpose() * (F(arb_mat(x)) - F(arb_mat(y))))[0, 0]


@dataclass(frozen=True)
class Witness:
    """Two points at which ⟨F(x) − F(y), x − y⟩ should be negative, for a key of `data.operators`."""

    operator: str
    x: tuple[float, ...]
    y: tuple[float, ...]

    def value(self) -> arb:
        return inner_product(data.operators()[self.operator], column(self.x), column(self.y))

    def certificate(self, sets: Mapping[str, Cube]) -> Certificate:
        """The points must lie in each of the named sets."""
        x = column(self.x)
        y = column(self.y)
        value = self.value()
        where = f", which lie in {' and '.join(sets)}" if sets else ""
        return Certificate(
            f"not-monotone-{self.operator}",
            f"⟨F(x) − F(y), x − y⟩ < 0 in {data.title(self.operator)} at {point(x)} and {point(y)}{where}.",
            "Balls.",
            *enclose(value),
            value < 0 and all(x in C and y in C for C in sets.values()),
        )


# Each pair lies on a ray, where the damping falls faster than Mx + p grows.
WITNESSES = (
    Witness("example-2.1", (1,), (2,)),
    Witness("example-2.2", (1,), (2,)),
    Witness("example-2.3", (0.5, 0, -0.5), (1, 0, -1)),
    Witness("polyhedral", (0, 0.5, 0, 0.5, 0), (0, 1, 0, 1, 0)),
)


def lacks_modulus(F: Damped) -> bool:
    """With p = 0, ⟨F(0), y⟩ = 0, while ⟨F(y), y⟩/‖y‖² ≤ (exp(−‖y‖²) + α)‖M‖ tends to α‖M‖."""
    return pseudo_monotone(F) and dot(F.p, F.p) == 0 and F.alpha == fmpq(0)


def certificates(upper: float) -> Iterator[Certificate]:
    operators = data.operators()
    printed = PAPER.example_2_3
    method = "Exact identity for a positive multiple of a monotone map; α and M checked exactly."
    yield positive_multiple()
    for name, F in operators.items():
        statement = f"F in {data.title(name)} is pseudo-monotone on the whole space."
        yield Certificate(f"pseudo-monotone-{name}", statement, method, "", "", pseudo_monotone(F))
    for name in ("example-2.2", "example-2.3", "polyhedral"):
        F = operators[name]
        statement = (
            f"γ = {text(F.alpha)} times the least eigenvalue of M is a modulus of strong pseudo-monotonicity of F in "
            f"{data.title(name)}."
        )
        yield Certificate(f"strong-{name}", statement, method, *enclose(gamma(F)), strongly_pseudo_monotone(F))
    yield Certificate(
        "strong-needs-floor",
        "Example 2.2 fails for a g that is merely positive: x exp(−x²) has M = 1, and is not strongly pseudo-monotone.",
        "Closed form: F(0) = 0, and F(y)/y = exp(−y²) tends to 0; α, p and M checked exactly.",
        "",
        "",
        lacks_modulus(operators["example-2.1"]),
    )

    F = operators["example-2.3"]
    statement = f"γ in Example 2.3 rounds to the printed {printed.gamma}."
    value = gamma(F)
    yield Certificate(
        "gamma-example-2.3", statement, "Exact bisection.", *enclose(value), rounds_to(value, printed.gamma)
    )
    x, y = map(column, printed.witness)
    value = inner_product(F, x, y)
    yield Certificate(
        "inner-product-example-2.3",
        f"⟨F(x) − F(y), x − y⟩ at Example 2.3's printed points rounds to the printed {printed.inner_product}.",
        "Balls.",
        *enclose(value),
        rounds_to(value, printed.inner_product),
    )

    within = {
        "example-2.3": {"C": data.example_2_3_set()},
        "polyhedral": {"the printed C": data.polyhedral_set(), "the recovered C": data.polyhedral_set(upper)},
    }
    for witness in WITNESSES:
        yield witness.certificate(within.get(witness.operator, {}))
