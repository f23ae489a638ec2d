"""The counts and the times behind Figure 5."""

from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.timing import Time
from fbfvi.output.headers import QP_TIMES
from fbfvi.output.tables import Table


def counts(fractional: Fractional) -> Table:
    rows = ({"method": run.method, "constant": run.constant, "nit": run.nit} for run in fractional.curves)
    note = "The constant is L for FBF, and the Lipschitz constant assumed for ∇v for proximal gradient."
    return Table.of(rows, note, digits=6)


def times(fractional: Fractional, fractional_timing: list[Time]) -> Table:
    fbf_ms = fractional_timing[0]["median_ms"]
    fbf_converged = isinstance(fractional.curves[0].nit, int)
    rows = []
    for run, time in zip(fractional.curves, fractional_timing, strict=True):
        interior_point_ms = time["interior_point"]["median_ms"]
        comparable = fbf_converged and isinstance(run.nit, int)
        row = {"method": run.method, "nit": run.nit, **time}
        del row["interior_point"]
        row["constant"] = run.constant and f"{run.constant:g}"
        row["interior_point_ms"] = interior_point_ms
        row["time_ratio"] = time["median_ms"] / fbf_ms if comparable else None
        row["interior_point_ratio"] = interior_point_ms / fbf_ms if comparable else None
        rows.append(row)
    note = (
        "Times with the active-set solver quadprog, and with an interior-point solver called afresh for each "
        "subproblem. FBF calls neither. Each ratio is the method's time over that of FBF with the fixed step."
    )
    return Table.of(rows, note, digits=3, headers=QP_TIMES)
