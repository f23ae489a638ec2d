"""The answer of a method that has to go on after it can gain no more, as it does under a budget."""

import math

from .._results import Detour
from ..core import Iterate, Vector
from .case import Case
from .measures import ROUNDING, norm
from .verdict import is_solution


class BestPoint:
    """The default method then goes back, or tries restarts, and a budget may end in the middle of one.

    So once a method has begun a restart, or estimates the residual of a solution to be at rounding level, its answer
    is its best point by that estimate. Until then, and for a method without an estimate, it is the iterate.
    """

    def __init__(self, case: Case) -> None:
        self._case = case
        self._point = case.x0.ravel()
        self._least = math.inf
        self._first: float | None = None
        self._holds = False

    def after(self, item: Iterate | Vector, x: Vector) -> Vector:
        """The answer once the method has yielded this item, whose iterate is x."""
        if not isinstance(item, Iterate) or item.estimate is None:
            return x
        if self._first is None:
            self._first = item.estimate
        if item.estimate < self._least:
            point = x if item.y is None else item.y.astype(float)
            rounding = ROUNDING * max(self._first, norm(point))
            if item.estimate <= rounding < math.inf:
                if not is_solution(self._case, point, max(10 * rounding, ROUNDING)):  # F has only faded there
                    return self._point if self._holds else x
                self._holds = True
            self._least = item.estimate
            self._point = point
        self._holds = self._holds or isinstance(item, Detour)
        return self._point if self._holds else x
