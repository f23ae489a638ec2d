"""Imports run one way, between the experiments and between the parts of the library."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import fbfvi
from experiments.common.config import ROOT
from fbfvi import _names


def by_module(base, package):
    """For each module of a package, the names that it imports, also inside its functions."""
    found = {}
    for path in (base / package).rglob("[!.]*.py"):
        *folders, _ = parts = path.relative_to(base).with_suffix("").parts
        names = found[".".join(parts)] = set()
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                names |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                module = resolve_name("." * node.level + (node.module or ""), ".".join(folders))
                names |= {f"{module}.{alias.name}" for alias in node.names}
    return found


def imports(base, package):
    """The same for each folder or loose module."""
    found = {}
    for module, names in by_module(base, package).items():
        found.setdefault(module.split(".")[1], set()).update(names)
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
    assert edges["core"] == set() and edges["_support"] == {"core"} and edges["_sets"] == {"_names", "_support", "core"}
    TopologicalSorter(edges).prepare()


def test_no_modules_of_the_library_import_each_other_and_the_core_reaches_no_polyhedra():
    found = by_module(ROOT / "src", "fbfvi")
    edges = {
        module: {source for name in names for source in (name, name.rpartition(".")[0]) if source in found}
        for module, names in found.items()
    }
    reached = {}
    for module in TopologicalSorter(edges).static_order():  # raises on a cycle
        reached[module] = edges[module].union(*(reached[source] for source in edges[module]))
    assert "fbfvi._sets.polyhedra.normal_equations" in edges["fbfvi._sets.polyhedra.route"]
    core = set().union(*(sources for module, sources in reached.items() if ".core." in module))
    assert "fbfvi.core.vectors" in core and not [source for source in core if "polyhedra" in source]


def test_an_import_inside_a_function_is_seen(tmp_path):
    (tmp_path / "package").mkdir()
    (tmp_path / "package/one.py").write_text("def f():\n    from .two import g\n")
    assert by_module(tmp_path, "package") == {"package.one": {"package.two.g"}}


def test_type_checkers_see_each_name_where_the_program_finds_it():
    declared = {name for name in by_module(ROOT / "src", "fbfvi")["fbfvi.__init__"] if name.startswith("fbfvi.")}
    found = {f"fbfvi{module}.{name}" for module, names in _names.PUBLIC.items() for name in names}
    assert declared - {"fbfvi._names"} == found
    assert {name.rpartition(".")[2] for name in found} == set(fbfvi.__all__) <= set(dir(fbfvi))
    assert not hasattr(fbfvi, "Blocks") and not hasattr(fbfvi, "nothing")


def test_the_core_loads_only_its_own_files():
    code = "import sys, fbfvi.core; print(*(getattr(m, '__file__', '') for m in list(sys.modules.values())), sep='\\n')"
    lines = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", text=True).splitlines()
    library = ROOT / "src/fbfvi"
    loaded = {Path(line).resolve() for line in lines if Path(line).resolve().is_relative_to(library) and line}
    assert loaded == {library / "__init__.py", library / "_names.py", *library.glob("core/[a-z_]*.py")}
