"""The winner of Figure 4 as L, the step, the price of a projection and the start vary."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from experiments.common.outcome import cost
from experiments.common.phrases import percent
from experiments.fig4_extragradient.lipschitz_range import LOOSE, Range
from experiments.fig4_extragradient.standing import projections
from experiments.fig4_extragradient.winners import Winners
from fbfvi.output import style
from fbfvi.output.tables import Table

SHORT = {"FBF": "FBF", "Extragradient": "extragradient", "SubgradientExtragradient": "subgradient-\nextragradient"}


@dataclass(frozen=True)
class Settings:
    tie: float


def over_lipschitz(lipschitz_range: Range) -> style.Outputs:
    figure, axes = style.panels(2, 2, 9, 6, sharex=True, sharey="row")
    L = lipschitz_range.L
    near = slice(-len(LOOSE))  # the loose values are only in the table
    rows = []
    for (name, nit), (top, bottom) in zip(lipschitz_range.nit.items(), axes.T, strict=True):
        for method, counts in nit.items():
            style.plot_counts(top, L[near], counts[near], method)
            style.plot_counts(bottom, L[near], [projections(method, n) for n in counts[near]], method)
        top.set(title=f"The {name} set", ylabel="iterations")
        bottom.set(xlabel=f"L, from the least valid one, {L[0]:g}", ylabel="projections onto C")
        rows += [{"set": name, "lipschitz": v} | {m: nit[m][i] for m in nit} for i, v in enumerate(L)]
    for ax in axes[:, 0]:
        ax.set_ylim(bottom=0)
    style.legend_below(figure, 3)
    note = "Iterations with the step of Figure 4, counted from 0. Extragradient projects twice in each."
    headers = {"set": "Set", "lipschitz": "L", "SubgradientExtragradient": "Subgradient-extragradient"}
    return {"fig4_over_lipschitz": figure, "fig4_lipschitz_range": Table.of(rows, note, 6, headers)}


def _cheapest(ax: Axes, winners: Winners, tie: float) -> None:
    """An iteration costs two evaluations, and one projection or two. The half-space counts as free."""
    price = np.geomspace(0.01, 100, 41)
    work = np.array(
        [
            np.outer(2 + price * (1 + (name == "Extragradient")), [cost(race[name]) for race in winners.by_step])
            for name in SHORT
        ]
    )
    best = (work <= (1 + tie) * work.min(0)) & np.isfinite(work)
    fbf, extra, subgradient = best
    regions = {
        style.METHODS[name][0]: (mask & (best.sum(0) == 1), style.METHODS[name][1])
        for name, mask in zip(SHORT, best, strict=True)
    }
    regions["FBF ties with subgradient-extragradient"] = fbf & subgradient & ~extra, "#b3d4e8"
    regions["tie with extragradient"] = extra & (fbf | subgradient), "#d9d9d9"
    for label, (mask, color) in regions.items():
        style.cells(ax, winners.product, np.log10(price).round(6), mask, color)
        if "tie" in label:
            ax.fill_between([], [], color=color, label=f"{label} ({percent(tie)})")
    ax.set_yticks(range(-2, 3), ["0.01", "0.1", "1", "10", "100"])
    ax.set(xlabel="λL, with the tight L", ylabel="cost of a projection / cost of F", title="Who needs the least work")


def winner(settings: Settings, winners: Winners) -> style.Outputs:
    figure, ((steps, cheapest), starts) = style.panels(2, 2, 9.5, 7.6)
    for name in SHORT:
        style.plot_counts(steps, winners.product, [race[name] for race in winners.by_step], name)
    steps.set(yscale="log", xlabel="λL, with the tight L", ylabel="iterations", title="As the step varies")
    _cheapest(cheapest, winners, settings.tie)
    rows = []
    for (reading, races), ax in zip(winners.by_start.items(), starts, strict=True):
        for i, name in enumerate(SHORT):
            counts = style.numbers([race[name] for race in races])
            dots = style.look(name, linestyle="none", markevery=None, ms=3.5, mfc="none", label=None)
            ax.plot(i + np.linspace(-0.3, 0.3, len(counts)), counts, **dots)
            done = counts[np.isfinite(counts)]
            spread = np.percentile(done, [0, 50, 100]).tolist() if done.size else [None] * 3
            rows.append(
                {"L": reading, "method": name, "starts": len(races), "converged": done.size}
                | dict(zip(("min", "median", "max"), spread, strict=True))
            )
        ax.set_xticks(range(3), SHORT.values())
        ax.set(xlabel="method", ylabel="iterations", title=f"{len(races)} random starts, {reading} L")
        ax.set_ylim(0, 1.05 * ax.get_ylim()[1])
    style.legend_below(figure, 3)
    return {"reach_winners": figure, "reach_starting_points": Table.of(rows)}
