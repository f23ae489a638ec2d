"""Imports run one way, between the experiments and between the parts of the library."""

import ast
from graphlib import TopologicalSorter
from importlib.util import resolve_name

from experiments.common.config import ROOT


def imports(base, package):
    """For each folder or loose module of a package, the modules that it imports."""
    found = {}
    for path in (base / package).rglob("*.py"):
        *folders, _ = parts = path.relative_to(base).with_suffix("").parts
        names = found.setdefault(parts[1], set())
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(folders))
                names |= {f"{module}.{alias.name}" for alias in node.names}
    return found


def graph(found, package):
    return {
        part: {name.split(".")[1] for name in names if name.startswith(f"{package}.")} - {part}
        for part, names in found.items()
    }


EXPERIMENTS, LIBRARY = imports(ROOT, "experiments"), imports(ROOT / "src", "fbfvi")


def test_the_common_code_imports_no_experiment_and_no_two_import_each_other():
    edges = graph(EXPERIMENTS, "experiments")
    assert edges["common"] == set() and "theory" in edges["report"]
    TopologicalSorter(edges).prepare()  # raises on a cycle


def test_no_experiment_imports_the_workflow_or_a_private_name_of_the_library():
    names = set().union(*EXPERIMENTS.values())
    assert "fbfvi.solve" in names and not [name for name in names if name.startswith(("workflow", "fbfvi._"))]


def test_the_core_rests_on_nothing_that_it_drives():
    edges = graph(LIBRARY, "fbfvi")
    assert edges["_support"] == set() and edges["_sets"] == {"_support"} and edges["_core"] == {"_sets", "_support"}
    TopologicalSorter(edges).prepare()
