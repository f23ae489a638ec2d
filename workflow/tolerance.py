"""How far a figure or a table may move on another machine."""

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
    NOT_COMPARED = "changed where we do not compare"
    TIMING = "timings"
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
    for name in sorted(old | new, key=lambda name: Path(name).suffix in TWINS):  # a file comes after its twins
        path = Path(name)
        twin_names = (path.with_suffix(suffix).as_posix() for suffix in TWINS.get(path.suffix, []))
        twins = [files[twin] for twin in twin_names if twin in files]
        state, differences = _judged(name, old.get(name), new.get(name), twins)
        files[name] = File(name, state, old.get(name), new.get(name), differences)
    return [files[name] for name in sorted(files)]


def _judged(name: str, old: bytes | None, new: bytes | None, twins: list[File]) -> tuple[State, list[str]]:
    if new is None:
        return State.NOT_COMPUTED, ["not computed"]
    if old is None:
        return State.BEYOND, ["computed, but not committed"]
    if "_timing" in name:
        return State.TIMING, []
    if old == new:
        return State.IDENTICAL, []
    for twin in twins:
        if twin.differences:
            return State.BEYOND, [f"differs as {twin.name} does"]
    for twin in twins:
        if twin.state is not State.IDENTICAL:
            return twin.state, []
    if name.endswith(".pdf"):
        return State.NOT_COMPARED, []
    differences = list(compare(name, old, new))
    if differences:
        return State.BEYOND, differences
    return (State.NOT_COMPARED if _has_changed_uncompared_row(name, old, new) else State.WITHIN), []


def _has_changed_uncompared_row(name: str, old: bytes, new: bytes) -> bool:
    if name.endswith(".png"):
        return False
    before = cells(name, old)
    pairs = zip(before, cells(name, new), strict=True)
    return any(was != now and not counts_are_compared(name, before, was) for was, now in pairs)


def compare(name: str, old: bytes, new: bytes, source: str = "committed") -> Iterator[str]:
    """One line for each place where two versions of a figure or a table differ beyond the tolerance."""
    path = Path(name)
    if path.suffix == ".pdf":
        yield "differs in its bytes"
        return
    if path.suffix == ".png":
        share = changed_pixels(old, new)
        if share > (STUDY_PIXELS if is_of_study(name) else PIXELS):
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
    if not is_of_study(name):
        return same
    if not _lists_runs(name, table):
        return partial(same, factor=SUMMARY_FACTOR)
    if CHAOTIC & {*was} and was[:3] == now[:3]:  # the problem, the seed and the method
        return lambda old, new: True
    if "solved" not in was:
        return partial(same, factor=math.inf)  # a failing run may be chaotic, so only its outcome is compared
    return partial(same, factor=max(FACTORS.get(text.partition("(")[0], FIXED_STEP_FACTOR) for text in was))


def counts_are_compared(name: str, table: list[list[str]], row: list[str]) -> bool:
    """They are not for a run of the study that has failed, or whose solver is chaotic."""
    return not _lists_runs(name, table) or ("solved" in row and not CHAOTIC & {*row})


def is_of_study(name: str) -> bool:
    return Path(name).name.startswith("study_")


def _lists_runs(name: str, table: list[list[str]]) -> bool:
    return is_of_study(name) and any("outcome" in line for line in table[:3])  # the header, which may follow a note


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
