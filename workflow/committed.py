"""The figures and tables that the project came with: those of an unpacked archive, or those in git's HEAD."""

import io
import os
import shutil
import subprocess
import tarfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from fbfvi.output.errors import UserError

FOLDERS = ("figures", "paper_tables")
AS_COMPUTED = "results/computed"  # the jobs' own copy of these folders, which no checkout or editor touches
AFRESH = "results/verify"  # where `verify` computes, so that these folders stay as they are
SHIPPED = ".shipped"  # an archive's files, put aside before anything can overwrite or delete them


class Source(NamedTuple):
    """Where the committed files are from, and the command that brings them back."""

    name: str
    restore: str | None


def names(paths: Iterable[Path]) -> set[str]:
    """The figures and tables among these paths, each as `folder/file`."""
    return {f"{path.parent.name}/{path.name}" for path in paths if path.parent.name in FOLDERS}


def read(folder: Path, wanted: Iterable[str]) -> dict[str, bytes]:
    """Those of these figures and tables that the folder holds."""
    return {name: _with_lf(name, (folder / name).read_bytes()) for name in wanted if (folder / name).is_file()}


def put_aside(root: Path, declared: set[str]) -> None:
    """Copy the files that the rules declare, unless git holds them. This is done once, and before all else.

    The folder is made even if they are all missing, so that a later run cannot take our results for them.
    """
    if (root / SHIPPED).exists() or not os.access(root, os.W_OK):
        return
    try:
        held = _in_head(root)
    except UserError:
        return  # a repository that git refuses to read, as the comparison will say
    original = _original(root, declared)
    if held and _folders(held) >= _folders(original):
        return
    partial = root / f"{SHIPPED}.{os.getpid()}.partial"
    try:
        for part in FOLDERS:
            (partial / part).mkdir(parents=True, exist_ok=True)
        for name in original:
            shutil.copy2(root / name, partial / name)
        partial.rename(root / SHIPPED)
    except OSError as error:
        shutil.rmtree(partial, ignore_errors=True)
        raise UserError(f"Cannot put the archive's results aside in {root / SHIPPED}: {error.strerror}.") from None


def files(root: Path, declared: set[str]) -> tuple[dict[str, bytes], Source]:
    """The files, and where they are from. Raises a UserError that names the cause if they are not to be had."""
    shipped = root / SHIPPED
    if found := read(shipped, names(shipped.glob("*/[!.]*"))):
        copies = " ".join(f"{SHIPPED}/{folder}" for folder in sorted(_folders(found)))
        return found, Source(f"{SHIPPED}/, the copy of what the archive came with", f"cp -R {copies} .")
    if found := _in_head(root):
        return found, Source("git's HEAD", f"git restore {' '.join(sorted(_folders(found)))}")
    if not shipped.exists() and (found := read(root, _original(root, declared))):
        return found, Source("the files that the read-only archive came with", None)
    raise _unavailable(f"neither git nor {SHIPPED}/ holds them. Unpack the archive again, into a new folder.")


def _original(root: Path, declared: set[str]) -> set[str]:
    """The files that no job has written."""
    return {name for name in declared if (root / name).is_file() and not (root / AS_COMPUTED / name).exists()}


def _folders(found: Iterable[str]) -> set[str]:
    return {name.partition("/")[0] for name in found}


def _in_head(root: Path) -> dict[str, bytes]:
    """There are none outside a repository, before its first commit, or in a folder that it does not track."""
    try:
        if not git(root, "rev-list", "--max-count=1", "--ignore-missing", "HEAD", "--"):
            return {}
        if not git(root, "ls-tree", "HEAD"):
            return {}
        with tarfile.open(fileobj=io.BytesIO(git(root, "archive", "HEAD"))) as tar:
            ours = (member for member in tar if member.name.rpartition("/")[0] in FOLDERS)
            return {m.name: _with_lf(m.name, file.read()) for m in ours if (file := tar.extractfile(m))}
    except (OSError, tarfile.ReadError) as error:
        cause = f"git could not be run ({error})."
    except subprocess.CalledProcessError as error:
        cause = f"git says:\n{error.stderr.decode(errors='replace').strip()}"
    if any(map(_is_repository, (root, *root.parents))):
        raise _unavailable(cause)
    return {}


def _is_repository(folder: Path) -> bool:
    """Whether the folder's .git leads to a history. That of a copied worktree does not, nor that of `git init`."""
    marker = folder / ".git"
    if os.path.isfile(marker):  # a worktree or a submodule
        return os.path.isdir(folder / os.fsdecode(marker.read_bytes()).removeprefix("gitdir:").strip())
    return any(folder.glob(".git/objects/*/*"))


def git(root: Path, *arguments: str) -> bytes:
    """What git prints. It takes no lock, so it cannot get in the way of the user's own commands."""
    return subprocess.run(["git", "--no-optional-locks", *arguments], cwd=root, capture_output=True, check=True).stdout


def _with_lf(name: str, data: bytes) -> bytes:
    """The line ends of a table are no part of the result: git, unzip or an editor may change them."""
    return data if name.endswith((".png", ".pdf")) else data.replace(b"\r\n", b"\n")


def _unavailable(cause: str) -> UserError:
    return UserError(f"Cannot compare with the committed results, because {cause}")
