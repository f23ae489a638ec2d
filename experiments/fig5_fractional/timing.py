"""Figure 5 in time, with proximal gradient's subproblem solved by a cheap QP solver and by a costly one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy

from experiments.common import interior_point, runs
from experiments.fig5_fractional import compute
from fbfvi import Iterate, Map, Vector
from fbfvi.fractional import ProximalGradient
from fbfvi.output.timing import Timing, interleaved


@dataclass(frozen=True)
class Settings(compute.Settings):
    timing_repeats: int


class Time(Timing):
    method: str
    constant: float | None
    interior_point: Timing  # FBF calls no QP solver, so its two times are one


@dataclass(frozen=True)
class WithInteriorPoint(ProximalGradient):
    """The same method, with a general interior-point solver called afresh for each subproblem."""

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        p = self.program
        identity = np.eye(x.size)
        minimise = interior_point.minimiser(np.vstack([identity, -identity]), np.r_[p.upper, -p.lower])
        H = scipy.sparse.csc_matrix(np.triu(np.ones_like(identity)))
        entries = np.tril_indices(x.size)  # of a symmetric matrix, in the order in which H stores its upper triangle
        x = P(x)
        while True:
            theta = p.objective(x)
            eta = 1 / (2 * self.lipschitz * theta)
            H.data[:] = (2 * p.M + identity / eta)[entries]  # building a sparse matrix would cost more than the solver
            x = minimise(H, p.a - theta * p.b - x / eta)
            yield Iterate(x, eta * p.denominator(x))


def run(settings: Settings, fractional: compute.Fractional) -> list[Time]:
    """The inexact solver makes as many iterations as the exact one needs."""
    vi = compute.problem(settings)
    tasks: dict[tuple[int, bool], Callable[[], object]] = {}  # by curve, and whether the solver is costly
    for i, (_, _, method) in enumerate(compute.methods(settings)):
        tasks[i, False] = partial(runs.run, vi, method, settings)
        if isinstance(method, ProximalGradient):
            as_long = runs.Stop(tol=0, max_iter=fractional.curves[i].length)
            tasks[i, True] = partial(runs.run, vi, WithInteriorPoint(method.program, method.lipschitz), as_long)
    times = interleaved(tasks, settings.timing_repeats)
    rows = []
    for i, curve in enumerate(fractional.curves):
        cheap = times[i, False]
        costly = times.get((i, True), cheap)
        rows.append(Time(method=curve.method, constant=curve.constant, **cheap, interior_point=costly))
    return rows
