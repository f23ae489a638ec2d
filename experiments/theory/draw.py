"""The theory's figures: where FBF converges, how fast, and in which dimension."""

from dataclasses import asdict

import numpy as np
from matplotlib.colors import LogNorm
from matplotlib.patches import Patch

from experiments.common.runs import Region
from experiments.theory.hilbert import Truncation
from experiments.theory.rates import Rates
from fbfvi.output import style
from fbfvi.output.tables import Table


def regions(parameter_map: Region, sharpness: Region) -> style.Outputs:
    figure, axes = style.panels(1, 2, 10, 4.8, sharey=True)
    titles = "The polyhedral problem: room to spare", "F(x) = max(1 − x, ½) on [0, ∞): the limit is sharp"
    scale = LogNorm(10, max(sharpness.max_iter, 200))
    products = np.linspace(0, 1, 50)
    limits = 2 / (1 + products)
    for title, region, ax in zip(titles, (parameter_map, sharpness), axes, strict=True):
        grid = region.product, region.rho
        style.cells(ax, *grid, np.isnan(region.counts), "#d9d9d9")
        style.cells(ax, *grid, region.diverged, style.SERIES[1])
        mesh = ax.pcolormesh(*grid, region.counts.clip(1), norm=scale, cmap="viridis_r", rasterized=True)
        (outline,) = ax.plot(np.r_[products, 1], np.r_[limits, 0], color="black", linewidth=2)
        ax.set(xlabel="λL, with the least valid L", title=title)
    axes[0].set_ylabel("relaxation ρ")
    figure.colorbar(mesh, label="iterations of FBF", extend="min")
    labels = ["proved: λL < 1, ρ < 2/(1 + λL)", "diverged", f"not converged in {sharpness.max_iter} iterations"]
    handles = [outline, Patch(color=style.SERIES[1]), Patch(color="#d9d9d9")]
    figure.legend(handles, labels, loc="outside lower center", ncols=3, handlelength=1.8)
    return {"reach_parameter_map": figure}


def decay(rates: list[Rates]) -> style.Outputs:
    figure, axes = style.panels(1, 2, 9, 3.8, sharey=True)
    product = [row.step_times_L for row in rates]
    panels = {
        "The dynamical system (Theorem 2.2)": [(row.continuous_observed, row.continuous_proved) for row in rates],
        "FBF with ρ = 1 (Theorem 3.4)": [(row.discrete_observed, row.discrete_proved) for row in rates],
    }
    for (title, pairs), ax in zip(panels.items(), axes, strict=True):
        observed, proved = style.rounded(pairs).T
        ax.plot(product, observed, "o-", color=style.SERIES[0], label="observed")
        ax.plot(product, proved, "s--", color=style.SERIES[1], label="proved")
        ax.set(yscale="log", xlabel="λL", title=title)
    axes[0].set_ylabel("decay rate of ‖x − x*‖², per unit of t or n")
    style.legend_below(figure, 2)
    return {"reach_rates": figure, "reach_decay_rates": Table.of(map(asdict, rates), "On Example 2.3.", digits=3)}


def truncations(hilbert: list[Truncation]) -> style.Outputs:
    figure, (left, right) = style.panels(1, 2, 9, 3.8)
    names = dict.fromkeys(row.problem for row in hilbert)
    for i, name in enumerate(names):
        rows = [row for row in hilbert if row.problem == name]
        sizes = [row.dimension for row in rows]
        line = {"marker": style.MARKERS[i], "color": style.SERIES[i]}
        left.plot(sizes, style.numbers([row.time for row in rows]), label=name, **line)
        right.plot(sizes, style.numbers([row.iterations for row in rows]), **line)
    left.set(ylabel="time t to reach the tolerance", title="The dynamical system (Theorem 2.1)")
    right.set(ylabel="iterations to reach the tolerance", title="FBF (Theorem 3.1)")
    for ax in (left, right):
        ax.set(xscale="log", yscale="log", xlabel="dimension")
    style.legend_below(figure, 3)
    return {"reach_hilbert": figure, "reach_truncations": Table.of(map(asdict, hilbert))}
