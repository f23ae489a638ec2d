"""Run every method from every start of one case. A case or a method that fails loses only its own rows."""

import sys
from collections.abc import Iterator
from dataclasses import replace

from .cases import Description, Entry, Fault, build, own_settings
from .engine import race
from .first_hit import Explain, FirstHit
from .records import ERROR, NOT_APPLICABLE, OUT_OF_TIME, Attempt
from .results import CaseRecord
from .settings import BUDGET, BUILT_IN, Settings


def count(name: str, description: Description, settings: Settings, explain: Explain) -> tuple[CaseRecord, Entry | None]:
    """The record, and the entry that was raced, with which the runs can be timed."""
    try:
        entry = build(name, description, settings)
        return _race(entry, explain), entry
    except Fault as fault:
        cause = str(fault)
    except (Exception, SystemExit) as error:
        cause = explain(error)
    return CaseRecord(name, own_settings(description, settings), error=cause), None


def _race(entry: Entry, explain: Explain) -> CaseRecord:
    rule = FirstHit(entry.settings, explain)
    loaded = set(sys.modules)
    starts = {start: race(case, entry.methods(start), rule) for start, case in entry.starts.items()}
    modules = sorted(sys.modules.keys() - loaded)
    measures = list(dict.fromkeys(name for case in entry.starts.values() for name in case.measures))
    attempts = [attempt for by_method in starts.values() for attempt in by_method.values()]
    if all(attempt.outcome == NOT_APPLICABLE for attempt in attempts) and any(attempt.message for attempt in attempts):
        cause = _unknown_measure(entry.settings, measures, attempts)
        return CaseRecord(entry.name, entry.settings, error=cause, lacks_measure=True)
    if entry.given_methods is None:
        starts = {start: _with_reason(by_method) for start, by_method in starts.items()}
    shape = next(iter(entry.starts.values())).x0.shape
    return CaseRecord(entry.name, entry.settings, starts, list(shape), measures, modules)


def _with_reason(attempts: dict[str, Attempt]) -> dict[str, Attempt]:
    """Why a method of our own list does not apply."""
    return {
        method: replace(attempt, message="a fixed step needs lipschitz")
        if attempt.outcome == NOT_APPLICABLE
        else attempt
        for method, attempt in attempts.items()
    }


def _unknown_measure(settings: Settings, measures: list[str], attempts: list[Attempt]) -> str:
    reported = [name for attempt in attempts for name in attempt.reported]
    key = "rank_by" if settings.has_budget else "stop"
    choices = [*BUILT_IN] if settings.has_budget else [*BUILT_IN, BUDGET]
    listed = ", ".join(dict.fromkeys([*choices, *measures, *reported]))
    return (
        f"{key} is {settings.decisive!r}, but must be {listed}, "
        "another of the measures, or a quantity that a method reports in its first iteration."
    )


def require_known_measure(records: list[CaseRecord]) -> None:
    """Only the runs can show which quantities the methods report. Without the measure, each ends after one step."""
    if all(record.lacks_measure for record in records):
        raise Fault("stop", records[0].error)


def errors(record: CaseRecord) -> Iterator[str]:
    """What the user should hear of at once."""
    if record.error:
        yield f"The case {record.problem} failed. {record.error}"
    for _, method, attempt in record.attempts():
        if attempt.outcome in (ERROR, OUT_OF_TIME):
            yield f"The method {method} failed on {record.problem}. {attempt.message}"
