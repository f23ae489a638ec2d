"""The set on which the method runs: C itself, or C less a margin if F is infinite on its boundary."""

from dataclasses import dataclass
from functools import partial

from .._counted import CountedProjection
from .._sets.description import Linear, linear
from ..core.vectors import Map, Vector


@dataclass(frozen=True)
class Region:
    """(1 − margin)·C + margin·centre. With a margin, it avoids each face of C that the centre avoids.

    P projects onto C. The P of `solve` also offers projections in a diagonal metric, and the linear constraints of C.
    A bare function serves too, without either.
    """

    P: Map
    centre: Vector
    margin: float = 0.0

    def weighted(self, scale: Vector | None) -> tuple[Vector | None, Map]:
        """The nearest scale in which C can be projected, and the projection onto the region in ‖(·)/that scale‖."""
        project = self.P
        if scale is not None and isinstance(self.P, CountedProjection):
            scale, weighted = self.P.C._weighted(scale.copy())
            project = partial(self.P, project=weighted)
        else:
            scale = None
        if self.margin:
            project = partial(self._project_with_margin, project)
        return scale, project

    @property
    def costly(self) -> bool:
        """Whether a projection solves sparse linear systems."""
        return isinstance(self.P, CountedProjection) and self.P.C._costly

    def linear(self) -> Linear:
        """The bounds and linear constraints that the region is known to have."""
        n = self.centre.size
        C = self.P.C._describe(n) if isinstance(self.P, CountedProjection) else linear(n)
        factor = 1 - self.margin
        offset = self.margin * self.centre
        row_offset = C.rows @ offset
        return Linear(
            lower=factor * C.lower + offset,
            upper=factor * C.upper + offset,
            rows=C.rows,
            least=factor * C.least + row_offset,
            most=factor * C.most + row_offset,
        )

    def _project_with_margin(self, project: Map, z: Vector) -> Vector:
        """The projection onto aC + b is b + a·P((z − b)/a)."""
        factor = 1 - self.margin
        offset = self.margin * self.centre
        return offset + factor * project((z - offset) / factor)
