"""Table 1: the paper's counts and times beside ours."""

from experiments.common import readings
from experiments.common.paper import PAPER
from experiments.common.phrases import listed
from experiments.table1_relaxation.compute import RECOVERED_SET, Relaxation
from experiments.table1_relaxation.timing import Time
from fbfvi.output.tables import Table, cell

TABLE = PAPER.table1
HEADERS = {
    "rho": "ρ",
    "paper": "Paper",
    "tight": "Tight L",
    "bound": "Formula L",
    "fitted": "Fitted L",
    "custom": "Custom L",
    "recovered": "Recovered",
    RECOVERED_SET: "Tight L, recovered set",
}


def _note(relaxation: Relaxation) -> str:
    on_given_set = dict(relaxation.set_ups)
    recovered = on_given_set.pop("recovered")
    del on_given_set[RECOVERED_SET]
    values = listed(f"{readings.in_prose(name)} {set_up.lipschitz:g}" for name, set_up in on_given_set.items())
    return (
        f"Iterations of FBF. With the {relaxation.set_name} bound x ≤ {on_given_set['tight'].upper:g}, for each "
        f"reading of L: {values}. {readings.KEY} The set-up recovered by search has x ≤ {recovered.upper:g}, a counter "
        f"that starts at {recovered.origin}, and the recovered L = {recovered.lipschitz:.3g}, which makes the step "
        f"{relaxation.steps['recovered']:.3g}. The last column takes only the bound from that search, and has the "
        "tight L."
    )


def counts(relaxation: Relaxation) -> Table:
    printed = dict(zip(TABLE.rho, TABLE.iterations, strict=True))
    rows = []
    for i, rho in enumerate(relaxation.rho):
        ours = {name: column[i] for name, column in relaxation.counts.items()}
        rows.append({"rho": repr(rho), "paper": printed.get(rho)} | ours)
    return Table.of(rows, _note(relaxation), headers=HEADERS)


def _seconds(milliseconds: float) -> str:
    return cell(milliseconds / 1e3, 3)


def _timed_cells(times: list[Time], failures: dict[str, str]) -> dict[str, object]:
    """The median of each set-up, and then the range of each."""
    cells: dict[str, object] = {}
    for time in times:
        name = time["L"]
        cells[name] = failures.get(name, _seconds(time["median_ms"]))
    for time in times:
        name = time["L"]
        cells[f"{name}_min"] = _seconds(time["min_ms"])
        cells[f"{name}_max"] = _seconds(time["max_ms"])
    return cells


def times(relaxation: Relaxation, relaxation_timing: list[Time]) -> dict[str, Table]:
    printed = dict(zip(TABLE.rho, TABLE.seconds, strict=True))
    rows = []
    for i, rho in enumerate(relaxation.rho):
        iterations = {name: column[i] for name, column in relaxation.counts.items()}
        failures = {name: count for name, count in iterations.items() if isinstance(count, str)}
        ours = [time for time in relaxation_timing if time["rho"] == rho]
        row: dict[str, object] = {"rho": repr(rho), "paper": printed.get(rho)}
        row |= _timed_cells([time for time in ours if time["L"] != "recovered"], failures)
        row |= {"repeats": ours[0]["repeats"], "hardware": ours[0]["hardware"]}
        row |= _timed_cells([time for time in ours if time["L"] == "recovered"], failures)
        rows.append(row)
    note = "Seconds: medians of interleaved repeats, and their range. The paper used Matlab and another machine."
    ranges = {f"{name}_{end}": f"{HEADERS[name]}, {end}" for name in relaxation.counts for end in ("min", "max")}
    return {"table1_relaxation_timing": Table.of(rows, note, headers=HEADERS | ranges)}
