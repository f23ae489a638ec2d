"""Show a run as a few lines of progress. Warnings, errors and the log in .snakemake/log stay as they are."""

import logging
import sys
from pathlib import Path
from typing import Any

LINES = 40  # of progress, at most, and one for the ledger
ROUTINE_EVENTS = {"workflow_started", "run_info", "resources_info", "job_info", "job_started", "job_finished"}
ROUTINE_WORDS = ("Select jobs", "Using shell", "Assuming unrestricted", "Activating conda", "Conda environments")
SUMMARIES = {"all", "check", "claims", "compare", "verdict", "verify"}  # the rules that print the last words of a run


class Progress(logging.Filter):
    """A filter for Snakemake's console, which prints the names of the finished rules in place of its messages.

    It also says where the verdict is, as soon as the rule `ledger` has made it. The end of the run prints it.
    """

    def __init__(self, verdict: str) -> None:
        super().__init__()
        self.verdict = Path(verdict)
        self.finished: list[str] = []  # rules, since the last line
        self.remaining = 1  # jobs
        self.silent = False  # set when the last job prints a summary, so that its words stay the last

    def attach(self, asked: Any) -> None:
        """Leave the console to Snakemake if its output settings ask for detail."""
        if not (asked.dryrun or asked.verbose or asked.printshellcmds or asked.debug_dag):
            for handler in logging.getLogger("snakemake.logging").handlers:
                if handler.name == "DefaultStreamHandler":
                    handler.addFilter(self)

    def filter(self, record: logging.LogRecord) -> bool:
        if self.silent or record.levelno > logging.INFO:
            return not self.silent
        facts, message = vars(record), str(record.msg)
        event = str(facts.get("event"))
        if event == "job_info":
            self.silent = self.remaining == 1 and facts["rule_name"] in SUMMARIES
        elif event == "job_finished":
            self.finished.append(message.rpartition(" ")[2].rstrip(")"))
        elif event == "progress":
            self.remaining = facts["total"] - facts["done"]
            self._show(facts["done"], facts["total"])
        return not (event in {*ROUTINE_EVENTS, "progress"} or message.startswith(ROUTINE_WORDS))

    def _show(self, done: int, total: int) -> None:
        has_verdict = "ledger" in self.finished and self.verdict.is_file()  # with --touch, a job makes no file
        if has_verdict or done * LINES // total > (done - 1) * LINES // total:
            print(f"[{done:{len(str(total))}}/{total}] {', '.join(self.finished)}", file=sys.stderr, flush=True)
            self.finished.clear()
        if has_verdict and self.remaining != 1:  # one remaining job is the target, which prints the verdict itself
            print(f"The verdict is ready in {self.verdict}.", file=sys.stderr, flush=True)
