"""Rules and an experiment that take no time, for the real machinery and Snakefile to run."""

import shutil

RULES = """
rule measure:
    input: task=task("experiments.toy.measure", "seed")
    output: raw("measured")
    log: log("measure")
    shell: RUN

rule ledger:
    input: raw("measured"), task=task("experiments.toy.ledger")
    output: tables("claims"), p.path("results/verdict.md"), text=p.verdict
    log: log("ledger")
    shell: RUN

rule study_run:
    input: task=task("fbfvi.output.tables.Table")
    output: raw("run{i}")
    wildcard_constraints: i="[0-9]+"
    priority: TIMED
    shell: "echo the study starts; echo 0 > {output:q}"

rule study:
    input: raw("run0")

rule report:
    input: results=[*raw("measured"), *rules.ledger.output, *rules.study.input]
    output: touch(p.path("results/report.html"))

"""
TOY = """
import gadget
from fbfvi.output.tables import Table

def measure(settings: dict) -> int:
    assert settings["seed"] != 13, "an unlucky seed"
    return 3 + gadget.VALUE

def ledger(measured: int) -> dict:
    return {"claims": Table.of([{"value": measured}]), "verdict.md": "", "verdict.txt": "The toy holds.\\n"}
"""
MATCH, TABLE = "Results match", "paper_tables/claims.csv"


def install_gadget(folder, version, value):
    """A package of someone else's, where both Snakemake and the jobs find it."""
    (folder / "gadget").mkdir(exist_ok=True)
    (folder / "gadget/__init__.py").write_text(f"VALUE = {value}\n")
    (folder / "gadget.egg-info").write_text(f"Name: gadget\nVersion: {version}\n")
    shutil.rmtree(folder / "gadget/__pycache__", ignore_errors=True)
