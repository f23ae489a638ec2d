"""(lower, upper) as `least_squares` takes it, beside the (low, high) pairs of `minimize`."""

import numpy as np
import pytest
from numpy import inf
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, least_squares
from test_intersections import project

from fbfvi import Ball, Polyhedron, Product, Simplex, solve

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

PLACES = {
    "alone": lambda bounds, n: bounds,
    "in a list": lambda bounds, n: [bounds, Ball(0, 1e6)],
    "in a product": lambda bounds, n: Product([(bounds, n)]),
    "in a polyhedron": lambda bounds, n: Polyhedron(np.ones(n), 1e6, bounds=bounds),
}


def assert_is_box(C, lower, upper, shape):
    for far in np.full(shape, -99.0), np.full(shape, 99.0):
        assert_allclose(project(C, far), far.clip(lower, upper), atol=1e-10)


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("bounds", "n"),
    [
        ((0, 4), 1),
        ((0, 4), 2),
        ([-inf, 4], 3),
        (np.array([0, 4]), 3),
        (([0], [4]), 1),
        ((0, [1, 4]), 2),
        ((np.zeros(2), inf), 2),
        ((np.zeros(3), [1, 2, inf]), 3),
        ([(0, 0, 0), (1, 2, 3)], 3),
        (np.array([[0, 0, 0], [1, 2, 3]]), 3),
        (([1, 0], [5, 8]), 2),  # as a pair, (1, 0) would be empty,
        (([0, 0], [inf, inf]), 2),  # and so would (inf, inf)
        (([0, 1], [1, 2]), 2),  # both readings agree
    ],
)
def test_two_sides_are_read_as_least_squares_reads_them(bounds, n, place):
    for target in -9, 9:
        theirs = least_squares(lambda x, target=target: x - target, np.full(n, 1.0), bounds=bounds, method="dogbox")
        ours = solve(lambda x, target=target: x - target, PLACES[place](bounds, n), np.zeros(n))
        assert_allclose(ours.x, theirs.x, atol=1e-6)


@pytest.mark.parametrize("shape", [(3, 2), (2, 3), (3, 4, 2)])
def test_two_sides_broadcast_against_a_shaped_unknown(shape):
    upper = np.random.default_rng(0).uniform(1, 2, shape)
    for bounds in (0, 1), (0, upper), (-upper, upper), (-upper[0], upper), (-upper.ravel(), upper.ravel()):
        sides = [np.reshape(side, shape) if np.size(side) == upper.size else side for side in bounds]
        assert_is_box(bounds, *sides, shape)


def test_a_side_may_be_missing():
    assert_is_box((None, [1, 2]), -inf, [1, 2], 2)
    assert_is_box(([0, None, 0], None), [0, -inf, 0], inf, 3)
    assert_allclose(project([Simplex(), (None, 0.5)], [9, 0, 0]), [0.5, 0.25, 0.25])


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    "bounds",
    [
        (np.zeros(2), np.full(2, 8)),
        ([0, 1], [5, 9]),
        [[0, 1], [5, 9]],
        ((0, 1), (5, 9)),
        np.array([[0, 1], [5, 9]]),
        [(0, 0), (8, 8)],  # as pairs, they would fix every variable
    ],
)
def test_two_readings_give_the_pairs_and_a_warning(bounds, place):
    (a, b), (c, d) = bounds
    with pytest.warns(UserWarning, match="least_squares.*Bounds") as caught:
        assert_is_box(PLACES[place](bounds, 2), [a, c], [b, d], 2)
    assert caught[0].filename.endswith(("test_bounds.py", "test_intersections.py"))
    assert_is_box(PLACES[place](Bounds([a, c], [b, d]), 2), [a, c], [b, d], 2)
    assert_is_box(PLACES[place](Bounds(*bounds), 2), *bounds, 2)


def test_a_matrix_can_have_two_readings_too():
    bounds = np.zeros((2, 2)), np.ones((2, 2))
    with pytest.warns(UserWarning, match="least_squares"):
        assert_is_box(bounds, [[0], [1]], [[0], [1]], (2, 2))


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize(
    ("pairs", "lower", "upper"),
    [
        ([(0, 1), (2, 3)], [0, 2], [1, 3]),
        ([(1, 1), (2, 3)], [1, 2], [1, 3]),
        ([[0, 1], [0, 1]], 0, 1),
        (((0, None), (1, None)), [0, 1], inf),
        (np.array([[0, 5], [1, 2]]), [0, 1], [5, 2]),
    ],
)
def test_ordinary_pairs_get_no_warning(pairs, lower, upper, place):
    assert_is_box(PLACES[place](pairs, 2), lower, upper, 2)


@pytest.mark.parametrize(
    ("bounds", "message"),
    [
        ((4, 0), "empty"),
        ([(1, 0), (5, 8)], "empty"),
        ([(0, 1), None], "pairs"),
        ((0, 1, 2), "pairs"),
        ((np.zeros(3), np.ones(3)), "x0 has size 2"),
        ((np.zeros(2), np.ones(3)), "lower has 2, upper has 3"),
        ((0, [1, np.nan]), "NaN"),
    ],
)
def test_bad_bounds(bounds, message):
    with pytest.raises(ValueError, match=message):
        solve(lambda x: x, bounds, [0, 0])
