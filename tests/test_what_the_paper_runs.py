"""The paper's experiments run on the files that the README and the layout name, and on no others."""

import os
import re
import subprocess
import sys
from pathlib import Path

import msgspec
import numpy as np

from experiments.common import config, polyhedral
from experiments.common.config import ROOT
from experiments.table1_relaxation import compute
from workflow import task

LIBRARY = ROOT / "src/fbfvi"
RULES = [
    "fig1_2_operators",
    "fig3_trajectories",
    "table1_relaxation",
    "fig4_extragradient",
    "fig5_fractional",
    "theory",
]
SMALL_RUN = """
import sys
from ledger_inputs import computed, verdict_of
verdict_of(computed())
print(*(getattr(module, "__file__", None) for module in list(sys.modules.values())), sep="\\n")
"""


def section(page, heading):
    return (ROOT / page).read_text(encoding="utf-8").split(f"\n## {heading}\n")[1].split("\n## ")[0]


def outside(files, places):
    return sorted(str(file) for file in files if not any(file.is_relative_to(place) for place in places))


def listed_in_the_layout():
    first_cells = "".join(re.findall(r"^\|(.*?)\|", section("docs/layout.md", "What the paper runs"), re.MULTILINE))
    packages = ["__init__.py", "_sets/__init__.py", "_support/__init__.py"]
    return [LIBRARY / name for name in ["core", *packages, *re.findall("`(.*?)`", first_cells)]]


def test_no_task_of_the_paper_depends_on_the_general_solver():
    rules = "".join((ROOT / f"workflow/rules/{name}.smk").read_text(encoding="utf-8") for name in RULES)
    modules = re.findall(r'task\(\s*"(.*?)\.\w+"', rules)
    files, packages = task.imported("workflow.job", "experiments.report.ledger", *modules)
    assert LIBRARY / "core/driver.py" in files and not {"daqp", "piqp"} & packages
    assert outside((file for file in files if file.is_relative_to(LIBRARY)), listed_in_the_layout()) == []


def test_computing_the_verdict_loads_nothing_else():
    """A task does not see what is loaded by name at run time."""
    places = os.pathsep.join(str(ROOT / name) for name in ("src", ".", "tests/report"))
    output = subprocess.check_output(
        [sys.executable, "-c", SMALL_RUN], env=os.environ | {"PYTHONPATH": places}, text=True
    )
    loaded = [Path(line) for line in output.splitlines() if Path(line).is_relative_to(LIBRARY)]
    assert LIBRARY / "dynamics.py" in loaded and outside(loaded, listed_in_the_layout()) == []


def test_table_1_runs_only_what_the_readme_asks_a_reviewer_to_read():
    settings = msgspec.convert(config.load([], {"reference_iterations": 700, "rho_grid": [1.1]}), compute.Settings)
    recovered = polyhedral.Recovered(1, 1, 0.0509, (0.0509, 0.0509))
    constants = polyhedral.Constants({"tight": 10.174}, recovered, np.zeros(5), 0)
    called = set()
    sys.setprofile(lambda frame, event, argument: called.add(frame.f_code.co_filename))
    try:
        compute.run(settings, constants)
    finally:
        sys.setprofile(None)
    ours = [Path(file) for file in called if not outside([Path(file)], [LIBRARY, ROOT / "experiments"])]
    linked = [ROOT / link for link in re.findall(r"\]\((.*?)\)", section("README.md", "Read the code"))]
    assert LIBRARY / "core/fbf.py" in ours and outside(ours, linked) == []
