"""Table 1 as a table and as a figure."""

from typing import Any

from matplotlib.axes import Axes

from experiments.common import readings
from experiments.common.paper import PAPER
from experiments.table1_relaxation import agreement, tables
from experiments.table1_relaxation.compute import RECOVERED_SET, Relaxation
from fbfvi.output import style

TABLE = PAPER.table1
RECOVERED_COLOR, GIVEN_COLOR, _ = style.SERIES
LINES: dict[str, dict[str, Any]] = {  # the fitted L is no Lipschitz constant, and is not drawn
    "bound": {"color": GIVEN_COLOR, "marker": "^", "linestyle": ":", "mfc": "white"},
    "tight": {"color": GIVEN_COLOR, "marker": "s", "linestyle": "--", "mfc": "white"},
    "custom": {"color": GIVEN_COLOR, "marker": "v", "linestyle": "-.", "mfc": "white"},
    RECOVERED_SET: {"color": RECOVERED_COLOR, "marker": "s", "linestyle": "--", "mfc": "white"},
    "recovered": {"color": RECOVERED_COLOR, "marker": "o", "linestyle": "-"},
}


def _label(relaxation: Relaxation, name: str) -> str:
    set_up = relaxation.set_ups[name]
    bound = f"x ≤ {set_up.upper:g}"
    if name == "recovered":
        return f"recovered {bound}, λ = {relaxation.steps[name]:.3g} from a fitted L, counted from {set_up.origin}"
    if name == RECOVERED_SET:
        return f"recovered {bound}, tight L = {set_up.lipschitz:g}"
    return f"{relaxation.set_name} {bound}, {readings.in_prose(name)} L = {set_up.lipschitz:g}"


def _counts(ax: Axes, relaxation: Relaxation, names: list[str]) -> None:
    ax.plot(TABLE.rho, TABLE.iterations, "o", ms=11, mfc="none", mew=1.2, color="black", label="the paper's counts")
    for name in names:
        column = agreement.column(relaxation, name)
        counts = style.numbers(list(column.values()))
        ax.plot(list(column), counts, ms=4.5, linewidth=1.2, label=_label(relaxation, name), **LINES[name])
    ax.set(xlabel="relaxation ρ", ylabel="iterations of FBF")


def run(relaxation: Relaxation) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9, 4.4)
    on_given_set: list[str] = [name for name in ("bound", "tight", "custom") if name in relaxation.counts]
    _counts(left, relaxation, on_given_set)
    left.set(title=f"Table 1 with the {relaxation.set_name} bound", ylim=(0, None))
    _counts(right, relaxation, [RECOVERED_SET, "recovered"])
    right.set(title="With the bound recovered by search (note the scale)")
    style.legend_below(figure, 2)
    return {"table1_counts": figure, "table1_relaxation": tables.counts(relaxation)}
