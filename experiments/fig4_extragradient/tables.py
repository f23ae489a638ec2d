"""The counts and the times behind Figure 4."""

from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.timing import Time
from fbfvi.output.headers import QP_TIMES
from fbfvi.output.tables import Table

HEADERS = {"L": "Set-up", "lipschitz": "L", "upper": "Upper bound"}


def counts(comparison: Comparison) -> Table:
    rows = []
    for name, set_up in comparison.set_ups.items():
        for method, curve in comparison.curves[name].items():
            nfev, nproj = (None, None) if isinstance(curve.nit, str) else (curve.nfev[-1], curve.nproj[-1])
            work = {"nit": curve.nit, "nfev": nfev, "nproj": nproj}
            rows.append({"L": name, "method": method, **work, "lipschitz": set_up.lipschitz, "upper": set_up.upper})
    origin = comparison.set_ups["recovered-low"].origin
    invalid = [name for name in comparison.set_ups if not comparison.is_valid(name)]
    note = (
        "The step recovered from Table 1 gives the low recovered L if it is read as 0.5/L, and the high one if it is "
        f"read as 0.99/L. The rows named recovered run on the recovered set and count iterations from {origin}; the "
        f"others run on the {comparison.in_words(REPLICA)[0]}. Set-ups whose L is no Lipschitz constant: "
        f"{', '.join(invalid) or 'none'}."
    )
    return Table.of(rows, note, digits=6, headers=HEADERS)


def times(comparison: Comparison, comparison_timing: list[Time]) -> Table:
    rows = []
    for time in comparison_timing:
        curves = comparison.curves[time["L"]]
        fbf = next(other for other in comparison_timing if (other["L"], other["method"]) == (time["L"], "FBF"))
        ours, theirs = curves["FBF"].projections, curves[time["method"]].projections
        ratios: dict[str, float | None] = dict.fromkeys(
            ("projection_ratio", "time_ratio", "interior_point_ratio"), None
        )
        if isinstance(ours, int) and isinstance(theirs, int) and ours:
            ratios = {
                "projection_ratio": theirs / ours,
                "time_ratio": time["median_ms"] / fbf["median_ms"],
                "interior_point_ratio": time["interior_point"]["median_ms"] / fbf["interior_point"]["median_ms"],
            }
        row = {"L": time["L"], "method": time["method"], "nit": curves[time["method"]].nit, **time}
        del row["interior_point"]
        rows.append(row | {"interior_point_ms": time["interior_point"]["median_ms"]} | ratios)
    note = (
        "Times with the active-set solver quadprog, and with an interior-point solver called afresh for each "
        "projection. Each ratio is the method's cost over that of FBF in the same set-up."
    )
    return Table.of(rows, note, digits=3, headers=HEADERS | QP_TIMES | {"projection_ratio": "Ratio of projections"})
