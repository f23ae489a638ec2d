"""Figures 1 and 2."""

rule operators:
    input: task=task("experiments.fig1_2_operators.compute.run")
    output: result=raw("operators")
    log: log("operators")
    conda: ENV
    shell: RUN

rule draw_figures_1_2:
    input: results=raw("operators"), task=task("experiments.fig1_2_operators.draw.run")
    output: figures=figures("fig1_pseudo_monotone", "fig2_strongly_pseudo_monotone")
    log: log("draw_figures_1_2")
    conda: ENV
    shell: RUN

PAPER += outputs(rules.operators, rules.draw_figures_1_2)
