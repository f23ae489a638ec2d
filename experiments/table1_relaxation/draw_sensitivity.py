"""How isolated the recovered set-up is, and how near a fit of L alone comes."""

from dataclasses import asdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.colors import BoundaryNorm

from experiments.common import readings
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.table1_relaxation.fit import Fit
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.interior_point import Inexact
from experiments.table1_relaxation.recover import Recovery, Scan
from fbfvi.output import style
from fbfvi.output.tables import Table

MISFIT = "misfit: Σ |our count − the paper's|"
LEVELS = [0, 1, 3, 10, 30, 100, 300, 1000]
TICKS = [0.3, 0.5, 1, 2, 3, 5]  # of the upper bound


def _scan(ax: Axes, scan: Scan, title: str) -> QuadMesh:
    ax.set(xlabel="step λ", ylabel="upper bound on x", title=title, facecolor="#d9d9d9")
    ax.grid(False)
    misfits = np.ma.masked_invalid(scan.misfit)
    scale = BoundaryNorm(LEVELS, 256, extend="max")
    return ax.pcolormesh(scan.step, scan.upper, misfits, norm=scale, cmap="viridis_r", rasterized=True)


def _wide_grid(ax: Axes, recovery: Recovery) -> None:
    best = recovery.matches[0]
    _scan(ax, recovery.wide, "The wide grid (grey: not converged)")
    ax.plot(best.step, best.upper, "o", ms=13, mfc="none", color="white")
    ax.set_yscale("log")
    ax.set_yticks(TICKS, map(str, TICKS))
    ax.minorticks_off()


def _profile(ax: Axes, recovery: Recovery) -> None:
    uppers = [match.upper for match in recovery.matches]
    misfits = [match.misfit for match in recovery.matches]
    ax.plot(uppers, misfits, "o", ms=3.5, color=style.SERIES[0], clip_on=False)
    ax.set(xscale="log", xlabel="upper bound on x", ylabel="least misfit", title="The best found for each bound")
    ax.set_xticks(TICKS, map(str, TICKS))
    ax.set_ylim(bottom=0)
    ax.minorticks_off()


def _best_variants(recovery: Recovery) -> Table:
    printed = [match for match in recovery.matches[10:] if match.upper == PAPER.table1.upper]
    rows = (
        {
            "upper": match.upper,
            "origin": match.origin,
            "step_from": match.steps[0],
            "step_to": match.steps[1],
            "misfit": match.misfit,
            "equal": match.equal,
        }
        for match in recovery.matches[:10] + printed
    )
    note = (
        f"The best fit for each of the ten best upper bounds and for the printed one, out of {recovery.variants:,} "
        "variants of bound, counter and step. The misfit is the sum of |our count − the paper's| over the nine counts."
    )
    headers = {"origin": "Counter from", "step_from": "λ from", "step_to": "λ to", "equal": "Equal counts"}
    return Table.of(rows, note, headers=headers)


def _formulas(guesses: Guesses) -> Table:
    note = (
        f"All {len(guesses.formulas)} positive factors that two operations make from 1, α and 2/e. Each gives "
        "L = factor · ‖M‖₂ and the step 0.5/L, which runs with the recovered bound and counter. We tried them after "
        "the step was known, so a match is a guess."
    )
    headers = {"lipschitz": "L", "equal": "Equal counts"}
    return Table.of(map(asdict, guesses.formulas), note, digits=6, headers=headers)


def search(recovery: Recovery, guesses: Guesses) -> style.Outputs:
    figure, (wide, close, profile) = style.panels(1, 3, 10, 4.4)
    _wide_grid(wide, recovery)
    mesh = _scan(close, recovery.close, "Inside the circle")
    close.locator_params("x", nbins=3)
    figure.colorbar(mesh, label=MISFIT, ax=[wide, close], location="bottom", shrink=0.6, aspect=35)
    _profile(profile, recovery)
    figure.suptitle(f"The search for Table 1's set-up: {recovery.variants:,} variants, each run for nine values of ρ")
    return {
        "table1_search": figure,
        "table1_recovery": _best_variants(recovery),
        "reach_step_formulas": _formulas(guesses),
    }


def _inexact(interior_point: list[Inexact]) -> Table:
    rows = (
        {
            "tolerance": row.tolerance,
            "L": row.L,
            "counts": ", ".join(map(str, row.counts)),
            "misfit": row.misfit,
            "solution_shift": f"{row.shift:.0e}",
        }
        for row in interior_point
    )
    note = f"Table 1 with an interior-point projection, and how far that moves the computed x*. {readings.KEY}"
    return Table.of(rows, note, headers={"L": "Set-up"})


def misfit(fit: Fit, constants: Constants, interior_point: list[Inexact]) -> style.Outputs:
    figure, ax = style.panels(1, 1, 7.5, 4.2)
    misfits = np.where(np.isfinite(fit.misfit), fit.misfit, np.nan)
    ax.plot(fit.L, misfits, color=style.SERIES[0])
    for name, L in constants.lipschitz.items():
        style.mark(ax, L, f"{readings.in_prose(name)}\n{L:g}")
    ax.set(yscale="log", ylim=(1, 2e4), xlabel="L, with λ = 0.5/L", ylabel=MISFIT)
    ax.set_title("Fitting L alone, with the printed bound (no curve: a run did not converge)")
    return {"reach_misfit": figure, "reach_interior_point": _inexact(interior_point)}
