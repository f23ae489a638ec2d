"""One problem, as a method sees it. `solve` and the race both build one."""

import inspect
from collections.abc import Callable, Iterator
from typing import Any

from numpy.typing import ArrayLike

from .._counted import CountedOperator, CountedProjection
from .._sets.convert import as_set
from .._sets.flat_projection import FeasibleSet
from .._support.guard import flat_operator, flat_point
from .._support.jacobian import Jacobian
from ..core.types import Iterate, Method
from ..core.vectors import Vector


class CountedProblem:
    """The arguments of `solve` that state a problem, checked and made ready for one run.

    F, P: the operator and the projection, counted, and on flat vectors. A method that can use more finds the Jacobian
        by `F.ask_for_jacobian()`, and the set as `P.C`.
    start, shape: x0 as a flat vector, and its shape.
    given_sets: the parts of the set as the user gave them, for the multipliers.
    """

    def __init__(
        self,
        operator: Callable[..., ArrayLike],
        feasible_set: FeasibleSet,
        x0: ArrayLike,
        args: object = (),
        jac: Any = None,
    ) -> None:
        self.start, self.shape = flat_point(x0, "x0")
        args = args if isinstance(args, tuple) else (args,)
        self.jacobian = None if jac is None or jac is False else Jacobian(jac, operator, self.shape, args)
        function = flat_operator(self.jacobian.operator if self.jacobian else operator, self.shape, args)
        C, self.given_sets = as_set(feasible_set, self.shape)
        self.P = CountedProjection(C)
        self.F = CountedOperator(function, self.P, self.jacobian)

    def iterates(self, method: Method) -> Iterator[Iterate | Vector]:
        """Start a method. One with a parameter `jacobian` asks for the Jacobian by that."""
        iterate: Callable[..., Iterator[Iterate | Vector]] = method.iterate
        if self.jacobian is not None and "jacobian" in inspect.signature(iterate).parameters:
            return iterate(self.F, self.P, self.start.copy(), jacobian=self.F.ask_for_jacobian())
        return iterate(self.F, self.P, self.start.copy())
