"""Call one function of one experiment for Snakemake, and write what it returns.

The function's annotations say what it gets. Its parameter `settings` receives the task's settings, and any other
the JSON input of the same name, each as the annotated record. It returns the content of its one JSON or HTML
output, or a dict from the names of its outputs, with or without their suffix, to tables, figures and texts.
"""

import argparse
import atexit
import gc
import importlib
import json
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_type_hints

import msgspec

from fbfvi.output.errors import UserError
from fbfvi.output.files import encode, write
from workflow.committed import AS_COMPUTED, FOLDERS
from workflow.digest import digest

ROOT = Path(__file__).resolve().parents[1]


def read(paths: list[Path]) -> dict[str, Any]:
    """JSON inputs by name. The study's runs, one file for each problem and seed, come as the list `runs`."""
    inputs: dict[str, Any] = {}
    for path in paths:
        if path.suffix == ".json":
            content = json.loads(path.read_bytes())
            if path.stem.isdigit():
                inputs.setdefault("runs", []).append(content)
            else:
                inputs[path.stem] = content
    return inputs


def _array(kind: type, values: Any) -> Any:
    import numpy as np  # a job without arrays should not wait for NumPy

    return np.array(values, float)


def call(function: Callable[..., Any], inputs: dict[str, Any]) -> Any:
    """Give each parameter the input of its name, as the type that it is annotated with."""
    kinds = {name: kind for name, kind in get_type_hints(function).items() if name != "return"}
    return function(**{name: msgspec.convert(inputs[name], kind, dec_hook=_array) for name, kind in kinds.items()})


def _content(result: Any, path: Path, alone: bool) -> Any:
    """The part of a function's result that is meant for this output."""
    if alone and path.suffix in (".json", ".html"):
        return result
    names = f"{path.parent.name}/{path.name}", path.name, path.stem
    return next(result[name] for name in names if name in result)


def _require_unchanged(digests: dict[Path, str]) -> None:
    """A result is written only if it comes from the code, the settings and the inputs that it will stand for."""
    for path, expected in digests.items():
        if not path.is_file() or digest(path.read_bytes()) != expected:
            raise UserError(f"{path} changed during the run, so this job wrote nothing. Run the same command again.")


def run(task: Path, inputs: list[Path], outputs: list[Path], wildcards: list[str]) -> None:
    began = time.perf_counter()
    digests = {path: digest(path.read_bytes()) for path in (task, *inputs)}
    described = json.loads(task.read_bytes())
    digests |= {ROOT / name: expected for name, expected in described["code"].items()}
    _require_unchanged(digests)  # the code may have been edited while this job waited
    settings = described["settings"] | dict(pair.split("=") for pair in wildcards)
    print(described["function"], settings, described["versions"], flush=True)
    module, name = described["function"].rsplit(".", 1)
    result = call(getattr(importlib.import_module(module), name), read(inputs) | {"settings": settings})
    made = {path: encode(_content(result, path, len(outputs) == 1), path.suffix) for path in outputs}
    _require_unchanged(digests)  # a job may outlive a killed Snakemake, and the next run have other settings
    for path, data in made.items():
        write(path, data)
        if path.parent.name in FOLDERS:
            write(path.parent.parent / AS_COMPUTED / path.parent.name / path.name, data)
    print(f"done in {time.perf_counter() - began:.1f} s")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", type=Path)
    parser.add_argument("--inputs", nargs="*", type=Path)
    parser.add_argument("--outputs", nargs="*", type=Path)
    parser.add_argument("--wildcards", nargs="*", default=[])
    gc.set_threshold(100_000)  # a short job would spend a tenth of its time looking for garbage among its imports
    atexit.register(gc.freeze)
    try:
        run(**vars(parser.parse_args()))
    except UserError as error:
        print(error)
        sys.exit(str(error))
    except Exception:
        traceback.print_exc(file=sys.stdout)  # for the log
        raise
