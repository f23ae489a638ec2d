"""Lists of sets, and bounds as SciPy's users write them."""

import pickle

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given, settings
from numpy import inf
from numpy.testing import assert_allclose
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint
from test_sets import SEEDS, assert_is_projection, both_ways, box_rows, stack

from fbfvi import Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, Simplex, solve
from fbfvi._sets.flat_projection import projector


def project(C, x):
    x = np.array(x, float)
    return projector(C, x.shape)(x.ravel()).reshape(x.shape)


def sets_through(p, rng):
    """Sets of each polyhedral kind that hold the point p ≥ 0, each also as Gx ≤ h."""
    n, k = p.size, p.size // 2
    lower, upper = p - rng.choice([0, 1, inf], n), p + rng.choice([0.5, 1, inf], n)
    A, box, halves = (
        rng.normal(size=(4, n)),
        box_rows(lower, upper),
        np.array([np.arange(n) < k, np.arange(n) >= k]) * 1.0,
    )
    b, positive = A @ p + rng.choice([0, 1], 4), (-np.eye(n), np.zeros(n))
    return [
        (Box(lower, upper), box),
        (Bounds(lower, upper), box),
        ([(None if low == -inf else low, high) for low, high in zip(lower, upper, strict=True)], box),
        (Halfspace(A[0], b[0]), (A[:1], b[:1])),
        (BudgetBox(lower, upper, A[0], None, b[0]), stack(box, (A[:1], b[:1]))),
        (LinearConstraint(-A[1:3], -b[1:3]), (A[1:3], b[1:3])),
        (Polyhedron(A[1:], b[1:], lower=0), stack(positive, (A[1:], b[1:]))),
        (Simplex(p.sum()), stack(positive, both_ways(np.ones((1, n)), p.sum(keepdims=True)))),
        (
            Product([(BudgetBox(0, None, 1, p[:k].sum(), p[:k].sum()), k), (Simplex(p[k:].sum()), n - k)]),
            stack(positive, both_ways(halves, halves @ p)),
        ),
    ]


@pytest.mark.parametrize("ball", [False, True])
@given(seed=SEEDS)
def test_a_list_is_projected_exactly(ball, seed):
    rng = np.random.default_rng(seed)
    p = rng.uniform(0, 2, rng.integers(2, 7))
    sets = sets_through(p, rng)
    chosen = [sets[i] for i in rng.permutation(len(sets))[: rng.integers(1, 5)]]
    center, x = p + rng.normal(size=p.size), rng.normal(0, rng.choice([1, 5, 100]), p.size)
    radius = np.linalg.norm(p - center) + rng.choice([0.01, 1])
    y = project([C for C, _ in chosen] + [Ball(center, radius)] * ball, x)
    tangent = ((y - center)[None], np.array([(y - center) @ center + radius**2]))
    assert_is_projection(x, y, *stack(*(system for _, system in chosen), *[tangent] * ball))


@given(seed=SEEDS)
@settings(max_examples=settings().max_examples // 2)
def test_separate_groups_of_variables(seed):
    rng, n = np.random.default_rng(seed), 330
    order, A = rng.permutation(n), np.zeros((6, n))
    A[:2, order[:20]], A[2, order[20:40]], A[4, order[40]] = rng.normal(size=(2, 20)), 1, -3
    A[3] = -0.1 * A[2]
    x = rng.normal(0, 2, n)
    y = project([Box(-1, 1), LinearConstraint(scipy.sparse.csr_array(A), ub=0.3)], x)
    assert_is_projection(x, y, *stack((A, np.full(6, 0.3)), box_rows(-np.ones(n), np.ones(n))))


N = 20_000


@pytest.mark.parametrize(
    ("sets", "same"),
    [
        ([Box(0), Bounds(-1, 1), [(None, 0.5)]], Box(0, 0.5)),
        ([Simplex(9), Box(0, 0.5)], BudgetBox(0, 0.5, 1, 9, 9)),
        ([Halfspace(0.1, 0.3), Halfspace(-1, -3), Box(0)], Simplex(3)),
        ([LinearConstraint(scipy.sparse.eye(N), 0, 0.5), Simplex(9)], BudgetBox(0, 0.5, 1, 9, 9)),
        ([Product([(Simplex(), 100)] * 200), Box(0, 0.1)], Product([(BudgetBox(0, 0.1, 1, 1, 1), 100)] * 200)),
        ([Ball(0, 1), Box(0)], lambda x: x.clip(0) / np.linalg.norm(x.clip(0))),
    ],
)
def test_large_intersections(sets, same):
    x = np.random.default_rng(0).normal(size=N)
    assert_allclose(project(sets, x), project(same, x), atol=1e-12)


@pytest.mark.parametrize(
    ("sets", "x", "expected"),
    [
        ([Ball(0, 1), Box(0)], [3e200, -1e200, 4e200], [0.6, 0, 0.8]),
        ([Ball(0, 1), Box(0, 0.1)], [1e200, -1e200], [0.1, 0]),
        ([Ball(0, 1), Halfspace([-3, -4], -5)], [9, 0], [0.6, 0.8]),
        ([Ball(1, 0), Box(0)], [3, 4], [1, 1]),
        ([Ball(0, inf), Box(0)], [3, -4], [3, 0]),
        ([Ball(0, 2), Box(1)], [0, 0], [1, 1]),
        ([[Box(0), [Box(None, 1)]], Ball(0, 9)], [3, -4], [1, 0]),
        ([[(0, 1), (0, 3)], [(0, 2), (0, 2)]], [9, 9], [1, 2]),
    ],
)
@pytest.mark.filterwarnings("ignore:overflow encountered in dot")
def test_edge_cases(sets, x, expected):
    assert_allclose(project(sets, x), expected, atol=1e-7)
    assert_allclose(pickle.loads(pickle.dumps(Product([(sets, len(x))]))).project(x), expected, atol=1e-7)


@pytest.mark.parametrize("n", [3, 3000])
@pytest.mark.parametrize(
    "sets",
    [
        [Box(0, 1), Box(2, 3)],
        [Simplex(), Box(1)],
        [Simplex(1), Simplex(2)],
        [Halfspace(1, 0), Halfspace(-1, -1)],
        [Ball(0, 1), Box(1)],
    ],
)
def test_empty_intersections(sets, n):
    with pytest.raises(ValueError, match="the set is empty"):
        solve(lambda x: x, sets, np.zeros(n))


@pytest.mark.parametrize(
    "C",
    [
        NonlinearConstraint(np.sum, 0, 1),
        {"type": "ineq", "fun": np.sum},
        [Box(), {"type": "ineq", "fun": np.sum}],
        [Bounds(0, 1), NonlinearConstraint(np.sum, 0, 1)],
        [Ball(0, 1), Ball(1, 1)],
        [Box(), np.abs],
        [Box(), Product([(Ball(0, 1), 1), (Box(), 1)])],
    ],
)
def test_other_constraints_are_refused_with_a_way_forward(C):
    with pytest.raises(TypeError, match=r"multiplier.*docs/sets\.md"):
        solve(lambda x: x, C, [0, 0])


@pytest.mark.parametrize(
    "C",
    [
        Box([0, None], [None, 1]),
        BudgetBox([0, None], [None, 1], 1, None, None),
        Bounds([0, None], [None, 1]),
        [(0, None), (None, 1)],
        ((0, inf), [None, 1]),
        np.array([[0, inf], [-inf, 1]]),
        Polyhedron([[1, 1]], [None], lower=[0, None], upper=[None, 1]),
        Polyhedron([[1, 1]], [99], bounds=[(0, None), (None, 1)]),
        Polyhedron(bounds=Bounds([0, -inf], [inf, 1])),
        Product([([(0, None)], 1), (Bounds(None, 1), 1)]),
    ],
)
def test_none_and_pairs(C):
    assert_allclose([project(C, [-5, 5]), project(C, [5, -5])], [[0, 1], [5, -5]], atol=1e-14)


@pytest.mark.parametrize("bounds", [(0, 1), [0, 1], [(0, 1)], [(0, 1), (0, 1)]])
def test_one_pair_holds_for_all_variables(bounds):
    assert_allclose(Polyhedron([[1, 1]], [50], bounds=bounds).project([3, 0.5]), [1, 0.5])


@pytest.mark.parametrize("shape", [(), (3,), (2, 1), (1, 3), (2, 3)])
@pytest.mark.parametrize(
    "build",
    [
        lambda upper: Box(0, upper),
        lambda upper: Bounds(0, upper),
        lambda upper: BudgetBox(0, upper, np.ones((2, 1)), at_most=99),
        lambda upper: Polyhedron(np.ones(6), 99, lower=0, upper=upper),
        lambda upper: [Ball(np.zeros((2, 3)), 99), Halfspace([1, 1, 1], 99), Box(0, upper)],
        lambda upper: np.stack([np.zeros((2, 3)), np.full((2, 3), upper)], -1).tolist(),
        lambda upper: Box(0, np.full((2, 3), upper).ravel()),
        lambda upper: lambda X: X.clip(0, np.full((2, 3), upper)),
    ],
)
def test_bounds_broadcast_against_a_matrix(build, shape):
    upper, X = np.random.default_rng(0).uniform(1, 2, shape), np.array([[5, -1, 4], [3, 6, 0.5]])
    C = build(upper)
    assert_allclose(project(C, X), X.clip(0, upper), atol=1e-13)
    if hasattr(C, "project"):
        assert_allclose(C.project(np.asfortranarray(X)), X.clip(0, upper), atol=1e-13, strict=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Polyhedron([[1]], [1], lower=0, bounds=(0, 1)), "either bounds, or lower and upper"),
        (lambda: Polyhedron([[1]], [1], bounds=(0, 1, 2)), "pair"),
        (lambda: Polyhedron([[1, 1]], [1], bounds=[(0, 1), (0,)]), "pair"),
        (lambda: Polyhedron([[1, 1, 1]], [1], bounds=[(0, 1)] * 2), "the bounds have 2"),
        (lambda: Polyhedron(np.ones(6), 1, upper=np.ones((2, 3))).project(np.ones((3, 2))), r"shape \(3, 2\)"),
        (lambda: Polyhedron(np.ones(6), 1, upper=np.ones(3)).project(np.ones(6)), r"shape \(6,\)"),
        (lambda: Box(0, [1, 1]).project(np.ones((2, 3))), r"x has shape \(2, 3\)"),
        (lambda: Box(np.zeros((2, 3)), np.ones((3, 2))), "broadcast"),
        (lambda: Box([0, None], [None, "1"]), "upper must hold real"),
        (lambda: project([(0, 1)] * 2, [0, 0, 0]), "x0 has size 3"),
        (lambda: project([(0, 1), (2, 1)], [0, 0]), "empty.*index 1"),
        (lambda: project([(0, 1, 2)], [0]), "pair"),
        (lambda: project([], [0]), "an empty list"),
        (lambda: project([Box(), LinearConstraint([1, 1], 0)], [0]), r"feasible_set\[1\].A has 2 columns"),
        (lambda: project([Simplex(), Halfspace(np.arange(3000), -1)], np.zeros(3000)), "empty"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
