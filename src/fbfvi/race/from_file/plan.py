"""The first step: find the cases of the file, and the mistakes that need no run to be seen."""

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from functools import partial

from ... import solve
from ...output.errors import UserError
from . import cases
from .problem_file import ProblemFile, load
from .processes import apart
from .records import Plan, Settings


@dataclass(frozen=True)
class Request(Settings):
    warnings: list[str]  # about the settings


def run(settings: Request) -> Plan:
    (plan,) = apart([partial(_plan, settings)])
    if isinstance(plan, UserError):
        raise plan
    for warning in plan.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return plan


def _plan(request: Request) -> Plan:
    settings = Settings(**{field.name: getattr(request, field.name) for field in fields(Settings)})
    file = load(settings.problem)
    descriptions = cases.descriptions(file)
    _require_known_stop(descriptions.values(), settings.compare_stop)
    if not cases.has_cases(file):
        ((name, description),) = descriptions.items()
        _try_the_only_case(file, name, description, settings)
    warnings = [*request.warnings, *_ignored_names(file)]
    return Plan(settings, list(descriptions), cases.has_cases(file), cases.has_x0(file), warnings)


def _require_known_stop(descriptions: Iterable[cases.Description], stop: str) -> None:
    """Measures that come from a function of the case are not known yet."""
    measures = [description.get("measures", {}) for description in descriptions]
    if all(isinstance(given, Mapping) for given in measures):
        names = list(dict.fromkeys(str(name) for given in measures for name in given))
        if stop not in (*cases.STOPS, *names):
            raise UserError(f"Bad setting. {cases.unknown_stop(stop, names)}")


def _try_the_only_case(file: ProblemFile, name: str, description: cases.Description, settings: Settings) -> None:
    try:
        for case in cases.build(name, description, settings).starts.values():
            solve(case.operator, case.feasible_set, case.x0, max_iter=0)
    except cases.Fault as fault:
        raise file.refuse(fault.key, fault) from None
    except (Exception, SystemExit) as error:
        if file.line_of(error):
            raise UserError(f"{file.path.parent}/{file.explain(error)}") from None
        culprit = next((word for word in str(error).split() if word in cases.REQUIRED), "operator")
        raise file.refuse(culprit if culprit in file.names else "starts", error) from None


def _ignored_names(file: ProblemFile) -> list[str]:
    """Names that the file may well mean for us, and that we do not read."""
    warnings = [
        f"{name} in {file.path.name} is not read. It is a setting: give {name}=... on the command line."
        for name in ("compare_stop", "compare_tol", "compare_max_iter")
        if name in file.names
    ]
    if cases.has_x0(file):
        warnings += [
            f"{name} in {file.path.name} is not read, since a file that defines operator, feasible_set and x0 is one "
            "problem from one start. If compare should read it, rename x0, and give it in starts or in cases."
            for name in ("cases", "starts", "random_starts", "measures")
            if isinstance(file.names.get(name), int if name == "random_starts" else Mapping)
        ]
    elif "measure" in file.names and "measures" not in file.names:
        warnings.append(f'measure in {file.path.name} is not read. Write measures = {{"its name": measure}}.')
    return warnings
