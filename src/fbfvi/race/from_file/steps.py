"""The steps of a race: plan → a record for each case → times → tables and figures.

Snakemake calls each as a job, with the arguments that their annotations name. whole_race.py calls them all. The file
runs only in child processes, anew for each case, so that no case can change or crash another.
"""

import contextlib
import importlib
import sys
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ... import solve
from ...output.errors import UserError
from .. import cases, counting, timing
from ..results import CaseRecord, CaseTimes, Results
from ..settings import Settings
from ..writing.folder import claim
from . import unread
from .problem_file import ProblemFile, load
from .processes import apart


@dataclass(frozen=True)
class Request:
    problem: str  # the file
    folder: str  # for the results
    settings: Settings
    warnings: list[str]  # about the settings


@dataclass(frozen=True)
class Plan:
    problem: str
    folder: str
    settings: Settings
    cases: list[str]
    has_cases: bool
    has_x0: bool
    warnings: list[str]


@dataclass(frozen=True)
class Job:
    index: str  # of the case; a wildcard of the rule, and so text


def make_plan(settings: Request) -> Plan:
    """Find the cases of the file, and the mistakes that need no run to be seen."""
    (plan,) = apart([partial(_plan, settings)])
    if isinstance(plan, UserError):
        raise plan
    plan.warnings.extend(claim(Path(plan.folder), Path(plan.problem).expanduser()))
    say([f"Warning: {warning}" for warning in plan.warnings])
    return plan


def _plan(request: Request) -> Plan:
    file = load(request.problem)
    descriptions = file.descriptions()
    if not file.has_cases:
        ((name, description),) = descriptions.items()
        _try_the_only_case(file, name, description, request.settings)
    warnings = [*request.warnings, *unread.warnings(file, descriptions)]
    names = list(descriptions)
    return Plan(request.problem, request.folder, request.settings, names, file.has_cases, file.has_x0, warnings)


def _try_the_only_case(file: ProblemFile, name: str, description: cases.Description, settings: Settings) -> None:
    try:
        entry = cases.build(name, description, settings)
        entry.methods(next(iter(entry.starts)))
        for case in entry.starts.values():
            solve(case.operator, case.feasible_set, case.x0, max_iter=0)
    except cases.Fault as fault:
        raise file.refuse(fault.key, fault) from None
    except (Exception, SystemExit) as error:
        if file.line_of(error):
            raise UserError(f"{file.path.parent}/{file.explain(error)}") from None
        culprit = next((word for word in str(error).split() if word in cases.REQUIRED), "operator")
        raise file.refuse(culprit if culprit in file.names else "starts", error) from None


def count_one_case(settings: Job, plan: Plan) -> CaseRecord:
    return count_cases(plan, [plan.cases[int(settings.index)]])[0]


def count_cases(plan: Plan, names: list[str], workers: int = 1) -> list[CaseRecord]:
    answers = apart([partial(_count_case, plan, name) for name in names], workers)
    records = [
        CaseRecord(name, plan.settings, error=str(answer)) if isinstance(answer, UserError) else answer
        for name, answer in zip(names, answers, strict=True)
    ]
    say([line for record in records if not record.lacks_measure for line in counting.errors(record)])
    return records


def _count_case(plan: Plan, name: str) -> CaseRecord:
    file = load(plan.problem)
    record, _ = counting.count(name, file.descriptions()[name], plan.settings, file.explain)
    return record


def time_cases(plan: Plan, runs: list[CaseRecord]) -> dict[str, CaseTimes]:
    """One after the other, in one process."""
    try:
        counting.require_known_measure(runs)
    except cases.Fault as fault:
        raise UserError(f"Bad setting. {fault}") from None
    (times,) = apart([partial(_time_cases, plan, runs)])
    if isinstance(times, UserError):
        say([f"The timings failed. {times}"])
        return {}
    return times


def _time_cases(plan: Plan, records: list[CaseRecord]) -> dict[str, CaseTimes]:
    descriptions = load(plan.problem).descriptions()
    seconds = plan.settings.timing_seconds / len(records)
    times = {}
    for record in records:
        for module in record.modules:  # no run should pay for an import
            with contextlib.suppress(ImportError):
                importlib.import_module(module)
        if record.starts:
            with contextlib.suppress(Exception, SystemExit):  # a case that can be built only once has no times
                entry = cases.build(record.problem, descriptions[record.problem], plan.settings)
                times[record.problem] = timing.time_case(entry, record, seconds)
    return times


def results(plan: Plan, runs: list[CaseRecord], comparison: dict[str, CaseTimes]) -> Results:
    return Results(runs, comparison, plan.has_cases, plan.has_x0)


def say(lines: list[str]) -> None:
    for line in dict.fromkeys(lines):
        print(line, file=sys.stderr)
