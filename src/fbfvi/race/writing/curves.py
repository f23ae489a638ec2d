"""The curves and the final points in full precision, for the user's own plots."""

import math
from typing import Any

import msgspec
import numpy as np

from ...output.tables import Table, cell
from ..results import Results
from ..settings import BUILT_IN
from .summary import own_measures


def files(results: Results) -> dict[str, Any]:
    """curves.csv has a row for each kept iteration, and curves_timing.csv adds the time."""
    names = ["nit", "nfev", *BUILT_IN, *own_measures(results)]
    rows = []
    timed_rows = []
    for case in results.cases:
        for start, method, attempt in case.attempts():
            blank = [math.nan] * len(attempt.curve.get("nit", []))
            clock = results.times_of(case).clock(start, method)
            keys = [cell(case.problem), cell(start), cell(method)]
            columns = [attempt.curve.get(name, blank) for name in names]
            for time, nit, nfev, *values in zip(clock.laps if clock else blank, *columns, strict=True):
                row = [*keys, f"{nit:.0f}", f"{nfev:.0f}", *("" if math.isnan(v) else repr(v) for v in values)]
                rows.append(row)
                timed_rows.append([*row, "" if math.isnan(time) else f"{time:.6g}"])
    header = ["problem", "start", "method", *names]
    return {
        "curves.csv": Table(header, rows),
        "curves_timing.csv": Table([*header, "time_ms"], timed_rows),
        "points.json": msgspec.json.encode(_points(results)),
    }


def _points(results: Results) -> dict[str, dict[str, dict[str, Any]]]:
    points: dict[str, dict[str, dict[str, Any]]] = {}
    for case in results.cases:
        for start, method, attempt in case.attempts():
            if attempt.x and np.isfinite(attempt.point).all():
                by_method = points.setdefault(case.problem, {}).setdefault(start, {})
                by_method[method] = attempt.point.reshape(case.shape).tolist()
    return points
