"""The toy project after its first run: as a repository with its results, and as a fresh archive."""

import re
import shutil
import subprocess

import pytest
from repository import clone, git, snakemake
from toy_project import RULES, TOY, install_gadget


@pytest.fixture(scope="session")
def first_run(tmp_path_factory):
    folder = clone(tmp_path_factory.mktemp("toy"), ["src", "experiments", "workflow", "profiles"])
    source = (folder / "Snakefile").read_text(encoding="utf-8")
    head, tail = source.split("include:")[0], source[source.index("EVERYTHING =") :]
    tail = re.sub(r"^rule (?!all:|verdict:|verify:|check:)\w+:\n( .*\n)*", "", tail, flags=re.MULTILINE)
    (folder / "Snakefile").write_text(head + RULES + tail, encoding="utf-8")
    (folder / "experiments/toy.py").write_text(TOY)
    install_gadget(folder, "1", 4)
    output = snakemake(folder, "--cores", "1", cold=True)  # on one core, the priorities alone decide the order
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Add the results")
    return folder, output


@pytest.fixture
def folder(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "copy")


@pytest.fixture
def archive(first_run, tmp_path):
    git(first_run[0], "archive", "-o", tmp_path / "project.tar", "HEAD")
    subprocess.run(["tar", "xf", "project.tar"], cwd=tmp_path, check=True)
    install_gadget(tmp_path, "1", 4)
    return tmp_path
