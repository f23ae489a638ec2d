"""Numbers and lists as parts of a sentence."""

from collections.abc import Iterable, Sequence

from experiments.common.claim import NOISE
from experiments.common.outcome import Count


def small(value: float) -> str:
    """A distance, without the digits that only rounding decides."""
    return f"below {NOISE:g}" if value < NOISE else f"{value:.2g}"


def listed(values: Iterable[object], digits: int = 4) -> str:
    return ", ".join(f"{v + 0.0:.{digits}g}" if isinstance(v, float) else str(v) for v in values)


def percent(fraction: float) -> str:
    return f"{100 * fraction:g}%"


def about(counts: Sequence[Count]) -> str:
    """One value for counts that the evidence cannot tell apart, with only the digits on which they agree."""
    numbers = [count for count in counts if isinstance(count, int)]
    if len(numbers) < len(counts):
        return "an unknown number (a run fails)"
    least, most = min(numbers), max(numbers)
    if least == most:
        return str(least)
    for dropped in range(1, len(str(least))):
        if round(least, -dropped) == round(most, -dropped):
            return f"about {round(least, -dropped)}"
    return f"{least} to {most}"


def series(parts: Iterable[str]) -> str:
    """The parts of a sentence, with "and" before the last."""
    *others, last = parts
    return f"{', '.join(others)}, and {last}" if others else last
