"""How far a figure or a table may move on another machine. docs/workflow.md states the tolerances."""

import io
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from functools import partial
from itertools import zip_longest
from pathlib import Path

from fbfvi.output.tables import Table

NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e[-+]?\d+)?)")
NOISE = 1e-9  # numbers closer than this are equal
# The factors by which the study's numbers may move: adaptive methods amplify rounding errors.
FACTORS = {"AcceleratedFBF": 3.0, "GoldenRatio": 1.5, "AdaptiveFBF": 1.5}
CHAOTIC = {"hybr", "df-sane", "Newton"}  # rounding can decide whether these solvers succeed at all
FIXED_STEP_FACTOR, SUMMARY_FACTOR = 1.05, 1.5
PIXELS, STUDY_PIXELS = 0.005, 0.05  # the share of a figure that may differ visibly
TWINS = {".pdf": [".png"], ".tex": [".csv", ".md"]}  # each is made from the same figure or table as its twins


class State(Enum):
    IDENTICAL = "identical"
    WITHIN = "within tolerance"
    TIMING = "timings (not compared)"
    BEYOND = "beyond tolerance"
    NOT_COMPUTED = "not computed"


@dataclass(frozen=True)
class File:
    name: str
    state: State
    old: bytes | None
    new: bytes | None
    differences: list[str] = field(default_factory=list)  # beyond the tolerance


def judge(old: dict[str, bytes], new: dict[str, bytes]) -> list[File]:
    """Every committed or computed file, in the order of the names."""
    files: dict[str, File] = {}
    for name in sorted(old | new, key=lambda name: Path(name).suffix in TWINS):
        path, both = Path(name), (old.get(name), new.get(name))
        names = (path.with_suffix(suffix).as_posix() for suffix in TWINS.get(path.suffix, []))
        twins = [files[twin] for twin in names if twin in files]
        if name not in new:
            state, found = State.NOT_COMPUTED, ["not computed"]
        elif name not in old:
            state, found = State.BEYOND, ["computed, but not committed"]
        elif "_timing" in name or old[name] == new[name]:
            state, found = State.TIMING if "_timing" in name else State.IDENTICAL, []
        else:
            if path.suffix == ".pdf" or any(twin.state is not State.IDENTICAL for twin in twins):
                found = [f"differs as {twin.name} does" for twin in twins if twin.differences][:1]
            else:
                found = list(compare(name, old[name], new[name]))
            state = State.BEYOND if found else State.WITHIN
        files[name] = File(name, state, *both, found)
    return [files[name] for name in sorted(files)]


def compare(name: str, old: bytes, new: bytes, source: str = "committed") -> Iterator[str]:
    """One line for each place where two versions of a figure or a table differ beyond the tolerance."""
    path = Path(name)
    if path.suffix == ".pdf":
        yield "differs in its bytes"
        return
    if path.suffix == ".png":
        if (share := changed_pixels(old, new)) > (STUDY_PIXELS if path.name.startswith("study_") else PIXELS):
            yield f"{share:.1%} of the pixels differ"
        return
    before, after = cells(name, old), cells(name, new)
    for line, (was, now) in enumerate(zip_longest(before, after), 1):
        if was is None or now is None or len(was) != len(now):
            yield f"line {line}: {source} {was or 'nothing'}, computed {now or 'nothing'}"
            continue
        agree = agreement(name, before, was, now)
        for i, (a, b) in enumerate(zip(was, now, strict=True)):
            if not agree(a, b):
                column = before[0][i] if path.suffix == ".csv" and i < len(before[0]) else i + 1
                yield f"line {line} ({was[0]:.40}), column {column}: {source} {a}, computed {b}"


def cells(name: str, data: bytes) -> list[list[str]]:
    text = data.decode(errors="replace")
    if name.endswith(".csv"):
        table = Table.from_csv(text)
        return [table.columns, *table.rows]
    lines = (line.strip("|\\") for line in text.splitlines())  # the spaces stay, or an empty last cell would be lost
    return [[part.strip() for part in re.split(r"(?<= )[|&](?= )", line)] for line in lines]


def agreement(name: str, table: list[list[str]], was: list[str], now: list[str]) -> Callable[[str, str], bool]:
    """Whether two cells agree, for a row of the committed table and the computed row in its place."""
    if not Path(name).name.startswith("study_"):
        return same
    if not any("outcome" in line for line in table[:3]):  # the header, which may follow a note
        return partial(same, factor=SUMMARY_FACTOR)
    if CHAOTIC & {*was} and was[:3] == now[:3]:  # the problem, the seed and the method
        return lambda old, new: True
    if "solved" not in was:
        return partial(same, factor=math.inf)  # a failing run may be chaotic, so only its outcome is compared
    return partial(same, factor=max(FACTORS.get(text.partition("(")[0], FIXED_STEP_FACTOR) for text in was))


def same(old: str, new: str, factor: float | None = None) -> bool:
    """The words agree exactly, and the numbers between them within the tolerance."""
    a, b = NUMBER.split(old), NUMBER.split(new)
    return a[::2] == b[::2] and all(_close(*pair, factor) for pair in zip(a[1::2], b[1::2], strict=True))


def _close(old: str, new: str, factor: float | None) -> bool:
    a, b = float(old), float(new)
    if factor:
        return abs(a - b) <= 1e-7 or (a * b > 0 and max(a / b, b / a) <= factor)
    if old.lstrip("-").isdigit() and new.lstrip("-").isdigit():
        return a == b
    last_digit = 10.0 ** min(int(Decimal(text).as_tuple().exponent) for text in (old, new))
    return abs(a - b) <= max(NOISE, min(1.001 * last_digit, 0.01 * abs(a)))


def changed_pixels(old: bytes, new: bytes) -> float:
    """The share of the pixels that differ visibly."""
    from matplotlib.image import imread  # only a run with a changed figure should wait for it

    try:
        a, b = imread(io.BytesIO(old)), imread(io.BytesIO(new))
    except (OSError, SyntaxError):
        return 1.0
    return float((abs(a - b).max(-1) > 0.25).mean()) if a.shape == b.shape else 1.0
