"""Table 1 as a table and as a figure."""

from experiments.common.paper import PAPER
from experiments.table1_relaxation import tables
from experiments.table1_relaxation.compute import Relaxation
from fbfvi.output import style

TABLE = PAPER.table1
PRINTED = {"tight": "s--", "bound": "^:", "custom": "v-."}  # the fitted L is no Lipschitz constant, and is not drawn


def run(relaxation: Relaxation) -> style.Outputs:
    figure, ax = style.panels(1, 1, 7.5, 4.3)
    ax.plot(TABLE.rho, TABLE.iterations, "o", ms=12, mfc="none", mew=1.3, color="black", label="the paper's counts")
    for name, set_up in reversed(relaxation.set_ups.items()):
        rho, counts = zip(
            *sorted(zip(relaxation.rho, style.numbers(relaxation.counts[name]), strict=True)), strict=True
        )
        if name == "recovered":
            step = relaxation.steps[name]
            label = f"ours as recovered: x ≤ {set_up.upper:g}, counted from {set_up.origin}, λ = {step:.3g}"
            ax.plot(rho, counts, "o-", ms=5, color=style.SERIES[0], label=label)
        elif name in PRINTED:
            label = f"ours, {relaxation.set_name} set: x ≤ {set_up.upper:g}, {name} L = {set_up.lipschitz:g}"
            ax.plot(rho, counts, PRINTED[name], ms=5, mfc="white", color=style.SERIES[1], label=label)
    ax.set(xlabel="relaxation ρ", ylabel="iterations of FBF", ylim=(0, None), title="Table 1 of the paper, and ours")
    style.legend_below(figure, 2)
    return {"table1_counts": figure, "table1_relaxation": tables.counts(relaxation)}
