"""Find the names that a file may well mean for the race, and that the race does not read."""

import ast
import difflib
from collections.abc import Mapping
from numbers import Real
from typing import Any

from .. import cases
from ..settings import OF_A_CASE
from .problem_file import ProblemFile

OF_THE_RACE = ("seed", "timing_seconds", "timing_repeats", "output_dir")
KNOWN = ("cases", *cases.KEYS, *OF_THE_RACE)
SYNONYMS = {
    "tolerance": "tol",
    "max_iterations": "max_iter",
    "jacobian": "jac",
    "stopping_rule": "stop",
    "timeout": "max_seconds",
    "time_limit": "max_seconds",
}
COLLECTIONS = ("cases", "starts", "methods", "measures")
WORDS = ("stop", "rank_by", "prefer", "standard", "output_dir")
NUMBERS = ("tol", "max_iter", "max_seconds", "random_starts", "lipschitz", "seed", "timing_seconds", "timing_repeats")
DOUBTFUL = ("jac", "random_starts", *COLLECTIONS, *OF_A_CASE)  # even if the file has a use of its own for them


def warnings(file: ProblemFile, descriptions: Mapping[str, cases.Description]) -> list[str]:
    """A name that only resembles a key is suspect if nothing in the file uses it."""
    nodes = [node for node in ast.walk(ast.parse(file.source)) if isinstance(node, ast.Name | ast.alias)]
    used = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)}
    imported = {node.asname or node.name for node in nodes if isinstance(node, ast.alias)}
    found = []
    for name, value in file.names.items():
        key = _meaning(name)
        if key is None or name in file.keys or not _suits(key, value) or (name in imported and name != "jac"):
            continue
        is_handed_on = any(description.get(key) is value for description in descriptions.values())
        is_exact = name.removeprefix("compare_") == key
        if not is_handed_on and (name not in used or (is_exact and key in DOUBTFUL)):
            found.append(f"{name} in {file.path.name} is not read by the race. {_advice(file, key)}")
    return found


def _meaning(name: str) -> str | None:
    word = name.lower().removeprefix("compare_")
    nearest = difflib.get_close_matches(word, [*KNOWN, *SYNONYMS], 1, 0.8)
    return SYNONYMS.get(nearest[0], nearest[0]) if nearest and not name.startswith("_") else None


def _suits(key: str, value: Any) -> bool:
    """Whether the key could have this value."""
    if key in COLLECTIONS:
        is_function_or_method = callable(value) or hasattr(value, "iterate")
        return isinstance(value, Mapping) or (is_function_or_method and not isinstance(value, type))
    if key in WORDS:
        return isinstance(value, str)
    if key in NUMBERS:
        return isinstance(value, Real)
    return value is not None


def _advice(file: ProblemFile, key: str) -> str:
    if key in file.keys:
        return f"If it should be, call it {key}."
    if key in OF_THE_RACE:
        return f"To set it, give {'compare_' * (key == 'timing_seconds')}{key}=... on the command line."
    if key in OF_A_CASE:
        return f"To set it, give compare_{key}=... on the command line, or give a case in cases the key {key}."
    if file.has_x0:
        return (
            "A file that defines operator, feasible_set and x0 is one problem from one start. "
            f"To use {key}, rename x0, and describe the problem in cases."
        )
    return f"To use it, give a case in cases the key {key}."
