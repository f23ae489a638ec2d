"""The winner of Figure 4 as L, the step, the price of a projection and the start vary."""

from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes

from experiments.common import readings
from experiments.common.outcome import cost
from experiments.common.phrases import percent
from experiments.fig4_extragradient.lipschitz_range import LOOSE, Range
from experiments.fig4_extragradient.standing import projections
from experiments.fig4_extragradient.winners import Race, Winners
from fbfvi import Vector
from fbfvi.output import style
from fbfvi.output.tables import Table

SHORT = {"FBF": "FBF", "Extragradient": "extragradient", "SubgradientExtragradient": "subgradient-\nextragradient"}


@dataclass(frozen=True)
class Settings:
    tie: float


def _counts_over_lipschitz(sweep: Range) -> Table:
    rows = []
    for name, by_method in sweep.nit.items():
        for i, L in enumerate(sweep.L):
            iterations = {method: counts[i] for method, counts in by_method.items()}
            rows.append({"set": name, "lipschitz": L} | iterations)
    note = "Iterations with the step of Figure 4, counted from 0. Extragradient projects twice in each."
    headers = {"set": "Set", "lipschitz": "L", "SubgradientExtragradient": "Subgradient-extragradient"}
    return Table.of(rows, note, digits=6, headers=headers)


def over_lipschitz(lipschitz_range: Range) -> style.Outputs:
    figure, axes = style.panels(2, 2, 9, 6, sharex=True, sharey="row")
    near = slice(-len(LOOSE))  # the loose values are only in the table
    L = lipschitz_range.L[near]
    for name, (top, bottom) in zip(lipschitz_range.nit, axes.T, strict=True):
        for method, counts in lipschitz_range.nit[name].items():
            iterations = counts[near]
            style.plot_counts(top, L, iterations, method)
            style.plot_counts(bottom, L, [projections(method, count) for count in iterations], method)
        top.set(title=f"The {name} set", ylabel="iterations")
        bottom.set(xlabel=f"L, from the least valid one, {L[0]:g}", ylabel="projections onto C")
    for ax in axes[:, 0]:
        ax.set_ylim(bottom=0)
    style.legend_below(figure, 3)
    return {"fig4_over_lipschitz": figure, "fig4_lipschitz_range": _counts_over_lipschitz(lipschitz_range)}


def _work(method: str, price: Vector, races: list[Race]) -> Vector:
    """In evaluations of F, with a row for each price of a projection. The half-space counts as free."""
    per_iteration = 2 + price * cost(projections(method, 1))
    iterations = [cost(race[method]) for race in races]
    return np.outer(per_iteration, iterations)


def _cheapest(ax: Axes, winners: Winners, tie: float) -> None:
    price = np.geomspace(0.01, 100, 41)
    height = np.log10(price).round(6)
    work = np.array([_work(method, price, winners.by_step) for method in SHORT])
    is_best = (work <= (1 + tie) * work.min(0)) & np.isfinite(work)
    has_one_winner = is_best.sum(0) == 1
    for method, wins in zip(SHORT, is_best, strict=True):
        style.cells(ax, winners.product, height, wins & has_one_winner, style.look(method)["color"])
    fbf, extragradient, subgradient = is_best
    ties = [
        ("FBF ties with subgradient-extragradient", fbf & subgradient & ~extragradient, "#b3d4e8"),
        ("tie with extragradient", extragradient & (fbf | subgradient), "#d9d9d9"),
    ]
    for label, region, color in ties:
        style.cells(ax, winners.product, height, region, color)
        ax.fill_between([], [], color=color, label=f"{label} ({percent(tie)})")
    ax.set_yticks(range(-2, 3), ["0.01", "0.1", "1", "10", "100"])
    ax.set(xlabel="λL, with the tight L", ylabel="cost of a projection / cost of F", title="Who needs the least work")


def _random_starts(ax: Axes, reading: str, races: list[Race]) -> None:
    offsets = np.linspace(-0.3, 0.3, len(races))
    for place, method in enumerate(SHORT):
        counts = style.numbers([race[method] for race in races])
        dots = style.look(method, linestyle="none", markevery=None, ms=3.5, mfc="none", label=None)
        ax.plot(place + offsets, counts, **dots)
    ax.set_xticks(range(len(SHORT)), SHORT.values())
    ax.set(xlabel="method", ylabel="iterations", title=f"{len(races)} random starts, {readings.in_prose(reading)} L")
    _, top = ax.get_ylim()
    ax.set_ylim(0, 1.05 * top)


def _spread_over_starts(winners: Winners) -> Table:
    rows = []
    for reading, races in winners.by_start.items():
        for method in SHORT:
            counts = style.numbers([race[method] for race in races])
            converged = counts[np.isfinite(counts)]
            least, median, most = np.percentile(converged, [0, 50, 100]).tolist() if converged.size else [None] * 3
            row = {"L": reading, "method": method, "starts": len(races), "converged": converged.size}
            rows.append(row | {"min": least, "median": median, "max": most})
    return Table.of(rows, f"Iterations from random starts. {readings.KEY}")


def winner(settings: Settings, winners: Winners) -> style.Outputs:
    figure, (top, bottom) = style.panels(2, 2, 9.5, 7.6)
    steps, cheapest = top
    for method in SHORT:
        style.plot_counts(steps, winners.product, [race[method] for race in winners.by_step], method)
    steps.set(yscale="log", xlabel="λL, with the tight L", ylabel="iterations", title="As the step varies")
    _cheapest(cheapest, winners, settings.tie)
    for reading, ax in zip(winners.by_start, bottom, strict=True):
        _random_starts(ax, reading, winners.by_start[reading])
    style.legend_below(figure, 3)
    return {"reach_winners": figure, "reach_starting_points": _spread_over_starts(winners)}
