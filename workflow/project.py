"""The vocabulary of the Snakefile: paths, settings, and the command that runs a script."""

import ast
import functools
import json
import os
import shlex
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from snakemake.io import ancient

from experiments.common import config
from experiments.common.config import ROOT

THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Project:
    def __init__(self, workflow: Any) -> None:
        """Read the settings, or end with a message before any job starts."""
        given = workflow.config_settings
        files = [Path(os.path.relpath(ROOT / "config.yaml")), *map(Path, given.configfiles)]
        try:
            self.config = config.load(files, given.config)
        except config.ConfigError as error:
            sys.exit(f"Bad setting. {error}")
        self.out = Path(self.config["output_dir"])
        self.changed = config.changed(self.config)
        self.problem = Path(self.config["problem"] or "problem").expanduser()
        self.gate = self.path("results/.after_verdict")
        self.after_verdict = ancient(self.gate)  # an input for jobs that wait for the verdict; see rules/verdict.smk
        self._workflow = workflow

    @property
    def cores(self) -> int:
        """All the cores of a local run. On a cluster they are not limited, and a job takes one."""
        given = self._workflow.resource_settings.cores
        return given if given and given <= 4096 else 1

    @property
    def targets(self) -> set[str]:
        return {os.path.normpath(target) for target in self._workflow.dag_settings.targets or ["all"]}

    def before_gate(self, verdict: str, needing_it: list[str]) -> list[str]:
        """What the gate waits for: the verdict, if a target needs it anyway, as the files `needing_it` do."""
        if self.targets & {"all", "verify", "claims", "ledger", "report", *needing_it}:
            return [verdict]
        # Otherwise the gate is made at once. If it is there, an input that nothing makes sets its rule aside.
        return [f"{self.gate}.never"] if os.path.exists(self.gate) else []

    def path(self, name: str) -> str:
        return str(self.out / name)

    def raw(self, *names: str) -> list[str]:
        return [self.path(f"results/{name}.json") for name in names]

    def figures(self, *names: str) -> list[str]:
        return [self.path(f"figures/{name}.{suffix}") for name in names for suffix in ("png", "pdf")]

    def tables(self, *names: str) -> list[str]:
        return [self.path(f"paper_tables/{name}.{suffix}") for name in names for suffix in ("csv", "md", "tex")]

    def log(self, name: str) -> str:
        return self.path(f"results/logs/{name}.log")

    def comparison(self, name: str) -> Path:
        """A file of the compare target. Braces would be read as wildcards."""
        return self.out / "results/compare" / self.problem.stem.replace("{", "(").replace("}", ")") / name

    def settings(self, *keys: str, **more: Any) -> Callable[[Any], str]:
        """The settings that a script may read. Snakemake reruns it when one of them changes."""
        chosen = {key: self.config[key] for key in keys} | more
        return lambda wildcards: json.dumps(chosen | dict(wildcards.items()), sort_keys=True)

    def script(self, function: str) -> str:
        """The shell command that calls the function on one BLAS thread."""
        environment = [f"{name}=1" for name in THREAD_LIMITS]
        environment.append("PYTHONPATH=" + shlex.quote(os.pathsep.join([str(ROOT / "src"), str(ROOT)])))
        command = [sys.executable, "-m", "workflow.job", function, f"--folder={self.out}"]
        fixed = " ".join([*environment, shlex.join(command)]).replace("{", "{{").replace("}", "}}")
        return fixed + " --settings {params:q} --input {input:q} --output {output:q} > {log:q}"

    def study_runs(self) -> list[str]:
        c = self.config
        names = dict.fromkeys(c["study_problems"] + (c["full_problems"] if c["full"] else []))
        seeds = range(c["seed"], c["seed"] + (c["full_seeds"] if c["full"] else 1))
        return self.raw(*(f"study/{name}/{seed}" for name in names for seed in seeds))


def outputs(*rules: Any) -> list[str]:
    return [str(path) for rule in rules for path in rule.output]


def code(script: str) -> list[str]:
    """The script and all our files that it imports, directly or not. Snakemake does not follow imports."""
    found: set[Path] = set()
    pending = [ROOT / "workflow/job.py", ROOT / f"{script.replace('.', '/')}.py"]
    while pending:
        if (path := pending.pop()) not in found:
            found.add(path)
            pending += _imports(path)
    return sorted(os.path.relpath(path) for path in found)


@functools.cache
def _imports(path: Path) -> list[Path]:
    if path.suffix != ".py" or ROOT / "src" in path.parents:
        return []
    names: list[str] = []
    for node in ast.walk(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
    files = [ROOT / f"{name.replace('.', '/')}.py" for name in names] + [path.with_suffix(".toml")]
    if any(name.split(".")[0] == "fbfvi" for name in names):
        files += (ROOT / "src/fbfvi").rglob("*.py")
    return [file for file in files if file.is_file()]
