"""A throwaway git repository with the project in it, and Snakemake run there as a user would."""

import os
import shutil
import subprocess
import sys

from experiments.common.config import ROOT

PARTS = ["src", "experiments", "examples", "workflow", "profiles", "figures", "paper_tables"]


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *arguments], cwd=folder, check=True, capture_output=True, text=True).stdout


def clone(folder, parts=PARTS):
    for name in parts:
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("Snakefile", "config.yaml", "config.schema.yaml", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, folder)
    git(folder, "init")
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Add the project")
    return folder


def command(*arguments):
    return [sys.executable, "-m", "snakemake", "--cores", "4", *arguments]


def snakemake(folder, *arguments, succeeds=True, prefix=()):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    done = subprocess.run([*prefix, *command(*arguments)], cwd=folder, env=environment, **streams)
    assert (done.returncode == 0) == succeeds, done.stdout
    return done.stdout
