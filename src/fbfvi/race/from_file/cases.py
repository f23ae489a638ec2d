"""What the names in a problem file mean: its cases, each with starts, methods and measures."""

import difflib
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ... import Box, Method, Vector, solve
from ...problems import Problem
from ..case import Case
from ..first_hit import BUDGET
from ..lineup import lineup
from ..measures import DISTANCE, RESIDUAL, STEP
from ..through_solve import with_maps
from .problem_file import ProblemFile
from .records import Settings

REQUIRED = ("operator", "feasible_set", "x0")
WITH_X0 = (*REQUIRED, "lipschitz", "solution", "methods")  # all that is read from a file that defines REQUIRED
SHARED = ("starts", "random_starts", "methods", "measures")  # outside `cases`, these serve each case that has none
KEYS = (*WITH_X0, "starts", "random_starts", "measures", "standard")
STOPS = (RESIDUAL, DISTANCE, STEP, BUDGET)
COLUMNS = "problem start method success outcome nit nfev nproj time_ms median_ms min_ms max_ms repeats hardware"
EXAMPLES = {
    "cases": '{"mine": {"operator": F, "feasible_set": C, "x0": x0}, "theirs": "harker_pang-100"}',
    "starts": '{"zero": [0, 0], "far": [5, 5]}; for random ones, set random_starts',
    "methods": '{"FBF": FBF(0.1)}',
    "measures": '{"objective": f}',
}
SMALL = 500  # the most variables for which a standard problem's solution is computed although the rule needs none

Description = dict[str, Any]  # a case as the file gives it


class Fault(Exception):
    """A mistake in the value of `key`."""

    def __init__(self, key: str, cause: str) -> None:
        super().__init__(cause)
        self.key = key


@dataclass(frozen=True)
class Entry:
    """The case from each of its starts, and its methods. None is a method that does not apply."""

    starts: dict[str, Case]
    methods: dict[str, Method | None]


def has_x0(file: ProblemFile) -> bool:
    """Whether the file is one problem from one start. All names but WITH_X0 are then its own business."""
    return all(file.names.get(name) is not None for name in REQUIRED)


def has_cases(file: ProblemFile) -> bool:
    return "cases" in file.names and not has_x0(file)


def descriptions(file: ProblemFile) -> dict[str, Description]:
    """The cases by name. A mistake in their form is an error of the whole file."""
    if not has_cases(file):
        keys = WITH_X0 if has_x0(file) else (*WITH_X0, *SHARED)
        description = {key: file.names[key] for key in keys if file.names.get(key) is not None}
        if missing := _missing(file.names):
            raise _incomplete(file, missing)
        return {file.path.stem: description}
    shared = {key: file.names[key] for key in SHARED if file.names.get(key) is not None}
    try:
        for key in shared.keys() & EXAMPLES.keys():
            if not callable(shared[key]):
                _named(key, shared[key])
        return {name: _described(name, given, shared) for name, given in _named("cases", file.names["cases"]).items()}
    except Fault as fault:
        raise file.refuse(fault.key, fault) from None


def _missing(names: Mapping[str, Any]) -> list[str]:
    required = REQUIRED if names.get("starts") is None else ("operator", "feasible_set")
    return [name for name in required if names.get(name) is None]


def _incomplete(file: ProblemFile, missing: list[str]) -> Exception:
    cause = f"{', '.join(missing)} must be defined, but the file ends at line {len(file.lines)} without"
    cause += f" {'it' if len(missing) == 1 else 'them'}. For several problems, define cases."
    wanted = [*missing, "cases"] if len(missing) > 1 else missing
    near = [match for name in wanted for match in difflib.get_close_matches(name, file.names, 1, 0.7)]
    return file.refuse(near[0], f"{cause} Is {near[0]} a misspelling?") if near else file.refuse(missing[0], cause)


def _described(name: str, given: Any, shared: Description) -> Description:
    if isinstance(given, str):
        given = {"standard": given}
    elif isinstance(given, Problem):
        given = vars(given)
    elif not isinstance(given, Mapping):
        cause = f"the case {name!r} must be the name of a standard problem or a dict, not {given!r:.60}"
        raise Fault("cases", f"{cause}. For example: {EXAMPLES['cases']}")
    for key in given:
        if key not in KEYS:
            raise Fault("cases", f"the case {name!r} has the unknown key {key!r}. The keys are {', '.join(KEYS)}.")
    own = {key: value for key, value in given.items() if value is not None}
    if "x0" in own and "starts" in own:
        raise Fault("cases", f"the case {name!r} has both x0 and starts. Make x0 one of the starts.")
    description = {key: value for key, value in shared.items() if key != "starts" or "x0" not in own} | own
    if "standard" in own:
        _require_standard(name, own)
    elif missing := _missing(description):
        raise Fault("cases", f"the case {name!r} lacks {' and '.join(missing)}")
    return description


def _require_standard(name: str, own: Description) -> None:
    from ..problems import standard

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


def build(name: str, description: Description, settings: Settings) -> Entry:
    """Raises a Fault, or whatever the file's own functions raise."""
    given = (_standard(description["standard"], settings) if "standard" in description else {}) | description
    if "x0" not in given:  # the functions below get the case from its first start
        given["x0"] = next(iter(_named("starts", given.get("starts")).values()))
    x0 = _point("x0" if "x0" in description else "starts", given["x0"], given.get("solution"))
    solution = None if given.get("solution") is None else np.atleast_1d(np.asarray(given["solution"], float))
    lipschitz = _lipschitz(given.get("lipschitz"))
    case = Case(given["operator"], given["feasible_set"], x0, name=name, lipschitz=lipschitz, solution=solution)

    def chosen(key: str, default: dict[str, Any]) -> dict[str, Any]:
        value = given.get(key)
        if callable(value) and not isinstance(value, Mapping):
            value = value(case)
        return default if value is None else _named(key, value)

    starts = {start: _point("starts", point, solution) for start, point in chosen("starts", {"x0": x0}).items()}
    if len({point.shape for point in starts.values()}) > 1:
        raise Fault("starts", "the starts of a case must have one shape")
    for start, point in random_starts(case, given.get("random_starts", 0), settings.seed).items():
        if starts.setdefault(start, point) is not point:
            raise Fault("starts", f"the name {start!r} is taken by one of the random_starts")
    case = replace(case, measures=chosen("measures", {}))
    _require_measures(case, settings.compare_stop)
    methods = chosen("methods", lineup(lipschitz))
    return Entry({start: replace(case, x0=point) for start, point in starts.items()}, methods)


def _standard(name: str, settings: Settings) -> Description:
    from ..problems import standard  # it loads much of SciPy, which other files should not wait for

    case = standard.build(name, settings.seed)
    is_wanted = settings.compare_stop == DISTANCE or case.x0.size <= SMALL
    solution = case.exact() if case.exact and is_wanted else None
    return {key: getattr(case, key) for key in (*REQUIRED, "lipschitz")} | {"solution": solution}


def _point(key: str, given: Any, solution: Any) -> Vector:
    """A start that `solve` accepts, also with the solution as its reference."""
    try:
        solve(np.zeros_like, Box(), given, max_iter=0, reference=solution)
    except (TypeError, ValueError) as error:
        cause = str(error).replace("reference", "solution").replace("x0", "x0" if key == "x0" else "a start")
        raise Fault("solution" if "solution" in cause else key, cause) from None
    return np.atleast_1d(np.array(given, float))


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
    (P, x0), _ = with_maps(case, None, lambda F, P, x: (P, x))
    deviation = 2 * (math.sqrt(x0 @ x0 / x0.size) or 1.0)
    noises = np.random.default_rng([seed, 1]).normal(0, deviation, (count, x0.size))  # not the problem's own stream
    centre = P(x0)
    return {f"random {k}": ((centre + P(x0 + noise)) / 2).reshape(case.x0.shape) for k, noise in enumerate(noises, 1)}


def _require_measures(case: Case, stop: str) -> None:
    for name, measure in case.measures.items():
        if not callable(measure):
            raise Fault("measures", f"the measure {name!r} must be a function of x, not {measure!r:.60}")
        if name in (*STOPS, *COLUMNS.split()):
            raise Fault("measures", f"the name {name!r} has a meaning already. Give the measure another.")
    if stop == DISTANCE and case.solution is None:
        raise Fault("solution", "compare_stop=distance needs a solution, and none is known. Define solution.")
    if stop not in (*STOPS, *case.measures):
        raise Fault("measures", unknown_stop(stop, list(case.measures)))


def unknown_stop(stop: str, measures: list[str]) -> str:
    return f"compare_stop is {stop!r}, but must be {', '.join([*STOPS, *measures])} or another of the file's measures."
