"""The counts and the times behind Figure 4."""

from experiments.common import readings
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.timing import Time
from fbfvi.output.headers import QP_TIMES
from fbfvi.output.tables import Table

HEADERS = {"L": "Set-up", "lipschitz": "L", "upper": "Upper bound"}


def counts(comparison: Comparison) -> Table:
    rows = []
    for name, set_up in comparison.set_ups.items():
        for method, curve in comparison.curves[name].items():
            converged = isinstance(curve.nit, int)
            row = {
                "L": name,
                "method": method,
                "nit": curve.nit,
                "nfev": curve.nfev[-1] if converged else None,
                "nproj": curve.nproj[-1] if converged else None,
                "lipschitz": set_up.lipschitz,
                "upper": set_up.upper,
            }
            rows.append(row)
    origin = comparison.set_ups["recovered-low"].origin
    given_set, _ = comparison.in_words(REPLICA)
    invalid = [name for name in comparison.set_ups if not comparison.is_valid(name)]
    note = (
        f"{readings.KEY} The step recovered from Table 1 gives the low recovered L if it is read as 0.5/L, and the "
        "high one if it is read as 0.99/L. The rows named recovered run on the recovered set and count iterations "
        f"from {origin}; the others run on the {given_set}. Set-ups whose L is no Lipschitz constant: "
        f"{', '.join(invalid) or 'none'}."
    )
    return Table.of(rows, note, digits=6, headers=HEADERS)


def _ratios(comparison: Comparison, time: Time, fbf: Time) -> dict[str, float | None]:
    """There are none unless both runs converged."""
    curves = comparison.curves[time["L"]]
    ours, theirs = curves["FBF"].projections, curves[time["method"]].projections
    if isinstance(ours, str) or isinstance(theirs, str) or ours == 0:
        return dict.fromkeys(("projection_ratio", "time_ratio", "interior_point_ratio"))
    return {
        "projection_ratio": theirs / ours,
        "time_ratio": time["median_ms"] / fbf["median_ms"],
        "interior_point_ratio": time["interior_point"]["median_ms"] / fbf["interior_point"]["median_ms"],
    }


def times(comparison: Comparison, comparison_timing: list[Time]) -> Table:
    fbf = {time["L"]: time for time in comparison_timing if time["method"] == "FBF"}
    rows = []
    for time in comparison_timing:
        name, method = time["L"], time["method"]
        row = {"L": name, "method": method, "nit": comparison.curves[name][method].nit, **time}
        del row["interior_point"]
        row["interior_point_ms"] = time["interior_point"]["median_ms"]
        rows.append(row | _ratios(comparison, time, fbf[name]))
    note = (
        "Times with the active-set solver quadprog, and with an interior-point solver called afresh for each "
        "projection. Each ratio is the method's cost over that of FBF in the same set-up."
    )
    return Table.of(rows, note, digits=3, headers=HEADERS | QP_TIMES | {"projection_ratio": "Ratio of projections"})
