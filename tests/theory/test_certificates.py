"""Each kind of certificate agrees with an independent computation, and refuses a false statement."""

import math
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from itertools import islice, product

import numpy as np
import pytest
from flint import arb, arb_mat, arb_series, fmpq
from scipy.optimize import minimize

from experiments.common.config import ROOT
from experiments.common.paper import PAPER
from experiments.theory.certificates import (
    counts,
    data,
    descent,
    exact,
    examples,
    fractional,
    hypotheses,
    identities,
    iterates,
    lipschitz,
    monotonicity,
    solutions,
    symbols,
)
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.compute import prove
from experiments.theory.certificates.exact import column, matrix, rational
from experiments.theory.certificates.gram import Equation, Inequality, Statement
from experiments.theory.certificates.symbols import ONE, ZERO, square
from fbfvi import FBF, Box, ReflectedGradient, dynamics, problems

RECOVERED = {"upper": 1.0, "origin": 1, "step": 0.05089}
OPERATORS = data.operators()
POLYHEDRAL = OPERATORS["polyhedral"]
PROGRAM, CUBE = data.fractional()
INEQUALITIES = {name: value for name, value in vars(identities).items() if isinstance(value, Inequality)}
INEQUALITIES["POSITIVE_MULTIPLE"] = monotonicity.POSITIVE_MULTIPLE


@pytest.fixture(scope="module")
def proved():
    return prove(**RECOVERED)


def floats(A):
    return np.array([float(entry) for entry in A.entries()])


def steepness(F, x):
    return np.linalg.norm(jacobian(F, x), 2)


def test_all_certificates_hold(proved):
    assert [c.id for c in proved if not c.holds] == []
    assert len({c.id for c in proved}) == len(proved)
    assert all(Decimal(c.lower) <= Decimal(c.upper) for c in proved if c.lower or c.upper)


def test_a_certificate_can_be_read_without_flint():
    code = "import sys, experiments.common.certificate; assert 'flint' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=True)


# Arithmetic and data


def test_rounding_is_outward():
    assert exact.enclose(fmpq(2, 3)) == ("0.666666", "0.666667")
    assert exact.enclose(-arb.pi()) == ("-3.141593", "-3.141592")
    assert exact.enclose(rational(0.1) * 1000) == ("100", "100")
    assert exact.enclose(arb(1, 1e-9)) == ("0.999999", "1.000001")


def test_a_wrong_last_digit_is_refused():
    gamma = monotonicity.gamma(OPERATORS["example-2.3"])
    assert gamma.overlaps((3 - arb(5).sqrt()) / 10)
    assert [exact.rounds_to(gamma, value) for value in (0.0763, 0.0764, 0.0765, 0.07640001)] == [0, 1, 0, 0]
    assert not exact.rounds_to(arb(0.0764, 1e-4), 0.0764)


@pytest.mark.parametrize("rows", [[[1, 2], [2, 1]], [[1, 1], [1, 1]], [[-1, 0], [0, -1]], [[1, 3], [0, 1]]])
def test_a_matrix_that_is_not_definite_is_refused(rows):
    assert not exact.definite(matrix(rows))
    least = np.linalg.eigvalsh(np.add(rows, np.transpose(rows)) / 2)[0]
    assert float(exact.least_eigenvalue(matrix(rows))) == pytest.approx(least, abs=1e-12)


@pytest.mark.parametrize(
    ("name", "F"),
    [
        ("example-2.1", problems.example_2_1),
        ("example-2.2", problems.example_2_2),
        ("example-2.3", problems.example_2_3().operator),
        ("polyhedral", problems.polyhedral().operator),
    ],
)
def test_the_exact_operators_are_the_librarys(name, F):
    for x in np.random.default_rng(0).normal(size=(5, OPERATORS[name].M.nrows())):
        assert floats(OPERATORS[name](arb_mat(column(x)))) == pytest.approx(F(x))


@pytest.mark.parametrize(
    ("C", "problem"),
    [
        (data.example_2_3_set(), problems.example_2_3()),
        (data.polyhedral_set(), problems.polyhedral()),
        (CUBE, problems.fractional()),
    ],
)
def test_the_exact_sets_are_the_librarys(C, problem):
    raw = np.random.default_rng(0).normal(size=(200, C.n)) * np.geomspace(0.5, 8, 200)[:, None]
    points = [*raw.round(), *np.array([problem.feasible_set.project(x) for x in raw]).round()]
    inside = [column(x) in C for x in points]
    assert inside == [np.allclose(problem.feasible_set.project(x), x) for x in points]
    assert any(inside) and not all(inside)


# Lipschitz constants


@pytest.mark.parametrize("name", OPERATORS)
def test_a_smaller_lipschitz_constant_is_refused(name):
    lower, upper = lipschitz.least_constant(OPERATORS[name])
    assert upper - lower < fmpq(1, 10**5)
    assert lipschitz.is_lipschitz(OPERATORS[name], upper)
    for smaller in (lower - fmpq(1, 10**9), lower / 2, fmpq(0), -upper):
        assert not lipschitz.is_lipschitz(OPERATORS[name], smaller)


@pytest.mark.parametrize("seed", range(4))
def test_the_enclosure_holds_the_largest_slope_of_other_operators(seed):
    rng = np.random.default_rng(seed)
    M, p = rng.integers(-5, 6, (3, 3)), rng.integers(-3, 4, 3)
    F, given = data.Damped(matrix(M), column(p), fmpq(1, 10)), problems.DampedAffine(M, p, 0.1)
    searches = (minimize(lambda x: -steepness(given, x), start, tol=1e-6) for start in rng.normal(0, 0.3, (4, 3)))
    found = max(-search.fun for search in searches)
    assert float(lipschitz.steepest(F)) <= found + 1e-6
    assert lipschitz.is_lipschitz(F, rational(found + 1e-4))
    assert not lipschitz.is_lipschitz(F, rational(found - 1e-6))


def jacobian(F, x):
    return np.array([(F(x + h) - F(x - h)) / 2e-5 for h in 1e-5 * np.eye(x.size)]).T


@pytest.mark.parametrize("u", [0.01, 0.3, 1.5, 4])
def test_each_bound_on_the_damped_derivative_against_that_derivative(u):
    """With M = 2I and p along x, each bound is attained."""
    x, p = np.array([0.6, 0.8]) * u**0.5, np.array([-1.8, -2.4])
    F, g = data.Damped(matrix(2 * np.eye(2)), column(p), fmpq(1, 10)), math.exp(-u)
    J = jacobian(problems.DampedAffine(2 * np.eye(2), p, 0.1), x)
    terms = [(g + 0.1) * 2 * np.eye(2), -2 * g * np.outer(2 * x, x), -2 * g * np.outer(p, x)]
    assert sum(terms) == pytest.approx(J, abs=1e-8)
    assert list(map(float, lipschitz.far_terms(F, rational(u)))) == pytest.approx([np.linalg.norm(t, 2) for t in terms])

    def least(end):
        def bound(mu):
            return float(lipschitz.end_bounds(F, rational(4 + math.exp(mu[0])))[end](arb_series([u]))[0])

        return minimize(bound, [0], method="Nelder-Mead", bounds=[(-20, 20)], tol=1e-7).fun

    along = 2 * abs(g + 0.1 - 2 * g * u) + 2 * g * u**0.5 * 3  # the larger of the slopes at x and at −x
    slopes = [np.linalg.norm(jacobian(problems.DampedAffine(2 * np.eye(2), p, 0.1), y) @ x) / u**0.5 for y in (x, -x)]
    assert max(slopes) == pytest.approx(along) and least(1) == pytest.approx(along**2, rel=1e-5)
    assert least(0) == pytest.approx(np.linalg.norm(J @ [0.8, -0.6]) ** 2, rel=1e-5)
    assert not lipschitz.end_bounds(F, fmpq(4))


def test_a_range_holds_every_value_and_the_far_terms_fall():
    found = lipschitz.value_range(lambda u: (-u).exp() * u, arb(0).union(3))
    assert all(found.contains(arb(u * math.exp(-u))) for u in np.linspace(0, 3, 31))
    near, far = (lipschitz.far_terms(POLYHEDRAL, lipschitz.FAR + shift) for shift in (0, fmpq(1, 100)))
    assert all(a > b for a, b in zip(near, far, strict=True))


def test_the_polyhedral_constants_follow_their_definitions():
    F = problems.polyhedral().operator
    tight = -minimize(lambda x: -steepness(F, x), 0.03 * F.p, tol=1e-7).fun
    bound = (1 + F.alpha + 2 / math.e) * np.linalg.norm(F.M, 2)
    assert lipschitz.polyhedral_constants() == {
        "tight": math.ceil(tight * 1e4) / 1e4,
        "bound": round(bound, 4),
        "guess": round(bound + np.linalg.norm(F.p), 4),
    }


def test_the_intervals_that_hold_cover_all_up_to_the_far_bound(monkeypatch):
    checked, holds_on = [], lipschitz._holds_on
    monkeypatch.setattr(lipschitz, "_holds_on", lambda *given: holds_on(*given) and not checked.append(given[2]))
    assert lipschitz.is_lipschitz(POLYHEDRAL, fmpq(11))
    assert all(any(part.contains(arb(u)) for part in checked) for u in np.linspace(0, float(lipschitz.FAR), 400))


def test_a_printed_constant_below_the_least_is_refused(monkeypatch):
    monkeypatch.setattr(lipschitz, "PAPER", replace(PAPER, example_2_3=replace(PAPER.example_2_3, lipschitz=3.14)))
    assert [c.id for c in lipschitz.certificates() if not c.holds] == ["valid-example-2.3", "formula-example-2.3"]


def test_an_unproved_constant_is_never_handed_out(monkeypatch):
    monkeypatch.setattr(lipschitz, "steepest", lambda F: arb(1) / 2)
    with pytest.raises(ArithmeticError, match="could not be proved"):
        lipschitz.polyhedral_constants()
    assert [c.id for c in lipschitz.certificates() if c.holds] == ["formula-example-2.3"]


# Identities


REAL = list(iterates.of_fbf())
REMARK = descent.CLAIMS["remark-3.3"]


def holds(statement):
    return statement.certificate("", REAL).holds


@pytest.mark.parametrize("name", INEQUALITIES)
def test_a_wrong_coefficient_is_refused(name):
    true = INEQUALITIES[name]
    assert true.holds()
    assert not replace(true, slack=true.slack - square(symbols.d) / 1000).holds()
    for i, term in enumerate(true.terms):
        assert not replace(true, terms=(*true.terms[:i], (2 * ONE, *term), *true.terms[i + 1 :])).holds()


@pytest.mark.parametrize("multiplier", [-ONE, 1 - symbols.rho, symbols.z, symbols.x @ symbols.y, A.PSEUDO.quantity])
def test_only_the_list_of_assumptions_gives_a_factor_its_sign(multiplier):
    assert not Inequality(multiplier * A.PSEUDO.quantity, ((multiplier, A.PSEUDO),)).holds()


@pytest.mark.parametrize("scale", [-ONE, ZERO, symbols.rho])
def test_a_scale_that_may_not_be_positive_is_refused(scale):
    assert not Inequality(scale * A.PSEUDO.quantity, ((scale**2, A.PSEUDO),), scale).holds()


def test_a_false_lemma_is_refused():
    false = Inequality(-ONE, ((ONE,),))
    assert not Inequality(-ONE, ((false,),)).holds()


def test_a_claim_with_nothing_to_check_is_refused():
    assert holds(REMARK) and not holds(replace(REMARK, proofs=[]))
    for empty in (Inequality(ZERO, ()), Equation(ZERO, ZERO)):
        assert not holds(replace(REMARK, proofs=[(empty, lambda i: 0)]))
    assert not holds(replace(REMARK, assumes=REMARK.assumes | {A.SMALL_START}))  # no iterate has it
    assert not REMARK.certificate("", []).holds


@pytest.mark.parametrize("name", descent.CLAIMS)
def test_a_statement_needs_its_own_proof_and_all_its_hypotheses(name):
    statement = descent.CLAIMS[name]
    for proof, measure in statement.proofs:
        assert not holds(
            replace(statement, proofs=[(identities.SPEED, measure)], assumes=statement.assumes | {A.LIPSCHITZ})
        )
        assert not holds(replace(statement, proofs=[(proof, lambda i, measure=measure: 1.0001 * measure(i))]))
        for assumption in proof.assumptions():
            assert not holds(replace(statement, assumes=statement.assumes - {assumption}))


@pytest.mark.parametrize(
    ("assumption", "name", "factor"), [(A.LIPSCHITZ, "lipschitz", 0.99), (A.STRONG, "gamma", 1.01)]
)
def test_a_hypothesis_is_evaluated_on_the_iterates(assumption, name, factor):
    proof = Inequality(assumption.quantity, ((assumption,),))
    statement = Statement("", {assumption}, [(proof, lambda i: iterates.evaluate(proof.slack, [i])[0][0])])
    wrong = [replace(i, scalars=i.scalars | {name: factor * i[name]}) for i in REAL]
    assert holds(statement) and not statement.certificate("", wrong).holds


def test_every_identity_serves_a_statement():
    statements = *descent.CLAIMS.values(), hypotheses.MINTY, hypotheses.MONOTONE, examples.sharp(2 * ONE)
    proofs = [proof for statement in statements for proof, _ in statement.proofs]
    used = [*proofs, *(part for proof in proofs for part in proof.parts())]
    written = {name: value for name, value in vars(identities).items() if isinstance(value, Inequality | Equation)}
    assert [name for name, value in written.items() if not any(value is part for part in used)] == []
    assert not holds(replace(REMARK, assumes=REMARK.assumes | {A.OVER}))  # a needless condition would hide iterates


def test_a_certificate_names_the_hypotheses_that_it_uses():
    named = REMARK.certificate("", REAL).hypotheses
    assert all(words in named for words in ("λL ≤ 1", "ρ ≤ 1", "pseudo-monotone")) and "strongly" not in named


# Small examples


@pytest.mark.parametrize("limit", [199 * ONE / 100, 201 * ONE / 100, 2 + symbols.lam])
def test_another_limit_is_refused(limit):
    assert not examples.sharp(limit).certificate("", iterates.of_sharp_example()).holds


@pytest.mark.parametrize("step", [0.1, 0.5, 0.9])
def test_the_library_runs_the_sharp_example_as_proved(step):
    def last(share):
        run = FBF(step, share * 2 / (1 + step)).iterate(
            lambda x: np.maximum(1 - x, 0.5), Box(0, np.inf).project, np.array([0.01])
        )
        return [abs(next(run).x[0]) for _ in range(1000)][-10:]

    assert max(last(0.99)) < 1e-9
    assert last(1) == pytest.approx([0.01] * 10)
    assert max(last(1.01)) > 0.01


def test_false_claims_on_a_rotation_are_refused():
    assert not examples.projected_gradient_diverges(matrix([[1, -1], [1, 1]]))
    assert not examples.projected_gradient_diverges(matrix([[0, 0], [0, 0]]))
    for step in (fmpq(0), fmpq(3, 5)):  # it converges for 0 < λ < 1/√3
        assert not examples.reflected_gradient_converges(matrix([[0, -1], [1, 0]]), step)


def test_a_reflected_iteration_that_cycles_is_refused():
    *_, last = islice(ReflectedGradient(2 / 3).iterate(lambda x: x, lambda x: x, np.ones(1)), 500)
    assert abs(last.x.item()) > 0.01 and not examples.reflected_gradient_converges(matrix([[1]]), fmpq(2, 3))


def test_the_reflected_iteration_is_the_librarys():
    J, x0 = np.array([[1.0, -2], [3, 0.5]]), np.array([1.0, 2])
    iteration, pair = floats(examples.reflected_iteration(matrix(J), fmpq(1, 10))).reshape(4, 4), np.r_[x0, x0]
    for state in islice(ReflectedGradient(0.1).iterate(lambda x: J @ x, lambda x: x, x0), 5):
        pair = iteration @ pair
        assert pair[:2] == pytest.approx(state.x)


@pytest.mark.parametrize("step", [0.3, 0.5, 0.58, 0.7])
def test_reflected_gradient_is_certified_where_the_librarys_converges(step):
    J = np.array(iterates.TURN, float)
    *_, last = islice(ReflectedGradient(step).iterate(lambda x: J @ x, lambda x: x, np.ones(2)), 500)
    assert examples.reflected_gradient_converges(matrix(J), rational(step)) == (np.linalg.norm(last.x) < 1e-6)


@pytest.mark.parametrize("step", [0.25, 0.5, 1, 1.5, 3])
def test_the_drift_is_that_of_the_librarys_dynamical_system(step):
    assert float(examples.drift(rational(step))) == dynamics.velocity(lambda x: x, Box(), np.ones(1), step).item()


@pytest.mark.parametrize(
    ("rows", "x", "y"),
    [
        ([[1, 1], [1, 2]], [1, 0], [0, 1]),  # monotone
        ([[2, 1], [3, 1]], [0, 0], [0, 0]),
        ([[3, 2], [2, 0.5]], [1, 0], [0.5, 0.5]),  # ⟨F(x), y − x⟩ < 0
        ([[-1, 3], [3, 1]], [1, 0], [0, 1]),  # F(x) points away from 0 at (1, 0)
        ([[1, 3], [3, 1]], [2, 0], [0, 1]),
        ([[1, 3], [3, 1]], [1, 0], [-1, 2]),
    ],
)
def test_a_false_example_for_mintys_condition_is_refused(rows, x, y):
    assert not hypotheses.only_minty(matrix(rows), column(x), column(y)).holds


@pytest.mark.parametrize(
    ("statement", "real"), [(hypotheses.MINTY, iterates.of_minty_example), (hypotheses.MONOTONE, iterates.of_rotation)]
)
def test_a_changed_hypothesis_is_evaluated_on_its_own_operator(monkeypatch, statement, real):
    assert statement.certificate("", real()).holds
    for name in ("COPOSITIVE", "TURN"):
        monkeypatch.setattr(iterates, name, ((-1, 3), (3, -1)))
    assert not statement.certificate("", real()).holds


# Finite facts


def test_false_claims_of_pseudo_monotonicity_are_refused():
    assert not monotonicity.pseudo_monotone(replace(POLYHEDRAL, M=-POLYHEDRAL.M))
    assert not monotonicity.pseudo_monotone(replace(POLYHEDRAL, alpha=fmpq(-1, 10)))
    assert not monotonicity.strongly_pseudo_monotone(OPERATORS["example-2.1"])
    assert not monotonicity.lacks_modulus(OPERATORS["example-2.2"])
    assert not monotonicity.lacks_modulus(replace(OPERATORS["example-2.1"], p=column([1])))  # the proof needs F(0) = 0


def test_a_false_witness_is_refused():
    assert not monotonicity.Witness("example-2.2", (0,), (1,)).certificate({}).holds
    assert not monotonicity.Witness("example-2.2", (1,), (1,)).certificate({}).holds
    printed = monotonicity.Witness("example-2.3", *PAPER.example_2_3.witness)
    assert printed.certificate({}).holds
    assert not printed.certificate({"C": data.example_2_3_set()}).holds


@pytest.mark.parametrize(("lower", "upper"), [(0, 1), (2, 3)])
def test_both_points_of_a_witness_must_lie_in_the_set(lower, upper):
    witness = monotonicity.Witness("example-2.2", (1,), (2,))
    assert not witness.certificate({"C": data.Cube(1, fmpq(lower), fmpq(upper))}).holds


def test_a_wrong_solution_is_refused():
    solution, C = data.polyhedral_solution(), data.polyhedral_set()
    for nudge in [*np.eye(5), *-np.eye(5)]:
        assert not solutions.only_solution(POLYHEDRAL, C, solution + column(1e-12 * nudge))
        assert not solutions.only_minimiser(PROGRAM, CUBE, column([1] * 5) + column(1e-12 * nudge))
    assert not solutions.only_solution(POLYHEDRAL, data.polyhedral_set(0.15), solution)
    zero = column([0] * 5)
    assert not solutions.only_solution(data.Damped(0 * POLYHEDRAL.M, zero, fmpq(1)), C, zero)  # one of many


@pytest.mark.parametrize("corner", list(product([-1, 1], repeat=3)))
def test_one_better_corner_refutes_optimality(corner):
    x = column(corner) / 2  # no other corner is better
    assert not data.Cube(3, fmpq(-1), fmpq(1)).is_optimal(x, -x)


def test_a_local_minimum_beside_the_pole_is_refused():
    f, x = data.Fractional(matrix([[1]]), column([0]), fmpq(1), column([1]), fmpq(0)), column([1])  # x + 1/x
    assert solutions.only_minimiser(f, data.Cube(1, fmpq(1, 2), fmpq(2)), x)
    assert not solutions.only_minimiser(f, data.Cube(1, fmpq(-2), fmpq(2)), x)


def test_a_fraction_that_is_not_convex_is_refused():
    f = replace(PROGRAM, c=fmpq(-300))
    assert not fractional.strictly_convex(f)
    pole = fractional.least_at_pole(f)
    x, y = pole + f.b / 100, pole + f.b / 50
    assert f.v(pole) == 0 < f.v(x) < f.v(y)
    assert exact.dot(f.gradient(x) - f.gradient(y), x - y) < 0


@pytest.mark.parametrize("shift", [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0]], ids=["off the pole", "along it"])
def test_convexity_rests_on_no_other_point_than_the_least_on_the_pole(monkeypatch, shift):
    wrong = fractional.least_at_pole(PROGRAM) + column(shift)
    monkeypatch.setattr(fractional, "least_at_pole", lambda f: wrong)
    assert PROGRAM.u(wrong) > 0 and not fractional.strictly_convex(PROGRAM)


def test_each_bound_on_the_hessian_against_its_term():
    box, gradient = data.Cube(5, fmpq(-7, 2), fmpq(15, 2)), problems.fractional_program().gradient
    points = [*box.corners(), *map(column, np.random.default_rng(0).uniform(-3.5, 7.5, (20, 5)).round(2))]
    norms = []
    for x in points:
        terms = [floats(term).reshape(5, 5) for term in fractional.hessian_terms(PROGRAM, x)]
        assert sum(terms) == pytest.approx(jacobian(gradient, floats(x)), abs=1e-6)
        norms.append([np.linalg.norm(term, 2) for term in terms])
    assert (np.max(norms, axis=0) <= np.array(fractional.term_bounds(PROGRAM, box), float) + 1e-9).all()
    assert float(fractional.hessian_bound(PROGRAM, box)) >= np.max(norms, axis=0).sum()


def test_a_bound_that_its_term_exceeds_is_refused(monkeypatch):
    bounds = fractional.term_bounds(PROGRAM, CUBE)
    monkeypatch.setattr(fractional, "term_bounds", lambda f, box: [bounds[0] / 2, *bounds[1:]])
    assert not fractional.is_lipschitz(PROGRAM, CUBE, fmpq(1000))


def test_each_bound_on_the_hessian_is_attained_in_one_variable():
    f = data.Fractional(matrix([[2]]), column([1]), fmpq(3), column([-3]), fmpq(10))  # all is worst at x = 2
    attained = [abs(float(term[0, 0])) for term in fractional.hessian_terms(f, column([2]))]
    assert list(map(float, fractional.term_bounds(f, data.Cube(1, fmpq(0), fmpq(2))))) == pytest.approx(attained)


def test_a_negative_numerator_counts_by_its_size():
    f = data.Fractional(matrix([[1]]), column([0]), fmpq(-100), column([1]), fmpq(1))  # all is worst at x = 0
    bound = fractional.term_bounds(f, data.Cube(1, fmpq(0), fmpq(1)))[2]
    assert float(bound) == pytest.approx(abs(float(fractional.hessian_terms(f, column([0]))[2][0, 0])))


def test_the_bounds_are_those_of_the_printed_box(proved):
    found, p = {c.id: float(c.upper or 0) for c in proved}, problems.fractional_program()
    corners = np.array(list(product([1 - 20**0.5, 3 + 20**0.5], repeat=5)))
    assert found["fractional-box-in-e"] == pytest.approx(min(map(p.denominator, corners)), abs=1e-5)
    assert found["valid-fractional"] > max(steepness(p.gradient, corner) for corner in corners)


def test_an_indefinite_numerator_is_refused():
    f = data.Fractional(matrix([[1, 0], [0, -1]]), column([0, 0]), fmpq(9), column([1, 0]), fmpq(5))
    assert f.u(fractional.least_at_pole(f)) > 0 and not fractional.strictly_convex(f)
    assert not solutions.only_minimiser(f, data.Cube(2, fmpq(1), fmpq(2)), column([1, 2]))
    assert data.Cube(2, fmpq(1), fmpq(2)).is_optimal(column([1, 2]), f.gradient(column([1, 2])))


def test_a_pair_that_refutes_only_monotonicity_is_refused():
    x, y = (column([first, 0, 0, 0, 0]) for first in (-30, -40))
    assert fractional.refutes_pseudo_monotonicity(PROGRAM, x, y)
    assert not fractional.refutes_pseudo_monotonicity(PROGRAM, -x, -x / 2)


def test_a_false_constant_of_the_fractional_program_is_refused():
    box, gradient = data.Cube(5, fmpq(-7, 2), fmpq(15, 2)), problems.fractional_program().gradient
    assert floats(PROGRAM.gradient(column(range(5)))) == pytest.approx(gradient(np.arange(5.0)))
    found = max(steepness(gradient, floats(corner)) for corner in box.corners())
    assert not fractional.is_lipschitz(PROGRAM, box, rational(found))
    assert fractional.is_lipschitz(PROGRAM, box, rational(3 * found))
    assert not fractional.is_lipschitz(PROGRAM, data.Cube(5, fmpq(-10), fmpq(10)), fmpq(10**9))  # it holds the pole


# Table 1


@pytest.mark.parametrize("change", [-1, 1])
@pytest.mark.parametrize("index", [0, 6, 8])
def test_a_wrong_count_is_refused(index, change):
    wrong = [count + change * (i == index) for i, count in enumerate(PAPER.table1.iterations)]
    assert not counts.certificate(**RECOVERED, counts=wrong).holds


@pytest.mark.parametrize("change", [{"upper": 5.0}, {"upper": 0.99}, {"origin": 0}, {"origin": 300}, {"step": 0.051}])
def test_another_set_up_is_refused(change):
    assert not counts.certificate(**RECOVERED | change, counts=PAPER.table1.iterations).holds


@pytest.mark.parametrize("C", [data.polyhedral_set(), data.Cube(5, fmpq(0), fmpq(5), at_least=fmpq(20))])
def test_a_run_ends_where_clipping_is_no_projection(C):
    run = counts.errors(POLYHEDRAL, C, column([3] * 5), column([0] * 5), fmpq(1, 20), fmpq(1))
    assert len(list(islice(run, 5))) == 1


@pytest.mark.parametrize("steps", range(6))
def test_a_count_is_the_first_passage_below_the_tolerance(steps):
    errors = [3, 2, 0.5, 2, 0.25, 0.125]
    first = next(n for n, error in enumerate(errors) if error < 1)
    assert (counts.margin(map(arb, errors), steps, fmpq(1)) is not None) == (steps == first)


def test_a_count_that_rounding_could_decide_is_refused(monkeypatch):
    assert counts.margin(iter([arb(3), arb(0.5)]), 1, fmpq(1)) == 0.5
    assert counts.margin(iter([arb(1, 1e-60), arb(0.5)]), 1, fmpq(1)) is None
    assert counts.margin(iter([arb(3), arb(1, 1e-60)]), 1, fmpq(1)) is None
    assert counts.margin(iter([arb(3, 10.0 ** (1 - counts.DIGITS)), arb(0.5)]), 1, fmpq(1)) is None
    monkeypatch.setattr(counts, "BITS", 160)  # fewer than 50 digits
    assert not counts.certificate(**RECOVERED, counts=PAPER.table1.iterations).holds
