"""`python -m fbfvi.race` in a folder of its own."""

import csv
import os
import signal
import subprocess
import sys

import pytest

from fbfvi.race.writing.folder import ALWAYS, claim

FILE = """\
from fbfvi import FBF, Box
operator = lambda x: x
feasible_set = Box()
x0 = 1
methods = {"FBF": FBF(0.5)}
"""
SPAWN = """
import multiprocessing, runpy
multiprocessing.set_start_method("spawn")
runpy.run_module("fbfvi.race", run_name="__main__")
"""


def command(*arguments, start=("-m", "fbfvi.race")):
    return [sys.executable, *start, *arguments]


def race(folder, source, *settings, **options):
    (folder / "mine.py").write_text(source, encoding="utf-8")
    arguments = command("mine.py", *settings, **options)
    return subprocess.run(arguments, cwd=folder, capture_output=True, encoding="utf-8", timeout=200)


def counts(folder):
    text = (folder / "results/compare/mine/summary.csv").read_text(encoding="utf-8")
    return [int(row["nit"]) for row in csv.DictReader(text.splitlines())]


def test_a_race_without_fork_writes_every_file(tmp_path):
    done = race(tmp_path, FILE, "compare_tol=1e-2", "output_dir=2026_12_25", "--cores", "2", start=("-c", SPAWN))
    assert done.returncode == 0 and counts(tmp_path / "2026_12_25") == [17], done.stderr  # (3/4)¹⁷ < 0.01
    assert all((tmp_path / "2026_12_25/results/compare/mine" / name).stat().st_size for name in ALWAYS)


def test_a_file_that_leaves_its_own_workers_running_ends(tmp_path):
    source = FILE + (
        "import concurrent.futures, multiprocessing, numpy\n"
        "idle = multiprocessing.Pool(1)\n"
        "pool = concurrent.futures.ProcessPoolExecutor(1)\n"
        "operator = lambda x: pool.submit(numpy.positive, x).result()\n"
    )
    done = race(tmp_path, source, "tol=1e-2", "--cores", "1")
    assert (done.returncode, done.stderr) == (0, "") and counts(tmp_path) == [17]


@pytest.mark.parametrize("send", [os.kill, os.killpg])
def test_ctrl_c_names_the_run_and_leaves_no_process(tmp_path, send):
    (tmp_path / "mine.py").write_text(
        FILE + "class Endless:\n"
        "    def iterate(self, F, P, x):\n"
        "        print('searching', flush=True)\n"
        "        while True: pass\n"
        "methods['my search'] = Endless()\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command("mine.py"), cwd=tmp_path, start_new_session=True, **pipes) as process:
        assert process.stdout.readline() == "searching\n"
        send(process.pid, signal.SIGINT)
        _, said = process.communicate(timeout=60)  # a child that lived on would keep the pipes open
    assert process.returncode == 130 and "my search on mine" in said and "Traceback" not in said


@pytest.mark.parametrize(
    ("setting", "message"),
    [("compare_toll=1", "did you mean compare_tol"), ("seed=x", "seed must be a number"), ("stop", "has no value")],
)
def test_a_bad_setting_is_named_before_anything_is_written(tmp_path, setting, message):
    done = race(tmp_path, FILE, setting)
    assert done.returncode == 1 and message in done.stderr and not (tmp_path / "results").exists()


def test_without_the_extra_the_command_says_what_to_install(tmp_path):
    start = "-c", "import sys; sys.modules['matplotlib'] = None" + SPAWN
    done = race(tmp_path, FILE, start=start)
    assert done.returncode == 1 and 'extra "race"' in done.stderr and "Traceback" not in done.stderr


def test_the_results_of_another_file_are_moved_aside_with_a_warning(tmp_path):
    folder = tmp_path / "out"
    (folder / "problems/a").mkdir(parents=True)
    assert claim(folder, tmp_path / "one/race.py") == []
    for name in ("summary.csv", "problems/a/convergence.png", "notes.txt"):
        (folder / name).write_text("first")
    assert claim(folder, tmp_path / "two/../one/race.py") == []
    (warning,) = claim(folder, tmp_path / "two/race.py")
    assert "one/race.py" in warning and (folder / "notes.txt").exists()
    (folder / "summary.csv").write_text("second")
    assert claim(folder, None)
    kept = {
        path.relative_to(folder / "earlier").as_posix(): path.read_text() for path in folder.glob("earlier/**/*.??[vg]")
    }
    assert kept == {"1/summary.csv": "first", "1/problems/a/convergence.png": "first", "2/summary.csv": "second"}
