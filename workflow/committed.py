"""The figures and tables that the project came with: those in git's HEAD, or those of an unpacked archive."""

import io
import shutil
import subprocess
import tarfile
from pathlib import Path

from experiments.common.errors import UserError

FOLDERS = ("figures", "paper_tables")
AS_COMPUTED = "results/computed"  # the jobs' own copy of these folders, which no checkout or editor touches
SHIPPED = ".shipped"  # an archive's files, put aside before a run overwrites them


def read(folder: Path) -> dict[str, bytes]:
    """The figures and tables in a folder, by their path from there."""
    paths = (path for part in FOLDERS for path in (folder / part).glob("[!.]*") if path.is_file())
    return {f"{path.parent.name}/{path.name}": path.read_bytes() for path in paths}


def preserve(root: Path) -> None:
    """Call this before a run writes to the project's own folders."""
    if not any((root / name).exists() for name in (".git", SHIPPED, AS_COMPUTED)):
        partial = root / f"{SHIPPED}.partial"
        partial.mkdir(exist_ok=True)
        for part in filter(Path.is_dir, (root / name for name in FOLDERS)):
            shutil.copytree(part, partial / part.name, dirs_exist_ok=True)
        partial.rename(root / SHIPPED)


def files(root: Path) -> tuple[dict[str, bytes], str]:
    """The files, and where they are from. Raises a UserError that names the cause if they are not to be had."""
    try:
        command = ["git", "-c", "core.autocrlf=false", "archive", "HEAD"]
        archive = subprocess.run(command, cwd=root, capture_output=True, check=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
            ours = (member for member in tar if member.name.rpartition("/")[0] in FOLDERS)
            if found := {member.name: file.read() for member in ours if (file := tar.extractfile(member))}:
                return found, "git's HEAD"
        cause = "git's HEAD holds none."
    except (OSError, tarfile.ReadError) as error:
        cause = f"git could not be run ({error})."
    except subprocess.CalledProcessError as error:
        cause = f"git says:\n{error.stderr.decode(errors='replace').strip()}"
    if not (root / ".git").exists():
        if found := read(root / SHIPPED):
            return found, f"{SHIPPED}/, the copy of what the archive came with"
        if not (root / AS_COMPUTED).exists() and (found := read(root)):
            return found, "the files that the archive came with"
        cause = f"there is no .git, and no {SHIPPED}/ with the files that an archive came with. Unpack it again."
    raise UserError(f"Cannot compare with the committed results, because {cause}")
