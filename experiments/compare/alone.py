"""The steps of workflow/rules/compare.smk, in one program."""

import argparse
import os
import sys
from dataclasses import fields
from pathlib import Path

import msgspec
import yaml

from experiments.common import config
from fbfvi.output.errors import UserError
from fbfvi.output.files import write
from fbfvi.race.from_file import plan, race, timing
from fbfvi.race.from_file.records import Settings
from fbfvi.race.writing import draw


def main() -> None:
    defaults = config.defaults()
    keys = [field.name for field in fields(Settings) if field.name != "problem"] + ["output_dir"]
    parser = argparse.ArgumentParser(
        "python -m experiments.compare",
        description="Race the methods of a problem file on its cases. docs/compare.md describes the file.",
        epilog=f"The settings and their defaults: {' '.join(f'{key}={defaults[key]}' for key in keys)}",
    )
    parser.add_argument("file", metavar="FILE", help="a Python file like examples/follow_up.py")
    parser.add_argument("settings", nargs="*", metavar="key=value", help="changes to config.yaml")
    parser.add_argument("--cores", type=int, default=_cores(), help="cases that run at once; all cores by default")
    arguments = parser.parse_intermixed_args()
    if arguments.cores < 1:
        parser.error("--cores must be at least 1")
    try:
        pairs = (setting.partition("=") for setting in arguments.settings)
        given = {key: yaml.load(text, yaml.BaseLoader) for key, _, text in pairs} | {"problem": arguments.file}
        settings = config.load([config.ROOT / "config.yaml"], given)
    except (config.ConfigError, yaml.YAMLError) as error:
        sys.exit(f"Bad setting. {error}\nArguments have the form key=value; --help lists the keys.")
    folder = config.comparison_folder(settings)
    request = settings | {"warnings": config.ignored_by_compare(settings, given)}
    try:
        compare(msgspec.convert(request, plan.Request), folder, arguments.cores)
    except UserError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"Cannot write to {folder}: {error.strerror}. Set another output_dir.")
    print(f"\n{(folder / 'message.txt').read_text(encoding='utf-8')}\nWritten to {folder}")


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def compare(request: plan.Request, folder: Path, cores: int) -> None:
    planned = plan.run(request)
    write(folder / "plan.json", planned)
    runs = race.run_cases(planned.settings, planned.cases, cores)
    for index, run in enumerate(runs):
        write(folder / f"cases/{index}.json", run)
    comparison = timing.run(planned, runs)
    write(folder / "comparison.json", comparison)
    for name, content in draw.run(draw.Destination(str(folder), cores), planned, runs, comparison).items():
        write(folder / name, content)
