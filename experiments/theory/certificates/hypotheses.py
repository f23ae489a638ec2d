"""Remarks 3.2 and 3.5, which change a hypothesis of the theorems. Each is tried on an operator of its own."""

from collections.abc import Iterator

from flint import fmpq_mat

from experiments.common.certificate import Certificate
from experiments.theory.certificates import identities, iterates
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.descent import relaxed_descent
from experiments.theory.certificates.exact import column, dot, enclose, matrix, point
from experiments.theory.certificates.gram import Statement
from experiments.theory.certificates.iterates import Observation


def towards_any_point(i: Observation) -> float:
    return i.dot("x", "y") - i["y"] - i["step"] * (i.dot("Fx", "y") - i.dot("Fy", "y") + i.dot("F0", "y"))


MINTY = Statement(
    "Remark 3.2: with Minty's condition in place of pseudo-monotonicity, an iteration still lowers ‖xₙ − x*‖² by "
    "ρ(1 − λ²L²)‖yₙ − xₙ‖² + ρ(1 − ρ)‖tₙ − xₙ‖² or more.",
    {A.PROJECTION, A.MINTY, A.LIPSCHITZ},
    [(identities.REMARK_3_2, relaxed_descent)],
)
MONOTONE = Statement(
    "Remark 3.5: for a monotone F and any w in C, ⟨x − y, w − y⟩/λ ≤ ⟨F(x) − F(y), w − y⟩ + ⟨F(w), w − y⟩.",
    {A.PROJECTION, A.MONOTONE_ON_C},
    [(identities.REMARK_3_5, towards_any_point)],
)


def only_minty(M: fmpq_mat, x: fmpq_mat, y: fmpq_mat) -> Certificate:
    """Positive entries give ⟨Mz, z⟩ > 0 for every other z ≥ 0 than 0. So 0 is the only solution, and one of Minty's."""
    positive = all(entry > 0 for entry in M.entries())
    inside = all(0 <= entry <= 1 for entry in (*x.entries(), *y.entries()))
    value = dot(M * y, y - x)
    rows = " and ".join(point(fmpq_mat([row])) for row in M.tolist())
    return Certificate(
        "minty-not-pseudo-monotone",
        f"⟨F(y), y − x⟩ < 0 although ⟨F(x), y − x⟩ ≥ 0, at x = {point(x)} and y = {point(y)}, where F is the matrix "
        f"with the rows {rows}. So on the unit square F is not pseudo-monotone, yet it meets Minty's condition.",
        "Exact: all entries of the matrix are positive.",
        *enclose(value),
        positive and inside and value < 0 <= dot(M * x, y - x),
    )


def certificates() -> Iterator[Certificate]:
    yield MINTY.certificate("remark-3.2", iterates.of_minty_example())
    yield only_minty(matrix(iterates.COPOSITIVE), column([1, 0]), column([0, 1]))
    yield MONOTONE.certificate("remark-3.5", iterates.of_rotation())
