"""The paper's problems in rational numbers."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from flint import arb_mat, fmpq, fmpq_mat

from experiments.common.paper import PAPER
from experiments.theory.certificates.exact import column, dot, matrix, rational
from fbfvi import problems


@dataclass(frozen=True)
class Damped:
    """F(x) = (exp(−‖x‖²) + alpha)(Mx + p)."""

    M: fmpq_mat
    p: fmpq_mat
    alpha: fmpq

    def __call__(self, x: arb_mat) -> arb_mat:
        return (arb_mat(self.M) * x + arb_mat(self.p)) * ((-(x.transpose() * x)[0, 0]).exp() + self.alpha)


@dataclass(frozen=True)
class Fractional:
    """f = u/v with u(x) = xᵀMx + a·x + c and v(x) = b·x + d, for a symmetric M."""

    M: fmpq_mat
    a: fmpq_mat
    c: fmpq
    b: fmpq_mat
    d: fmpq

    def u(self, x: fmpq_mat) -> fmpq:
        return dot(x, self.M * x + self.a) + self.c

    def v(self, x: fmpq_mat) -> fmpq:
        return dot(self.b, x) + self.d

    def gradient_of_u(self, x: fmpq_mat) -> fmpq_mat:
        return 2 * self.M * x + self.a

    def gradient(self, x: fmpq_mat) -> fmpq_mat:
        return (self.gradient_of_u(x) - self.u(x) / self.v(x) * self.b) / self.v(x)


@dataclass(frozen=True)
class Cube:
    """[lower, upper]ⁿ, cut by at_least ≤ Σx ≤ at_most where these are given."""

    n: int
    lower: fmpq
    upper: fmpq
    at_least: fmpq | None = None
    at_most: fmpq | None = None

    def __contains__(self, x: fmpq_mat) -> bool:
        total = sum(x.entries(), fmpq(0))
        return (
            all(self.lower <= entry <= self.upper for entry in x.entries())
            and (self.at_least is None or total >= self.at_least)
            and (self.at_most is None or total <= self.at_most)
        )

    def corners(self) -> Iterator[fmpq_mat]:
        """Those of the uncut cube."""
        return (fmpq_mat(self.n, 1, corner) for corner in product((self.lower, self.upper), repeat=self.n))

    def is_optimal(self, x: fmpq_mat, value: fmpq_mat) -> bool:
        """Prove that x lies in the set and ⟨value, y − x⟩ ≥ 0 for all its y, by trying the corners."""
        return x in self and all(dot(value, corner - x) >= 0 for corner in self.corners())


def _damped(problem: problems.Problem) -> Damped:
    F = problem.operator
    assert isinstance(F, problems.DampedAffine)
    return Damped(matrix(F.M), column(F.p), rational(F.alpha))


def operators() -> dict[str, Damped]:
    """Example 2.1 is given by its first entry: it reads no other, and its other values are zero."""
    return {
        "example-2.1": Damped(matrix([[1]]), column([0]), fmpq(0)),
        "example-2.2": Damped(matrix([[1]]), column([0]), rational(PAPER.example_2_2.alpha)),
        "example-2.3": _damped(problems.example_2_3()),
        "polyhedral": _damped(problems.polyhedral()),
    }


def title(name: str) -> str:
    """A key of `operators` as it reads in a sentence."""
    return "the polyhedral problem" if name == "polyhedral" else name.replace("example-", "Example ")


def example_2_3_set() -> Cube:
    upper = rational(PAPER.example_2_3.upper)
    return Cube(problems.example_2_3().x0.size, -upper, upper, fmpq(0), fmpq(0))


def polyhedral_set(upper: float = PAPER.table1.upper) -> Cube:
    return Cube(problems.polyhedral().x0.size, fmpq(0), rational(upper), at_most=rational(PAPER.table1.budget))


def polyhedral_solution() -> fmpq_mat:
    solution = problems.polyhedral().solution
    assert solution is not None
    return column(solution)


def fractional() -> tuple[Fractional, Cube]:
    given = problems.fractional_program()
    (lower,) = set(given.lower)
    (upper,) = set(given.upper)
    f = Fractional(matrix(given.M), column(given.a), rational(given.c), column(given.b), rational(given.d))
    return f, Cube(given.a.size, rational(lower), rational(upper))
