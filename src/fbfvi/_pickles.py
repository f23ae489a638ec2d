"""A pickle names the module of each class, so it would break when a file moves.

New pickles name `fbfvi` itself, which has each class that one may hold. Older ones name the modules below.
"""

import sys
from types import ModuleType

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
"""


def register(package: ModuleType) -> None:
    """Give each class its place in the package, a private one behind an underscore, and in each of the old modules."""
    public = [getattr(package, name) for name in package.__all__]
    classes = [*(value for value in public if isinstance(value, type)), *PRIVATE]
    for cls in classes:
        cls.__module__ = package.__name__
    for cls in PRIVATE:
        cls.__qualname__ = f"_{cls.__name__}"
        setattr(package, cls.__qualname__, cls)
    vars(package)["_LargePolyhedron"] = SolvedSet  # its name in stored pickles
    for old in OLD_MODULES.split():
        name = f"{package.__name__}.{old}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update({cls.__name__: cls for cls in classes})
