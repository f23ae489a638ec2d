"""The study's figures: performance profiles, cost against dimension, and duality gaps."""

import math
from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, StrMethodFormatter

from experiments.study.costs import Costs, Row, counted, timed
from experiments.study.records import DEFAULT, GOLDEN, WITHOUT_L, ProblemRecord, Times
from fbfvi.output import style
from fbfvi.race.records import SOLVED
from fbfvi.race.writing.dolan_more import draw_profile

SCALED = ("FBF", "AdaptiveFBF(0.1)", GOLDEN, "Newton", "df-sane", DEFAULT)  # where all would be too many curves
ON_GAMES = ("FBF", "Extragradient", "AdaptiveFBF", GOLDEN)
SIZES = 4  # fewer show no trend


def _profile(ax: Axes, costs: Costs, methods: Sequence[str], what: str, widest: float) -> None:
    draw_profile(ax, [row for _, row in costs], {method: style.look(method, ms=5) for method in methods}, widest)
    ax.set_xlabel(f"{what} / least in this panel")


def _profiles(first: tuple[Costs, str], *more: tuple[Costs, str]) -> Figure:
    """The methods that need no L by the first cost, and those with a fixed step by each cost."""
    figure, axes = style.panels(1, 2 + len(more), 9.5, 4.8, sharey=True)
    costs, what = first
    _profile(axes[0], costs, WITHOUT_L, what, 1000)
    axes[0].set(title=f"No L needed ({len(costs)} problems)", ylabel="share of problems solved")
    fixed = [name for name in costs[0][1] if name not in WITHOUT_L]
    for ax, (costs, what) in zip(axes[1:], (first, *more), strict=True):
        known = [(run, row) for run, row in costs if run.lipschitz]
        _profile(ax, known, fixed, what, 10)
        ax.set_title(f"Fixed steps ({len(known)} problems with an L)")
    style.legend_below(figure, 4, title="Not applicable counts as not solved.")
    return figure


def _scaling(costs: Costs, what: str) -> Figure:
    """The first seed of each family that has enough sizes. If none has, all families get points without lines."""
    families: dict[str, dict[int, Row]] = defaultdict(dict)
    for run, row in costs:
        families[run.problem.split("-")[0]].setdefault(run.size, row)
    enough = {name: rows for name, rows in families.items() if len(rows) >= SIZES}
    shown = enough or families
    lines = math.ceil(len(shown) / 3)
    figure, axes = style.panels(lines, min(len(shown), 3), 9.5, 1 + 3.2 * lines, squeeze=False)
    for ax in axes.flat[len(shown) :]:
        ax.remove()
    for (family, rows), ax in zip(shown.items(), axes.flat, strict=False):
        sizes = sorted(rows)
        ax.set(xscale="log", yscale="log", title=family, xlabel="dimension", ylabel=what)
        for i, method in enumerate(SCALED):
            values = np.array([rows[size][method] for size in sizes])
            if np.isfinite(values).any():  # a later marker is smaller, so that it hides no earlier one
                look = style.look(method, markevery=None, ms=11 - i)
                ax.plot(sizes, values, **look | ({} if enough else {"linestyle": "none"}))
        ax.set_xticks(sizes, map(str, sizes))
        ax.yaxis.set(major_locator=LogLocator(subs=(1, 3)), major_formatter=StrMethodFormatter("{x:g}"))
        ax.minorticks_off()
    style.legend_below(figure, 3, title="A method is missing where it failed or is not applicable.")
    return figure


def _games(runs: list[ProblemRecord]) -> Figure:
    figure, axes = style.panels(1, 2, 9, 4.2, sharey=True)
    game = max((run for run in runs if run.methods[DEFAULT].curve), key=lambda run: run.size, default=None)
    for ax, kind in zip(axes, ("last", "averaged"), strict=True):
        for method in (*ON_GAMES, DEFAULT) if kind == "last" else ON_GAMES:  # the default's average has no theorem
            if game and (curve := game.methods[method].curve):
                line = style.look(method)
                outcome = game.methods[method].outcome
                line["label"] += f" ({outcome})" * (outcome != SOLVED)
                ax.plot(curve["nfev"], style.plottable(curve[f"{kind} gap"]), **line)
        title = f"{game.problem}: {kind} iterate" if game else "No game among the problems"
        ax.set(xscale="log", yscale="log", ylim=(1e-10, 10), xlabel="evaluations of F", title=title)
    axes[0].set_ylabel("duality gap")
    style.legend_below(figure, 5)
    return figure


def figures(runs: list[ProblemRecord]) -> style.Outputs:
    nfev = counted(runs, "nfev")
    return {
        "study_profiles": _profiles((nfev, "evaluations"), (counted(runs, "nproj"), "projections")),
        "study_scaling": _scaling(nfev, "evaluations of F"),
        "study_games": _games(runs),
    }


def figures_timed(runs: list[ProblemRecord], study_timing: list[Times]) -> style.Outputs:
    costs = timed(runs, study_timing)
    return {"study_profiles_timing": _profiles((costs, "time")), "study_scaling_timing": _scaling(costs, "time in ms")}
