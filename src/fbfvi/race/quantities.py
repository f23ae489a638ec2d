"""The quantities that a method reports of itself, such as its step size."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..core import Iterate, Vector
from ..core.arguments import real_array


@dataclass(slots=True)
class Report(Iterate):
    quantities: Mapping[str, float] = field(default_factory=dict)


def report(x: Iterate | Vector, quantities: Mapping[str, float]) -> Iterate:
    """What a method yields in place of x, so that a race records these numbers too. `solve` passes over them.

    For example: yield report(x, {"λ": step, "‖x − y‖": gap})
    """
    if isinstance(x, Iterate):
        return Report(x.x, x.step, x.y, x.Fy, x.estimate, quantities)
    return Report(real_array(x, "the method's iterate"), quantities=quantities)
