"""The user's Jacobian, in the three forms that SciPy takes: checked, counted, and on flat vectors."""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .arguments import real_array
from .guard import leaves_domain
from .vectors import EPS, Map, Vector, distance, norm
from .warn import warn

PLACE, REACH = 0.499, 1e-3  # of the comparison, as shares of a move; at its very middle a parabola would look affine
WRONG = 1e-3  # the share by which J·h must differ from the change in F
CLEARLY = 30  # and by this many times what curvature, noise and rounding explain


class Jacobian:
    """`operator` is F alone. A matrix is dense, or in compressed rows."""

    def __init__(
        self, jac: Any, operator: Callable[..., Any], shape: tuple[int, ...], args: tuple[object, ...]
    ) -> None:
        self.calls, self.wrong, self.affine = 0, False, False
        self._jac, self._pair, self._shape, self._args = jac, operator, shape, args
        self._latest: tuple[Vector, Any] | None = None  # a point, and the matrix that F returned there
        varies = jac is True or (callable(jac) and not hasattr(jac, "matvec"))
        self._constant = None if varies else self._checked(jac, "jac")
        self.operator = self._value if jac is True and callable(operator) else operator

    def _value(self, x: Vector, *args: object) -> ArrayLike:
        point, both = x.flatten(), self._pair(x, *args)
        if not (isinstance(both, tuple | list) and len(both) == 2):
            raise TypeError("with jac=True, operator must return a pair (F(x), the Jacobian)")
        self._latest = point, both[1]
        return cast(ArrayLike, both[0])

    def at(self, F: Map, x: Vector) -> Any:
        """Where the arithmetic of jac fails, the matrix holds NaN, which loses a jump."""
        if self._constant is not None:
            return self._constant
        self.calls += 1
        if self._jac is True:
            if self._latest is None or not np.array_equal(self._latest[0], x):
                F(x)
            assert self._latest is not None
            return self._checked(self._latest[1], "the Jacobian that operator returned")
        try:
            value = self._jac(x.reshape(self._shape).copy(), *self._args)
        except (ArithmeticError, ValueError) as error:
            if not leaves_domain(error):
                raise
            value = math.nan * scipy.sparse.eye_array(x.size)
        return self._checked(value, "the value of jac")

    def _checked(self, value: Any, name: str) -> Any:
        n = math.prod(self._shape)
        if hasattr(value, "matvec"):
            raise TypeError(f"{name} is a LinearOperator, which cannot be factorised. Give a matrix, or leave jac out")
        if hasattr(value, "nnz"):
            matrix = scipy.sparse.csr_array(value, copy=True)
            matrix.data = real_array(matrix.data, name)
        else:
            matrix = real_array(value, name)
            if matrix.shape == 2 * self._shape or matrix.size == n == 1:
                matrix = matrix.reshape(n, n)
        if matrix.shape != (n, n):
            raise ValueError(f"{name} has shape {matrix.shape}, but x0 has size {n}, so it must have shape {(n, n)}")
        return matrix

    def compare(self, F: Map, one: tuple[Vector, Vector], other: tuple[Vector, Vector]) -> None:
        """Warn if it disagrees with F between two pairs (x, F(x)) in C, and note whether F is affine there.

        F is evaluated only if the matrix does not predict the change between the two.
        """
        move, change = other[0] - one[0], other[1] - one[1]
        J = self.at(F, x := one[0] + PLACE * move)
        error, rounding = distance(J @ move, change), EPS * (norm(one[1]) + norm(abs(J) @ np.abs(x)))
        self.affine = error <= CLEARLY * rounding
        if error <= WRONG * norm(change):
            return
        behind, ahead, here = F(x - REACH * move), F(x + REACH * move), F(x)
        predicted, change, bend = REACH * (J @ move), (ahead - behind) / 2, distance(ahead - here, here - behind)
        error, size = distance(predicted, change), max(norm(predicted), norm(change))
        agrees = error <= max(WRONG * size, CLEARLY * (bend + rounding))
        if math.isfinite(bend) and change.any() and not agrees:
            self.wrong, fault = True, f"off by {error / size:.1%}" if math.isfinite(error) else "not finite"
            warn(
                f"jac does not look like the Jacobian of F: along one direction it is {fault}. Row i must hold the "
                "derivatives of F[i]. The run may take longer, but its answer does not rest on jac."
            )
