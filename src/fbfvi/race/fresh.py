"""Every run gets its method afresh, so that a counter or a step that it keeps on itself cannot reach the next run."""

import copy
from collections.abc import Iterator
from contextlib import contextmanager
from types import ModuleType
from typing import Any

from ..core import Method
from .case import Case


@contextmanager
def afresh(method: Method, case: Case) -> Iterator[Method]:
    """The method, with deep copies of its attributes in their place until the run is over.

    The object itself stays, since a lambda of its own, or a measure of the user's, may refer to it. So do the methods
    that it wraps, and the problem. An attribute that cannot be copied, like a pool of workers, is shared by all runs.
    """
    if isinstance(method, type) or not _is_method(method):
        raise TypeError(f"a method is an object with an iterate generator, like FBF(step=0.1), not {method!r:.60}")
    holders = _holders(method, [])
    problem = [case.operator, getattr(case.operator, "__self__", None), case.feasible_set]
    copies = {id(kept): kept for kept in [*holders, *problem]}
    originals = [(vars(holder), dict(vars(holder))) for holder in holders]
    try:
        for attributes, original in originals:
            attributes.update({name: _deep_copy(value, copies) for name, value in original.items()})
        yield _deep_copy(method, copies)  # a copy only if it has slots in place of a dict
    finally:
        for attributes, original in originals:
            attributes.update(original)
            for name in attributes.keys() - original.keys():
                del attributes[name]


def _is_method(value: object) -> bool:
    return callable(getattr(value, "iterate", None))


def _holders(value: object, found: list[object]) -> list[object]:
    """Add a method that has a dict of attributes, and the methods among those."""
    has_attributes = hasattr(value, "__dict__") and not isinstance(value, type | ModuleType)
    if has_attributes and _is_method(value) and not any(value is holder for holder in found):
        found.append(value)
        for attribute in vars(value).values():
            _holders(attribute, found)
    return found


def _deep_copy(value: Any, copies: dict[int, Any]) -> Any:
    """The value itself if it cannot be copied. `copies` is deepcopy's memo, which a failure must leave as it was."""
    trial = dict(copies)
    try:
        twin = copy.deepcopy(value, trial)
    except Exception:
        return value
    copies.update(trial)
    return twin
