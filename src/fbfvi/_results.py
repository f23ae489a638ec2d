"""What `solve` hands back, and the one kind of iterate that only it knows."""

from dataclasses import dataclass, field
from typing import Any

from .core.types import Iterate, Snapshot, Status
from .core.vectors import Vector


class Detour(Iterate):
    """An iterate of a restart. It may be a solution, but says nothing of how the run itself is doing."""


@dataclass(frozen=True)
class Result:
    """The outcome of `solve`.

    x lies in C and has the shape of x0, and residual is ‖x − P(x − F(x))‖ there (inf if F(x) is not
    finite). After a failure x is the best point seen. nfev, nproj and njev count every call of F, of the
    projection and of jac, the stopping test's too.

    After an interrupt nothing more is evaluated. The residual is then an upper bound, which may be inf,
    and the message says if x may lie outside C.
    """

    x: Vector
    success: bool
    status: Status
    message: str
    nit: int
    nfev: int
    nproj: int
    residual: float
    history: tuple[Snapshot, ...] | None = field(default=None, repr=False)
    njev: int = 0

    def multipliers(self) -> Any:
        """The Multipliers of the feasible set at x; for a list or a Product, a list of them. They are computed now."""
        if not (self.success and hasattr(self, "_optimality")):
            raise ValueError("only a successful result, as this release of solve returns it, has multipliers")
        return self._optimality.multipliers(self.residual)
