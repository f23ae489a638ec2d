"""Find out what makes a report. This is done whenever the Snakefile is read, so that the report is never stale."""

import os
import subprocess
import tomllib
from importlib import metadata
from pathlib import Path
from typing import Any
from urllib.parse import quote

from experiments.common.config import ROOT
from experiments.report.provenance import Checkout, Provenance, Scripts
from workflow import committed, task

CODE = ("src", "experiments", "workflow")  # a new file in these folders is an edit, and one elsewhere is not


def describe(rules: list[Any], report: Path) -> Provenance:
    return Provenance(checkout(ROOT), versions(ROOT), project_url(ROOT, report), scripts(rules))


def checkout(root: Path) -> Checkout | None:
    """None without git, and in a repository whose last commit does not hold the project."""
    try:
        _git(root, "cat-file", "-e", "HEAD:./Snakefile")
        commit = _git(root, "rev-parse", "HEAD").strip()
        changed = _git(root, "diff", "--name-only", "--no-renames", "--relative", "-z", "HEAD", "--")
        new = _git(root, "ls-files", "--others", "--exclude-standard", "-z", "--", *CODE)
    except (OSError, subprocess.CalledProcessError):
        return None
    names = set((changed + new).split("\0"))
    edited = [name for name in names if name and name.partition("/")[0] not in committed.FOLDERS]
    return Checkout(commit, sorted(edited))


def versions(root: Path) -> dict[str, str]:
    """The project's version is that of its source, which need not be installed."""
    found = {}
    path = root / "pyproject.toml"
    if path.is_file():
        project = tomllib.loads(path.read_text(encoding="utf-8"))["project"]
        found[project["name"]] = project["version"]
    found["Snakemake"] = metadata.version("snakemake")
    return found


def project_url(root: Path, report: Path) -> str:
    """A relative link if the report moves with the project, and else an absolute one.

    A browser does not follow a symbolic link before it goes up a folder, and `verify` copies its report elsewhere.
    """
    folder = Path(os.path.abspath(report.parent))
    is_inside = folder == folder.resolve() and folder.is_relative_to(root)
    moves_along = is_inside and not folder.is_relative_to(root / committed.AFRESH)
    path = os.path.relpath(root, folder) if moves_along else root
    return quote(os.fsencode(path)) + "/"


def scripts(rules: list[Any]) -> dict[str, Scripts]:
    """A figure or table is drawn by the task of its rule, and computed by the tasks that make that rule's inputs."""
    makers = {str(path): rule for rule in rules for path in rule.output}
    with_wildcards = [rule for rule in rules if rule.has_wildcards()]

    def maker(path: str) -> Any:
        return makers.get(path) or next((rule for rule in with_wildcards if rule.is_producer(path)), None)

    found = {}
    for rule in rules:
        names = committed.names(map(Path, rule.output))
        if not names:
            continue
        computing = dict.fromkeys(filter(None, map(maker, rule.input)))
        computed = dict.fromkeys(map(_script, computing))
        for name in sorted(names):
            found[name.rpartition(".")[0]] = Scripts(list(computed), _script(rule))
    return found


def _script(rule: Any) -> str:
    function = Path(rule.input.task).stem
    *module, _ = function.split(".")
    path = task.OURS[module[0]].joinpath(*module).with_suffix(".py")
    return path.relative_to(ROOT).as_posix()


def _git(root: Path, *arguments: str) -> str:
    return committed.git(root, *arguments).decode(errors="replace")
