"""The vocabulary of the Snakefile: paths, tasks, and the command that runs one."""

import json
import os
import shlex
import sys
import tomllib
from dataclasses import asdict
from pathlib import Path
from typing import Any

from snakemake.io import report
from snakemake.settings.types import DeploymentMethod

from experiments.common import config
from experiments.common.config import ROOT
from fbfvi.output.errors import UserError
from fbfvi.output.tables import Table
from workflow import committed, guards, provenance, task

THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
PAPER = tomllib.loads((ROOT / "experiments/report/captions.toml").read_text(encoding="utf-8"))["paper"]


class Project:
    def __init__(self, workflow: Any) -> None:
        """Read the settings and prepare the folders, or end with a message before any job starts."""
        given = workflow.config_settings
        files = [Path(os.path.relpath(ROOT / "config.yaml")), *map(Path, given.configfiles)]
        try:
            self.config = config.load(files, config.from_words(given.config_args or []))
        except config.ConfigError as error:
            sys.exit(f"Bad setting. {error}")
        self._workflow = workflow
        self._is_main = workflow.is_main_process  # a job on a cluster reads the Snakefile again, and only runs its rule
        self._conda = DeploymentMethod.CONDA in workflow.deployment_settings.deployment_method
        if not os.access(".", os.W_OK):
            self._work_in_output_dir()
        self.changed = config.changed(self.config)
        self.problem = Path(self.config["problem"] or "problem").expanduser()
        self.out = Path(self.config["output_dir"])
        self.verdict = self.path("results/verdict.txt")
        self.report = self.path("results/report.html")

    def prepare(self) -> None:
        """What happens once the rules are read. No option of Snakemake skips this, as some skip `start`."""
        if self._is_main:
            guards.keep_shipped(self.declared)
            guards.mend_future_dates(list(self._workflow.rules))

    def start(self) -> None:
        """What happens before the first job."""
        lock = guards.lock(self.out)
        if "compare" in self.targets:
            guards.require_problem(self.config["problem"] and self.problem)
        inputs = (path for job in self._workflow.dag.needrun_jobs() for path in map(Path, job.input))
        guards.require_packages({path for path in inputs if path.parent.name == "tasks"})
        if "verify" in self.targets:
            os.close(lock)  # the run that verify starts takes its own
        elif self.changed and self.targets != {"compare"}:
            print(config.WHAT_IF, *self.changed, sep="\n  ", flush=True)

    @property
    def declared(self) -> set[str]:
        """The figures and tables of all rules."""
        return committed.names(map(Path, outputs(*self._workflow.rules)))

    @property
    def targets(self) -> set[str]:
        """They are not known until the Snakefile has been read."""
        return set(self._workflow.dag_settings.targets or ["all"])

    @property
    def cores(self) -> int:
        """All the cores of a local run. On a cluster they are not limited, and a job takes one."""
        given = self._workflow.resource_settings.cores
        return given if self._is_main and given and given <= 4096 else 1

    def path(self, name: str) -> str:
        return str(self.out / name)

    def raw(self, *names: str) -> list[str]:
        return [self.path(f"results/{name}.json") for name in names]

    def figures(self, *names: str) -> list[str]:
        return [self._shown(f"figures/{name}.{suffix}") for name in names for suffix in ("png", "pdf")]

    def tables(self, *names: str) -> list[str]:
        return [self._shown(f"paper_tables/{name}.{suffix}") for name in names for suffix in ("csv", "md", "tex")]

    def log(self, name: str) -> str:
        return self.path(f"results/logs/{name}.log")

    def committed_claims(self) -> dict[str, dict[str, str]] | None:
        """The ledger's rows by id, or None if they are not to be had. The working copy may be a what-if run's."""
        name = "paper_tables/claims.csv"
        try:
            files, _ = committed.files(ROOT, {name})
            rows = Table.from_csv(files[name].decode()).records()
            return {row["id"]: {column: row[column] for column in ("claim", "measured", "in_words")} for row in rows}
        except (UserError, KeyError, ValueError):
            return None

    def provenance(self) -> str:
        """The file that tells the report what made it. Call this after the rules of all figures and tables."""
        name = "results/provenance.json"
        if not self._is_main:
            return self.path(name)
        described = provenance.describe(list(self._workflow.rules), Path(self.report))
        return self._kept(name, json.dumps(asdict(described), indent=1))

    def study_runs(self) -> list[str]:
        c = self.config
        names = dict.fromkeys(c["study_problems"] + (c["full_problems"] if c["full"] else []))
        seeds = range(c["seed"], c["seed"] + (c["full_seeds"] if c["full"] else 1))
        return self.raw(*(f"study/{name}/{seed}" for name in names for seed in seeds))

    def task(self, function: str, *keys: str, **more: Any) -> str:
        """The file of the task that calls the function with these keys of the settings, and any more values."""
        name = f"results/tasks/{function}.json"
        if not self._is_main:
            return self.path(name)
        described = task.describe(function, {key: self.config[key] for key in keys} | more, self._conda)
        return self._kept(name, json.dumps(described, indent=1))

    def command(self) -> str:
        """The shell command that runs a rule's task on one BLAS thread."""
        words = [f"{name}=1" for name in THREAD_LIMITS]
        words.append("PYTHONPATH=" + shlex.quote(str(ROOT)))
        words += ["python" if self._conda else shlex.quote(sys.executable), "-m workflow.job"]
        return _literal(" ".join(words)) + " {input.task:q} > {log:q} --inputs {input:q} --outputs {output:q}"

    def afresh(self, target: str) -> str:
        """The shell command for a second Snakemake, which runs every job, and not in the committed folders."""
        folder = self.out / committed.AFRESH if self.out.is_dir() and self.out.samefile(ROOT) else self.out
        settings = json.dumps(self.config | {"output_dir": str(folder)}, ensure_ascii=False, indent=1)
        words = [sys.executable, "-m", "snakemake", target, "--forceall", "--snakefile", str(ROOT / "Snakefile")]
        words += ["--configfile", self._kept("results/verify.yaml", settings), *["--sdm", "conda"] * self._conda]
        return _literal(shlex.join(words)) + " --cores {threads}"

    def _work_in_output_dir(self) -> None:
        """Snakemake keeps .snakemake/ in the working directory, so it must leave one that is read-only."""
        for key in ("output_dir", "problem"):
            if self.config[key]:
                self.config[key] = os.path.abspath(os.path.expanduser(self.config[key]))
        if self._is_main:
            guards.lock(Path(self.config["output_dir"]))
        os.chdir(self.config["output_dir"])

    def _shown(self, name: str) -> str:
        """The path of a figure or table. The paper's own are marked for `snakemake --report`."""
        for part in PAPER:
            if name in (f"figures/{part['figure']}.png", f"paper_tables/{part.get('table')}.csv"):
                caption = os.path.abspath(self._kept(f"results/captions/{part['figure']}.rst", part["caption"]))
                return report(self.path(name), caption, part["place"])  # type: ignore[no-any-return]
        return self.path(name)

    def _kept(self, name: str, text: str) -> str:
        """The path of a file with this text. It is written only if it differs, so that its date tells a change."""
        path = self.out / name
        current = path.is_file() and path.read_bytes() == text.encode() and not guards.in_the_future(path)
        if self._is_main and not current:
            guards.lock(self.out)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
        return str(path)


def _literal(command: str) -> str:
    return command.replace("{", "{{").replace("}", "}}")


def outputs(*rules: Any) -> list[str]:
    return [str(path) for rule in rules for path in rule.output]
