"""Solve variational inequalities: find x in C with ⟨F(x), y − x⟩ ≥ 0 for all y in C.

Each name is loaded at its first use, so a program that uses only `fbfvi.core` loads nothing of the general solver.
"""

from typing import TYPE_CHECKING

from . import _names

if TYPE_CHECKING:  # for type checkers and editors; `_names.PUBLIC` says the same to the running program
    from ._accelerated.method import AcceleratedFBF
    from ._interface.solve import solve
    from ._results import Result
    from ._rivals import ForwardReflectedBackward, GoldenRatio, Popov, ProjectedGradient, ReflectedGradient
    from ._sampling import Finding, estimate_lipschitz, find_witness
    from ._sets.budget import BudgetBox
    from ._sets.multipliers import Multipliers
    from ._sets.polyhedra.polyhedron import Polyhedron
    from ._sets.product import Product
    from ._sets.simple import Ball, Box, Halfspace, Simplex
    from .core import (
        FBF,
        AdaptiveStep,
        Extragradient,
        Iterate,
        Map,
        Method,
        Snapshot,
        Status,
        SubgradientExtragradient,
        Vector,
    )
else:

    def __getattr__(name: str) -> object:
        globals()[name] = _names.in_package(name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_names.SUBMODULES})


__all__ = [
    "FBF",
    "AcceleratedFBF",
    "AdaptiveStep",
    "Ball",
    "Box",
    "BudgetBox",
    "Extragradient",
    "Finding",
    "ForwardReflectedBackward",
    "GoldenRatio",
    "Halfspace",
    "Iterate",
    "Map",
    "Method",
    "Multipliers",
    "Polyhedron",
    "Popov",
    "Product",
    "ProjectedGradient",
    "ReflectedGradient",
    "Result",
    "Simplex",
    "Snapshot",
    "Status",
    "SubgradientExtragradient",
    "Vector",
    "estimate_lipschitz",
    "find_witness",
    "solve",
]

_names.add_old_modules()
