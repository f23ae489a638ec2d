"""Run every method from every start of one case. A case or a method that fails loses only its own rows."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from ...output.errors import UserError
from ..engine import race
from ..first_hit import FirstHit
from ..records import ERROR
from . import cases
from .problem_file import load
from .processes import apart
from .records import CaseRecord, Plan, Settings


@dataclass(frozen=True)
class Job:
    index: str  # of the case; a wildcard of the rule, and so text


def run(settings: Job, plan: Plan) -> CaseRecord:
    return run_cases(plan.settings, [plan.cases[int(settings.index)]])[0]


def run_cases(settings: Settings, names: list[str], workers: int = 1) -> list[CaseRecord]:
    results = apart([partial(_run_case, settings, name) for name in names], workers)
    runs = [
        CaseRecord(name, error=str(result)) if isinstance(result, UserError) else result
        for name, result in zip(names, results, strict=True)
    ]
    for line in dict.fromkeys(_errors(runs)):
        print(line, file=sys.stderr)
    return runs


def _run_case(settings: Settings, name: str) -> CaseRecord:
    file = load(settings.problem)
    try:
        entry = cases.build(name, cases.descriptions(file)[name], settings)
    except cases.Fault as fault:
        return CaseRecord(name, error=str(fault))
    except (Exception, SystemExit) as error:
        return CaseRecord(name, error=file.explain(error))
    rule = FirstHit(settings.compare_stop, settings.compare_tol, settings.compare_max_iter)
    loaded = set(sys.modules)
    starts = {start: race(case, entry.methods, rule, file.explain) for start, case in entry.starts.items()}
    first = next(iter(entry.starts.values()))
    return CaseRecord(name, starts, list(first.x0.shape), list(first.measures), sorted(sys.modules.keys() - loaded))


def _errors(runs: list[CaseRecord]) -> Iterable[str]:
    for run in runs:
        if run.error:
            yield f"The case {run.problem} failed. {run.error}"
        for _, method, attempt in run.attempts():
            if attempt.outcome == ERROR:
                yield f"The method {method} failed on {run.problem}. {attempt.message}"
