"""The paper's outlook: FBF on a matrix game, with an exact and with a sampled F."""

MINIMAX = ("seed", "minimax_strategies", "minimax_iterations", "minimax_seeds", "minimax_noise")

rule minimax:
    input: task=task("experiments.minimax.compute.run", *MINIMAX)
    output: result=raw("minimax")
    threads: 1
    resources: mem_mb=1000, runtime=30
    log: log("minimax")
    conda: ENV
    shell: RUN

rule draw_minimax:
    input: results=raw("minimax"), task=task("experiments.minimax.draw.run")
    output: figures=figures("study_minimax"), tables=tables("study_minimax")
    threads: 1
    resources: mem_mb=1000, runtime=5
    log: log("draw_minimax")
    conda: ENV
    shell: RUN

STUDY += outputs(rules.minimax, rules.draw_minimax)
