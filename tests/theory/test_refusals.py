"""Each certificate is refused once its data make it false. Those that are identities are in test_certificates.py."""

from dataclasses import replace

import numpy as np
import pytest
from flint import arb, fmpq

from experiments.common.paper import PAPER
from experiments.fig5_fractional.slope import largest_slope
from experiments.theory.certificates import (
    counts,
    data,
    examples,
    fractional,
    hypotheses,
    iterates,
    lipschitz,
    monotonicity,
    solutions,
)
from experiments.theory.certificates.compute import prove
from experiments.theory.certificates.exact import column, identity, matrix
from fbfvi import problems

OPERATORS, (PROGRAM, CUBE), GIVEN = data.operators(), data.fractional(), problems.fractional_program()
DIAMETER = np.linalg.norm(GIVEN.upper - GIVEN.lower)
ON_THE_BOX = largest_slope(GIVEN.gradient, CUBE.n, GIVEN.lower[0] - DIAMETER, GIVEN.upper[0] + DIAMETER)
ALL = ["example-2.1", "example-2.2", "example-2.3", "polyhedral"]
MADE_BY = {
    lipschitz: lipschitz.certificates,
    hypotheses: hypotheses.certificates,
    examples: examples.certificates,
    fractional: fractional.certificates,
    monotonicity: lambda: monotonicity.certificates(1),
    solutions: lambda: solutions.certificates(1),
    counts: lambda: [counts.certificate(1, 1, 0.05089, PAPER.table1.iterations)],
}


def printed(part, **values):
    """The module's own PAPER, with other values."""
    return None, "PAPER", replace(PAPER, **{part: replace(getattr(PAPER, part), **values)})


def operators(change):
    return data, "operators", lambda: {name: replace(F, **change(F)) for name, F in OPERATORS.items()}


def program(C=CUBE, **changes):
    return data, "fractional", lambda: (replace(PROGRAM, **changes), C)


def each(prefix, names):
    return [f"{prefix}-{name}" for name in names]


def skew(n):
    return matrix(np.eye(n, k=1) - np.eye(n, k=-1))


CASES = [  # the module, what is changed, and the certificates that are then false
    (
        lipschitz,
        (lipschitz, "least_constant", lambda F: (fmpq(0), fmpq(1, 2))),
        [*each("lipschitz", ALL), "valid-tight"],
    ),
    (lipschitz, (lipschitz, "formula", lambda F: arb(1)), ["valid-bound", "valid-guess", "formula-example-2.3"]),
    (lipschitz, printed("example_2_3", lipschitz=1.0), ["valid-example-2.3"]),
    (hypotheses, (iterates, "COPOSITIVE", ((-1, 3), (3, -1))), ["remark-3.2", "minty-not-pseudo-monotone"]),
    (hypotheses, (iterates, "TURN", ((-1, 0), (0, 1))), ["remark-3.5"]),
    (examples, printed("table1", relaxation_limit=(3, 2)), ["limit-table-1"]),
    (examples, printed("table1", relaxation_limit=(5, 4)), ["limit-table-1"]),
    (examples, (iterates, "TURN", ((1, 0), (0, 1))), ["rotation"]),  # projected gradient converges
    (examples, (iterates, "TURN", ((0, -2), (2, 0))), ["rotation"]),  # reflected gradient diverges
    (examples, (examples, "drift", lambda step: fmpq(0)), ["proposition-2.1-sign"]),
    (
        monotonicity,
        operators(lambda F: {"M": -F.M}),
        [*each("pseudo-monotone", ALL), *each("strong", ALL[1:]), "strong-needs-floor"],
    ),
    (monotonicity, operators(lambda F: {"alpha": fmpq(0)}), each("strong", ALL[1:])),
    (monotonicity, operators(lambda F: {"alpha": fmpq(10)}), [*each("not-monotone", ALL), "strong-needs-floor"]),
    (monotonicity, printed("example_2_3", gamma=0.0765), ["gamma-example-2.3"]),
    (monotonicity, printed("example_2_3", inner_product=-0.1313), ["inner-product-example-2.3"]),
    (monotonicity, (data, "example_2_3_set", lambda: data.Cube(3, fmpq(0), fmpq(1))), ["not-monotone-example-2.3"]),
    (
        monotonicity,
        (
            data,
            "polyhedral_set",
            lambda upper=5: data.Cube(5, fmpq(0), fmpq(upper, 2)),
        ),  # only the recovered set loses a point
        ["not-monotone-polyhedral"],
    ),
    (solutions, operators(lambda F: {"M": -F.M}), each("definite", ALL[2:])),
    (solutions, operators(lambda F: {"M": F.M + skew(F.M.nrows())}), each("definite", ALL[2:])),
    (
        solutions,
        operators(lambda F: {"p": F.p + column(np.eye(F.M.nrows())[0])}),
        each("solution", ["polyhedral", "recovered", "example-2.3"]),
    ),
    (
        solutions,
        (data, "polyhedral_set", lambda upper=5: data.Cube(5, fmpq(0), fmpq(upper, 10))),
        ["solution-recovered"],
    ),
    (solutions, printed("fractional", solution=[1, 1, 1, 1, 2]), ["solution-fractional"]),
    (solutions, program(d=fmpq(0)), ["solution-fractional"]),  # the pole crosses C
    (fractional, program(c=fmpq(-300)), ["fractional-convex", "fractional-numerator-on-c"]),
    (fractional, program(d=fmpq(1), c=fmpq(100)), ["fractional-convex", "fractional-numerator-negative"]),
    (fractional, program(d=fmpq(100)), ["not-monotone-fractional", "not-pseudo-monotone-fractional"]),
    (fractional, program(d=fmpq(100), c=fmpq(-(10**7))), ["not-monotone-fractional"]),  # its points lie in E
    (fractional, program(d=fmpq(-20)), ["fractional-numerator-negative"]),  # it is taken outside E
    (fractional, program(M=identity(5), a=column([-4] * 5), c=fmpq(99)), ["fractional-numerator-on-c"]),  # at no corner
    (fractional, program(d=fmpq(14)), ["fractional-box-in-e", "valid-fractional"]),
    (fractional, printed("fractional", diameter_squared=19), ["fractional-set-d"]),
    (fractional, printed("fractional", lipschitz=0.99 * ON_THE_BOX), ["valid-fractional"]),
    (counts, printed("table1", tol=2e-6), ["table-1-counts"]),
]


@pytest.mark.parametrize(("module", "change", "false"), CASES, ids=[false[0] for *_, false in CASES])
def test_a_false_statement_is_refused(monkeypatch, module, change, false):
    target, name, value = change
    monkeypatch.setattr(target or module, name, value)
    assert set(false) <= {c.id for c in MADE_BY[module]() if not c.holds}


def test_what_rests_on_a_refused_certificate_is_refused(monkeypatch):
    refused = replace(monotonicity.positive_multiple(), holds=False)
    monkeypatch.setattr(monotonicity, "positive_multiple", lambda: refused)
    holding = [c.id for module in (monotonicity, solutions) for c in MADE_BY[module]() if c.holds]
    assert not [name for name in holding if name.startswith(("pseudo", "strong", "solution-p", "solution-e"))]


def test_no_certificate_is_left_out():
    identity_method = monotonicity.positive_multiple().method
    others = {c.id for c in prove(1, 1, 0.05089) if c.method != identity_method}
    assert others <= {name for *_, false in CASES for name in false}
