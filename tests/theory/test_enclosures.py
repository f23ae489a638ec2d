"""Each number in the table of certificates, found another way: in floats, from the library and the words."""

import math
import re
from fractions import Fraction
from functools import partial
from itertools import product

import numpy as np
import pytest
from scipy.optimize import minimize

from experiments.common import polyhedral, runs
from experiments.common.paper import PAPER
from experiments.fig5_fractional.slope import jacobian
from experiments.theory.certificates.compute import prove
from fbfvi import FBF, Box, ReflectedGradient, bounds, dynamics, problems

CERTIFICATES = {c.id: c for c in prove(upper=1.0, origin=1, step=0.05089)}
OPERATORS = {  # with the dimension
    "example-2.1": (problems.example_2_1, 1),
    "example-2.2": (problems.example_2_2, 1),
    "example-2.3": (problems.example_2_3().operator, 3),
    "polyhedral": (problems.polyhedral().operator, 5),
}
PROGRAM = problems.fractional_program()
DIAMETER = np.linalg.norm(PROGRAM.upper - PROGRAM.lower)
ON_C = list(zip(PROGRAM.lower, PROGRAM.upper, strict=True))
CORNERS = np.array(list(product(*((lower - DIAMETER, upper + DIAMETER) for lower, upper in ON_C))))


def number(name, words):
    return float(re.search(rf"{name} (?:= )?(-?\d+(?:\.\d+)?)", words)[1])


def points(words):
    listed = [np.array(found.split(", "), float) for found in re.findall(r"\((-?\d[-\d., ]*)\)", words)]
    return listed or [-float(size) * np.eye(5)[0] for size in re.findall(r"−(\d+)e₁", words)]


def least(function, start, **options):
    return minimize(function, start, method="SLSQP", tol=1e-13, **options).fun


def largest_slope(name, words):
    F, n = OPERATORS[name]
    return -least(lambda x: -np.linalg.norm(jacobian(F, x), 2), np.full(n, -0.01))


def valid(name, words):
    assert number("L", words) >= largest_slope(name, words)
    return number("L", words)


def modulus(name, words):
    """The least ⟨F(y), y − x⟩/‖y − x‖² from the zero x of F, which is approached far away."""
    F, n = OPERATORS[name]
    x = np.linalg.solve(F.M, -F.p) if n > 1 else np.zeros(1)

    def quotient(direction):
        y = x + 100 * direction / np.linalg.norm(direction)
        return F(y) @ (y - x) / 100**2

    return least(quotient, np.arange(1.0, n + 1))


def modulus_as_worded(name, words):
    F, n = OPERATORS[name]
    assert number("γ", words) * (np.linalg.eigvalsh(F.M)[0] if n > 1 else 1) == pytest.approx(modulus(name, words))
    return modulus(name, words)


def against_monotone(F, x, y):
    return (F(x) - F(y)) @ (x - y)


def against_pseudo_monotone(F, x, y):
    assert F(x) @ (y - x) >= 0
    return F(y) @ (y - x)


def minty(words):
    x, y, *rows = points(words)
    return against_pseudo_monotone(lambda z: np.array(rows) @ z, x, y)


def drift(words):
    x = np.array([number(", x", words)])
    return dynamics.velocity(lambda x: x, Box(), x, number("λ", words)) @ x


def triangle_inequality(words):
    """docs/proofs.md's bound on ‖∇F‖, with each factor at its worst corner of the printed box."""
    v, b = min(map(PROGRAM.denominator, CORNERS)), np.linalg.norm(PROGRAM.b)
    slope = max(np.linalg.norm(2 * PROGRAM.M @ x + PROGRAM.a) for x in CORNERS)
    u = max(abs(PROGRAM.numerator(x)) for x in CORNERS)
    return 2 * np.linalg.norm(PROGRAM.M, 2) / v + 2 * b * slope / v**2 + 2 * u * b**2 / v**3


def nearest_miss(words):
    table = PAPER.table1
    problem = polyhedral.problem(number("upper bound", words), table.x0, 11, 10_000)
    method, stop = partial(FBF, number("λ", words)), runs.Stop(table.tol, 1000)
    curves = [runs.curve(problem, method(rho), stop, int(number("counted from", words))) for rho in table.rho]
    assert f"takes {', '.join(str(curve.nit) for curve in curves)} iterations" in words
    return min(np.abs(curve.error / table.tol - 1).min() for curve in curves)


SMALL = OPERATORS["example-2.3"][0]
ANOTHER_WAY = {
    **{f"lipschitz-{name}": partial(largest_slope, name) for name in OPERATORS},
    **{f"valid-{reading}": partial(valid, "polyhedral") for reading in ("tight", "bound", "guess")},
    "valid-example-2.3": partial(valid, "example-2.3"),
    "formula-example-2.3": lambda words: (1 + SMALL.alpha + 2 / math.e) * np.linalg.norm(SMALL.M, 2),
    "minty-not-pseudo-monotone": minty,
    "limit-table-1": lambda words: bounds.relaxation_limit(number("for λL", words), 1),
    "proposition-2.1-sign": drift,
    **{f"strong-{name}": partial(modulus_as_worded, name) for name in ("example-2.2", "example-2.3", "polyhedral")},
    "gamma-example-2.3": partial(modulus, "example-2.3"),
    "inner-product-example-2.3": lambda words: against_monotone(SMALL, *np.array(PAPER.example_2_3.witness, float)),
    **{
        f"not-monotone-{name}": lambda words, F=F: against_monotone(F, *points(words))
        for name, (F, _) in OPERATORS.items()
    },
    "definite-polyhedral": lambda words: np.linalg.eigvalsh(OPERATORS["polyhedral"][0].M)[0],
    "definite-example-2.3": lambda words: np.linalg.eigvalsh(SMALL.M)[0],
    "solution-fractional": lambda words: least(PROGRAM.objective, PROGRAM.upper, bounds=ON_C),
    "fractional-convex": lambda words: least(
        PROGRAM.numerator, np.zeros(5), constraints={"type": "eq", "fun": PROGRAM.denominator}
    ),
    "not-monotone-fractional": lambda words: against_monotone(PROGRAM.gradient, *points(words)),
    "not-pseudo-monotone-fractional": lambda words: against_pseudo_monotone(PROGRAM.gradient, *points(words)),
    "fractional-numerator-negative": lambda words: least(PROGRAM.numerator, np.zeros(5)),
    "fractional-numerator-on-c": lambda words: least(PROGRAM.numerator, PROGRAM.upper, bounds=ON_C),
    "fractional-set-d": lambda words: max(np.linalg.norm(x - x.clip(PROGRAM.lower, PROGRAM.upper)) for x in CORNERS),
    "fractional-box-in-e": lambda words: min(map(PROGRAM.denominator, CORNERS)),
    "valid-fractional": triangle_inequality,
    "table-1-counts": nearest_miss,
}


def test_no_number_goes_unchecked():
    assert set(ANOTHER_WAY) == {name for name, c in CERTIFICATES.items() if c.lower or c.upper}


@pytest.mark.parametrize("name", ANOTHER_WAY)
def test_the_bounds_enclose_the_number_closely(name):
    c = CERTIFICATES[name]
    found, rounding = ANOTHER_WAY[name](c.statement), 1e-7
    assert found - 1e-5 < float(c.lower) <= found + rounding and found - rounding <= float(c.upper) < found + 1e-5


def test_a_stated_sign_is_that_of_the_enclosure():
    signs = {"< 0": -1, "is negative": -1, "> 0": 1, "is positive": 1}
    stated = {name: re.search("|".join(signs), CERTIFICATES[name].statement) for name in ANOTHER_WAY}
    found = {name: np.sign(float(CERTIFICATES[name].lower)) for name in ANOTHER_WAY if stated[name]}
    assert found and found == {name: signs[stated[name][0]] for name in found}


def test_a_stated_value_is_that_of_the_enclosure():
    pattern = r"(?:rounds to the printed (?:L = )?|\) is )(-?\d+(?:[./]\d+)?)"
    stated = {name: match[1] for name in ANOTHER_WAY if (match := re.search(pattern, CERTIFICATES[name].statement))}
    found = {name: float(CERTIFICATES[name].lower) for name in stated}
    assert found and found == pytest.approx({name: float(Fraction(text)) for name, text in stated.items()}, abs=5e-5)


@pytest.mark.parametrize("name", ["polyhedral", "example-2.3", "fractional"])
def test_a_stated_solution_is_a_fixed_point(name):
    problem = getattr(problems, name.replace("-", "_").replace(".", "_"))()
    (x,) = points(CERTIFICATES[f"solution-{name}"].statement)
    assert problem.feasible_set.project(x - problem.operator(x)) == pytest.approx(x)


def test_reflected_gradient_converges_with_the_stated_step():
    rotation = problems.Problem(lambda x: np.array([-x[1], x[0]]), Box(), np.ones(2), np.zeros(2))
    step = number("for λ", CERTIFICATES["rotation"].statement)
    assert runs.run(rotation, ReflectedGradient(step), runs.Stop(1e-9, 1000)).success
