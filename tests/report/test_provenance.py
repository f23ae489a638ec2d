"""The report names the source that made it, and its links lead into the project from any folder."""

import subprocess
import tomllib
from urllib.parse import urljoin

import pytest
import yaml

from experiments.common.config import ROOT
from experiments.report.provenance import Checkout, source_in_words
from workflow import provenance
from workflow.committed import AFRESH

FILES = ["Snakefile", "README.md", "experiments/a.py", "figures/a.png", "paper_tables/a.csv"]


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True).strip()


def write(folder, *names):
    for name in names:
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{path.exists()} {name}")


def commit(folder):
    git(folder, "add", ".")
    git(folder, "commit", "-m", "Add the files")
    return git(folder, "rev-parse", "HEAD")


@pytest.fixture(params=[".", "vendored"])
def project(request, tmp_path):
    git(tmp_path, "init")
    write(tmp_path / request.param, *FILES)
    commit(tmp_path)
    return tmp_path / request.param


def test_what_a_run_writes_is_no_edit(project):
    write(project, "figures/a.png", "paper_tables/a.csv", "mine/results/a.json", "make.log")
    (project / "README.md").touch()
    assert provenance.checkout(project) == Checkout(git(project, "rev-parse", "HEAD"), [])


def test_changed_staged_deleted_and_new_source_is_named_until_it_is_committed(project):
    write(project, "README.md", "src/my é.py", "staged.txt")
    git(project, "add", "staged.txt")
    (project / "experiments/a.py").unlink()
    assert provenance.checkout(project).edited == ["README.md", "experiments/a.py", "src/my é.py", "staged.txt"]
    new = commit(project)
    assert provenance.checkout(project) == Checkout(new, [])


def test_an_archive_has_no_commit_even_inside_another_repository(tmp_path):
    write(tmp_path, "other.txt")
    assert provenance.checkout(tmp_path) is None
    git(tmp_path, "init")
    assert provenance.checkout(tmp_path) is None
    commit(tmp_path)
    write(tmp_path / "archive", *FILES)
    assert provenance.checkout(tmp_path / "archive") is None


def test_there_is_no_commit_if_git_is_not_installed(project, monkeypatch):
    monkeypatch.setenv("PATH", str(project))
    assert provenance.checkout(project) is None


def test_each_state_of_the_source_has_its_own_words():
    many = [f"file{i}.py" for i in range(12)]
    unknown, clean, edited = map(source_in_words, [None, Checkout("abc123", []), Checkout("abc123", many)])
    assert "git" in unknown and "abc123" in clean and "abc123" in edited
    named = sum(name in edited for name in many)
    assert named and f" {len(many) - named} " in edited


@pytest.mark.parametrize("output_dir", ["my #1 é", "my #1 é/what if/100%", "else?where", "my #1 é/link"])
def test_the_link_reaches_the_project_as_a_browser_follows_it(tmp_path, output_dir):
    root = tmp_path.resolve() / "my #1 é"
    write(root, "deep/down/here/a")
    (root / "link").symlink_to(root / "deep/down/here")
    report = root.parent / output_dir / "results/report.html"
    url = provenance.project_url(root, report)
    for opened in report, report.resolve():
        assert urljoin(opened.as_uri(), url) == f"{root.as_uri()}/"


def test_the_report_moves_with_the_project_and_that_of_verify_can_be_copied(tmp_path):
    root = tmp_path.resolve()
    assert provenance.project_url(root, root / "results/report.html") == "../"
    url = provenance.project_url(root, root / AFRESH / "results/report.html")
    assert urljoin((root / "results/report.html").as_uri(), url) == f"{root.as_uri()}/"


def test_the_citation_has_the_projects_version():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert yaml.safe_load((ROOT / "CITATION.cff").read_bytes())["version"] == version
    assert provenance.versions(ROOT)["fbfvi"] == version
