"""What a run prints and what `verify` accepts: the real machinery and Snakefile, around rules that take no time."""

import os
import re
import runpy
import shutil
import subprocess
import sys
import time

import pytest
import snakemake.cli as snakemake_cli
import snakemake.settings.types as snakemake_types
from repository import git, snakemake
from toy_project import MATCH, TABLE, install_gadget

from experiments.common.config import ROOT


def edit(path, old, new):
    path.write_text(path.read_text(encoding="utf-8").replace(old, new), encoding="utf-8")


def test_the_verdict_is_ready_before_the_study_and_is_printed_once_at_the_end(first_run):
    _, output = first_run
    events = ["results/verdict.txt", "the study starts", "The toy holds", "Cannot compare"]
    assert re.findall("|".join(events), output) == events
    assert len(output.splitlines()) < 22 and "[2/5] ledger" in output and output.endswith("results/report.html\n")


def test_the_target_verdict_builds_nothing_else_and_prints_it_once(archive):
    output = snakemake(archive, "verdict")
    assert output.count("The toy holds") == 1 and output.endswith("Ledger: results/verdict.md\n")
    assert {path.name for path in archive.glob("results/logs/*")} == {"measure.log", "ledger.log", "verdict.log"}
    assert not (archive / "results/run0.json").exists()


def test_touch_shows_no_verdict_where_there_is_none(archive):
    output = snakemake(archive, "results/verdict.txt", "--touch")
    assert "] ledger" in output and "Traceback" not in output and "is ready" not in output


def test_a_second_run_computes_nothing_and_repeats_the_verdict(folder):
    output = snakemake(folder)
    assert "measure" not in output and output.count("The toy holds") == 1
    assert MATCH in output and output.endswith("Report: results/report.html\n")


def test_an_edit_that_reruns_the_ledger_reruns_the_study_too(folder):
    edit(folder / "src/fbfvi/output/tables.py", "class Table", "# Both import this.\nclass Table")
    output = snakemake(folder)
    assert "] ledger" in output and "the study starts" in output
    assert "the study starts" in snakemake(folder, "--forcerun", "measure", "study_run")
    assert "the study starts" not in snakemake(folder, "--forcerun", "measure")


def test_the_study_needs_no_ledger_and_a_switch_of_targets_reruns_nothing(folder):
    assert "Nothing to be done" in snakemake(folder, "study", "--config", "seed=1")
    shutil.rmtree(folder / "results")
    output = snakemake(folder, "study")
    assert "the study starts" in output and "The toy holds" not in output
    output = snakemake(folder)
    assert "the study starts" not in output and MATCH in output and "3 of 3 files identical" in output


@pytest.mark.parametrize("place", ["folder", "archive"])
def test_the_command_that_the_summary_names_brings_the_committed_files_back(request, place):
    folder = request.getfixturevalue(place)
    committed = (folder / TABLE).read_bytes()
    edit(folder / "experiments/toy.py", "3 +", "4 +")
    output = snakemake(folder)
    assert "3 files changed" in output and (folder / TABLE).read_bytes() != committed
    subprocess.run(re.search("run: (.*)", output)[1].split(), cwd=folder, check=True)
    assert (folder / TABLE).read_bytes() == committed


def test_verify_fails_on_a_difference_and_leaves_the_files_alone(folder):
    edit(folder / "experiments/toy.py", "3 +", "4 +")
    output = snakemake(folder, "verify", succeeds=False)
    assert "committed 7, computed 8" in output and "3 beyond tolerance" in output and MATCH not in output
    assert output.endswith("results/report.html\n") and not git(folder, "diff", "paper_tables")
    assert '<mark class="beyond">8</mark>' in (folder / "results/changes.html").read_text(encoding="utf-8")


def test_verify_computes_whatever_looks_fresh(folder):
    install_gadget(folder, "1", 5)  # nothing that the workflow watches has changed
    assert "committed 7, computed 8" in snakemake(folder, "verify", "--no-hooks", succeeds=False)


def test_verify_fills_another_output_dir(folder):
    assert MATCH in snakemake(folder, "verify", "--config", "output_dir=2026_12_25")
    assert (folder / "2026_12_25" / TABLE).read_bytes() == (folder / TABLE).read_bytes()


@pytest.mark.parametrize("option", ["--allowed-rules verify", "--touch", "--touch --no-hooks"])
def test_no_option_lets_verify_pass_a_wrong_table(folder, option):
    edit(folder / TABLE, "7", "9")
    assert MATCH not in snakemake(folder, "verify", *option.split(), succeeds=False)


def test_a_new_version_of_a_package_reruns_what_imports_it(folder):
    install_gadget(folder, "2", 5)
    output = snakemake(folder)
    assert "committed 7, computed 8" in output and "the study starts" not in output


def test_a_missing_package_is_named_before_any_job(folder):
    (folder / "gadget.egg-info").unlink()
    *_, cause, advice = snakemake(folder, succeeds=False).splitlines()
    assert cause.endswith("needs: gadget.") and "`make`" in advice and (folder / TABLE).exists()


@pytest.mark.parametrize("lost", [None, ".snakemake", "results"])
def test_a_setting_takes_effect_without_snakemakes_records(folder, lost):
    if lost:
        shutil.rmtree(folder / lost)
    arguments = TABLE, "--rerun-triggers", "mtime", "--config", "seed=13"
    assert "an unlucky seed" in snakemake(folder, *arguments, succeeds=False)


@pytest.mark.parametrize("place", ["folder", "archive"])
def test_files_from_the_future_neither_fail_a_job_nor_hide_a_setting(request, place):
    folder, tomorrow = request.getfixturevalue(place), time.time() + 86_400
    mine = [folder / name for name in ("paper_tables/mine.csv", "results/mine.json", "results/tasks/mine.json")]
    for path in mine:
        path.parent.mkdir(exist_ok=True)
        path.write_text("not the workflow's")
    for path in folder.rglob("*"):
        os.utime(path, (tomorrow, tomorrow))
    assert "measure" in snakemake(folder, TABLE, "--config", "seed=1")
    assert MATCH in snakemake(folder) and (folder / "results/run0.json").stat().st_mtime <= time.time()
    assert [path.stat().st_mtime for path in mine] == pytest.approx([tomorrow] * 3, abs=1, rel=0)


def test_an_archive_is_compared_with_the_files_that_it_came_with(archive):
    edit(archive / TABLE, "7", "9")
    assert "committed 9, computed 7" in snakemake(archive)  # which overwrites the table
    shutil.rmtree(archive / "results")
    assert "committed 9, computed 7" in snakemake(archive, "verify", succeeds=False)


def test_cleaning_an_archive_first_loses_nothing(archive):
    edit(archive / TABLE, "7", "9")
    snakemake(archive, "--delete-all-output")
    assert not (archive / TABLE).exists()
    assert "committed 9, computed 7" in snakemake(archive, "verify", succeeds=False)


def test_verify_through_a_link_after_git_init_leaves_an_archive_alone(archive, tmp_path_factory):
    edit(archive / TABLE, "7", "9")
    shipped = (archive / TABLE).read_bytes()
    git(archive, "init")
    (link := tmp_path_factory.mktemp("elsewhere") / "link").symlink_to(archive)
    assert "committed 9, computed 7" in snakemake(link, "verify", "-s", link / "Snakefile", succeeds=False)
    assert (archive / TABLE).read_bytes() == shipped and (archive / "results/changes.html").exists()


def test_an_edit_after_a_run_fails_verify(archive):
    assert MATCH in snakemake(archive, "verify") and (archive / "results/report.html").exists()
    edit(archive / TABLE, "7", "9")
    assert "shown 9, computed 7" in snakemake(archive, "verify", succeeds=False)


def test_a_bad_setting_from_a_sub_folder(folder):
    output = snakemake(folder / "workflow", "-s", "../Snakefile", "--config", "L=3", succeeds=False)
    assert "polyhedral_lipschitz" in output and "Traceback" not in output


def test_a_failure_shows_its_cause(folder):
    output = snakemake(folder, "--config", "seed=13", succeeds=False)
    assert "AssertionError: an unlucky seed" in "".join(output.splitlines()[-20:]) and "The toy holds" not in output


def test_the_patch_steps_aside_if_snakemake_lacks_its_internals(monkeypatch):
    reader = snakemake_types.load_configfile
    monkeypatch.delattr(snakemake_cli, "parse_config")
    monkeypatch.setitem(sys.modules, "snakemake.settings.types", None)
    runpy.run_path(ROOT / "workflow/command_line.py")
    assert not hasattr(snakemake_cli, "parse_config") and snakemake_types.load_configfile is reader
