"""Figures 1 and 2."""

from matplotlib.figure import Figure

from experiments.fig1_2_operators.compute import Graph
from fbfvi.output import style


def _figure(graph: Graph, formula: str, derivative: str) -> Figure:
    figure, ax = style.panels(1, 1, 6, 3.6)
    ax.axhline(0, color="#888888", linewidth=0.6)
    ax.plot(graph.x, graph.F.round(4), color=style.SERIES[0], linewidth=2, label=f"$F(x) = {formula}$")
    ax.plot(graph.x, graph.derivative.round(4), "--", color=style.SERIES[1], label=f"$F$′$(x) = {derivative}$")
    ax.set(xlabel="x", ylabel="F(x) and F′(x)", title="F is not monotone: F′ takes negative values")
    style.legend_below(figure, 2)
    return figure


def run(operators: dict[str, Graph]) -> style.Outputs:
    bump = "x e^{-x^2}"
    slope = "(1 - 2x^2) e^{-x^2}"
    return {
        "fig1_pseudo_monotone": _figure(operators["example_2_1"], bump, slope),
        "fig2_strongly_pseudo_monotone": _figure(operators["example_2_2"], f"{bump} + 0.1x", f"{slope} + 0.1"),
    }
