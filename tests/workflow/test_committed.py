"""What an archive came with is kept, and stays what results are compared with."""

import os
import shutil

import pytest
from repository import clone, git

from fbfvi.output.errors import UserError
from workflow import committed
from workflow.committed import AS_COMPUTED, SHIPPED

CAME_WITH = {"figures/a.png": b"\x89PNG\r\n", "paper_tables/a.csv": b"n\n7\n"}
DECLARED = set(CAME_WITH)


def fill(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def run(folder):
    committed.put_aside(folder, DECLARED)
    for place in (folder, folder / AS_COMPUTED):
        fill(place, dict.fromkeys(DECLARED, b"computed"))


def commit(folder, *paths):
    git(folder, "init")
    git(folder, "add", *paths)
    git(folder, "commit", "-m", "Add some files")


@pytest.fixture
def archive(tmp_path):
    return fill(tmp_path / "archive", CAME_WITH | {"README.md": b"text"})


FIRST_MOVES = {
    "none": lambda folder: None,
    "git init": lambda folder: git(folder, "init"),
    "copy a worktree": lambda folder: fill(folder, {".git": b"gitdir: ../gone"}),
    "commit no results": lambda folder: commit(folder, "README.md"),
    "commit the tables": lambda folder: commit(folder, "paper_tables"),
    "unpack in a repository": lambda folder: commit(fill(folder.parent, {"notes": b"mine"}), "notes"),
    "add files": lambda folder: fill(folder, {"figures/mine.png": b"mine", "paper_tables/a.csv~": b"a backup"}),
}


@pytest.mark.parametrize("move", FIRST_MOVES)
def test_an_archive_keeps_what_it_came_with(archive, move):
    FIRST_MOVES[move](archive)
    run(archive)
    shutil.rmtree(archive / "results")
    run(archive)
    assert committed.files(archive, DECLARED)[0] == CAME_WITH


def test_a_later_commit_does_not_replace_what_an_archive_came_with(archive):
    run(archive)
    commit(archive, "figures", "paper_tables")
    assert committed.files(archive, DECLARED)[0] == CAME_WITH


def test_the_copy_of_an_earlier_release_is_honoured(archive):
    earlier = {"paper_tables/a.csv": b"n\n6\n", "paper_tables/b.csv": b"m\n"}
    fill(archive / SHIPPED, earlier | {"paper_tables/._a.csv": b"\0"})
    run(archive)
    assert committed.files(archive, DECLARED)[0] == earlier


def test_results_never_take_the_place_of_files_that_were_deleted_first(archive):
    for name in DECLARED:
        (archive / name).unlink()
    run(archive)
    shutil.rmtree(archive / "results")
    run(archive)
    with pytest.raises(UserError, match="Unpack the archive again"):
        committed.files(archive, DECLARED)


def test_a_read_only_archive_is_read_in_place(archive, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)  # root may write anywhere
    committed.put_aside(archive, DECLARED)
    assert not (archive / SHIPPED).exists() and committed.files(archive, DECLARED)[0] == CAME_WITH


def test_a_copy_that_fails_ends_the_run_and_is_not_taken_for_whole(archive, monkeypatch):
    def disk_full(source, target):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(shutil, "copy2", disk_full)
    with pytest.raises(UserError, match="No space left"):
        run(archive)
    assert not list(archive.glob(f"{SHIPPED}*"))


def test_a_clone_follows_its_head(archive):
    commit(archive, ".")
    run(archive)
    found, source = committed.files(archive, DECLARED)
    assert (found, source.name) == (CAME_WITH, "git's HEAD")
    commit(archive, "figures", "paper_tables")
    assert committed.files(archive, DECLARED)[0] == dict.fromkeys(DECLARED, b"computed")


@pytest.mark.parametrize("place", ["clone", "worktree", "subfolder"])
def test_a_repository_that_git_refuses_is_not_taken_for_an_archive(archive, monkeypatch, place):
    commit(archive.parent if place == "subfolder" else archive, ".")
    if place == "worktree":
        git(archive, "worktree", "add", "../worktree")
        archive = archive.parent / "worktree"
    fill(archive, {"paper_tables/a.csv": b"n\n9\n"})
    with monkeypatch.context() as refusing:
        refusing.setenv("GIT_CONFIG_GLOBAL", os.devnull)  # which may trust every folder
        refusing.setenv("GIT_CONFIG_NOSYSTEM", "1")
        refusing.setenv("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1")
        committed.put_aside(archive, DECLARED)
        with pytest.raises(UserError, match="git says"):
            committed.files(archive, DECLARED)
    found, source = committed.files(archive, DECLARED)
    assert (found, source.name) == (CAME_WITH, "git's HEAD")


def test_autocrlf_changes_no_byte_of_a_clone(archive):
    fill(archive, {"figures/a.pdf": b"%PDF\r\nlooks like text\n"})
    git(archive.parent, "clone", "-c", "core.autocrlf=true", clone(archive, []), "copy")
    for name in (*DECLARED, "figures/a.pdf", "Snakefile"):
        assert (archive.parent / "copy" / name).read_bytes() == (archive / name).read_bytes()
