"""Beyond the paper: one job for each problem and seed, and the library's benchmark."""

RUNS = p.study_runs()  # among the settings of a task too, so that a shorter list counts as a change

rule study_run:
    input: task=task("experiments.study.race.run", "study_tol", "study_max_evaluations", "full")
    output: result=raw("study/{name}/{seed}")
    wildcard_constraints: name=r"[a-z_]+-\d+", seed=r"\d+"
    threads: 1
    resources: mem_mb=2000, runtime=60
    log: log("study/{name}/{seed}")
    conda: ENV
    shell: RUN + " --wildcards name={wildcards.name} seed={wildcards.seed}"

rule time_study:
    input: results=RUNS, task=task("experiments.study.timing.run", "timing_repeats", "full", runs=RUNS)
    output: result=raw("study_timing")
    threads: ALONE
    priority: TIMED
    resources: mem_mb=2000, runtime=120
    log: log("time_study")
    conda: ENV
    shell: RUN

rule study_tables:
    input: results=RUNS, task=task("experiments.study.scores.tables", runs=RUNS)
    output: tables=tables("study_results", "study_summary", "study_targets", "study_held_out")
    threads: 1
    resources: mem_mb=500, runtime=5
    log: log("study_tables")
    conda: ENV
    shell: RUN

rule study_tables_timing:
    input: results=RUNS + raw("study_timing"), task=task("experiments.study.scores.tables_timed", runs=RUNS)
    output:
        tables=tables(*(f"study_{name}_timing" for name in ("results", "summary", "held_out", "specialists"))),
    threads: 1
    resources: mem_mb=500, runtime=5
    log: log("study_tables_timing")
    conda: ENV
    shell: RUN

rule draw_study:
    input: results=RUNS, task=task("experiments.study.draw.figures", runs=RUNS)
    output: figures=figures("study_profiles", "study_scaling", "study_games")
    threads: 1
    resources: mem_mb=1000, runtime=5
    log: log("draw_study")
    conda: ENV
    shell: RUN

rule draw_study_timing:
    input: results=RUNS + raw("study_timing"), task=task("experiments.study.draw.figures_timed", runs=RUNS)
    output: figures=figures("study_profiles_timing", "study_scaling_timing")
    threads: 1
    resources: mem_mb=1000, runtime=5
    log: log("draw_study_timing")
    conda: ENV
    shell: RUN

rule measure_library:
    input: task=task("experiments.benchmark.compute.run", "full")
    output: result=raw("benchmark")
    threads: ALONE
    priority: TIMED
    resources: mem_mb=2000, runtime=15
    log: log("measure_library")
    conda: ENV
    shell: RUN

rule benchmark_table:
    input: results=raw("benchmark"), task=task("experiments.benchmark.draw.table")
    output: tables=tables("benchmark_timing")
    log: log("benchmark_table")
    conda: ENV
    shell: RUN

rule race_large:
    input: task=task("experiments.benchmark.large.run", "full")
    output: result=raw("large")
    threads: ALONE
    priority: TIMED
    resources: mem_mb=2000, runtime=15
    log: log("race_large")
    conda: ENV
    shell: RUN

rule large_table:
    input: results=raw("large"), task=task("experiments.benchmark.draw.large_table")
    output: tables=tables("benchmark_large_timing")
    log: log("large_table")
    conda: ENV
    shell: RUN

STUDY += RUNS + outputs(
    rules.time_study, rules.study_tables, rules.study_tables_timing, rules.draw_study, rules.draw_study_timing,
    rules.measure_library, rules.benchmark_table, rules.race_large, rules.large_table,
)
