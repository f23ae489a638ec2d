"""Figure 4 in time, with a cheap QP solver and with a costly one.

The costly one is inexact, and each method then has a fixed point of its own some way from x*. So its runs make as
many iterations as the exact projection needs, instead of stopping at the tolerance.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from experiments.common import interior_point, runs
from experiments.fig4_extragradient import compute
from fbfvi import solve
from fbfvi.output.timing import Timing, interleaved


@dataclass(frozen=True)
class Settings(compute.Settings):
    timing_repeats: int


class Time(Timing):
    L: str  # the name of the set-up
    method: str
    interior_point: Timing


def run(settings: Settings, comparison: compute.Comparison) -> list[Time]:
    tasks: dict[tuple[str, str, bool], Callable[[], object]] = {}
    for name, set_up in comparison.judged().items():
        vi = compute.problem(set_up, settings, comparison.set_ups["tight"].lipschitz)
        costly = partial(solve, vi.operator, interior_point.projection(set_up.upper), vi.x0, reference=vi.solution)
        for label, build in compute.METHODS.items():
            method, curve = build(settings.comparison_step / set_up.lipschitz), comparison.curves[name][label]
            tasks[name, label, False] = partial(runs.run, vi, method, settings)
            tasks[name, label, True] = partial(costly, method, tol=0, max_iter=len(curve.error) - 1)
    times = interleaved(tasks, settings.timing_repeats)
    return [
        Time(L=name, method=label, **time, interior_point=times[name, label, True])
        for (name, label, is_costly), time in times.items()
        if not is_costly
    ]
