"""Example 2.1: F(x) = g(x)(Mx + p) is weak-to-weak continuous on ℓ₂ if g(x) = η(⟨a, x⟩) for a continuous η.

The points x + eₙ tend weakly to x, and stay at the distance 1 from it. So ⟨F(x + eₙ) − F(x), w⟩ must tend to 0 for
each w. All vectors here have finitely many entries other than 0, and so are exact elements of ℓ₂. We follow one
sequence for a while, against one w, which proves nothing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from fbfvi import Vector

INDICES = (10, 100, 1000, 10_000)  # the values of n
HARMONIC = 1 / np.arange(1, 2 * INDICES[-1] + 1)  # serves as a, p and w, and half of it as x


@dataclass(frozen=True)
class WeakLimit:
    """|⟨F(x + eₙ) − F(x), w⟩| for each n."""

    indices: list[int]
    gaps: list[float]
    control_gaps: list[float]  # for g(x) = exp(−‖x‖²), which is not weakly continuous


def gaps(g: Callable[[Vector], float]) -> list[float]:
    """With M = I."""
    x = HARMONIC / 2

    def tested(point: Vector) -> float:
        return g(point) * float((point + HARMONIC) @ HARMONIC)

    def e(n: int) -> Vector:
        return np.asarray(np.eye(1, x.size, n - 1)[0])

    return [abs(tested(x + e(n)) - tested(x)) for n in INDICES]


def run() -> WeakLimit:
    weakly_continuous = gaps(lambda x: math.exp(-((HARMONIC @ x) ** 2)))
    control = gaps(lambda x: math.exp(-x @ x))
    return WeakLimit(list(INDICES), weakly_continuous, control)
