"""The fractional program f = u/v: its convexity on E = {v > 0}, the set D, and the printed Lipschitz constant."""

from collections.abc import Iterator
from functools import reduce

from flint import arb, fmpq, fmpq_mat

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import data
from experiments.theory.certificates.data import Cube, Fractional
from experiments.theory.certificates.exact import (
    column,
    definite,
    dot,
    enclose,
    identity,
    norm,
    rational,
    spectral_norm,
    text,
    up,
)


def least_at_pole(f: Fractional) -> fmpq_mat:
    """The point of the plane v = 0 where u is least, for a definite M: there ∇u is a multiple of b."""
    least = f.M.solve(-f.a / 2)
    along = f.M.solve(f.b)
    return least - f.v(least) / dot(f.b, along) * along


def strictly_convex(f: Fractional) -> bool:
    """On v > 0. If v(z) = 0 and ∇u(z) = θb, then f(x) = ((x − z)ᵀM(x − z) + u(z))/v(x) + θ."""
    z = least_at_pole(f)
    slope = f.gradient_of_u(z)
    parallel = dot(slope, f.b) ** 2 == dot(slope, slope) * dot(f.b, f.b)
    return definite(f.M) and f.v(z) == 0 and parallel and f.u(z) > 0


def least_denominator(f: Fractional, box: Cube) -> fmpq:
    return min(map(f.v, box.corners()))


def hessian_terms(f: Fractional, x: fmpq_mat) -> list[fmpq_mat]:
    """∇²f = 2M/v − (b∇uᵀ + ∇u bᵀ)/v² + 2u bbᵀ/v³."""
    v = f.v(x)
    mixed = f.b * f.gradient_of_u(x).transpose()
    return [2 * f.M / v, -(mixed + mixed.transpose()) / v**2, 2 * f.u(x) * f.b * f.b.transpose() / v**3]


def term_bounds(f: Fractional, box: Cube) -> list[arb]:
    """A bound on the norm of each of these terms, for a definite M and v > 0 on the box.

    Both u and ‖∇u‖ are convex, and so largest at a corner; u is least at −M⁻¹a/2.
    """
    v = least_denominator(f, box)
    b = norm(f.b)
    u = max(-f.u(f.M.solve(-f.a / 2)), *map(f.u, box.corners()))
    slope = reduce(arb.max, (norm(f.gradient_of_u(corner)) for corner in box.corners()))
    return [2 * spectral_norm(f.M) / v, 2 * b * slope / v**2, 2 * u * b * b / v**3]


def hessian_bound(f: Fractional, box: Cube) -> arb:
    return sum(term_bounds(f, box), arb(0))


def bounds_each_term(f: Fractional, box: Cube) -> bool:
    """A check on the argument above: each term has a bound, and at each corner its norm is below that."""
    limits = [up(bound + fmpq(1, 10**6)) for bound in term_bounds(f, box)]
    unit = identity(box.n)
    return all(
        len(terms := hessian_terms(f, corner)) == len(limits)
        and all(definite(limit**2 * unit - term * term) for term, limit in zip(terms, limits, strict=True))
        for corner in box.corners()
    )


def is_lipschitz(f: Fractional, box: Cube, L: fmpq) -> bool:
    return definite(f.M) and least_denominator(f, box) > 0 and bounds_each_term(f, box) and hessian_bound(f, box) <= L


def refutes_pseudo_monotonicity(f: Fractional, x: fmpq_mat, y: fmpq_mat) -> bool:
    return dot(f.gradient(y), y - x) < 0 <= dot(f.gradient(x), y - x)


def _function(f: Fractional, C: Cube) -> Iterator[Certificate]:
    yield Certificate(
        "fractional-convex",
        "The numerator's least value where the denominator vanishes is positive. So f is strictly convex on E, hence "
        "pseudo-convex, and F is monotone, hence pseudo-monotone, on E and on C.",
        "Exact: f is a sum of convex functions, and C lies in E.",
        *enclose(f.u(least_at_pole(f))),
        strictly_convex(f) and least_denominator(f, C) > 0,
    )
    x, y = (column([first] + [0] * (C.n - 1)) for first in (-30, -40))
    value = dot(f.gradient(x) - f.gradient(y), x - y)
    yield Certificate(
        "not-monotone-fractional",
        "⟨F(x) − F(y), x − y⟩ < 0 in the fractional program at −30e₁ and −40e₁, which lie outside E.",
        "Exact.",
        *enclose(value),
        value < 0 and max(f.v(x), f.v(y)) < 0,
    )
    yield Certificate(
        "not-pseudo-monotone-fractional",
        "⟨F(y), y − x⟩ < 0 although ⟨F(x), y − x⟩ ≥ 0, in the fractional program at x = −30e₁ and y = −40e₁. So F is "
        "not pseudo-monotone on ℝ⁵.",
        "Exact.",
        *enclose(dot(f.gradient(y), y - x)),
        refutes_pseudo_monotonicity(f, x, y),
    )
    x = f.M.solve(-f.a / 2)
    yield Certificate(
        "fractional-numerator-negative",
        "The numerator's least value is negative, and is taken in E. Example 3.1 asks for a nonnegative numerator.",
        "Exact.",
        *enclose(f.u(x)),
        definite(f.M) and f.u(x) < 0 < f.v(x),
    )
    x = min(C.corners(), key=f.u)
    yield Certificate(
        "fractional-numerator-on-c",
        "The numerator's least value on C is positive.",
        "Exact optimality conditions.",
        *enclose(f.u(x)),
        definite(f.M) and C.is_optimal(x, f.gradient_of_u(x)) and f.u(x) > 0,
    )


def _box(f: Fractional, C: Cube) -> Iterator[Certificate]:
    printed = PAPER.fractional
    squared = rational(printed.diameter_squared)
    L = rational(printed.lipschitz)
    margin = arb(squared).sqrt()
    corner_distance = arb(C.n * squared).sqrt()
    yield Certificate(
        "fractional-set-d",
        f"The distance from C to the corners of the printed box exceeds C's diameter √{text(squared)}. So the box "
        "contains D, and is not equal to it.",
        "Exact: each entry of a corner lies one diameter outside C's range.",
        *enclose(corner_distance),
        C.n * (C.upper - C.lower) ** 2 == squared and corner_distance > margin,
    )
    box = Cube(C.n, C.lower - up(margin, 12), C.upper + up(margin, 12))  # a little more than the printed box
    least = least_denominator(f, C) - margin * sum(map(abs, f.b.entries()), fmpq(0))
    yield Certificate(
        "fractional-box-in-e",
        "The least denominator on the printed box is positive, so the box and D lie in E.",
        "Balls, at the corners.",
        *enclose(least),
        least > 0,
    )
    yield Certificate(
        "valid-fractional",
        f"A bound on ‖∇F‖ over the printed box is at most the printed L = {text(L)}, which is thus valid on D.",
        "Balls: the triangle inequality, with each factor at its worst corner.",
        *enclose(hessian_bound(f, box)),
        is_lipschitz(f, box, L),
    )


def certificates() -> Iterator[Certificate]:
    f, C = data.fractional()
    yield from _function(f, C)
    yield from _box(f, C)
