"""FBF over (λ, ρ) on the example that makes Theorem 3.3's limit sharp: F(x) = max(1 − x, ½) on [0, ∞), with L = 1."""

from dataclasses import dataclass

import numpy as np

from experiments.common.runs import Region, Stop
from fbfvi import Vector

START = 0.01
HUGE = 1e12  # an iterate of this size has diverged, and is left there


@dataclass(frozen=True)
class Settings(Stop):
    map_points: int


def F(x: Vector) -> Vector:
    return np.maximum(1 - x, 0.5)


def run(settings: Settings) -> Region:
    """Above the limit the iterates wander, and pass near x* = 0 by chance. So a run counts only once it stays there."""
    centres = (np.arange(settings.map_points) + 0.5) / settings.map_points
    step, rho = np.meshgrid(1.5 * centres, 3 * centres)
    x = np.full(step.shape, START)
    arrival = np.zeros(step.shape)  # the iteration after the last one with an error above tol
    for n in range(settings.max_iter + 1):
        arrival[abs(x) > settings.tol] = n + 1
        y = np.maximum(x - step * F(x), 0)
        t = y + step * (F(x) - F(y))
        x = np.where(abs(x) < HUGE, rho * t + (1 - rho) * x, x)
    stayed = arrival <= 0.9 * settings.max_iter
    counts = np.where(stayed, arrival, np.nan)
    diverged = (abs(x) >= HUGE).tolist()
    return Region(step[0], rho[:, 0], counts, diverged, settings.max_iter)
