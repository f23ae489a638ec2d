"""The set on which the method runs: C itself, or C less a margin if F is infinite at its edge."""

from dataclasses import dataclass
from functools import partial

from .._core.counting import CountedProjection
from .._sets.description import Linear, linear
from .._support.vectors import Map, Vector


@dataclass(frozen=True)
class Region:
    """(1 − margin)·C + margin·centre, through the projection P. It avoids each edge that the centre avoids.

    The P of `solve` also offers a metric and the linear constraints of C. A bare function serves too.
    """

    P: Map
    centre: Vector
    margin: float = 0.0

    def weighted(self, scale: Vector | None) -> tuple[Vector | None, Map]:
        """The nearest scale that the set can honour, and the projection in that scale."""
        project = self.P
        if scale is not None and isinstance(self.P, CountedProjection):
            scale, weighted = self.P.C._weighted(scale.copy())
            project = partial(self.P, project=weighted)
        else:
            scale = None
        return scale, partial(self._shrunk, project) if self.margin else project

    @property
    def costly(self) -> bool:
        """Whether a projection solves sparse linear systems."""
        return isinstance(self.P, CountedProjection) and self.P.C._costly

    def linear(self) -> Linear:
        """The bounds and linear constraints that the region is known to have."""
        n, rest, offset = self.centre.size, 1 - self.margin, self.margin * self.centre
        C = self.P.C._describe(n) if isinstance(self.P, CountedProjection) else linear(n)
        shift = C.rows @ offset
        return Linear(
            rest * C.lower + offset, rest * C.upper + offset, C.rows, rest * C.least + shift, rest * C.most + shift
        )

    def _shrunk(self, project: Map, z: Vector) -> Vector:
        offset, rest = self.margin * self.centre, 1 - self.margin
        return offset + rest * project((z - offset) / rest)
