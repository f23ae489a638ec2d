"""Figure 3."""

FIGURE_3 = ("tol", "trajectory_x0", "trajectory_steps", "trajectory_end")

rule trajectories:
    input: task=task("experiments.fig3_trajectories.compute.run", *FIGURE_3)
    output: result=raw("trajectories")
    log: log("trajectories")
    conda: ENV
    shell: RUN

rule draw_figure_3:
    input: results=raw("trajectories"), task=task("experiments.fig3_trajectories.draw.run", "tol")
    output: figures=figures("fig3_trajectories"), tables=tables("fig3_arrivals")
    log: log("draw_figure_3")
    conda: ENV
    shell: RUN

PAPER += outputs(rules.trajectories, rules.draw_figure_3)
