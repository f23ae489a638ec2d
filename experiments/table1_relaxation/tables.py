"""Table 1: the paper's counts and times beside ours."""

from experiments.common.paper import PAPER
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.timing import Time
from fbfvi.output.tables import Table, cell

TABLE = PAPER.table1
HEADERS = {"rho": "ρ", "paper": "Paper", "recovered": "Recovered"}
HEADERS |= {name: f"{name.capitalize()} L" for name in ("tight", "bound", "fitted", "custom")}


def counts(relaxation: Relaxation) -> Table:
    printed = dict(zip(TABLE.rho, TABLE.iterations, strict=True))
    rows = (
        {"rho": repr(rho), "paper": printed.get(rho)} | {name: column[i] for name, column in relaxation.counts.items()}
        for i, rho in enumerate(relaxation.rho)
    )
    *others, (_, recovered) = relaxation.set_ups.items()
    note = (
        f"Iterations of FBF. With the {relaxation.set_name} bound x ≤ {others[0][1].upper:g}, for each reading of L: "
        + ", ".join(f"{name} {set_up.lipschitz:g}" for name, set_up in others)
        + f". With the set-up recovered by search: x ≤ {recovered.upper:g}, a counter that starts at "
        f"{recovered.origin}, and the recovered L = {recovered.lipschitz:.3g}, which makes the step "
        f"{relaxation.steps['recovered']:.3g}. The fitted and the recovered L only set the step."
    )
    return Table.of(rows, note, headers=HEADERS)


def times(relaxation: Relaxation, relaxation_timing: list[Time]) -> dict[str, Table]:
    """The same columns in seconds, and the range of each."""
    printed, rows = dict(zip(TABLE.rho, TABLE.seconds, strict=True)), []
    for i, rho in enumerate(relaxation.rho):
        ours = {time["L"]: time for time in relaxation_timing if time["rho"] == rho}
        row: dict[str, object] = {"rho": repr(rho), "paper": printed.get(rho)}
        for name, time in ours.items():
            count = relaxation.counts[name][i]
            row[name] = count if isinstance(count, str) else cell(time["median_ms"] / 1e3, 3)
        for name, time in ours.items():
            row |= {f"{name}_min": cell(time["min_ms"] / 1e3, 3), f"{name}_max": cell(time["max_ms"] / 1e3, 3)}
        row |= {"repeats": relaxation_timing[0]["repeats"], "hardware": relaxation_timing[0]["hardware"]}
        rows.append(dict(sorted(row.items(), key=lambda item: item[0].startswith("recovered"))))
    note = "Seconds: medians of interleaved repeats, and their range. The paper used Matlab and another machine."
    ranges = {f"{name}_{end}": f"{HEADERS[name]}, {end}" for name in relaxation.counts for end in ("min", "max")}
    return {"table1_relaxation_timing": Table.of(rows, note, headers=HEADERS | ranges)}
