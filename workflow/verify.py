"""End a run: print the verdict, and compare each figure and table that was computed with the committed one."""

import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from experiments.common.config import ROOT
from fbfvi.output.errors import UserError
from fbfvi.output.files import write
from workflow import changes, committed, summary
from workflow.committed import AFRESH, AS_COMPUTED
from workflow.tolerance import File, State, compare, is_of_study, judge

SHOWN = 6  # differences that the terminal lists


@dataclass(frozen=True)
class Settings:
    output_dir: str
    planned: list[str]  # the files that the run made or found up to date
    changed: list[str]  # the settings that differ from their defaults


def summarise(settings: Settings) -> None:
    """For the default target, which succeeds whatever the comparison shows."""
    _finish(settings, Path(settings.output_dir))


def check(settings: Settings) -> None:
    """For `verify`. Its pages belong with the other results, also if it ran in a folder of its own."""
    passed = _finish(settings, ROOT)
    results = Path(settings.output_dir, "results")
    if results.resolve() == (ROOT / AFRESH / "results").resolve():
        shutil.copy(results / "changes.html", ROOT / "results")
        shutil.copy(results / "differences.txt", ROOT / "results")
        if not (ROOT / "results/report.html").exists():
            shutil.copy(results / "report.html", ROOT / "results")
    if not passed:
        sys.exit(1)


def _finish(settings: Settings, shown: Path) -> bool:
    results = Path(settings.output_dir, "results")
    text, passed = comparison(settings, shown)
    verdict = (results / "verdict.txt").read_text(encoding="utf-8")
    print(f"\n{verdict}\n{text}\nChanges: {results}/changes.html\nReport: {results}/report.html", file=sys.stderr)
    return passed


def comparison(settings: Settings, shown: Path, root: Path = ROOT) -> tuple[str, bool]:
    """Write the page of changes. Return the summary, and whether all was compared and nothing differs.

    What counts are the copies that the jobs kept, so restoring a file from git hides no difference. The files in
    `shown`, which a reader sees, must agree with them too.
    """
    planned = committed.names(map(Path, settings.planned))
    new = committed.read(Path(settings.output_dir, AS_COMPUTED), planned)
    files: list[File] = []
    try:
        old, source = committed.files(root, planned)
    except UserError as error:
        found = [str(error)]
        lines = [str(error)]
    else:
        files = _edited(judge(old, new), committed.read(shown, planned))
        urgent = sorted(files, key=lambda file: (not file.name.endswith(".csv"), is_of_study(file.name)))
        found = [f"{file.name}: {line}" for file in urgent for line in file.differences]
        lines = summary.counts(files, source)
        if found:
            places = "one place" if len(found) == 1 else f"{len(found)} places"
            lines += [f"Results differ in {places}.", *(f"  {line:.300}" for line in found[:SHOWN])]
            lines += [f"The committed results are for the defaults, and this run has {s}." for s in settings.changed]
        else:
            lines.append("Results match the committed ones wherever we compare them.")
        if shown.samefile(root):
            lines += summary.working_copy(files, committed.read(root, planned), source)
    write(Path(settings.output_dir, "results/differences.txt"), "".join(f"{line}\n" for line in found))
    write(Path(settings.output_dir, "results/changes.html"), changes.page(files, "\n".join(lines)))
    return "\n".join(lines), not found


def _edited(files: list[File], shown: dict[str, bytes]) -> list[File]:
    """The files, with a difference for each that a reader sees in a third version."""
    for i, file in enumerate(files):
        third = shown.get(file.name, file.old)
        if file.state in (State.IDENTICAL, State.WITHIN) and third not in (file.old, file.new):
            assert third is not None and file.new is not None
            if found := [f"the working copy: {line}" for line in compare(file.name, third, file.new, "shown")]:
                files[i] = File(file.name, State.BEYOND, third, file.new, found)
    return files
