"""While the face stays the same, the projection is an affine map, and costs one solve with stored factors."""

from collections.abc import Callable

import numpy as np

from ..._support.vectors import Mask
from ...core.vectors import Map, Vector
from .check import Check, Proposal, Tolerance


class Face:
    """The face of a known projection. `face_solver` gives the solver of its normal equations."""

    def __init__(self, check: Check, known: Proposal, face_solver: Callable[[Mask, Mask], Map]) -> None:
        C = check.C
        active, free = check.face(known)
        limits = np.where(known.multipliers > 0, C.most, C.least)
        from_bounds = C.A.dot(known.y * ~free)
        self._check = check
        self._solve = face_solver(active, free)
        self._free = free.astype(float)
        self._targets = np.where(active, limits - from_bounds, 0.0)  # what the free variables must give each row
        self._multipliers = known.multipliers
        self._displacement = check.displacement(known.multipliers)  # x − y on the free variables

    def answer(self, x: Vector, tolerance: Tolerance) -> Proposal | None:
        """The projection, if it lies on this face.

        The last multipliers are corrected, not replaced, so that those which are not unique stay where they were.
        """
        predicted = self._free * (x - self._displacement)
        residuals = self._check.C.A.dot(predicted) - self._targets
        multipliers = self._multipliers + self._solve(residuals)
        found = self._check.completed(x, multipliers, tolerance)
        if found is not None:
            self._multipliers = multipliers
            self._displacement = x - found.y
        return found
