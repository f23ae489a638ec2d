"""The symbols of the identities: the parameters, and the inner products of a few vectors.

An identity of polynomials in these holds in every real Hilbert space, for all values of the parameters.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement

from flint import fmpq_mpoly, fmpq_mpoly_ctx

POSITIVE = ("step", "next_step", "lipschitz", "gamma", "mu", "factor_x", "factor_y")
NONNEGATIVE = ("rho", "diameter", "quotient", "floor", "modulus")
REAL = ("z",)
VECTORS = ("x", "y", "Fx", "Fy", "F0", "dy")
PAIRS = {f"{u}_{v}": (u, v) for u, v in combinations_with_replacement(sorted(VECTORS), 2)}
NAMES = (*POSITIVE, *NONNEGATIVE, *REAL, *PAIRS)

_RING = fmpq_mpoly_ctx.get(NAMES, "lex")
ZERO, ONE = _RING.constant(0), _RING.constant(1)


def scalar(name: str) -> fmpq_mpoly:
    return _RING.gen(NAMES.index(name))


@dataclass(frozen=True)
class Vec:
    """A combination of VECTORS, by its coefficients. A scalar multiplies it from the right, and `@` is ⟨·, ·⟩."""

    weights: tuple[fmpq_mpoly, ...]

    def __add__(self, other: "Vec") -> "Vec":
        return Vec(tuple(a + b for a, b in zip(self.weights, other.weights, strict=True)))

    def __sub__(self, other: "Vec") -> "Vec":
        return self + other * -ONE

    def __mul__(self, factor: fmpq_mpoly) -> "Vec":
        return Vec(tuple(factor * a for a in self.weights))

    def __matmul__(self, other: "Vec") -> fmpq_mpoly:
        left, right = (list(zip(VECTORS, v.weights, strict=True)) for v in (self, other))
        return sum((a * b * scalar("_".join(sorted((u, v)))) for u, a in left for v, b in right), ZERO)


def vector(name: str) -> Vec:
    return Vec(tuple(ONE if name == other else ZERO for other in VECTORS))


def square(v: Vec) -> fmpq_mpoly:
    return v @ v


def plainly_nonnegative(p: fmpq_mpoly) -> bool:
    """No coefficient is negative, and a variable of unknown sign has only even powers."""
    signed = len(POSITIVE) + len(NONNEGATIVE)
    return all(c > 0 for c in p.coeffs()) and all(power % 2 == 0 for powers in p.monoms() for power in powers[signed:])


def plainly_positive(p: fmpq_mpoly) -> bool:
    return plainly_nonnegative(p) and any(not any(powers[len(POSITIVE) :]) for powers in p.monoms())


# The paper's names. The solution x* is the origin, except in Remark 3.5, where any point w of C is. F0 is F at the
# origin, and dy is the derivative of y along the dynamical system.
lam, next_lam, L, gamma, mu, rho = map(scalar, ("step", "next_step", "lipschitz", "gamma", "mu", "rho"))
diameter, quotient, z = map(scalar, ("diameter", "quotient", "z"))
gx, gy, floor, modulus = map(scalar, ("factor_x", "factor_y", "floor", "modulus"))
x, y, Fx, Fy, F0, dy = map(vector, VECTORS)

d = x - y
e = Fx - Fy
t = y + e * lam
dx = t - x  # ẋ of the dynamical system
x_next = t * rho + x * (1 - rho)
