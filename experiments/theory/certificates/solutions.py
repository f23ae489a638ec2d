"""The matrices are definite, and the solutions satisfy their optimality conditions."""

from collections.abc import Iterator

from flint import fmpq_mat

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import data
from experiments.theory.certificates.data import Cube, Damped, Fractional
from experiments.theory.certificates.exact import column, definite, enclose, least_eigenvalue, point
from experiments.theory.certificates.fractional import strictly_convex
from experiments.theory.certificates.monotonicity import strongly_pseudo_monotone


def only_solution(F: Damped, C: Cube, x: fmpq_mat) -> bool:
    """F(x) is a positive multiple of Mx + p, and a strongly pseudo-monotone problem has at most one solution."""
    return strongly_pseudo_monotone(F) and C.is_optimal(x, F.M * x + F.p)


def only_minimiser(f: Fractional, C: Cube, x: fmpq_mat) -> bool:
    return strictly_convex(f) and all(f.v(corner) > 0 for corner in C.corners()) and C.is_optimal(x, f.gradient(x))


def certificates(upper: float) -> Iterator[Certificate]:
    operators = data.operators()
    method = "Exact optimality conditions."
    for name in ("polyhedral", "example-2.3"):
        M = operators[name].M
        yield Certificate(
            f"definite-{name}",
            f"The least eigenvalue of M in {data.title(name)} is positive, and M is symmetric.",
            "Exact leading minors, and bisection.",
            *enclose(least_eigenvalue(M)),
            definite(M) and M.transpose() == M,
        )
    F = operators["polyhedral"]
    x = data.polyhedral_solution()
    statement = f"The only solution of the polyhedral problem is x* = {point(x)}."
    yield Certificate("solution-polyhedral", statement, method, "", "", only_solution(F, data.polyhedral_set(), x))
    statement = f"That x* is also the only solution under the recovered upper bound {upper:g}."
    yield Certificate("solution-recovered", statement, method, "", "", only_solution(F, data.polyhedral_set(upper), x))
    F = operators["example-2.3"]
    x = column(PAPER.example_2_3.solution)
    statement = f"The only solution of Example 2.3 is the printed x* = {point(x)}."
    yield Certificate("solution-example-2.3", statement, method, "", "", only_solution(F, data.example_2_3_set(), x))
    f, C = data.fractional()
    x = column(PAPER.fractional.solution)
    statement = f"The least value of the fractional program is taken only at the printed x* = {point(x)}."
    yield Certificate("solution-fractional", statement, method, *enclose(f.u(x) / f.v(x)), only_minimiser(f, C, x))
