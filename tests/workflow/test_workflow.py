"""The workflow from outside, in a fresh clone whose path has a space and accents."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time

import pytest
from repository import clone, command, git, snakemake

from fbfvi.output.tables import Table
from workflow.tolerance import compare

TABLE = "paper_tables/table1_relaxation.csv"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = clone(tmp_path_factory.mktemp("clone") / "mon dépôt")
    assert "Nothing to be done" not in snakemake(folder, "paper", cold=True)
    return folder


def planned(folder, *arguments):
    """The rules that would run, other than the targets."""
    return set(re.findall(r"^rule (\w+):", snakemake(folder, "--dry-run", *arguments), re.MULTILINE)) - {"paper", "all"}


def test_a_fresh_clone_recomputes_the_committed_results(folder):
    assert (folder / "results/relaxation.json").exists()
    for name in git(folder, "diff", "--name-only").split():
        if "_timing" not in name and not name.endswith((".pdf", ".tex")):
            old = subprocess.check_output(["git", "show", f"HEAD:{name}"], cwd=folder)
            assert not list(compare(name, old, (folder / name).read_bytes()))
    assert git(folder, "ls-files", "--others", "--exclude-standard") == ""


def test_a_second_run_does_nothing(folder):
    assert "Nothing to be done" in snakemake(folder, "paper")


def test_an_edit_to_the_general_solver_reruns_nothing_of_the_paper(folder):
    names = "_interface/solve.py", "_stopping/outcome.py", "_sets/polyhedra/route.py", "_accelerated/anderson.py"
    for name in names:
        with (folder / "src/fbfvi" / name).open("a") as file:
            file.write("# edited\n")
    rules = planned(folder, "paper")
    git(folder, "restore", "src")
    assert rules == set()


def test_a_whole_run_after_the_paper_reruns_nothing_of_it(folder):
    assert planned(folder) & {"ledger", "table_1", "time_fractional"} == {"ledger"}


def test_a_deleted_figure_comes_back_byte_for_byte(folder):
    paths = [folder / f"figures/fig3_trajectories.{suffix}" for suffix in ("png", "pdf")]
    before = [path.read_bytes() for path in paths]
    paths[0].unlink()
    snakemake(folder, "paper")
    assert [path.read_bytes() for path in paths] == before


def test_a_setting_reruns_only_what_reads_it(folder):
    assert planned(folder, "paper", "--config", "trajectory_end=100") == {"trajectories", "draw_figure_3"}


@pytest.mark.parametrize(
    ("file", "reruns", "stays"),
    [("src/fbfvi/core/fbf.py", "relaxation", None), ("src/fbfvi/output/style.py", "draw_figure_4", "comparison")],
)
def test_an_edit_reruns_what_imports_the_file(folder, file, reruns, stays):
    path = folder / file
    source, stat = path.read_bytes(), path.stat()
    try:
        path.write_bytes(source + b"# edited\n")
        rules = planned(folder, "paper")
    finally:
        path.write_bytes(source)
        os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))
    assert reruns in rules and stays not in rules


def test_what_if_elsewhere_with_a_diverging_setting(folder):
    before = git(folder, "diff", "--binary")
    settings = "output_dir: what-if\r\nrho_grid: [1, 50]\r\npolyhedral_lipschitz: '12'\r\ntol: 1e-6\r\n"
    (file := folder.parent / "settings.yaml").write_text(settings, encoding="utf-16", newline="")
    output = snakemake(folder, f"what-if/{TABLE}", "--configfile", str(file))
    assert "not a verdict" in output and "polyhedral_lipschitz = 12 (default null)" in output
    fine, wild = Table.from_csv((folder / "what-if" / TABLE).read_text()).records()
    assert int(fine["tight"]) < int(fine["custom"]) < int(fine["bound"])
    assert (wild["paper"], wild["tight"]) == ("", "diverged")
    assert git(folder, "diff", "--binary") == before


@pytest.mark.parametrize(("setting", "message"), [("L=7", "polyhedral_lipschitz"), ("tol=0,1", "decimal comma")])
def test_a_bad_setting_stops_before_any_job(folder, setting, message):
    output = snakemake(folder, "--config", setting, succeeds=False)
    assert message in output and "Traceback" not in output and "Building DAG" not in output


def test_the_next_run_recovers_from_a_kill(folder):
    target, log = "killed/results/fit.json", folder / "killed/results/logs/fit.log"
    arguments = [target, "--config", "output_dir=killed"]
    run = subprocess.Popen(command(*arguments), cwd=folder, start_new_session=True, stderr=subprocess.DEVNULL)
    marks = folder / ".snakemake/incomplete"  # Snakemake starts a job first, and marks its output only then
    while not (log.exists() and log.stat().st_size and any(marks.iterdir())) and run.poll() is None:
        time.sleep(0.01)
    os.killpg(run.pid, signal.SIGKILL)
    assert run.wait() == -signal.SIGKILL
    (folder / target).write_text('{"half')
    snakemake(folder, *arguments)
    assert (folder / target).read_bytes() == (folder / "results/fit.json").read_bytes()


def test_compare_on_the_example_from_another_directory(folder):
    problem = shutil.copy(folder / "examples/river.py", folder.parent / "ma rivière.py")
    assert "heavy_ball" in snakemake(folder, "compare", "--config", f"problem={problem}")
    results = folder / "results/compare/ma rivière"
    table = Table.from_csv((results / "summary.csv").read_text())
    assert table.columns == ["method", "success", "nit", "nfev", "nproj", "residual"]
    assert all(row["success"] == "True" and float(row["residual"]) <= 1e-8 for row in table.records())
    assert (results / "convergence.png").exists() and (results / "summary_timing.tex").exists()
    assert "Nothing to be done" not in snakemake(folder, "compare", "--dry-run", "--config", f"problem={problem}")


def test_no_committed_file_spares_a_job_and_the_verdict_needs_no_figure(tmp_path):
    folder = clone(tmp_path)
    assert planned(folder) == planned(folder, "--forceall")
    needed = planned(folder, "verdict")
    assert {"relaxation", "ledger"} <= needed and not {"table_1", "draw_figure_4", "study_run", "report"} & needed
    assert "ledger" not in planned(folder, "paper", "study", "benchmark")


def test_an_experiment_in_a_moved_folder_runs_on_the_library_beside_it(tmp_path):
    library = clone(tmp_path, ["src", "experiments"]) / "src/fbfvi/__init__.py"
    library.write_bytes(library.read_bytes() + b"print('the library beside it')\n")
    output = subprocess.check_output([sys.executable, "-m", "experiments.fig1_2_operators"], cwd=tmp_path)
    assert b"the library beside it" in output


def test_snakemakes_own_checks_and_report(folder):
    assert "good condition" in snakemake(folder, "--lint")
    snakemake(folder, "paper", "--report")
    page = (folder / "report.html").read_text(encoding="utf-8")
    assert all(words in page for words in ("Figure 5", "table1_relaxation.csv", "Iterations of FBF for each"))
    assert git(folder, "ls-files", "--others", "--exclude-standard") == ""
