"""The time of `compare` on examples/follow_up.py, against a plain script that makes the same runs."""

import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from importlib.util import find_spec
from time import perf_counter

from experiments.common.config import ROOT
from fbfvi.output.tables import Table
from fbfvi.output.timing import hardware

READS = "plain_script.py"
EXAMPLE = ROOT / "examples/follow_up.py"
FACTOR = 2  # the target is this many times the script's time,
ALLOWANCE = 15  # and this many seconds


@dataclass(frozen=True)
class Settings:
    cores: int


def _seconds(*arguments: str) -> float:
    """Of a Python process, from its start to its end, in an empty folder."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [ROOT / "src", ROOT]))}
    with tempfile.TemporaryDirectory() as folder:
        began = perf_counter()
        subprocess.run(
            [sys.executable, "-m", *arguments], cwd=folder, env=environment, check=True, stdout=subprocess.DEVNULL
        )
        return perf_counter() - began


def run(settings: Settings) -> dict[str, Table]:
    cores = "--cores", str(settings.cores)
    commands = {"python -m experiments.compare": ["experiments.compare", str(EXAMPLE), *cores]}
    if find_spec("snakemake"):  # the jobs' conda environment has none
        target = ["compare", "--quiet", "all", "--snakefile", str(ROOT / "Snakefile"), *cores]
        commands["snakemake compare"] = ["snakemake", *target, "--config", f"problem={EXAMPLE}"]
    script = _seconds("experiments.benchmark.plain_script")
    limit = FACTOR * script + ALLOWANCE
    rows = []
    for command, arguments in commands.items():
        race = _seconds(*arguments)
        met = "yes" if race <= limit else "no"
        rows.append({"command": command, "race_s": race, "script_s": script, "limit_s": limit, "met": met})
    note = (
        f"The limit is {FACTOR} times the time of a plain script that makes the same runs, plus {ALLOWANCE} s. "
        f"The race may use {settings.cores} cores of this machine: {hardware()}."
    )
    return {"benchmark_compare_timing": Table.of(rows, note, digits=3)}
