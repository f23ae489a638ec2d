"""What happens before the first job and after the last."""

import fcntl
import os
import shlex
import sys
from pathlib import Path
from typing import Any

from experiments.common import config
from workflow import job, receipts, summary
from workflow.progress import Progress
from workflow.project import Project


class Hooks:
    def __init__(self, workflow: Any, project: Project) -> None:
        self._workflow, self._project, self._progress = workflow, project, Progress()
        self._progress.attach(workflow.output_settings)

    def require(self) -> str:
        if self._workflow.execution_settings and self._workflow.execution_settings.no_hooks:
            sys.exit("verify compares the results in a hook, so it cannot run with --no-hooks.")
        return ""

    def start(self) -> None:
        p = self._project
        if "compare" in p.targets and not p.config["problem"]:
            sys.exit("compare needs a problem file: add --config problem=FILE.py, like examples/river.py.")
        if "compare" in p.targets and not p.problem.is_file():
            sys.exit(f"Bad setting. problem is {p.problem}, but there is no such file.")
        _lock(p.out)
        pending = list(self._workflow.dag.needrun_jobs())
        waiting = any(p.gate in step.input for step in pending)
        if waiting and not any(p.gate in step.output for step in pending) and not self._workflow.touch:
            _say(summary.verdict(p.out, self._computed()))  # it is known from an earlier run

    def succeed(self) -> None:
        """Print the last words, and let `verify` fail if the results do not match."""
        p, rules = self._project, {step.rule.name for step in self._workflow.dag.jobs}
        self._progress.silent = True
        if self._workflow.touch:
            _say(["--touch computed nothing, so there is no verdict and no comparison."])
            sys.exit("verify" in rules)
        computed, changed, passed = self._computed(), config.changed(p.config, everywhere=True), True
        what_if = summary.listed("What-if run, not a verdict on the paper. Changed settings:", p.changed)
        if p.targets != {"compare"}:
            _say(summary.verdict(p.out, computed) or what_if)
        if rules & {"report", "all", "verify"}:
            text, passed = summary.comparison(config.ROOT, p.out, computed, changed)
            _say([text])
        elif not all(computed.values()):
            _say([summary.STALE])
        elif "ledger" in rules:
            _say([f"Ledger: {p.path('paper_tables/claims.md')}"])
        if "draw_compare" in rules:
            _say([p.comparison("summary.md").read_text(encoding="utf-8"), f"Written to {p.comparison('')}"])
        if "verify" in rules and not passed:
            sys.exit(1)

    def _computed(self) -> dict[Path, bool]:
        """Read the receipts of this run's jobs, those that were up to date among them."""
        commands = (shlex.split(step.shellcmd or "") for step in self._workflow.dag.jobs)
        return receipts.computed(
            job.parse(words[words.index(job.__name__) + 1 : -2])  # the last two words send the output to the log
            for words in commands
            if job.__name__ in words
        )


def _say(lines: list[str]) -> None:
    if lines:
        print("", *lines, sep="\n", flush=True)


def _lock(folder: Path) -> None:
    """Keep a second run out of the folder. Unlike Snakemake's own lock, this one is freed if the run is killed."""
    path = folder / "results" / ".lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        fcntl.lockf(os.open(path, os.O_WRONLY | os.O_CREAT), fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        sys.exit(f"Another run is writing to {folder.resolve()}. Wait for it, or set another output_dir.")
    except OSError:
        print("This file system has no locks: do not start a second run here.", file=sys.stderr)
