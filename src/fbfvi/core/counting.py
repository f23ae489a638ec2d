"""Count the calls of F or of the projection."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .vectors import Vector


class Counted:
    """`call` gives a copy of the function's value, so a function may return the same array each time."""

    def __init__(self, function: Callable[[Vector], ArrayLike]) -> None:
        self._function = function
        self.calls = 0

    def call(self, x: Vector) -> Vector:
        self.calls += 1
        return np.array(self._function(x), float)
