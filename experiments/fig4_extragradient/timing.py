"""Figure 4 in time, with a cheap QP solver and with a costly one.

The costly one is inexact, and each method then has a fixed point of its own some way from x*. So its runs make as
many iterations as the exact projection needs, instead of stopping at the tolerance.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from experiments.common import interior_point, runs
from experiments.fig4_extragradient import compute
from fbfvi.output.timing import Timing, interleaved


@dataclass(frozen=True)
class Settings(compute.Settings):
    timing_repeats: int


class Time(Timing):
    L: str  # the name of the set-up
    method: str
    interior_point: Timing


def run(settings: Settings, comparison: compute.Comparison) -> list[Time]:
    tasks: dict[tuple[str, str, bool], Callable[[], object]] = {}  # by set-up, method, and whether the solver is costly
    for name, set_up in comparison.judged().items():
        vi = compute.problem(set_up, settings, comparison.set_ups["tight"].lipschitz)
        with_costly_solver = replace(vi, feasible_set=interior_point.projection(set_up.upper))
        for label, build in compute.METHODS.items():
            method = build(comparison.steps[name])
            as_long = runs.Stop(tol=0, max_iter=comparison.curves[name][label].length)
            tasks[name, label, False] = partial(runs.run, vi, method, settings)
            tasks[name, label, True] = partial(runs.run, with_costly_solver, method, as_long)
    times = interleaved(tasks, settings.timing_repeats)
    return [
        Time(L=name, method=label, **time, interior_point=times[name, label, True])
        for (name, label, is_costly), time in times.items()
        if not is_costly
    ]
