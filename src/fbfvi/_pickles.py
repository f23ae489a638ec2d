"""A pickle normally names the module of each class, and so it would break when a file moves.

Ours name only `fbfvi._new_instance` and the class's own name. Older ones name `fbfvi` itself or one of OLD_MODULES as
the home of a class, so each class can be found in all these places. A pickle of a class itself, as in
`partial(FBF, 0.1)`, still names its module: if you move a file that holds a class, add its old name to OLD_MODULES.
"""

import copyreg
import sys
from enum import Enum
from types import ModuleType
from typing import Any

from ._sets.blocks import Blocks
from ._sets.convert import UserSet
from ._sets.cut_ball import CutBall
from ._sets.description import Linear
from ._sets.multipliers import Optimality
from ._sets.polyhedra.build import SolvedSet
from ._support.guard import Guarded


class Constraints:
    """The rewritten rows in a stored Polyhedron, which takes them over when it is loaded."""


PRIVATE = (Blocks, Constraints, CutBall, Guarded, Linear, Optimality, SolvedSet, UserSet)
OLD_MODULES = """
_accelerated _adapters _baselines _budget _fbf _guard _polyhedron _product _qp _sets _types
_methods _methods.accelerated _methods.accelerated.method _methods.baselines _methods.fbf
_sets.constraints _sets.polyhedron
_core _core.extragradient _core.fbf _core.types
"""

_classes: dict[str, Any] = {}  # by name


def _new_instance(name: str, *arguments: Any) -> Any:
    """An instance that is still to get its stored state, or the member of an enumeration."""
    cls = _classes[name]
    return cls.__new__(cls, *arguments)


def _reduce(instance: Any) -> tuple[Any, ...]:
    """What pickle would store of it, with the name of its class in place of that class."""
    name = type(instance).__name__
    if isinstance(instance, Enum):
        return _new_instance, (name, instance.value)
    _, (_, *arguments), *state = instance.__reduce_ex__(2)
    return _new_instance, (name, *arguments), *state


def register(package: ModuleType) -> None:
    """Make pickle store our classes by name, and let it find them wherever a stored pickle seeks them."""
    public = [getattr(package, name) for name in package.__all__]
    for cls in [*public, *PRIVATE]:
        if isinstance(cls, type):
            _classes[cls.__name__] = cls
            copyreg.pickle(cls, _reduce)
    _new_instance.__module__ = package.__name__
    vars(package)["_new_instance"] = _new_instance

    for cls in PRIVATE:
        vars(package)[f"_{cls.__name__}"] = cls
    vars(package)["_LargePolyhedron"] = SolvedSet
    for old in OLD_MODULES.split():
        name = f"{package.__name__}.{old}"
        module = sys.modules.setdefault(name, ModuleType(name))
        vars(module).update(_classes)
