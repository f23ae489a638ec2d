"""The set on which the method runs: C itself, or C less a margin if F is infinite at its edge."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from .._support.vectors import Map, Vector


@dataclass(frozen=True)
class Region:
    """(1 − margin)·C + margin·centre, through the projection P. It avoids each edge that the centre avoids.

    The P of `solve` also has `weighted` and `inequalities`. A bare function serves too.
    """

    P: Map
    centre: Vector
    margin: float = 0.0

    def weighted(self, scale: Vector | None) -> tuple[Vector | None, Map]:
        """The nearest scale that the set can honour, and the projection in that scale."""
        project = self.P
        if scale is not None:
            scale, project = self.P.weighted(scale) if hasattr(self.P, "weighted") else (None, self.P)
        return scale, partial(self._shrunk, project) if self.margin else project

    def inequalities(self) -> tuple[Vector, Vector]:
        """A and b with Ax ≤ b on the region."""
        if not hasattr(self.P, "inequalities"):
            return np.empty((0, self.centre.size)), np.empty(0)
        A, b = self.P.inequalities()
        return A, (1 - self.margin) * b + self.margin * (A @ self.centre)

    def _shrunk(self, project: Map, z: Vector) -> Vector:
        offset, rest = self.margin * self.centre, 1 - self.margin
        return offset + rest * project((z - offset) / rest)
