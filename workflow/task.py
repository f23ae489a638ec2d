"""A task: a function, with its settings, its code and the versions of its packages.

Each rule's task is written to a file that is the rule's input. So Snakemake's one question, whether an input has
changed, covers them all, and needs no record of an earlier run.
"""

import ast
import functools
import hashlib
import platform
import sys
from importlib import metadata
from pathlib import Path
from typing import Any

from experiments.common.config import ROOT

ENVIRONMENT = ROOT / "workflow/environment.yaml"  # what `--sdm conda` gives the jobs
OURS = {"experiments", "workflow", "fbfvi"}
OPTIONAL = {"cvxpy"}
PACKAGES = {  # what an import brings in, if that is not the package of its name alone
    "flint": ["python-flint"],
    "markdown_it": ["markdown-it-py"],
    "matplotlib": ["matplotlib", "contourpy", "fonttools", "kiwisolver", "pillow"],
    "nbclient": ["nbclient", "ipykernel"],
    "yaml": ["pyyaml"],
}


def describe(function: str, settings: dict[str, Any], conda: bool) -> dict[str, Any]:
    """The task. The version of a package that is not installed is None."""
    files: set[Path] = set()
    packages: set[str] = set()
    pending = [ROOT / "workflow/job.py", _file(function.rpartition(".")[0])]
    while pending:
        if (path := pending.pop()) not in files:
            files.add(path)
            ours, others = _imports(path)
            pending += ours
            packages |= others
    code = {path.relative_to(ROOT).as_posix(): _digest(path) for path in sorted(files)}
    installed = {"python": platform.python_version()} | {name: _version(name) for name in sorted(packages)}
    versions = {"conda": _digest(ENVIRONMENT)} if conda else installed
    return {"function": function, "settings": settings, "versions": versions, "code": code}


def _file(module: str) -> Path:
    return ROOT / f"{module.replace('.', '/')}.py"


@functools.cache
def _imports(path: Path) -> tuple[list[Path], set[str]]:
    """Our files that this one imports or names in its `READS`, and the packages that it imports."""
    names: list[str] = []
    files: list[Path] = []
    for node in ast.walk(ast.parse(path.read_bytes() if path.suffix == ".py" else "", path)):
        match node:
            case ast.Import():
                names += [alias.name for alias in node.names]
            case ast.ImportFrom(module=str(module), level=0):
                names += [module, *(f"{module}.{alias.name}" for alias in node.names)]
            case ast.Assign(targets=[ast.Name(id="READS")], value=ast.Constant(value=str(name))):
                files.append(path.with_name(name))
    roots = {name.partition(".")[0] for name in names}
    files += filter(Path.is_file, map(_file, names))
    if "fbfvi" in roots:
        files += (ROOT / "src/fbfvi").rglob("*.py")
    others = roots - OURS - sys.stdlib_module_names
    return files, {package for root in others for package in PACKAGES.get(root, [root.replace("_", "-")])}


@functools.cache
def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:16]


@functools.cache
def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
