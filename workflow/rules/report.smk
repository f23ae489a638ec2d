"""The ledger of claims, which prints the verdict as soon as it is known, the folders' indexes, and the report."""

rule ledger:
    input:
        results=raw(
            "certificates", "constants", "recovery", "relaxation", "relaxation_timing", "interior_point", "comparison",
            "lipschitz_range", "fractional", "fractional_constants", "trajectories", "theorems", "hilbert", "fit",
            "guesses", "comparison_timing",
        ),
        task=task("experiments.report.ledger.run", changed=p.changed),
    output: tables=tables("claims", "constants"), result=raw("verdict"), text=p.verdict
    log: log("ledger")
    conda: ENV
    shell: f"{RUN} && cat {{output.text:q}}"

rule index:
    input: results=PAPER, task=task("experiments.report.index.run", "output_dir")
    output: pages=[p.path(f"{folder}/README.md") for folder in ("figures", "paper_tables")]
    log: log("index")
    conda: ENV
    shell: RUN

rule report:
    input:
        results=[*PAPER, *REACH, *STUDY, *rules.ledger.output, *rules.index.output],
        task=task("experiments.report.render.run", "output_dir"),
    output: page=p.report
    log: log("report")
    conda: ENV
    shell: RUN
