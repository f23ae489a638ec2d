"""The command line of an experiment that runs alone."""

import argparse
import sys
from dataclasses import dataclass, fields
from typing import Any, TypeVar

import msgspec

from experiments.common.config import ROOT, ConfigError, defaults, from_words, load

Record = TypeVar("Record")


@dataclass(frozen=True)
class NoSettings:
    """For an experiment that reads none."""


def from_command_line(kind: type[Record], about: str | None = None) -> Record:
    """The settings of an experiment that runs alone: config.yaml, changed by arguments of the form key=value.

    `--help` prints `about`, or else the docstring of the running module, and the keys that the experiment reads.
    """
    keys = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    arguments = _parser(keys, about).parse_args().settings
    given = from_words(arguments)
    try:
        settings = load([ROOT / "config.yaml"], given)
    except ConfigError as error:
        sys.exit(f"Bad setting. {error}\nArguments have the form key=value; --help lists the keys.")
    if unread := [key for key in given if key not in keys]:
        print(f"This experiment does not read {', '.join(unread)}; --help lists what it reads.", file=sys.stderr)
    return msgspec.convert(settings, kind)


def _parser(keys: list[str], about: str | None) -> argparse.ArgumentParser:
    main = sys.modules["__main__"]
    values: dict[str, Any] = defaults()
    lines = [f"  {key}={msgspec.json.encode(value).decode()}" for key, value in values.items() if key in keys]
    listing = "\n".join(["The settings and their defaults (experiments/defaults.yaml explains them):", *lines])
    parser = argparse.ArgumentParser(
        prog=f"python -m {main.__package__}",
        description=about or main.__doc__,
        epilog=listing if keys else "This experiment has no settings.",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("settings", nargs="*", metavar="key=value", help="a setting that replaces that of config.yaml")
    return parser
