"""Solve variational inequalities: find x in C with ⟨F(x), y − x⟩ ≥ 0 for all y in C."""

import sys as _sys

from . import _pickles
from ._accelerated.method import AcceleratedFBF
from ._interface.solve import solve
from ._results import Result, Snapshot
from ._rivals import ForwardReflectedBackward, GoldenRatio, Popov, ProjectedGradient, ReflectedGradient
from ._sampling import Finding, estimate_lipschitz, find_witness
from ._sets.budget import BudgetBox
from ._sets.multipliers import Multipliers
from ._sets.polyhedra.polyhedron import Polyhedron
from ._sets.product import Product
from ._sets.simple import Ball, Box, Halfspace, Simplex
from .core.extragradient import Extragradient, SubgradientExtragradient
from .core.fbf import FBF, AdaptiveStep
from .core.types import Iterate, Method, Status
from .core.vectors import Map, Vector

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

_pickles.register(_sys.modules[__name__])
