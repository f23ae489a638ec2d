"""A race in the caller's own process, as from a notebook."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from .._support.warn import warn
from .case import Case
from .cases import descriptions
from .counting import count, errors, require_known_measure
from .first_hit import plainly
from .results import Results
from .settings import DEFAULTS, Settings
from .timing import time_case
from .writing import notes, summary
from .writing.extra import require_extra
from .writing.folder import claim

ByName: TypeAlias = Mapping[str, Any] | Callable[[Case], Mapping[str, Any] | None] | None


class Race:
    """What `compare` has found.

    rows: a dict for each row of summary.csv, with numbers as numbers, and None for an empty cell.
    timed_rows: the same for summary_timing.csv, which adds the times.
    note: the rule of the race, and what failed.
    """

    def __init__(self, results: Results) -> None:
        self._results = results
        self.rows = summary.rows(results)
        self.timed_rows = summary.rows(results, timed=True)
        self.note = notes.whole(results)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the tables and the plots to this folder. That needs the extra `race`."""
        require_extra()
        from .writing import outputs  # it loads matplotlib

        place = Path(folder).expanduser()
        remarks = claim(place, None)
        remarks += outputs.write_all(self._results, place)
        for remark in remarks:
            warn(remark)

    def __repr__(self) -> str:
        return summary.table(self._results).plain()


def compare(
    cases: Mapping[str, Any],
    methods: ByName = None,
    *,
    starts: ByName = None,
    random_starts: int = 0,
    measures: ByName = None,
    stop: str = DEFAULTS.stop,
    tol: float = DEFAULTS.tol,
    max_iter: int = DEFAULTS.max_iter,
    max_seconds: float | None = DEFAULTS.max_seconds,
    rank_by: str = DEFAULTS.rank_by,
    prefer: str = DEFAULTS.prefer,
    timing_seconds: float = DEFAULTS.timing_seconds,
    timing_repeats: int = DEFAULTS.timing_repeats,
    seed: int = DEFAULTS.seed,
) -> Race:
    """Run every method on every case from every start, and count and time the runs. docs/compare.md says more.

    cases: by name, each the name of a standard problem, or a dict with operator, feasible_set, and x0 or starts.
    methods, starts, measures: dicts by name, or functions of a Case that return one. They serve each case that has
        none of its own. Without methods, those of the library race. A measure is a function of the point.
    random_starts: the number of seeded random starts that join the others.
    stop: the measure that ends a run at `tol`: "residual", "distance", "step", one of the measures, or a quantity that
        the methods report. With "budget", each run makes `max_iter` iterations.
    max_iter, max_seconds: the limits on each run.
    rank_by, prefer: the measure that decides after a budget, and whether "low" or "high" values are better.
    timing_seconds, timing_repeats: each run is timed once, and up to `timing_repeats` times while the seconds last.
    seed: of the standard problems and the random starts.

    Bad arguments raise ValueError or TypeError. A method or a case that fails gets a warning, and loses only its rows.
    """
    settings = Settings(stop, tol, max_iter, max_seconds, rank_by, prefer, timing_seconds, timing_repeats, seed)
    shared = {"methods": methods, "starts": starts, "random_starts": random_starts, "measures": measures}
    described = descriptions(cases, shared)
    records = []
    times = {}
    for name, description in described.items():
        record, entry = count(name, description, settings, plainly)
        records.append(record)
        if entry:
            times[name] = time_case(entry, record, settings.timing_seconds / len(described))
    require_known_measure(records)
    results = Results(records, times)
    remarks = [line for record in records for line in errors(record)]
    for remark in dict.fromkeys(remarks + notes.unrepeatable(results)):
        warn(remark)
    return Race(results)
