"""The second row of Table 1: the time of each run."""

from dataclasses import dataclass

from experiments.table1_relaxation import compute
from fbfvi.output.timing import Timing, interleaved


@dataclass(frozen=True)
class Settings(compute.Settings):
    timing_repeats: int


class Time(Timing):
    L: str  # the name of the set-up
    rho: float


def run(settings: Settings, relaxation: compute.Relaxation) -> list[Time]:
    tight = relaxation.set_ups["tight"].lipschitz
    tasks = {
        (name, rho): task
        for name, set_up in relaxation.set_ups.items()
        if name != compute.RECOVERED_SET
        for rho, task in zip(settings.rho_grid, compute.column(set_up, settings, tight), strict=True)
    }
    times = interleaved(tasks, settings.timing_repeats)
    return [Time(L=name, rho=rho, **time) for (name, rho), time in times.items()]
