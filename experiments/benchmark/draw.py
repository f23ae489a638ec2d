"""The benchmark's tables."""

import statistics

from experiments.benchmark.compute import Measurement
from experiments.benchmark.large import Race
from fbfvi.output.tables import Table


def _row(row: Measurement) -> dict[str, object]:
    median = statistics.median(row.values) if row.values else None
    met = median is not None and (median <= row.target if row.at_most else median >= row.target)
    return {
        "ratio": row.name,
        "median": median,
        "min": min(row.values, default=None),
        "max": max(row.values, default=None),
        "repeats": len(row.values),
        "target": f"{'≤' if row.at_most else '≥'} {row.target:g}",
        "met": "not measured" if median is None else "yes" if met else "no",
        "hardware": row.hardware,
    }


def table(benchmark: list[Measurement]) -> dict[str, Table]:
    missing = any(not row.values for row in benchmark)
    note = "CVXPY is not installed. The command make benchmark installs it and measures its row." if missing else ""
    return {"benchmark_timing": Table.of(map(_row, benchmark), note, digits=3)}


def large_table(large: list[Race]) -> dict[str, Table]:
    rows = (
        {
            "problem": race.problem,
            "variables": race.variables,
            "rows": race.rows,
            "default_ms": race.ours.time["median_ms"],
            "clarabel_ms": race.theirs.time["median_ms"],
            "default_over_clarabel": race.ours.time["median_ms"] / race.theirs.time["median_ms"],
            "default_status": race.ours.status,
            "clarabel_status": race.theirs.status,
            "difference": f"{(race.ours.value - race.theirs.value) / abs(race.theirs.value):.0e}",
            "hardware": race.ours.time["hardware"],
        }
        for race in large
    )
    note = (
        "AcceleratedFBF with a sparse Jacobian against Clarabel, each with its default settings and its set-up. The "
        "difference is that of the objective values, ours minus Clarabel's, as a share of Clarabel's."
    )
    headers = {"default_over_clarabel": "Default over Clarabel"}
    return {"benchmark_large_timing": Table.of(rows, note, digits=3, headers=headers)}
