"""A set is called empty only on evidence from its own rows, and a limit that is zero but for rounding is none."""

import numpy as np
import pytest
from hypothesis import given, settings
from numpy import inf
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.optimize import LinearConstraint, OptimizeResult
from test_sets import SEEDS

from fbfvi import Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, solve
from fbfvi._sets.base import ProjectionError
from fbfvi._sets.description import linear
from fbfvi._sets.polyhedra import emptiness
from fbfvi._sets.polyhedra.projector import Projector
from fbfvi._sets.polyhedra.unit_rows import UnitRows

ROUNDED_ZERO = 0.3 - (0.1 + 0.2)  # −5.6e-17


@pytest.fixture
def no_projection(monkeypatch):
    """Evidence is sought only where the origin cannot be projected."""

    def fail(self, x):
        raise ProjectionError("no answer")

    monkeypatch.setattr(Projector, "answer", fail)


@pytest.mark.parametrize("big", [1e3, 1e10, 1e14, 1e25])
def test_a_big_m_neither_empties_a_set_nor_hides_that_it_is_empty(no_projection, big):
    """big·y ≤ x and y ≥ 1 hold at (big, 1), and nowhere with x ≤ big/2."""
    A, b = [[-1, big], [0, -1]], [0, -1]
    Polyhedron(A, b, lower=0)
    with pytest.raises(ValueError, match=r"^the set is empty"):
        Polyhedron(A, b, lower=0, upper=[big / 2, inf])


@pytest.mark.parametrize("angle", [1e-6, 1e-9, 1e-12])
def test_nearly_opposite_rows_meet_far_away(no_projection, angle):
    A, b = np.array([[1, -1], [-1 - angle, 1]]), np.array([-1, 0])
    assert (A @ [4 / angle, 4 / angle + 2] < b).all()
    Polyhedron(A, b)


@pytest.mark.parametrize(("decades", "size"), [(0, 1), (5, 1), (0, 1e-9), (0, 1e25)])
@given(seed=SEEDS)
@settings(max_examples=settings().max_examples // 6)
def test_a_sum_of_the_rows_that_is_cut_off_in_any_units(decades, size, seed):
    """The last row is minus a weighted sum of the others. Its limit leaves a known point, or no point."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(2, 40, 2)
    A, inside, weights = rng.normal(size=(m, n)), rng.normal(size=n), rng.random(m)
    b = A @ inside + rng.random(m)
    units = 10 ** rng.uniform(-decades, decades, n)
    rows = np.vstack([A, -weights @ A]) * units
    lower = (inside - rng.choice([1, inf], n)) / units
    for last_limit, is_empty in (-weights @ A @ inside + 0.01, False), (-weights @ b - 0.01, True):
        C = linear(n, size * lower, inf, rows, -inf, size * np.append(b, last_limit))
        assert emptiness.is_empty(UnitRows(C, dense=False)) == is_empty


@pytest.mark.parametrize(
    "answer",
    [
        OptimizeResult(success=False, status=2),  # infeasible, or an error in the model
        OptimizeResult(success=True, status=0, ineqlin=OptimizeResult(marginals=-np.ones(2))),
    ],
)
def test_the_word_of_highs_is_no_evidence(no_projection, monkeypatch, answer):
    asked = []
    monkeypatch.setattr("scipy.optimize.linprog", lambda *args, **options: asked.append(1) or answer)
    Polyhedron([[-1, -1], [1, -1]], [-2, 0])
    assert asked


def test_weights_with_too_few_digits_are_refined(monkeypatch):
    """The rows add up to 0 ≤ −1."""
    C = UnitRows(linear(2, rows=np.array([[1, 2], [3, -1], [-4, -1]]), least=-inf, most=[0, 0, -1]), dense=True)
    rough = C.lengths * [1, 1 + 1e-10, 1]
    monkeypatch.setattr(emptiness, "_weights_by_highs", lambda C: rough)
    assert emptiness.is_empty(C) and not emptiness.is_contradiction(C, rough)


@pytest.mark.parametrize("surplus", [0, 1])
def test_a_network_out_of_balance_needs_no_linear_program(monkeypatch, surplus):
    monkeypatch.setattr(emptiness, "_weights_by_highs", lambda C: np.zeros(C.most.size))
    line = sparse.eye_array(29, 30) - sparse.eye_array(29, 30, k=1)
    grid = sparse.vstack([sparse.kron(line, sparse.eye_array(30)), sparse.kron(sparse.eye_array(30), line)]).T
    supplies = grid @ np.random.default_rng(0).random(grid.shape[1]) + surplus * np.eye(900)[0]
    C = linear(grid.shape[1], 0, inf, grid, supplies, supplies)
    assert emptiness.is_empty(UnitRows(C, dense=False)) == bool(surplus)


def padded(rows, n):
    """Sparse rows on n variables, in which every entry of the given ones is stored, also if it is zero."""
    rows = np.array(rows, float)
    return sparse.csr_array((rows.ravel(), np.indices(rows.shape).reshape(2, -1)), (len(rows), n))


ROWS = [[0, 0], [1, 1], [1, -1]]
WITH_A_ROW_OF_ZEROS = {  # each has x₁ + x₂ ≤ 1, and a row of zeros that misses a limit by `miss`
    "inequality": lambda miss, n: Polyhedron(padded(ROWS, n).toarray(), [-miss, 1, 9]),
    "quadprog": lambda miss, n: Polyhedron(padded(ROWS, n).toarray(), [-miss, 1, 9], backend="quadprog"),
    "sparse": lambda miss, n: Polyhedron(padded(ROWS, n), [-miss, 1, 9]),
    "equations": lambda miss, n: Polyhedron(padded([[1, 1]], n), 1, np.zeros((2, n)), [miss, -miss]),
    "lb": lambda miss, n: LinearConstraint(padded(ROWS, n), [miss, -inf, -inf], [inf, 1, 9]),
    "lb above ub": lambda miss, n: LinearConstraint(padded(ROWS, n).toarray(), [0, -inf, -inf], [-miss, 1, 9]),
    "halfspace": lambda miss, n: [Halfspace(0, -miss), LinearConstraint(padded([[1, 1]], n), ub=1), Ball(0, 99)],
    "at most": lambda miss, n: [BudgetBox(0, 9, 0, 0, -miss), LinearConstraint(padded([[1, 1]], n), ub=1)],
    "at least": lambda miss, n: [BudgetBox(0, 9, np.zeros(n), miss), LinearConstraint(padded([[1, 1]], n), ub=1)],
    "product": lambda miss, n: Product([(Polyhedron(ROWS[:2], [-miss, 1]), 2), (Halfspace(0, -miss), n - 2)]),
}


@pytest.mark.parametrize("n", [3, 300])
@pytest.mark.parametrize("form", WITH_A_ROW_OF_ZEROS)
def test_a_row_of_zeros_may_miss_its_limit_by_rounding_only(form, n):
    build = WITH_A_ROW_OF_ZEROS[form]
    for miss in -ROUNDED_ZERO, 1e5 + 0.1 + 0.1 - (1e5 + 0.2):
        assert miss > 0
        result = solve(lambda x: x - 1, build(miss, n), np.zeros(n))
        assert_allclose(result.x, np.r_[0.5, 0.5, np.ones(n - 2)], atol=1e-7)
    with pytest.raises(ValueError, match=r"^the set is empty"):
        solve(lambda x: x - 1, build(1e-8, n), np.zeros(n))


def test_a_row_of_zeros_has_no_multiplier():
    C = [Polyhedron(ROWS, [ROUNDED_ZERO, 1, 9]), Halfspace([0, 0], ROUNDED_ZERO), Box(0)]
    polyhedron, halfspace, _ = solve(lambda x: x - 1, C, [0, 0]).multipliers()
    assert_allclose(np.r_[polyhedron.rows, halfspace.rows], [0, 0.5, 0, 0], rtol=1e-6)


def test_a_tiny_limit_of_any_other_row_is_kept():
    for C in Halfspace([1e-17], ROUNDED_ZERO), Polyhedron([[1e-17]], ROUNDED_ZERO):
        assert_allclose(C.project([0]), ROUNDED_ZERO / 1e-17)
