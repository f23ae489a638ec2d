"""Lipschitz constants of F(x) = (g + α)(Mx + p) on the whole space, where g = exp(−u) and u = ‖x‖².

For a unit vector v and s = ⟨x, v⟩, ∇F(x)v = Mw − cp with w = (g + α)v − 2gs·x and c = 2gs.
"""

from collections.abc import Callable, Iterator

from flint import arb, arb_mat, arb_series, ctx, fmpq, fmpq_mat

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import data
from experiments.theory.certificates.data import Damped
from experiments.theory.certificates.exact import (
    BITS,
    DECIMALS,
    definite,
    dot,
    down,
    enclose,
    identity,
    nearest,
    norm,
    rational,
    rounds_to,
    spectral_norm,
    text,
    up,
)

FAR = fmpq(16)  # beyond this u the triangle inequality suffices
NARROWEST = fmpq(1, 2**30)  # an interval of u that is still undecided at this width is refused


def slope(F: Damped, x: fmpq_mat, v: fmpq_mat) -> arb:
    """‖∇F(x)v‖/‖v‖, a lower bound on every Lipschitz constant."""
    g = arb(-dot(x, x)).exp()
    image = arb_mat(F.M * v) * (g + F.alpha) - arb_mat(F.M * x + F.p) * (2 * g * dot(x, v))
    return (image.transpose() * image)[0, 0].sqrt() / norm(v)


def steepest(F: Damped) -> arb:
    """The slope at x = sv in the direction v, after raising it by turns in s and in v."""
    v = fmpq_mat([[i + 1] for i in range(F.M.nrows())])
    s = fmpq(0)
    stride = fmpq(1, 4)
    for _ in range(100):
        v = fmpq_mat([[nearest(entry / norm(v), 12)] for entry in v.entries()])
        trials = [s, s - stride, s + stride]
        slopes = [slope(F, trial * v, v).mid().fmpq() for trial in trials]
        best = slopes.index(max(slopes))
        s = trials[best]
        stride = stride * (fmpq(5, 4) if best else fmpq(1, 2))
        x = s * v
        direction = v
        g = nearest(arb(-s * s).exp(), 12)
        along = g + F.alpha - 2 * g * s * s
        v = along * F.M.transpose() * (along * F.M * v - 2 * g * s * F.p)
    return slope(F, x, direction)


def far_terms(F: Damped, u: fmpq) -> list[arb]:
    """Bounds on the three terms of ∇F = (g + α)M − 2g·Mx xᵀ − 2g·p xᵀ. For u ≥ 1 they fall with u."""
    size = spectral_norm(F.M)
    g = arb(-u).exp()
    return [(g + F.alpha) * size, 2 * g * u * size, 2 * g * arb(u).sqrt() * norm(F.p)]


def is_lipschitz(F: Damped, L: fmpq) -> bool:
    """Prove ‖∇F(x)‖ ≤ L for all x, halving the intervals of u on which the bound is not yet shown."""
    if F.alpha < 0 or not sum(far_terms(F, FAR), arb(0)) <= L:
        return False
    size = spectral_norm(F.M)
    least_mu = up(size * size, 12)
    intervals = [(fmpq(0), FAR)]
    while intervals:
        low, high = intervals.pop()
        middle = (low + high) / 2
        if not _holds_on(F, L, arb(low).union(high), _multiplier(F, least_mu, middle)):
            if high - low < NARROWEST:
                return False
            intervals += [(middle, high), (low, middle)]
    return True


def end_bounds(F: Damped, mu: fmpq) -> list[Callable[[arb_series], arb_series]]:
    """μ‖w‖² + κc² as a function of u, at s² = 0 and at s² = u. Empty unless μ > ‖M‖².

    It bounds ‖Mw − cp‖² and is linear in s², so it is largest at one of these ends.
    """
    gap = mu * identity(F.M.nrows()) - F.M.transpose() * F.M
    pull = F.M.transpose() * F.p
    if not definite(gap):
        return []
    kappa = dot(F.p, F.p) + dot(pull, gap.solve(pull))

    def across(u: arb_series) -> arb_series:
        return ((-u).exp() + arb(F.alpha)) ** 2 * arb(mu)

    def along(u: arb_series) -> arb_series:
        g = (-u).exp()
        return (g + arb(F.alpha) - 2 * g * u) ** 2 * arb(mu) + g * g * u * arb(4 * kappa)

    return [across, along]


def _holds_on(F: Damped, L: fmpq, interval: arb, mu: fmpq) -> bool:
    bounds = end_bounds(F, mu)
    return bool(bounds) and all(value_range(bound, interval) <= L * L for bound in bounds)


def value_range(f: Callable[[arb_series], arb_series], interval: arb) -> arb:
    """A ball around f's values, by the mean value theorem. The series u + ε carries the derivative."""
    middle = interval.mid()
    return f(arb_series([middle], prec=1))[0] + f(arb_series([interval, 1], prec=2))[1] * (interval - middle)


def _multiplier(F: Damped, least: fmpq, u: fmpq) -> fmpq:
    """A μ > ‖M‖² that nearly minimises μ‖w‖² + κc² at s² = u. Any such μ gives a true bound."""
    g = arb(-u).exp()
    w_squared = (g + F.alpha - 2 * g * u) ** 2
    c_squared = 4 * g * g * u
    gram = F.M.transpose() * F.M
    pull = F.M.transpose() * F.p
    unit = identity(F.M.nrows())
    low, high = least / 10**10, least
    for _ in range(20):
        excess = up(arb(low * high).sqrt(), 14)
        z = ((least + excess) * unit - gram).solve(pull)  # dκ/dμ = −‖z‖²
        low, high = (excess, high) if c_squared * dot(z, z) > w_squared else (low, excess)
    return least + high


def formula(F: Damped) -> arb:
    """(1 + α + 2/e)‖M‖₂."""
    return (1 + F.alpha + 2 / arb(1).exp()) * spectral_norm(F.M)


def least_constant(F: Damped) -> tuple[fmpq, fmpq]:
    """A proved lower bound on the least Lipschitz constant, and just above it a candidate for `is_lipschitz`."""
    found = steepest(F)
    return down(found), up(found + fmpq(1, 10 ** (DECIMALS + 1)))


def _readings(F: Damped, least: fmpq) -> dict[str, tuple[fmpq, str]]:
    return {
        "tight": (up(least, 4), "the least one rounded up"),
        "bound": (nearest(formula(F), 4), "which is (1 + α + 2/e)‖M‖₂ rounded"),
        "guess": (nearest(formula(F) + norm(F.p), 4), "which is (1 + α + 2/e)‖M‖₂ + ‖p‖ rounded"),
    }


def polyhedral_constants() -> dict[str, float]:
    """The proved Lipschitz constants "tight", "bound" and "guess" of the polyhedral problem, to four decimals."""
    F = data.operators()["polyhedral"]
    with ctx.workprec(BITS):
        values = {name: L for name, (L, _) in _readings(F, least_constant(F)[1]).items()}
        if not is_lipschitz(F, min(values.values())):
            raise ArithmeticError(f"L = {text(min(values.values()))} could not be proved for the polyhedral problem")
    return {name: float(text(L)) for name, L in values.items()}


def certificates() -> Iterator[Certificate]:
    operators = data.operators()
    proved = {}
    for name, F in operators.items():
        lower, upper = least_constant(F)
        proved[name] = upper, is_lipschitz(F, upper)
        yield Certificate(
            f"lipschitz-{name}",
            f"The least Lipschitz constant of F in {data.title(name)}, on the whole space, lies between these bounds.",
            "Balls: one slope from below, and a dual bound on every interval of ‖x‖² from above.",
            text(lower),
            text(upper),
            proved[name][1],
        )

    def valid(id: str, name: str, L: fmpq, origin: str) -> Certificate:
        upper, holds = proved[name]
        statement = f"L = {text(L)}, {origin}, is a Lipschitz constant of F in {data.title(name)}."
        return Certificate(
            id, statement, f"Exact: at least the upper bound of lipschitz-{name}.", *enclose(L), holds and upper <= L
        )

    for name, (L, origin) in _readings(operators["polyhedral"], proved["polyhedral"][0]).items():
        yield valid(f"valid-{name}", "polyhedral", L, origin)
    printed = PAPER.example_2_3.lipschitz
    yield valid("valid-example-2.3", "example-2.3", rational(printed), "as printed")
    value = formula(operators["example-2.3"])
    yield Certificate(
        "formula-example-2.3",
        f"(1 + q + 2/e)‖M‖₂ in Example 2.3 rounds to the printed L = {printed}.",
        "Balls, with ‖M‖₂ by exact bisection.",
        *enclose(value),
        rounds_to(value, printed),
    )
