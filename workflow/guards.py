"""What must hold before the first job. Each function sees to it, or ends the run and says why."""

import fcntl
import functools
import json
import os
import sys
import time
from pathlib import Path
from typing import Any

from experiments.common.config import ROOT
from fbfvi.output.errors import UserError
from workflow import committed
from workflow.task import OPTIONAL


@functools.cache
def lock(folder: Path) -> int:
    """Keep a second run out of the folder. Unlike Snakemake's own lock, this one is freed if the run is killed."""
    try:
        (folder / "results").mkdir(parents=True, exist_ok=True)
        handle = os.open(folder / "results/.lock", os.O_WRONLY | os.O_CREAT, 0o666)
    except OSError as error:
        sys.exit(f"Cannot write to {folder.resolve()}: {error.strerror}. Set another output_dir.")
    try:
        fcntl.lockf(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        sys.exit(f"Another run is writing to {folder.resolve()}. Wait for it, or set another output_dir.")
    except OSError:
        print("This file system has no locks: do not start a second run here.", file=sys.stderr)
    return handle


def in_the_future(path: Path) -> bool:
    return path.is_file() and path.lstat().st_mtime > time.time() + 1


def mend_future_dates(rules: list[Any]) -> None:
    """An output from the future would pass for newer than any task. Those with wildcards are found as inputs."""
    for path in {str(path) for rule in rules for path in (*rule.input, *rule.output)}:
        if in_the_future(Path(path)) and any(rule.is_producer(path) for rule in rules):
            os.utime(path, (1, 1), follow_symlinks=False)


def require_packages(tasks: set[Path]) -> None:
    versions = [json.loads(path.read_bytes())["versions"] for path in tasks]
    if missing := sorted({name for known in versions for name in known if known[name] is None} - OPTIONAL):
        sys.exit(
            f"This Snakemake's Python lacks packages that the workflow needs: {', '.join(missing)}.\n"
            "Run `make`, which installs them, or create and activate environment.yml, or add `--sdm conda`."
        )


def require_problem(path: Path | None) -> None:
    if not path:
        sys.exit("compare needs a problem file: add --config problem=FILE.py, like examples/river.py.")
    if not path.is_file():
        sys.exit(f"Bad setting. problem is {path}, but there is no such file.")


def keep_shipped(declared: set[str]) -> None:
    try:
        committed.put_aside(ROOT, declared)
    except UserError as error:
        sys.exit(str(error))


def require_comparison(touching: bool, declared: set[str]) -> None:
    if touching:
        sys.exit("--touch computes nothing, so verify has nothing to compare.")
    try:
        committed.files(ROOT, declared)
    except UserError as error:
        sys.exit(str(error))
