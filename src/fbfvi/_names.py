"""Where each name of the package lives, for its first use and for the pickles of earlier releases.

A pickle names the module of each class. So if you move a class, enter its new place in PUBLIC or STORED, and its old
module in OLD_MODULES.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

SUBMODULES = ("bounds", "core", "dynamics", "fractional", "problems", "race")
PUBLIC = {
    "._accelerated.method": ["AcceleratedFBF"],
    "._interface.solve": ["solve"],
    "._results": ["Result"],
    "._rivals": ["ForwardReflectedBackward", "GoldenRatio", "Popov", "ProjectedGradient", "ReflectedGradient"],
    "._sampling": ["Finding", "estimate_lipschitz", "find_witness"],
    "._sets.budget": ["BudgetBox"],
    "._sets.multipliers": ["Multipliers"],
    "._sets.polyhedra.polyhedron": ["Polyhedron"],
    "._sets.product": ["Product"],
    "._sets.simple": ["Ball", "Box", "Halfspace", "Simplex"],
    ".core": [
        "FBF",
        "AdaptiveStep",
        "Extragradient",
        "Iterate",
        "Map",
        "Method",
        "Snapshot",
        "Status",
        "SubgradientExtragradient",
        "Vector",
    ],
}
STORED = {  # the private classes that a pickle may hold
    "._names": ["Constraints"],
    "._results": ["Detour"],
    "._sets.blocks": ["Blocks"],
    "._sets.convert": ["UserSet"],
    "._sets.cut_ball": ["CutBall"],
    "._sets.description": ["Linear"],
    "._sets.multipliers": ["Optimality"],
    "._sets.polyhedra.build": ["SolvedSet"],
    "._support.guard": ["Guarded"],
}
OLD_NAMES = {"LargePolyhedron": "SolvedSet"}
OLD_MODULES = """
_adapters _baselines _budget _fbf _guard _pickles _polyhedron _product _qp _types
_methods _methods.accelerated _methods.accelerated.method _methods.baselines _methods.fbf
_sets.constraints _sets.polyhedron
_core _core.extragradient _core.fbf _core.types
"""


class Constraints:
    """The rewritten rows in a stored Polyhedron, which takes them over when it is loaded."""


def find(name: str) -> Any:
    """What has this name, loaded now. It is the `__getattr__` of each module in which old pickles seek a class."""
    name = OLD_NAMES.get(name, name)
    for module, names in [*PUBLIC.items(), *STORED.items()]:
        if name in names:
            return getattr(import_module(module, __package__), name)
    raise AttributeError(name)


def in_package(name: str) -> Any:
    """What `fbfvi.name` means. Old pickles also seek `_new_instance` there, and a private class as `_Name`."""
    if name in SUBMODULES:
        return import_module(f".{name}", __package__)
    if name == "_new_instance":
        return _new_instance
    if any(name in names for names in PUBLIC.values()):
        return find(name)
    if name.startswith("_") and name[1:2].isupper():
        return find(name[1:])
    raise AttributeError(f"module {__package__!r} has no attribute {name!r}")


def _new_instance(name: str, *arguments: Any) -> Any:
    """An instance that is still to get its stored state, or the member of an enumeration."""
    cls = find(name)
    return cls.__new__(cls, *arguments)


def add_old_modules() -> None:
    """Stand in for the modules that are gone."""
    for old in OLD_MODULES.split():
        module = ModuleType(f"{__package__}.{old}")
        vars(module)["__getattr__"] = find
        sys.modules[module.__name__] = module
