"""The folder of a race: the files that it holds, and whose they are."""

import itertools
import os
import re
from pathlib import Path

PICTURES = (".png", ".pdf")
FIGURES = ("convergence", "convergence_timing", "profile", "profile_timing")
ALWAYS = (
    *(f"{name}{suffix}" for name in ("summary", "summary_timing") for suffix in (".csv", ".md", ".tex")),
    *(f"{name}{suffix}" for name in FIGURES for suffix in PICTURES),
    "table_timing.md",
    "table_timing.tex",
    "journal_timing.tex",
    "curves.csv",
    "curves_timing.csv",
    "points.json",
    "message.txt",
)
CONVERGENCE_PLOT = re.compile(r"convergence(_timing)?(_\d+)?\.(png|pdf)")
SOURCE = "source.txt"  # names the file whose race has written to the folder
IN_PYTHON = "a call of compare"


def claim(folder: Path, file: Path | None) -> list[str]:
    """Make the folder that of this file's race. Another's results are moved aside, and the warning is returned."""
    source = IN_PYTHON if file is None else _relative(file, folder)
    marker = folder / SOURCE
    earlier = os.fsdecode(marker.read_bytes()).removesuffix("\n") if marker.is_file() else "an unknown source"
    paths = {*(folder / name for name in ALWAYS), *_convergence_plots(folder)}
    held = [path for path in paths if path.is_file()]
    warnings = []
    if held and earlier != source:
        places = (folder / f"earlier/{number}" for number in itertools.count(1))
        aside = next(place for place in places if not place.exists())
        for path in held:
            target = aside / path.relative_to(folder)
            target.parent.mkdir(parents=True, exist_ok=True)
            path.rename(target)
        (aside / SOURCE).write_bytes(os.fsencode(f"{earlier}\n"))
        warnings.append(f"{folder} held the results of another race, from {earlier}. They are now in {aside}.")
    folder.mkdir(parents=True, exist_ok=True)
    marker.write_bytes(os.fsencode(f"{source}\n"))
    return warnings


def _relative(file: Path, folder: Path) -> str:
    """So that a project can move as a whole."""
    try:
        return os.path.relpath(file.resolve(), folder.resolve())
    except ValueError:  # on another drive
        return str(file.resolve())


def _convergence_plots(folder: Path) -> list[Path]:
    paths = [*folder.glob("convergence*"), *folder.glob("problems/*/convergence*")]
    return [path for path in paths if CONVERGENCE_PLOT.fullmatch(path.name)]


def remove_earlier_plots(folder: Path) -> None:
    """Those of a case that the race no longer has would pass for new."""
    for path in _convergence_plots(folder):
        path.unlink()
    for place in list(folder.glob("problems/*/")):
        if not any(place.iterdir()):
            place.rmdir()


def subfolders(names: list[str]) -> list[str]:
    """For each case a name that every file system and LaTeX accept. They differ in more than their case."""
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
