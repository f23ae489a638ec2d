"""What a method is handed does not depend on its class."""

import math

import numpy as np
import pytest

from fbfvi import FBF, AcceleratedFBF, Box, solve


class Wrapped:
    def iterate(self, F, P, x):
        yield from AcceleratedFBF().iterate(F, P, x)


class Derived(AcceleratedFBF):
    def iterate(self, F, P, x):
        yield from super().iterate(F, P, x)


class WithItsOwnOperator(AcceleratedFBF):
    def iterate(self, F, P, x, jacobian=None):
        yield from super().iterate(lambda x: F(x), P, x, jacobian)


def logarithms(x):
    """It raises an error outside the positive orthant, into which the first steps lead."""
    return np.array([math.log(entry) + 5 for entry in x])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("jac", [None, lambda x: np.diag(1 / x)])
@pytest.mark.parametrize("method", [Wrapped(), Derived(), WithItsOwnOperator()])
def test_a_wrapper_changes_no_count(method, jac):
    plain, wrapped = (solve(logarithms, Box(), [1, 2], m, jac=jac) for m in (AcceleratedFBF(), method))
    assert wrapped.success and wrapped.x == pytest.approx(math.exp(-5))
    assert (wrapped.nit, wrapped.nfev, wrapped.nproj, wrapped.njev) == (plain.nit, plain.nfev, plain.nproj, plain.njev)


@pytest.mark.parametrize(("method", "x0"), [(FBF(1.0), [1, 2]), (Wrapped(), [-1, 2])])
def test_an_error_is_raised_where_the_method_cannot_step_back(method, x0):
    with pytest.raises(ValueError, match=r"domain|positive"):
        solve(logarithms, Box(), x0, method)
