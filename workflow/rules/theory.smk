"""The certificates, and the checks of the theorems along runs."""

rule certificates:
    input: results=raw("constants"), task=task("experiments.theory.prove.run")
    output: result=raw("certificates")
    log: log("certificates")
    conda: ENV
    shell: RUN

rule monotonicity:
    input: task=task("experiments.theory.monotonicity.run")
    output: result=raw("monotonicity")
    log: log("monotonicity")
    conda: ENV
    shell: RUN

rule theorems:
    input: results=raw("constants"), task=task("experiments.theory.compute.run", "seed", "random_problems")
    output: result=raw("theorems")
    log: log("theorems")
    conda: ENV
    shell: RUN

rule theory_tables:
    input: results=raw("certificates", "monotonicity", "theorems"), task=task("experiments.theory.tables.run")
    output: tables=tables("certificates", "monotonicity", "inequalities")
    log: log("theory_tables")
    conda: ENV
    shell: RUN

rule sharpness:
    input: task=task("experiments.theory.sharpness.run", *STOP, "map_points")
    output: result=raw("sharpness")
    log: log("sharpness")
    conda: ENV
    shell: RUN

rule draw_parameter_map:
    input: results=raw("parameter_map", "sharpness"), task=task("experiments.theory.draw.regions")
    output: figures=figures("reach_parameter_map")
    log: log("draw_parameter_map")
    conda: ENV
    shell: RUN

rule rates:
    input: task=task("experiments.theory.rates.run")
    output: result=raw("rates")
    log: log("rates")
    conda: ENV
    shell: RUN

rule draw_rates:
    input: results=raw("rates"), task=task("experiments.theory.draw.decay")
    output: figures=figures("reach_rates"), tables=tables("reach_decay_rates")
    log: log("draw_rates")
    conda: ENV
    shell: RUN

rule hilbert:
    input: task=task("experiments.theory.hilbert.run", "truncations", "truncation_tol")
    output: result=raw("hilbert")
    log: log("hilbert")
    conda: ENV
    shell: RUN

rule draw_hilbert:
    input: results=raw("hilbert"), task=task("experiments.theory.draw.truncations")
    output: figures=figures("reach_hilbert"), tables=tables("reach_truncations")
    log: log("draw_hilbert")
    conda: ENV
    shell: RUN

REACH += outputs(
    rules.certificates, rules.monotonicity, rules.theorems, rules.theory_tables, rules.sharpness,
    rules.draw_parameter_map, rules.rates, rules.draw_rates, rules.hilbert, rules.draw_hilbert,
)
