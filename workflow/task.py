"""A task: a function, with its settings, its code and the versions of its packages.

Each rule's task is written to a file that is the rule's input. So Snakemake's one question, whether an input has
changed, covers them all, and needs no record of an earlier run.
"""

import ast
import functools
import platform
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from importlib import metadata
from importlib.util import resolve_name
from pathlib import Path
from typing import Any

from experiments.common.config import ROOT
from workflow.digest import digest

ENVIRONMENT = ROOT / "workflow/environment.yaml"  # what `--sdm conda` gives the jobs
OURS = {"experiments": ROOT, "workflow": ROOT, "fbfvi": ROOT / "src"}  # our packages, and the folders that hold them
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
    files, packages = imported("workflow.job", function.rpartition(".")[0])
    code = {path.relative_to(ROOT).as_posix(): _digest(path) for path in sorted(files)}
    installed = {"python": platform.python_version()} | {name: _version(name) for name in sorted(packages)}
    versions = {"conda": _digest(ENVIRONMENT)} if conda else installed
    return {"function": function, "settings": settings, "versions": versions, "code": code}


def imported(*modules: str) -> tuple[set[Path], set[str]]:
    """Our files that these modules import, however indirectly, or name in a `READS`; and the others' packages."""
    files: set[Path] = set()
    packages: set[str] = set()
    seen: set[str] = set()
    pending = set(modules)
    while pending:
        name = pending.pop()
        seen.add(name)
        root = name.partition(".")[0]
        if root in OURS:
            sources, names = _module(name)
            files |= sources
            pending |= names - seen
        elif root not in sys.stdlib_module_names:
            packages.update(PACKAGES.get(root, [root.replace("_", "-")]))
    return files, packages


def _module(name: str) -> tuple[set[Path], set[str]]:
    """The files that a dotted name of ours stands for, and the names that importing it brings in."""
    parent, _, last = name.rpartition(".")
    names = {parent} if parent else set()  # Python imports it first
    source = _source(name)
    if source is not None:
        return source.files, names | source.names
    holder = _source(parent) if parent else None
    if holder is not None:
        names |= {target for alias, target in holder.lazy_names.items() if last in (alias, "*")}
    return set(), names


@dataclass
class _Source:
    """What the text of one module says."""

    files: set[Path]  # its own, and those that it reads
    names: set[str] = field(default_factory=set)  # that it imports, also inside its functions
    lazy_names: dict[str, str] = field(default_factory=dict)  # under TYPE_CHECKING, so loaded only for who asks


@functools.cache
def _source(name: str) -> _Source | None:
    """None for a name that is no module."""
    parts = name.split(".")
    stem = OURS[parts[0]].joinpath(*parts)
    path = stem / "__init__.py"
    package = name
    if not path.is_file():
        path = stem.with_suffix(".py")
        package = name.rpartition(".")[0]
    if not path.is_file():
        return None
    source = _Source({path})
    for node in _statements(ast.parse(path.read_bytes(), path)):
        match node:
            case ast.Import():  # any name of that module may be used
                source.names |= {f"{alias.name}.*" for alias in node.names}
            case ast.ImportFrom():
                source.names.update(_targets(node, package).values())
            case ast.If(test=ast.Name(id="TYPE_CHECKING")):
                for line in node.body:
                    if isinstance(line, ast.ImportFrom):
                        source.lazy_names |= _targets(line, package)
            case ast.Assign(targets=[ast.Name(id="READS")], value=ast.Constant(value=str(file))):
                source.files.add(path.with_name(file))
                if file.endswith(".py"):  # a script, whose imports count too
                    source.names.add(f"{package}.{Path(file).stem}")
    return source


def _targets(node: ast.ImportFrom, package: str) -> dict[str, str]:
    """The full name behind each name that the statement binds."""
    module = resolve_name("." * node.level + (node.module or ""), package)
    return {alias.asname or alias.name: f"{module}.{alias.name}" for alias in node.names}


def _statements(block: ast.AST) -> Iterator[ast.AST]:
    """The statements that can run, at any depth. `ast.walk` would also visit the expressions, which hold no import."""
    match block:
        case ast.If(test=ast.Name(id="TYPE_CHECKING")):
            children: Iterable[ast.AST] = block.orelse
        case _:
            children = ast.iter_child_nodes(block)
    for node in children:
        if isinstance(node, ast.stmt | ast.ExceptHandler | ast.match_case):
            yield node
            yield from _statements(node)


@functools.cache
def _digest(path: Path) -> str:
    return digest(path.read_bytes())


@functools.cache
def _version(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None
