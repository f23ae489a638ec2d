import tracemalloc
from dataclasses import dataclass

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_allclose, assert_array_equal

from fbfvi import FBF, AdaptiveStep, Box, Extragradient, GoldenRatio, ProjectedGradient, Status, solve

METHODS = [None, FBF(0.3), FBF(AdaptiveStep()), Extragradient(0.3), GoldenRatio()]


def shifted(x):
    return x - 2


def residual(F, C, x):
    return np.linalg.norm(x - C.project(x - F(x)))


@pytest.mark.parametrize("x0", [[0, 5], np.array([0, 5]), np.float32([0, 5]), np.broadcast_to(0.5, 2)])
def test_array_types(x0):
    before = np.array(x0)
    result = solve(lambda x: list(x - 2), Box(0, [1, 3]), x0)
    assert_allclose(result.x, [1, 2])
    assert_array_equal(x0, before)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [3, 5000])
def test_shared_buffers_change_nothing(method, n):
    q, buffer, other = np.linspace(-1, 2, n), np.empty(n), np.empty(n)
    expected = solve(lambda x: x - q, Box(0, 1), np.ones(n), method)
    for F, P in [
        (lambda x: np.subtract(x, q, out=buffer), lambda x: np.clip(x, 0, 1, out=other)),
        (lambda x: np.subtract(x, q, out=buffer)[:], lambda x: np.clip(x, 0, 1, out=buffer)),
        (lambda x: np.subtract(x, q, out=x), lambda x: np.clip(x, 0, 1, out=x)),
    ]:
        assert_array_equal(solve(F, P, np.ones(n), method).x, expected.x)
    assert_allclose(solve(lambda x: x, lambda x: x, np.ones(n), method).x, 0, atol=1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_counts_and_residual_are_the_true_ones(method):
    A, calls = scipy.sparse.diags([-0.5, 2.0, 0.5], [-1, 0, 1], shape=(9, 9)), []

    def F(x):
        calls.append("F")
        return A @ x - np.arange(9)

    def P(x):
        calls.append("P")
        return x.clip(0, 2)

    result = solve(F, P, np.zeros(9), method)
    assert (result.nfev, result.nproj) == (calls.count("F"), calls.count("P"))
    assert result.residual == pytest.approx(residual(F, Box(0, 2), result.x), abs=0)
    assert result.success
    assert result.residual <= 1e-8


@pytest.mark.parametrize(
    ("F", "method", "status"),
    [
        (shifted, FBF(3), Status.DIVERGED),
        (lambda x: x**5, FBF(3), Status.DIVERGED),
        (lambda x: np.where(x < 1.5, x - 2, np.nan), FBF(0.5), Status.NON_FINITE),
        (lambda x: x * np.nan, None, Status.NON_FINITE),
        (shifted, FBF(1e-20), Status.STALLED),
        (shifted, FBF(1e-12), Status.MAX_ITER),
        (shifted, FBF(0.5, 1e-12), Status.MAX_ITER),
        (lambda x: 1e12 * (x * x - 2), None, Status.STALLED),
    ],
)
def test_failures(F, method, status):
    result = solve(F, Box(-1e300), [1.0], method, max_iter=2000)
    assert (result.success, result.status) == (False, status)
    assert "try" in result.message.lower()
    assert not result.residual > abs(F(np.ones(1))[0])  # no worse than x0
    assert np.isfinite(result.x).all()


def test_an_infinite_operator_is_not_hidden_by_the_projection():
    result = solve(lambda x: np.full(1, np.inf), Box(0, 1), [1], ProjectedGradient(0.1))
    assert result.status is Status.NON_FINITE


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "F",
    [lambda x: -np.ones(1), lambda x: np.full(1, -1e-12), lambda x: -np.exp(-x), lambda x: -1 / (1 + x * x)],
)
@pytest.mark.parametrize("x0", [0, 300, 1e20])
def test_no_solution_no_success(method, F, x0):
    if F(np.array([x0], float))[0] == 0:  # underflow has made x0 a zero of F
        x0 = 30
    assert not solve(F, Box(0), [x0], method, max_iter=1000).success


@pytest.mark.parametrize("n", [3, 5000])
def test_an_operator_that_writes_to_a_read_only_array(n):
    def scatter(x):
        np.add.at(x, np.arange(n), -1.0)  # ignores the flag
        return x

    assert_allclose(solve(scatter, Box(-5, 5), np.full(n, 3.0), FBF(0.5)).x, 1, atol=1e-7)


def test_args_and_a_number_as_the_start():
    assert_allclose(solve(lambda x, a, b: a * x - b, Box(), 0, args=(2, 6)).x, [3])
    assert_allclose(solve(lambda x, q: x - q, Box(), [0, 0], args=[1, 2]).x, [1, 2])
    result = solve(lambda x: x[0] - 2, Box(), np.float32(0), FBF(0.5), reference=2)
    assert result.success and result.x.shape == (1,)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", [(2, 3), (6, 1), (3, 1, 2)])
def test_an_array_as_the_unknown(shape, method):
    target, upper = np.arange(-2.0, 4).reshape(shape), np.linspace(3, 1, 6).reshape(shape)
    expected, seen = target.clip(0, upper), []
    for C, reference in [(Box(0, upper), None), (lambda X: X.clip(0, upper), np.asfortranarray(expected))]:
        x0 = np.asfortranarray(upper / 2)
        result = solve(lambda X: X - target, C, x0, method, reference=reference, callback=seen.append, history=True)
        assert result.success
        assert_allclose(result.x, expected, atol=1e-7, strict=True)
        assert_array_equal(result.history[0].x, x0)
        assert {point.shape for s in seen + list(result.history[1:]) for point in (s.x, s.y)} == {shape}


def test_reference_rule():
    result = solve(shifted, Box(), [3], FBF(0.5), tol=1e-3, reference=[2])
    assert result.nit == np.ceil(np.log(1e-3) / np.log(0.75))
    assert solve(shifted, Box(), [2], FBF(0.5), reference=[2]).nit == 0
    assert solve(shifted, Box(), [3], FBF(0.5), reference=[5]).status is Status.STALLED


def test_a_method_that_yields_plain_arrays():
    @dataclass(frozen=True)
    class InPlace:
        def iterate(self, F, P, x):
            while True:
                x[:] = P(x - 0.01 * F(x))
                yield x

    result = solve(shifted, Box(0, [1, 3]), [0, 0], InPlace())
    assert result.success
    assert_allclose(result.x, [1, 2], atol=1e-8)
    assert result.nfev < result.nit + 10


def test_callback_history_and_progress(capsys):
    def callback(snapshot):
        snapshot.x[:] = np.nan
        if snapshot.nit == 3:
            raise StopIteration

    result = solve(shifted, Box(), [3], FBF(0.5), callback=callback, history=True, progress=True)
    assert (result.status, result.nit) == (Status.STOPPED, 3)
    assert [s.x[0] for s in result.history] == [2 + 0.75**n for n in range(4)]
    assert "3 of at most" in capsys.readouterr().err


@pytest.mark.parametrize("method", [FBF(1e-3), None])
def test_memory_does_not_grow(method):
    def peak(max_iter):
        tracemalloc.start()
        solve(
            lambda x: np.convolve(x, [-1, 2, -1], "same") - 1e-3,
            Box(0),
            np.zeros(2000),
            method,
            max_iter=max_iter,
        )
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(5)
    assert peak(1300) < 1.2 * peak(450)


def test_a_whole_run_holds_at_most_twelve_vectors():
    shift = np.linspace(-2, 2, 200_000)
    x0 = np.zeros(shift.size)
    tracemalloc.start()
    result = solve(lambda x: x + shift, Box(-1, 1), x0, FBF(0.5), tol=1e-12)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.success and peak <= 12 * x0.nbytes


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: solve(lambda x: x[:, None], Box(), [1, 2]), r"operator returned shape \(2, 1\)"),
        (lambda: solve(lambda x: x * 1j, Box(), [1]), "operator must hold real"),
        (lambda: solve(lambda x: None, Box(), [1]), "operator must hold real"),
        (lambda: solve(np.eye(2), Box(), [1, 2]), "operator must be a function"),
        (lambda: solve(shifted, lambda x: x[:1], [1, 2]), "feasible_set returned shape"),
        (lambda: solve(shifted, 1.0, [1]), "feasible_set must be"),
        (lambda: solve(shifted, Box([0, 0], 1), [1]), "x0 has size 1"),
        (lambda: solve(shifted, Box(), [np.nan]), "x0 contains NaN"),
        (lambda: solve(shifted, Box(), [1j]), "x0 must hold real"),
        (lambda: solve(shifted, Box(), []), "x0 is empty"),
        (lambda: solve(np.ravel, Box(), [[1, 2]]), r"operator returned shape \(2,\)"),
        (lambda: solve(np.sum, Box(), [1, 2]), r"operator returned shape \(\)"),
        (lambda: solve(None, Box(), [1], args=(1,)), "operator must be a function"),
        (lambda: solve(shifted, Box(), [[1, 2]], reference=[[1], [2]]), r"reference has shape \(2, 1\)"),
        (lambda: solve(shifted, Box(), [1], FBF), "method must be"),
        (lambda: solve(shifted, Box(), [1], tol=-1), "tol must be positive"),
        (lambda: solve(shifted, Box(), [1], tol=np.nan), "tol"),
        (lambda: solve(shifted, Box(), [1], max_iter=1.5), "max_iter"),
        (lambda: solve(shifted, Box(), [1], reference=[1, 2]), "reference has size 2"),
        (lambda: solve(shifted, Box(), [1], FBF(lambda n: 0.2 - 0.1 * n)), r"step\(2\) must be positive"),
        (lambda: FBF(0), "step"),
        (lambda: FBF(1, -1), "relaxation"),
        (lambda: Extragradient("0.1"), "step"),
        (lambda: AdaptiveStep(mu=1), "mu"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
