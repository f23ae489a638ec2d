"""Every run gets its method afresh, so that a counter or a step that it keeps on itself cannot reach the next run."""

import contextlib
import copy
from typing import Any

from ..core import Method
from .case import Case


def afresh(method: Method, case: Case) -> Method:
    """A deep copy. It shares the problem with the original, and any attribute that cannot be copied, like a pool."""
    if isinstance(method, type) or not callable(getattr(method, "iterate", None)):
        raise TypeError(f"a method is an object with an iterate generator, like FBF(step=0.1), not {method!r:.60}")
    problem = [case.operator, getattr(case.operator, "__self__", None), case.feasible_set]
    shared = {id(part): part for part in problem}
    twin: Method = _deep_copy(method, shared)
    if twin is method:
        with contextlib.suppress(Exception):
            attributes = {name: _deep_copy(value, shared) for name, value in vars(method).items()}
            twin = copy.copy(method)
            vars(twin).update(attributes)
    return twin


def _deep_copy(value: Any, shared: dict[int, Any]) -> Any:
    """The value itself if it cannot be copied."""
    try:
        return copy.deepcopy(value, dict(shared))
    except Exception:
        return value
