"""The whole study: settings → experiment → results/ → figure or table → claims → report.

Each rule runs a `task(...)`: one function, with the settings that it may read. It reruns if these change, or the
code that the function imports, or the version of a package that this uses.
"""

import sys

from snakemake.utils import min_version

min_version("9.12")
sys.path.insert(0, workflow.basedir)

from experiments.common.config import changed
from workflow.guards import require_comparison
from workflow.priorities import TIMED, VERDICT, needed_for
from workflow.progress import Progress
from workflow.project import Project, outputs
from workflow.task import ENVIRONMENT

p = Project(workflow)
Progress(p.verdict).attach(workflow.output_settings)
raw, figures, tables, log, task = p.raw, p.figures, p.tables, p.log, p.task
ENV, RUN = str(ENVIRONMENT), p.command()
ALONE = p.cores  # a timed job takes every core, so that no other job runs beside it

PAPER, REACH, STUDY = [], [], []  # each file of rules adds its outputs to these lists

include: "workflow/rules/fig1_2_operators.smk"
include: "workflow/rules/fig3_trajectories.smk"
include: "workflow/rules/table1_relaxation.smk"
include: "workflow/rules/fig4_extragradient.smk"
include: "workflow/rules/fig5_fractional.smk"
include: "workflow/rules/theory.smk"
include: "workflow/rules/study.smk"
include: "workflow/rules/minimax.smk"
include: "workflow/rules/compare.smk"
include: "workflow/rules/report.smk"

EVERYTHING = [*outputs(rules.report), *map(str, rules.report.input.results)]
SUMMARY = dict(planned=EVERYTHING, changed=changed(p.config, everywhere=True))
SHOW_VERDICT = "(echo; cat {input.text:q}; echo; echo Ledger: {input.page:q}) | tee {log:q}"


# The targets. One with a command has no output, and so prints its summary every time.
rule all:
    default_target: True
    localrule: True
    input: EVERYTHING, task=task("workflow.verify.summarise", "output_dir", **SUMMARY)
    log: log("all")
    conda: ENV
    shell: f"exec 2>&1; {RUN}"

rule paper:
    localrule: True
    input: PAPER

rule claims:
    localrule: True
    input: PAPER, REACH, rules.ledger.output, text=p.verdict, page=p.path("paper_tables/claims.md")
    log: log("claims")
    conda: ENV
    shell: SHOW_VERDICT

rule verdict:
    localrule: True
    input: text=p.verdict, page=p.path("results/verdict.md")
    log: log("verdict")
    conda: ENV
    shell: SHOW_VERDICT

rule study:
    localrule: True
    input: RUNS, rules.study_tables.output, rules.draw_study.output, rules.draw_minimax.output

rule benchmark:
    localrule: True
    input: rules.measure_library.output, rules.benchmark_table.output, rules.large_table.output, rules.time_example_race.output

# A second Snakemake runs every job of `check`, in results/verify/ unless output_dir names another folder.
rule verify:
    localrule: True
    params: lambda wildcards: require_comparison(workflow.touch, p.declared)
    threads: ALONE
    log: log("verify")
    conda: ENV
    shell: f"{p.afresh('check')} 2>&1 | tee {{log:q}}"

rule check:
    localrule: True
    input: EVERYTHING, task=task("workflow.verify.check", "output_dir", **SUMMARY)
    log: log("check")
    conda: ENV
    shell: f"exec 2>&1; {RUN}"


for early in needed_for(p.verdict, list(workflow.rules)):
    early.priority += VERDICT

p.prepare()

onstart:
    p.start()
