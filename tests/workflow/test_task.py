"""A task watches the files that its function imports, and no others."""

import pytest

from experiments.common.config import ROOT
from workflow import task

TOY = {
    "toy/__init__.py": "from . import base",
    "toy/base.py": "import numpy.linalg, os",
    "toy/deep/__init__.py": "",
    "toy/deep/main.py": "READS = 'script.py'\ndef run():\n    from ..late import name",
    "toy/deep/script.py": "import toy.shown\nREADS = 'data.toml'",
    "toy/deep/data.toml": "[not python",
    "toy/late.py": "try:\n    pass\nexcept OSError:\n    match 1:\n        case 1:\n            from yaml import load",
    "toy/shown.py": "from toy.deep import main",
}


@pytest.fixture
def toy(tmp_path, monkeypatch):
    (tmp_path / "toy/deep").mkdir(parents=True)
    for name, source in TOY.items():
        (tmp_path / name).write_text(source)
    monkeypatch.setitem(task.OURS, "toy", tmp_path)
    monkeypatch.setattr(task, "_source", task._source.__wrapped__)  # without its cache
    return tmp_path


def test_every_kind_of_import_is_followed_and_no_other_file_is_read(toy):
    (toy / "toy/.#late.py").symlink_to("someone@somewhere.123")
    (toy / "toy/._late.py").write_bytes(b"\0\5\26\7")
    (toy / "toy/draft.py").write_text("def unfinished(")
    assert task.imported("toy.deep.main") == ({toy / name for name in TOY}, {"numpy", "pyyaml"})


def test_no_file_of_the_library_is_imported_in_a_way_that_a_task_cannot_see():
    library = ROOT / "src/fbfvi"
    files, _ = task.imported("fbfvi.*", *(f"fbfvi.{path.stem}" for path in library.glob("[a-z]*.py")))
    solver = {path for path in library.rglob("*.py") if path.relative_to(library).parts[0] not in ("output", "race")}
    assert files == {path for path in solver if path.stem.isidentifier()}


@pytest.mark.parametrize(
    ("line", "loaded"),
    [("from toy.lazy import one", {"one"}), ("import toy.lazy", {"one", "two"}), ("from toy.lazy import late", set())],
)
def test_a_lazy_name_counts_only_for_who_may_use_it(toy, line, loaded):
    (toy / "toy/lazy").mkdir()
    lazy = "if TYPE_CHECKING:\n    from ._one import one\n    from ._two import two\nelse:\n    import scipy"
    files = {"lazy/__init__": lazy, "lazy/_one": "", "lazy/_two": "", "user": line}
    for name, source in files.items():
        (toy / f"toy/{name}.py").write_text(source)
    found, packages = task.imported("toy.user")
    assert {path.stem[1:] for path in found} & {"one", "two"} == loaded and "scipy" in packages
