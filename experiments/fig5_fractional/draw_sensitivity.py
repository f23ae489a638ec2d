"""The counts of Figure 5 as its two loose constants vary."""

from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from fbfvi.output import style


def constants_varied(fractional_constants: Varied, fractional: Fractional) -> style.Outputs:
    figure, ax = style.panels(1, 1, 7.5, 4.4)
    grid = fractional_constants.grid
    style.plot_counts(ax, grid, fractional_constants.FBF, "FBF", label="FBF, against L")
    rival = fractional_constants.ProximalGradient
    style.plot_counts(ax, grid, rival, "ProximalGradient", label="proximal gradient, against $L_v$")
    adaptive = [fractional.curves[1].nit] * len(grid)
    style.plot_counts(ax, grid, adaptive, "AdaptiveFBF", label="adaptive FBF, which needs neither")
    names = {"C": "slope on C", "box": "slope on\nthe box", "paper": "the paper's L"}
    for name, L in fractional_constants.slopes.items():
        style.mark(ax, L, f"{names[name]}\n{L:g}")
    ax.set(xscale="log", yscale="log", ylim=(0.7, 3e4), xlabel="the constant, L or $L_v$", ylabel="iterations")
    ax.set_title("The fractional program (no curve: the run did not converge)")
    style.legend_below(figure, 3)
    return {"reach_fractional": figure}
