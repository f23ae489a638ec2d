"""The last step: every table and figure, from the records alone, on all cores."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ...output.errors import UserError
from ...output.files import encode, write
from ..from_file.processes import apart
from ..from_file.records import CaseRecord, Plan, Timings
from . import figures, tables

PICTURES = (".png", ".pdf")


@dataclass(frozen=True)
class Destination:
    folder: str
    cores: int


def run(settings: Destination, plan: Plan, runs: list[CaseRecord], comparison: Timings) -> dict[str, bytes]:
    """Returns the files that every race has, by name. Those in problems/ depend on the cases, and are written here."""
    steps = [("", partial(step, plan, runs, comparison)) for step in (tables.run, figures.profiles)]
    if plan.has_cases:
        steps.append(("", partial(figures.overview, plan, runs, comparison)))
    for case, folder in zip(runs, _folders(plan.cases) if plan.has_cases else [""], strict=True):
        steps.append((folder, partial(figures.of_one_problem, plan, case, comparison)))
    results = apart([partial(_encoded, step) for _, step in steps], settings.cores)
    _remove_earlier_plots(Path(settings.folder))
    common: dict[str, bytes] = {}
    for (folder, _), files in zip(steps, results, strict=True):
        if isinstance(files, UserError):
            raise files
        for name, content in files.items():
            if folder:
                write(Path(settings.folder, folder, name), content)
            else:
                common[name] = content
    return common


def _encoded(step: Callable[[], Mapping[str, Any]]) -> dict[str, bytes]:
    """A name without a suffix is that of a figure."""
    files = {}
    for name, content in step().items():
        for file in [name] if Path(name).suffix else [name + suffix for suffix in PICTURES]:
            files[file] = encode(content, Path(file).suffix)
    return files


def _folders(names: list[str]) -> list[str]:
    """Names that every file system and LaTeX accept, and that differ in more than their case."""
    folders: dict[str, str] = {}
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9_-]+", "_", name).strip("_")[:60] or "case"
        folder = stem
        number = 1
        while folder.lower() in folders:
            number += 1
            folder = f"{stem}_{number}"
        folders[folder.lower()] = folder
    return [f"problems/{folder}" for folder in folders.values()]


def _remove_earlier_plots(folder: Path) -> None:
    """Those of a case that the file no longer has would pass for new."""
    for place in list(folder.glob("problems/*/")):
        for name in ("convergence", "convergence_timing"):
            for suffix in PICTURES:
                (place / f"{name}{suffix}").unlink(missing_ok=True)
        if not any(place.iterdir()):
            place.rmdir()
