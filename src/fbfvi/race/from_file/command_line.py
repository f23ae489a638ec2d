"""The command line of a race. It loads NumPy only after it has limited NumPy's threads."""

import argparse
import difflib
import gc
import os
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..writing.extra import require_extra

THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
WITHOUT_PREFIX = ("timing_repeats", "seed", "output_dir")  # the workflow's other experiments read these too


def prepare() -> None:
    """Set the process up as the workflow does its jobs, and require the packages that write the results."""
    os.environ.update(dict.fromkeys(THREAD_LIMITS, "1"))
    gc.set_threshold(100_000)  # imports and drawing make many objects, and little garbage
    try:
        require_extra()
    except ImportError as error:
        sys.exit(str(error))


def defaults() -> dict[str, Any]:
    """By the keys of the command line, which are those of the workflow's config.yaml."""
    from ..settings import DEFAULTS

    values = asdict(DEFAULTS) | {"output_dir": "."}
    return {name if name in WITHOUT_PREFIX else f"compare_{name}": value for name, value in values.items()}


def parse(program: str) -> tuple[str, dict[str, str], int]:
    """The file, the settings as text, and the number of cores."""
    listed = " ".join(f"{key}={'null' if value is None else value}" for key, value in defaults().items())
    parser = argparse.ArgumentParser(
        program,
        description="Race the methods of a Python file on its cases. The project's docs/compare.md describes the file.",
        epilog=f"The settings and their defaults: {listed}",
    )
    parser.add_argument("file", metavar="FILE", help="a Python file that defines cases and methods")
    parser.add_argument("settings", nargs="*", metavar="key=value", help="a setting that replaces its default")
    parser.add_argument("--cores", type=int, default=_cores(), help="cases that run at once; all cores by default")
    arguments = parser.parse_intermixed_args()
    if arguments.cores < 1:
        parser.error("--cores must be at least 1")
    pairs = (setting.partition("=") for setting in arguments.settings)
    return arguments.file, {key: text for key, _, text in pairs}, arguments.cores


def refusal(cause: object) -> SystemExit:
    return SystemExit(f"Bad setting. {cause}\nArguments have the form key=value; --help lists the keys.")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _values(given: dict[str, str]) -> dict[str, Any]:
    """By the names of `compare`'s arguments, which may also stand for the keys."""
    known = {key.removeprefix("compare_"): value for key, value in defaults().items()}
    values = dict(known)
    for key, text in given.items():
        name = key.removeprefix("compare_")
        if name not in known:
            nearest = difflib.get_close_matches(key, defaults(), 1, 0)
            raise ValueError(f"unknown key {key!r}; did you mean {nearest[0]}?")
        if not text:
            raise ValueError(f"{key} has no value")
        values[name] = text if isinstance(known[name], str) else _number(key, text)
    return values


def _number(key: str, text: str) -> float | None:
    if text.lower() in ("null", "none"):
        return None
    try:
        return float(text)
    except ValueError:
        raise ValueError(f"{key} must be a number, not {text!r}") from None


def main() -> None:
    prepare()
    from ..settings import Settings
    from . import steps, whole_race

    file, given, cores = parse("python -m fbfvi.race")
    try:
        values = _values(given)
        folder = Path(values.pop("output_dir"), "results/compare", Path(file).stem).expanduser()
        settings = Settings(**values)
    except (TypeError, ValueError) as error:
        raise refusal(error) from None
    whole_race.run(steps.Request(file, str(folder), settings, []), cores)
