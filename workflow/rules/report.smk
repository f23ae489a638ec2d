"""The verdict and its ledger of claims, the folders' indexes, and the report."""

CLAIMS = "paper_tables/claims.csv"

rule ledger:
    input:
        results=raw(
            "certificates", "constants", "recovery", "relaxation", "relaxation_timing", "interior_point", "comparison",
            "lipschitz_range", "recovered_step", "fractional", "fractional_constants", "trajectories", "theorems",
            "hilbert", "fit", "guesses",
        ),
        task=task(
            "experiments.report.ledger.run", "tie", changed=p.changed,
            committed=p.committed_claims() if p.changed else None,
        ),
    output:
        text=p.verdict,
        page=p.path("results/verdict.md"),
        result=raw("verdict"),
        tables=[p.path(CLAIMS), p.path("paper_tables/claims.tex"), *tables("constants")],
    log: log("ledger")
    conda: ENV
    shell: RUN

# This version of the page links to the figures and tables, and so waits for them.
rule ledger_page:
    input: results=[*raw("verdict"), *PAPER, *REACH], task=task("experiments.report.ledger_page.run")
    output: page=p.path("paper_tables/claims.md")
    log: log("ledger_page")
    conda: ENV
    shell: RUN

REACH += outputs(rules.ledger_page)

rule index:
    input: results=PAPER, task=task("experiments.report.index.run", "output_dir")
    output: pages=[p.path(f"{folder}/README.md") for folder in ("figures", "paper_tables")]
    log: log("index")
    conda: ENV
    shell: RUN

rule report:
    input:
        results=[*PAPER, *REACH, *STUDY, *rules.ledger.output, *rules.index.output],
        provenance=p.provenance(),
        task=task("experiments.report.render.run", "output_dir"),
    output: page=p.report
    log: log("report")
    conda: ENV
    shell: RUN
