"""The user's Jacobian, in the three forms that SciPy takes: checked, counted, and on flat vectors."""

import math
from collections.abc import Callable
from typing import Any, cast

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..core.arguments import real_array
from ..core.vectors import Map, Vector, distance, norm
from .guard import leaves_domain
from .monotonicity import Sample
from .vectors import EPS
from .warn import warn

# These constants were chosen by trial.
# The Jacobian is compared with F at this fraction of a move. At the very middle, a parabola would look affine.
COMPARISON_POINT = 0.499
# The spacing of the central difference there, relative to the move.
RELATIVE_SPACING = 1e-3
# The Jacobian is called wrong only if its prediction of a change in F has more than this relative error.
MAX_RELATIVE_ERROR = 1e-3
# The error must also be this multiple of what curvature, noise and rounding explain.
ERROR_SAFETY_FACTOR = 30


class Jacobian:
    """`jac` as `solve` takes it: a function, a constant matrix, or True if the operator returns (F(x), Jacobian).

    operator: the user's operator, made to return F(x) alone.
    calls: how often a matrix that is not constant was asked for.
    wrong, affine: what `compare` has found.
    """

    def __init__(
        self, jac: Any, operator: Callable[..., Any], shape: tuple[int, ...], args: tuple[object, ...]
    ) -> None:
        self.calls = 0
        self.wrong = False
        self.affine = False
        self._jac = jac
        self._users_operator = operator
        self._shape = shape
        self._args = args
        # With jac=True: the last point at which the operator was called, and the matrix that it returned.
        self._latest_point: Vector | None = None
        self._latest_matrix: Any = None
        is_function = callable(jac) and not hasattr(jac, "matvec")  # a LinearOperator is callable too
        self._constant = None if jac is True or is_function else self._checked(jac, "jac")
        self.operator = self._value_of_pair if jac is True and callable(operator) else operator

    def _value_of_pair(self, x: Vector, *args: object) -> ArrayLike:
        point = x.flatten()  # a copy, since the operator may write to x
        pair = self._users_operator(x, *args)
        if not (isinstance(pair, tuple | list) and len(pair) == 2):
            raise TypeError("with jac=True, operator must return a pair (F(x), the Jacobian)")
        value, matrix = pair
        self._latest_point = point
        self._latest_matrix = matrix
        return cast(ArrayLike, value)

    def at(self, F: Map, x: Vector) -> Any:
        """The matrix at x, dense or in compressed rows. F is the run's counted operator, which jac=True may need.

        Where the arithmetic of jac fails, the matrix holds NaN, so that the Newton step is rejected.
        """
        if self._constant is not None:
            return self._constant
        self.calls += 1
        if self._jac is True:
            if self._latest_point is None or not np.array_equal(self._latest_point, x):
                F(x)
            return self._checked(self._latest_matrix, "the Jacobian that operator returned")
        try:
            value = self._jac(x.reshape(self._shape).copy(), *self._args)
        except (ArithmeticError, ValueError) as error:
            if not leaves_domain(error):
                raise
            value = math.nan * scipy.sparse.eye_array(x.size)
        return self._checked(value, "the value of jac")

    def _checked(self, value: Any, name: str) -> Any:
        """A copy of the value as a real n × n matrix."""
        n = math.prod(self._shape)
        if hasattr(value, "matvec"):
            raise TypeError(f"{name} is a LinearOperator, which cannot be factorised. Give a matrix, or leave jac out")
        if hasattr(value, "nnz"):
            matrix = scipy.sparse.csr_array(value, copy=True)
            matrix.data = real_array(matrix.data, name)
        else:
            matrix = real_array(value, name)
            if matrix.shape == self._shape + self._shape or matrix.size == n == 1:
                matrix = matrix.reshape(n, n)
        if matrix.shape != (n, n):
            raise ValueError(f"{name} has shape {matrix.shape}, but x0 has size {n}, so it must have shape {(n, n)}")
        return matrix

    def compare(self, F: Map, one: Sample, other: Sample) -> None:
        """Warn if the Jacobian disagrees with F between two points of C, and note whether F is affine there.

        F is evaluated only if the matrix does not predict the change between the two.
        """
        start, F_at_start = one
        end, F_at_end = other
        move = end - start
        change = F_at_end - F_at_start
        x = start + COMPARISON_POINT * move
        J = self.at(F, x)
        derivative = J @ move
        error = distance(derivative, change)
        rounding = EPS * (norm(F_at_start) + norm(abs(J) @ np.abs(x)))
        self.affine = error <= ERROR_SAFETY_FACTOR * rounding
        if not error <= MAX_RELATIVE_ERROR * norm(change):  # also if it is NaN
            self._compare_locally(F, x, RELATIVE_SPACING * move, RELATIVE_SPACING * derivative, rounding)

    def _compare_locally(self, F: Map, x: Vector, h: Vector, predicted: Vector, rounding: float) -> None:
        """Compare the prediction J·h with the central difference (F(x + h) − F(x − h))/2."""
        behind = F(x - h)
        ahead = F(x + h)
        here = F(x)
        change = (ahead - behind) / 2
        second_difference = distance(ahead - here, here - behind)  # shows curvature, kinks and noise
        if not (math.isfinite(second_difference) and change.any()):
            return
        error = distance(predicted, change)
        size = max(norm(predicted), norm(change))
        if error <= max(MAX_RELATIVE_ERROR * size, ERROR_SAFETY_FACTOR * (second_difference + rounding)):
            return
        self.wrong = True
        fault = f"off by {error / size:.1%}" if math.isfinite(error) else "not finite"
        warn(
            f"jac does not look like the Jacobian of F: along one direction it is {fault}. Row i must hold the "
            "derivatives of F[i]. The run may take longer, but its answer does not rest on jac."
        )
