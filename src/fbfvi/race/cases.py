"""What the user's description of a case means: a problem with its starts, methods, measures and settings."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._support.guard import flat_point
from ..core import Method, Vector
from ..problems import Problem
from .case import Case, counted
from .lineup import lineup
from .measures import RESERVED
from .settings import DEFAULTS, DISTANCE, OF_A_CASE, Settings

REQUIRED = ("operator", "feasible_set", "x0")
SHARED = ("starts", "random_starts", "methods", "measures")  # outside `cases`, these serve each case that has none
KEYS = (*REQUIRED, "lipschitz", "solution", *SHARED, "standard", "jac", *OF_A_CASE)
EXAMPLES = {
    "cases": '{"mine": {"operator": F, "feasible_set": C, "x0": x0}, "theirs": "harker_pang-100"}',
    "starts": '{"zero": [0, 0], "far": [5, 5]}; for random ones, set random_starts',
    "methods": '{"FBF": FBF(0.1)}',
    "measures": '{"objective": f}',
}
SMALL = 500  # the most variables for which a standard problem's solution is computed although the rule needs none

Description = dict[str, Any]  # a case as the user gives it


class Fault(ValueError):
    """A mistake in the value of `key`."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


@dataclass(frozen=True)
class Entry:
    """A case from each of its starts, ready to be raced."""

    name: str
    settings: Settings
    starts: dict[str, Case]
    given_methods: Any  # a dict, a function of the case, or None for our list

    def methods(self, start: str) -> dict[str, Method | None]:
        """A function of the user's is called each time. None is a method that does not apply."""
        case = self.starts[start]
        return _chosen("methods", self.given_methods, case) or lineup(case.lipschitz)


def descriptions(cases: Any, names: Mapping[str, Any]) -> dict[str, Description]:
    """The cases by name, each with the SHARED names that serve it. A Fault here is one of the whole race."""
    shared = {key: names[key] for key in SHARED if names.get(key) is not None}
    for key in shared.keys() & EXAMPLES.keys():
        if not callable(shared[key]):
            _named(key, shared[key])
    return {name: _described(name, given, shared) for name, given in _named("cases", cases).items()}


def missing(names: Mapping[str, Any]) -> list[str]:
    required = REQUIRED if names.get("starts") is None else ("operator", "feasible_set")
    return [name for name in required if names.get(name) is None]


def _described(name: str, given: Any, shared: Description) -> Description:
    if isinstance(given, str):
        given = {"standard": given}
    elif isinstance(given, Problem):
        given = vars(given)
    elif not isinstance(given, Mapping):
        cause = f"the case {name!r} must be the name of a standard problem or a dict, not {given!r:.60}"
        raise Fault("cases", f"{cause}. For example: {EXAMPLES['cases']}")
    _require_known_keys(name, given)
    own = {key: value for key, value in given.items() if value is not None}
    if "x0" in own and "starts" in own and not callable(own["starts"]):
        raise Fault("cases", f"the case {name!r} has both x0 and starts. Make x0 one of the starts.")
    description = {key: value for key, value in shared.items() if key != "starts" or "x0" not in own} | own
    if "standard" in own:
        _require_standard(name, own)
    elif missing(description):
        raise Fault("cases", f"the case {name!r} lacks {' and '.join(missing(description))}")
    try:
        own_settings(description, DEFAULTS)
    except (TypeError, ValueError) as error:
        raise Fault("cases", f"in the case {name!r}, {error}") from None
    return description


def _require_known_keys(name: str, given: Mapping[Any, Any]) -> None:
    for key in given:
        if key not in KEYS:
            nearest = difflib.get_close_matches(str(key).removeprefix("compare_"), KEYS, 1)
            guess = f" Did you mean {nearest[0]}?" if nearest else ""
            cause = f"the case {name!r} has the unknown key {key!r}.{guess}"
            raise Fault("cases", f"{cause} The keys are {', '.join(KEYS)}.")


def _require_standard(name: str, own: Description) -> None:
    from .problems import standard  # it loads much of SciPy, which other races should not wait for

    if "operator" in own or "feasible_set" in own:
        raise Fault("cases", f"the case {name!r} is a standard problem, whose operator and feasible_set are given")
    try:
        standard.require_known(own["standard"])
    except ValueError as error:
        raise Fault("cases", str(error)) from None


def _named(key: str, given: Any) -> dict[str, Any]:
    if not (isinstance(given, Mapping) and given and all(isinstance(name, str) for name in given)):
        raise Fault(key, f"{key} must be a dict with names in quotes as its keys, like {EXAMPLES[key]}")
    return dict(given)


def _chosen(key: str, given: Any, case: Case) -> dict[str, Any]:
    """The dict that is given, or that a function of the case returns. It is empty if there is none."""
    if callable(given) and not isinstance(given, Mapping):
        x0 = None if case.x0 is None else case.x0.copy()  # the function may change it
        given = given(replace(case, x0=x0))
    return {} if given is None else _named(key, given)


def own_settings(description: Description, settings: Settings) -> Settings:
    return replace(settings, **{key: description[key] for key in OF_A_CASE if key in description})


def build(name: str, description: Description, settings: Settings) -> Entry:
    """Raises a Fault, or whatever the user's own functions raise."""
    settings = own_settings(description, settings)
    given = (_standard(description["standard"], settings) if "standard" in description else {}) | description
    case = Case(
        given["operator"],
        given["feasible_set"],
        None,  # type: ignore[arg-type]  # a function that makes the starts finds none, unless the case has an x0
        name=name,
        jac=given.get("jac"),
        lipschitz=_lipschitz(given.get("lipschitz")),
        solution=None if given.get("solution") is None else _point("solution", given["solution"]),
        sample=given.get("sample"),
    )
    if settings.decisive == DISTANCE and case.solution is None:
        raise Fault("solution", "the measure distance needs a solution, and none is known. Define solution.")
    if "x0" in given:
        case = replace(case, x0=_start("x0", given["x0"], case))
    starts = {}
    for start, x0 in _starts(case, given, settings.seed).items():
        from_start = replace(case, x0=x0, start=start)
        starts[start] = replace(from_start, measures=_measures(given.get("measures"), from_start))
    return Entry(name, settings, starts, given.get("methods"))


def _standard(name: str, settings: Settings) -> Description:
    from .problems import standard

    case = standard.build(name, settings.seed)
    is_wanted = settings.decisive == DISTANCE or case.x0.size <= SMALL
    solution = case.exact() if case.exact and is_wanted else None
    return {key: getattr(case, key) for key in (*REQUIRED, "lipschitz", "sample")} | {"solution": solution}


def _starts(case: Case, given: Description, seed: int) -> dict[str, Vector]:
    named = _chosen("starts", given.get("starts"), case) or {"x0": case.x0}
    starts = {name: _start("starts", point, case) for name, point in named.items()}
    if len({point.shape for point in starts.values()}) > 1:
        raise Fault("starts", "the starts of a case must have one shape")
    if case.x0 is None:
        case = replace(case, x0=next(iter(starts.values())))
    for name, point in random_starts(case, given.get("random_starts", 0), seed).items():
        if name in starts:
            raise Fault("starts", f"the name {name!r} is taken by one of the random_starts")
        starts[name] = point
    return starts


def _start(key: str, given: Any, case: Case) -> Vector:
    if callable(given) and case.sample:
        given = case.sample(given)
    x0 = _point(key, given)
    if case.solution is not None and case.solution.shape != x0.shape:
        raise Fault("solution", f"solution has {_extent(case.solution)}, but the start has {_extent(x0)}")
    return x0


def _extent(point: Vector) -> str:
    return f"size {point.size}" if point.ndim == 1 else f"shape {point.shape}"


def _point(key: str, given: Any) -> Vector:
    try:
        flat, shape = flat_point(given, "a start" if key == "starts" else key)
    except (TypeError, ValueError) as error:
        raise Fault(key, str(error)) from None
    return flat.reshape(shape)


def _lipschitz(given: Any) -> float | None:
    if given is None:
        return None
    try:
        value = math.nan if isinstance(given, bool | str | bytes) or np.iscomplexobj(given) else float(given)
    except (TypeError, ValueError, OverflowError):
        value = math.nan
    if not 0 < value < math.inf:
        raise Fault("lipschitz", f"lipschitz must be positive, a single finite number, not {given!r:.60}")
    return value


def random_starts(case: Case, count: Any, seed: int) -> dict[str, Vector]:
    """Points of C halfway between P(x₀) and P(x₀ + noise). So they avoid each edge of C that P(x₀) avoids."""
    if isinstance(count, bool) or not isinstance(count, int | np.integer) or count < 0:
        raise Fault("random_starts", f"random_starts must be a whole number, like 2, not {count!r:.60}")
    if not count:
        return {}
    problem = counted(case)
    x0 = problem.start
    deviation = 2 * (math.sqrt(x0 @ x0 / x0.size) or 1.0)
    rng = np.random.default_rng([seed, 1])  # not the problem's own stream
    centre = problem.P(x0)
    starts = {}
    for k in range(1, count + 1):
        other = problem.P(x0 + rng.normal(0, deviation, x0.size))
        starts[f"random {k}"] = ((centre + other) / 2).reshape(problem.shape)
    return starts


def _measures(given: Any, case: Case) -> dict[str, Any]:
    measures = _chosen("measures", given, case)
    for name, measure in measures.items():
        if not callable(measure):
            raise Fault("measures", f"the measure {name!r} must be a function of x, not {measure!r:.60}")
        if name in RESERVED:
            raise Fault("measures", f"the name {name!r} has a meaning already. Give the measure another.")
    return measures
