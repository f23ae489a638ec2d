"""Wall-clock measurements, and the machine they were taken on."""

import os
import platform
import re
import statistics
from collections.abc import Callable, Mapping
from pathlib import Path
from time import perf_counter
from typing import TypedDict, TypeVar

Key = TypeVar("Key")


class Timing(TypedDict):
    median_ms: float
    min_ms: float
    max_ms: float
    repeats: int
    hardware: str


def interleaved(tasks: Mapping[Key, Callable[[], object]], repeats: int) -> dict[Key, Timing]:
    """Run all tasks in turn, `repeats` times over, so that a slow spell of the machine hits them alike."""
    samples: dict[Key, list[float]] = {key: [] for key in tasks}
    for _ in range(repeats):
        for key, task in tasks.items():
            began = perf_counter()
            task()
            samples[key].append(1e3 * (perf_counter() - began))
    return {key: spread(times) for key, times in samples.items()}


def spread(milliseconds: list[float]) -> Timing:
    return {
        "median_ms": statistics.median(milliseconds),
        "min_ms": min(milliseconds),
        "max_ms": max(milliseconds),
        "repeats": len(milliseconds),
        "hardware": hardware(),
    }


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    machine = f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores"
    return f"{machine}, 1 BLAS thread" if os.environ.get("OPENBLAS_NUM_THREADS") == "1" else machine
