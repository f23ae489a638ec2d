"""Each stage of the route through the solvers, on an input that needs it."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse

from fbfvi import Polyhedron
from fbfvi._sets.base import ProjectionError
from fbfvi._sets.description import linear
from fbfvi._sets.polyhedra import active_set, projector, route
from fbfvi._sets.polyhedra.check import Check
from fbfvi._sets.polyhedra.dense_solvers import Daqp
from fbfvi._sets.polyhedra.face import Face
from fbfvi._sets.polyhedra.newton import Newton
from fbfvi._sets.polyhedra.projector import Projector
from fbfvi._sets.polyhedra.route import Route, Solver


def network(rng, nodes):
    """The incidence matrix of a cycle with two chords from each node."""
    tails = np.tile(np.arange(nodes), 3)
    heads = (tails + np.r_[np.ones(nodes, int), rng.integers(2, nodes, 2 * nodes)]) % nodes
    identity = sparse.eye_array(nodes, format="csc")
    return (identity[:, tails] - identity[:, heads]).tocsr()


def without_interior(seed, m=70, n=140):
    """Equations, and a solution with so few positive entries that they hold most of the others at zero."""
    rng = np.random.default_rng(seed)
    A = np.zeros((m, n))
    for row in A:
        row[rng.choice(n, 5, replace=False)] = rng.choice([-1, 1], 5) * 10 ** rng.uniform(0, 3, 5)
    known = np.zeros(n)
    known[rng.choice(n, n // 5, replace=False)] = rng.random(n // 5)
    return A, known, rng.normal(size=n)


def assert_is_optimal(C, x, answer):
    """The optimality conditions for equations and bounds, from the rows as given."""
    y, multipliers = answer
    lengths = np.sqrt((C.rows * C.rows).sum(axis=1))
    assert_allclose(C.rows @ y / lengths, C.most / lengths, atol=1e-9)
    assert_allclose(y, (x - C.rows.T @ (multipliers / lengths)).clip(C.lower, C.upper), atol=1e-6)


def test_newtons_method_goes_on_while_it_gains(monkeypatch):
    monkeypatch.setattr(route, "PATIENCE_BEFORE_PIQP", 60)
    rng = np.random.default_rng(0)
    A = network(rng, 400)
    supply = np.r_[4, 7, np.zeros(396), -7, -4]
    C = linear(A.shape[1], 0, np.inf, A, supply, supply)
    only = Route(C)
    only.order = [Solver.NEWTON]
    x = -rng.uniform(1, 10, A.shape[1])
    assert_is_optimal(C, x, Projector(only).answer(x))


@pytest.mark.parametrize("seed", [6, 11, 13])
def test_the_active_set_method_projects_onto_a_set_without_an_interior(seed):
    """Rounding decides whether the solvers before it succeed on such a set, so it is asked alone."""
    A, known, x = without_interior(seed)
    C = linear(x.size, 0, 10, A, A @ known, A @ known)
    chosen = Route(C)
    assert Solver.ACTIVE_SET in chosen.order
    chosen.order = [Solver.ACTIVE_SET]
    project = Projector(chosen)
    for point in x, x + 1e-3:
        assert_is_optimal(C, point, project.answer(point))


def test_the_active_set_method_goes_on_from_newtons_last_iterate(monkeypatch):
    """Newton's proposals are withheld, and the active-set method gets too few steps to find the face by itself."""
    proposals = Newton.proposals
    monkeypatch.setattr(Newton, "proposals", lambda *arguments: list(proposals(*arguments))[:0])
    monkeypatch.setattr(route, "PATIENCE_BEFORE_PIQP", 200)
    monkeypatch.setattr(active_set, "MAX_STEPS", 5)
    rng = np.random.default_rng(0)
    A = network(rng, 50)
    supply = A @ rng.random(150)
    C = linear(150, 0, 1, A, supply, supply)
    x = rng.normal(size=150)
    chosen = Route(C)
    chosen.order = [Solver.NEWTON, Solver.ACTIVE_SET]
    assert_is_optimal(C, x, Projector(chosen).answer(x))
    chosen.order = [Solver.ACTIVE_SET]
    with pytest.raises(ProjectionError):
        Projector(chosen).answer(x)


@pytest.mark.parametrize(("nodes", "tries"), [(20, 3), (50, 1)])
def test_daqp_is_asked_again_after_a_failure_only_where_that_is_cheap(monkeypatch, nodes, tries):
    asked = []
    monkeypatch.setattr(Daqp, "solve", lambda self, x: asked.append(x))
    rng = np.random.default_rng(2)
    C = linear(3 * nodes, 0, np.inf, network(rng, nodes))
    project = Projector(Route(C))
    for x in rng.normal(size=(3, 3 * nodes)):
        assert_is_optimal(C, x, project.answer(x))
    assert len(asked) == tries


@pytest.mark.parametrize("careful", [Solver.ACTIVE_SET, Solver.PIVOTING])
def test_a_careful_solver_that_was_needed_goes_on_from_its_last_answer(monkeypatch, careful):
    asked = []
    monkeypatch.setattr(Daqp, "solve", lambda self, x: asked.append(x))
    chosen = Route(linear(2, rows=np.array([[1.0, 1], [1, -1]]), least=-np.inf, most=0))
    chosen.order = [Solver.DAQP, careful]
    project = Projector(chosen)
    for height in 3.0, 5.0:
        assert_allclose(project(np.array([-1, height])), [-(height + 1) / 2, (height + 1) / 2])
    assert len(asked) == 1


def test_a_set_is_not_refused_because_the_origin_cannot_be_projected(monkeypatch):
    def fail(self, x):
        raise ProjectionError("no answer")

    with monkeypatch.context() as patch:
        patch.setattr(Projector, "answer", fail)
        C = Polyhedron([[-1, -1], [1, -1]], [-2, 0])
        with pytest.raises(ValueError, match=r"^the set is empty"):
            Polyhedron([[-1, -1], [1, -1], [0, 1]], [-2, 0, 0.999])
    assert_allclose(C.project([0, 0]), [1, 1])


def test_a_failure_names_newtons_residual_and_why_piqp_was_not_asked(monkeypatch):
    """Newton's method gets no step, so it stays at (3, 3). That misses x₁ + x₂ = 2 by 4, and the terms are 6."""
    monkeypatch.setattr(route, "MAX_PIQP_FILL", -1)
    monkeypatch.setattr(route, "PATIENCE_BEFORE_PIQP", 1)
    monkeypatch.setattr(Newton, "_step", lambda self, point, delta: (point, 0.0))
    chosen = Route(linear(2, rows=np.ones((1, 2)), least=2, most=2))
    chosen.order = [Solver.NEWTON, Solver.PIQP]
    with pytest.raises(ProjectionError, match=r"6\.6e-01.*PIQP.*empty"):
        Projector(chosen).answer(np.array([3.0, 3.0]))


def test_the_check_gives_each_error_as_a_number():
    """x₁ + x₂ ≤ 2, where (3, 3) has the projection (1, 1) and the multiplier 2√2."""
    rows = Route(linear(2, rows=np.ones((1, 2)), least=-np.inf, most=2)).rows
    check = Check(rows, np.ones(2))
    x = np.full(2, 3.0)
    floor = 0.03

    outside = check.errors(x, (np.full(2, 2.0), np.array([2**0.5])), route.REFINED)
    assert outside == pytest.approx((2 / (4 + floor), 0, 1 / 2), abs=1e-14)
    assert f"{outside.rows:.1e}" in outside.failure(route.REFINED)

    not_nearest = check.errors(x, (np.array([2.0, 0]), np.array([2 * 2**0.5])), route.REFINED)
    assert not_nearest == pytest.approx((0, 1 / (4 + floor), 1), abs=1e-14)
    assert f"{not_nearest.stationarity:.1e}" in not_nearest.failure(route.REFINED)


def test_new_solvers_are_asked_where_the_used_ones_fail():
    project = Projector(Route(linear(2, rows=np.array([[1.0, 1], [1, -1]]), least=-np.inf, most=0)))
    project(np.ones(2))
    project._solvers.answer = lambda x: None
    assert_allclose(project(np.array([-1.0, 3])), [-2, 2])


@pytest.mark.parametrize("size", [1e-30, 1, 1e12])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("nodes", [8, 200])
@np.errstate(over="ignore")  # as in a Projector
def test_the_last_face_serves_only_while_it_is_the_right_one(nodes, weighted, size):
    """Rounding decides whether one solve has all the digits that a run asks of it, so fewer are asked for here."""
    if size < 1 and nodes > 8:
        size = 1e-3  # Newton's method itself takes smaller data for noise
    rng = np.random.default_rng(1)
    A = network(rng, nodes)
    n = A.shape[1]
    limits = size * (A @ rng.random(n))
    chosen = Route(linear(n, 0, size, A, limits - size * (np.arange(nodes) % 2), limits))
    scale = rng.uniform(0.3, 3, n) if weighted else None
    here, elsewhere = (size * (centre + 1e-7 * rng.normal(size=(8, n))) for centre in rng.normal(size=(2, n)))

    def assert_is_projection(x, y):
        assert_allclose(y, Projector(chosen, scale)(x), atol=1e-11 * size, rtol=0)

    project = Projector(chosen, scale)
    check = project._metric.check
    face = Face(check, project.answer(here[0]), Newton(chosen.linear_solver, check).face_solver)
    for near, far in zip(here, elsewhere, strict=True):
        assert_is_projection(near, face.answer(near, route.REFINED).y)
        assert face.answer(far, route.REFINED) is None
    for x in *here, *elsewhere:
        assert_is_projection(x, project(x))


@pytest.mark.parametrize("solver", [Solver.DAQP, Solver.NEWTON])
def test_no_solver_is_asked_while_a_run_stays_on_a_face(monkeypatch, solver):
    """The wedge x₁ ≤ −|x₂|. Its edges are orthogonal, so one solve on either has all digits."""
    chosen = Route(linear(2, rows=np.array([[1.0, 1], [1, -1]]), least=-np.inf, most=0))
    chosen.order = [solver]
    project = Projector(chosen)
    for side in 1, -1:
        for _ in range(chosen.face_repeats + 1):
            assert_allclose(project(np.array([-1.0, 3 * side])), [-2, 2 * side])
        with monkeypatch.context() as patch:
            patch.setattr(projector._Solvers, "_ask", lambda *_: pytest.fail("a solver was asked"))
            assert_allclose(project(np.array([-1.0, 3.5 * side])), [-2.25, 2.25 * side])
