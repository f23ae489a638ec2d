"""Write every table and figure of a race."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

from ...output.files import encode, write
from ...output.latex_text import missing_letters
from ..results import Results
from . import canvas, convergence, curves, journal, notes, profiles, side_by_side, summary
from .folder import PICTURES, remove_earlier_plots, subfolders

Step = Callable[[], Mapping[str, Any]]  # makes tables or figures, by the names of their files


def write_all(results: Results, folder: Path, warnings: Sequence[str] = (), cores: int = 1) -> list[str]:
    """Returns the warnings that the writing adds to those given. message.txt repeats them all."""
    remarks = _letters_that_cannot_be_drawn(results)
    steps: list[tuple[str, Step]] = [
        ("", partial(tables, results, folder.resolve().name, [*warnings, *remarks])),
        ("", partial(profiles.figures, results)),
    ]
    if results.has_cases:
        steps.append(("", partial(convergence.overview, results)))
    places = subfolders([case.problem for case in results.cases]) if results.has_cases else [""]
    for case, place in zip(results.cases, places, strict=True):
        steps.append((place, partial(convergence.of_one_problem, case, results.times_of(case), results.methods)))
    made = _on_cores([step for _, step in steps], cores)
    remove_earlier_plots(folder)
    for (place, _), files in zip(steps, made, strict=True):
        for name, content in files.items():
            write(folder / place / name, content)
    return remarks


def tables(results: Results, name: str, warnings: Sequence[str]) -> dict[str, Any]:
    """`name` goes into the labels of the floats."""
    counts = summary.table(results)
    timed = summary.table(results, timed=True)
    page = side_by_side.page(results)
    if results.has_x0:
        message = [counts.render(".md")]
    else:
        message = [page, *notes.failures(results), *notes.unrepeatable(results)]
    message += [f"Warning: {warning}" for warning in warnings]
    return {
        **{f"summary{suffix}": counts for suffix in (".csv", ".md", ".tex")},
        **{f"summary_timing{suffix}": timed for suffix in (".csv", ".md", ".tex")},
        "table_timing.md": page,
        "table_timing.tex": journal.without_floats(results),
        "journal_timing.tex": journal.floats(results, name),
        **curves.files(results),
        "message.txt": "\n".join(message).rstrip("\n") + "\n",
    }


def _on_cores(steps: list[Step], cores: int) -> list[dict[str, bytes]]:
    """A worker takes one step after another. Without fork, each new one would import matplotlib again."""
    if cores == 1:
        return [_encoded(step) for step in steps]
    with ProcessPoolExecutor(min(cores, len(steps))) as pool:
        return list(pool.map(_encoded, steps))


def _encoded(step: Step) -> dict[str, bytes]:
    """A name without a suffix is that of a figure."""
    files = {}
    with canvas.our_style():
        for name, content in step().items():
            for file in [name] if Path(name).suffix else [name + suffix for suffix in PICTURES]:
                files[file] = encode(content, Path(file).suffix)
    return files


def _letters_that_cannot_be_drawn(results: Results) -> list[str]:
    names = list(results.methods)
    for case in results.cases:
        names += [case.problem, *case.starts, *case.measures, *case.quantities]
    warnings = []
    for where, find in (("LaTeX tables", missing_letters), ("plots", canvas.missing_letters)):
        affected = {name: find(name) for name in names if find(name)}
        letters = dict.fromkeys(letter for found in affected.values() for letter in found)
        if affected:
            warnings.append(
                f"The fonts of the {where} cannot draw {', '.join(map(repr, letters))}, "
                f"so code points stand in their place in {', '.join(map(repr, affected))}."
            )
    return warnings
