"""What each method spent on each problem, and the ratios between methods."""

import math
import statistics
from collections.abc import Iterable
from typing import Literal

from experiments.study.records import DEFAULT, WITHOUT_L, ProblemRecord, Times

Row = dict[str, float]  # by method; inf unless the run succeeded and passed its check
Costs = list[tuple[ProblemRecord, Row]]


def counted(runs: list[ProblemRecord], what: Literal["nfev", "nproj"]) -> Costs:
    return [
        (run, {name: getattr(attempt, what) if attempt.passed else math.inf for name, attempt in run.methods.items()})
        for run in runs
    ]


def timed(runs: list[ProblemRecord], times: list[Times]) -> Costs:
    """Milliseconds, for the first seed of each problem."""
    found = {(entry.problem, name): time["median_ms"] for entry in times for name, time in entry.methods.items()}
    return [
        (run, {name: found.get((run.problem, name), math.inf) for name in run.methods})
        for run in runs
        if run.seed == runs[0].seed
    ]


def best_rival(row: Row) -> str:
    """The cheapest of the other methods that need no Lipschitz constant."""
    return min((name for name in WITHOUT_L if name != DEFAULT), key=row.__getitem__)


def ratio(row: Row, method: str) -> float | None:
    """The method's cost over the default's, if both solve the problem."""
    return row[method] / row[DEFAULT] if max(row[method], row[DEFAULT]) < math.inf else None


def mean(ratios: Iterable[float | None]) -> float | None:
    """The geometric mean of those that exist."""
    known = [value for value in ratios if value is not None]
    return statistics.geometric_mean(known) if known else None


def mean_ratio(costs: Costs, method: str) -> float | None:
    return mean(ratio(row, method) for _, row in costs)
