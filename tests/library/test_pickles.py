"""What each release pickled still loads, and does what a new object does."""

import copy
import inspect
import io
import pickle
import subprocess
import sys
from dataclasses import asdict, replace

import numpy as np
import pytest
import stored_objects
from numpy.testing import assert_allclose, assert_equal
from scipy.optimize import LinearConstraint

import fbfvi
from fbfvi import FBF, Box, Product, Status, _names, dynamics, problems, solve

SETS, METHODS = stored_objects.sets(), stored_objects.methods()
LARGE_SETS = stored_objects.large_sets()


@pytest.fixture(params=["c30dd47", "a7410e2", "71d79d9", "fb5d0ba", "fe78294"])
def load(request):
    stored = pickle.loads((stored_objects.FOLDER / f"stored_{request.param}.pickle").read_bytes())
    return lambda name: pickle.loads(stored[name]) if name in stored else pytest.skip("that release lacks it")


@pytest.mark.parametrize("name", SETS)
def test_a_set_projects(load, name):
    old, new = load(name), SETS[name]
    for x in np.random.default_rng(0).normal(0, 3, (5, 4)):
        for C in (old, copy.deepcopy(old), pickle.loads(pickle.dumps(old)), Product([(old, 4)])):
            assert_allclose(C.project(x), new.project(x), atol=1e-12)


@pytest.mark.parametrize("name", SETS)
def test_a_set_serves_a_badly_scaled_problem(load, name):
    def F(x):
        return np.array([1e-2, 1, 10, 1e3]) * (x - [2, -1, 0.5, 0.25]) + x[[1, 0, 3, 2]] * [1, -1, 5, -5]

    result = solve(F, load(name), np.zeros(4))
    assert result.success
    assert_allclose(SETS[name].project(result.x - F(result.x)), result.x, atol=2e-8)


@pytest.mark.parametrize("name", LARGE_SETS)
def test_a_large_set_projects(load, name):
    x = np.random.default_rng(0).normal(size=stored_objects.LARGE)
    for C in (old := load(name), pickle.loads(pickle.dumps(old)), Product([(old, x.size)])):
        assert_allclose(C.project(x), LARGE_SETS[name].project(x), atol=1e-11)


def flattened(found):
    """Nested multipliers as a list of arrays."""
    if isinstance(found, list):
        return [array for part in found for array in flattened(part)]
    return [] if found is None else [found.bounds, found.rows]


@pytest.mark.parametrize("name", SETS | LARGE_SETS)
def test_a_result_gives_its_multipliers(load, name):
    old = load(f"result on {name}").multipliers()
    for C in (load(name), (SETS | LARGE_SETS)[name]):
        (new,) = stored_objects.solved({name: C}).values()
        for ours, theirs in zip(flattened(new.multipliers()), flattened(old), strict=True):
            assert_allclose(ours, theirs, atol=1e-6)


@pytest.mark.parametrize("name", METHODS)
def test_a_method_solves(load, name):
    p = problems.fractional()
    old, new = (solve(p.operator, p.feasible_set, p.x0, method) for method in (load(name), METHODS[name]))
    assert old.success and old.nfev == new.nfev
    assert_allclose(old.x, p.solution, atol=1e-7)
    assert type(load(name)) is type(METHODS[name]) and repr(load(name))


@pytest.mark.parametrize("name", ["polyhedral", "fractional", "example_2_3"])
def test_a_problem_is_solved(load, name):
    p = load(name)
    assert_allclose(solve(p.operator, p.feasible_set, p.x0).x, p.solution, atol=1e-7)


def test_a_result_keeps_its_history(load):
    old, p = load("result"), problems.polyhedral()
    new = solve(p.operator, p.feasible_set, p.x0, FBF(0.05), tol=1e-2, reference=p.solution, history=True)
    assert old.status is Status.CONVERGED and "nfev" in repr(old)
    assert (old.nit, old.nfev, old.nproj) == (new.nit, new.nfev, new.nproj)
    assert_allclose([s.x for s in old.history], [s.x for s in new.history], atol=1e-12)
    assert_equal(asdict(replace(old)), asdict(old))


def test_the_other_records(load):
    p, found, run = problems.polyhedral(), load("finding"), load("trajectory")
    assert (p.operator(found.y) - p.operator(found.x)) @ (found.y - found.x) == pytest.approx(found.value)
    assert found and not load("empty finding")
    assert_allclose(run.x, dynamics.trajectory(p.operator, p.feasible_set, p.x0, 0.05, run.t).x, atol=1e-8)
    assert (load("iterate").step, load("iterate").estimate) == (0.5, 0.1)
    program = load("program")
    assert_allclose(solve(program.gradient, Box(program.lower, program.upper), np.full(5, 2)).x, 1, atol=1e-7)


def test_a_class_or_function_itself(load):
    assert load("definitions") == {name: getattr(fbfvi, name) for name in load("definitions")}
    assert load("bound method").__self__ == FBF(0.2)


@pytest.mark.parametrize("name", ["polyhedron of matrices", "used polyhedron of matrices"])
def test_a_polyhedron_that_waits_for_the_shape_of_its_unknown(load, name):
    assert_allclose(load(name).project(np.ones((2, 2))), [[0.1, 0.1], [0.4, 0.4]])


@pytest.mark.parametrize("name", ["AcceleratedFBF", "used polyhedron", "box", "result"])
@pytest.mark.parametrize("file", sorted(stored_objects.FOLDER.glob("*.pickle")), ids=lambda path: path.stem)
def test_a_pickle_loads_before_the_library_is_imported(file, name):
    code = "import pickle, sys; pickle.loads(pickle.load(open(sys.argv[1], 'rb'))[sys.argv[2]])"
    subprocess.run([sys.executable, "-c", code, file, name], check=True)


def test_each_private_class_in_a_new_pickle_can_be_found_after_it_moves():
    named = set()

    class Reader(pickle.Unpickler):
        def find_class(self, module, name):
            named.add((module, name))
            return super().find_class(module, name)

    blocks = Product([(LinearConstraint(np.kron(np.eye(150), [1, 2]), 0, 1), 300)])
    Reader(io.BytesIO(pickle.dumps([SETS, METHODS, stored_objects.records(), blocks]))).load()
    private = [(module, name) for module, name in named if module.startswith("fbfvi._")]
    assert private and all(_names.find(name).__module__ == module for module, name in private)


class Subclass(FBF):
    pass


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_new_pickle_opens_whole(protocol):
    result = stored_objects.records()["result"]
    originals = [result, Subclass(0.1, 1.2), fbfvi.Iterate(np.ones(2), 0.5), FBF]
    loaded, subclass, iterate, cls = pickle.loads(pickle.dumps(originals, protocol))
    assert loaded.status is Status.CONVERGED and repr(loaded) == repr(result)
    assert_equal([state.x for state in loaded.history], [state.x for state in result.history])
    assert subclass == originals[1] and iterate.step == 0.5 and cls is FBF


@pytest.mark.parametrize("name", [name for name in fbfvi.__all__ if isinstance(getattr(fbfvi, name), type)])
def test_a_reader_reaches_the_source_of_each_class(name):
    assert f"class {name}" in inspect.getsource(getattr(fbfvi, name))
