"""What a run prints and what `verify` accepts: the real machinery and Snakefile, around rules that take no time."""

import re
import runpy
import shutil
import sys

import pytest
import snakemake.cli as snakemake_cli
import snakemake.settings.types as snakemake_types
from repository import clone, git, snakemake

from experiments.common.config import ROOT

RULES = """
rule measure:
    input: code=code("experiments.toy")
    output: raw("measured")
    params: settings("seed")
    log: log("measure")
    shell: script("experiments.toy.measure")

rule ledger:
    input: raw("measured"), code=code("experiments.toy")
    output: tables("claims"), text=p.path("results/verdict.txt")
    log: log("ledger")
    shell: script("experiments.toy.ledger")

rule study_run:
    input: after=p.after_verdict
    output: touch(p.path("results/run{i}"))
    wildcard_constraints: i="[0-9]+"
    shell: "echo the study starts"

rule study:
    input: p.path("results/run0")

rule report:
    input: results=[*raw("measured"), *rules.ledger.output, *rules.study.input]
    output: touch(p.path("results/report.html"))

include: "workflow/rules/verdict.smk"

"""
TOY = """
from experiments.common.tables import Table

def measure(settings: dict) -> int:
    assert settings["seed"] != 13, "an unlucky seed"
    return 3 + 4

def ledger(measured: int) -> dict:
    return {"claims": Table.of([{"value": measured}]), "verdict.txt": "The toy holds.\\n"}
"""
MATCH = "Results match"


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    folder = clone(tmp_path_factory.mktemp("toy"), ["experiments", "workflow", "profiles"])
    source = (folder / "Snakefile").read_text(encoding="utf-8")
    head, tail = source.split("include:")[0], source[source.index("rule all:") :]
    tail = re.sub(r"^rule (?!all:|verify:)\w+:\n( .*\n)*", "", tail, flags=re.MULTILINE)
    (folder / "Snakefile").write_text(head + RULES + tail, encoding="utf-8")
    (folder / "experiments/toy.py").write_text(TOY)
    output = snakemake(folder)
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Add the results")
    return folder, output


@pytest.fixture
def folder(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "copy")


def test_the_verdict_comes_before_the_study_and_again_at_the_end(first_run):
    folder, output = first_run
    assert re.findall("The toy holds|the study starts|skipped", output) == [
        *["The toy holds", "the study starts", "The toy holds", "skipped"]
    ]
    assert len(output.splitlines()) < 22 and "[2/6] ledger" in output and output.endswith("results/report.html\n")
    assert "skipped" in (folder / "results/changes.html").read_text(encoding="utf-8")


def test_the_study_needs_no_ledger_and_a_switch_of_targets_reruns_nothing(folder):
    assert "Nothing to be done" in snakemake(folder, "study", "--config", "seed=1")
    shutil.rmtree(folder / "results")
    output = snakemake(folder, "study")
    assert "the study starts" in output and "ledger" not in output
    output = snakemake(folder)
    assert "the study starts" not in output and f"{MATCH} the committed ones.\n3 files are identical" in output


def test_verify_fails_on_a_difference_and_writes_the_page(folder):
    (folder / "experiments/toy.py").write_text(TOY.replace("+ 4", "+ 5"))
    output = snakemake(folder, "verify", succeeds=False)
    assert "committed 7, computed 8" in output and "3 differ beyond tolerance" in output and MATCH not in output
    assert '<mark class="beyond">8</mark>' in (folder / "results/changes.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("experiments/toy.py", "+ 4", "+ 5"),
        ("config.yaml", "seed: 0", "seed: 1"),
        ("results/measured.json", "7", "8"),
    ],
)
def test_touched_results_never_match(folder, file, old, new):
    (folder / file).write_text((folder / file).read_text(encoding="utf-8").replace(old, new), encoding="utf-8")
    output = snakemake(folder, "verify", "--touch", succeeds=False)
    assert "computed nothing" in output
    output += snakemake(folder, "verify", succeeds=False)
    assert "3 were not computed" in output and MATCH not in output and "The toy holds" not in output


@pytest.mark.parametrize("option", [["--allowed-rules", "verify"], ["--no-hooks"]], ids=lambda option: option[0])
def test_verify_without_the_jobs_or_the_hooks_fails(folder, option):
    assert MATCH not in snakemake(folder, "verify", *option, succeeds=False)


def test_a_failure_shows_its_cause(folder):
    output = snakemake(folder, "--config", "seed=13", succeeds=False)
    assert "AssertionError: an unlucky seed" in "".join(output.splitlines()[-20:]) and "The toy holds" not in output


def test_the_patch_steps_aside_if_snakemake_lacks_its_internals(monkeypatch):
    reader = snakemake_types.load_configfile
    monkeypatch.delattr(snakemake_cli, "parse_config")
    monkeypatch.setitem(sys.modules, "snakemake.settings.types", None)
    runpy.run_path(ROOT / "workflow/command_line.py")
    assert not hasattr(snakemake_cli, "parse_config") and snakemake_types.load_configfile is reader
