"""Do the counts of Table 1 survive an inexact projection, like that of Matlab's quadprog?

As in the paper, x* comes from a long run with the same projection.
"""

from dataclasses import dataclass, replace
from functools import cache

import numpy as np

from experiments.common import runs
from experiments.common.interior_point import projection
from experiments.common.outcome import Count, cost
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants, SetUp
from fbfvi import problems
from fbfvi.core import FBF, Map

TABLE = PAPER.table1
LONG_RUN = 500  # by then the iterates have stopped moving under each of our set-ups
STOP = runs.Stop(TABLE.tol, 700)


@dataclass(frozen=True)
class Settings:
    interior_point_tols: list[float]


@dataclass(frozen=True)
class Inexact:
    tolerance: float
    L: str  # the name of the set-up
    counts: list[Count]
    misfit: float
    shift: float  # of the computed x* from the exact one


def remembered(project: Map) -> Map:
    """A run that has come to rest asks for the same projections again and again."""
    known = cache(lambda point: project(np.frombuffer(point)))
    return lambda x: known(x.tobytes())


def inexact(name: str, set_up: SetUp, tolerance: float) -> Inexact:
    exact = problems.polyhedral()
    step = TABLE.step / set_up.lipschitz
    unsolved = replace(exact, feasible_set=remembered(projection(set_up.upper, tolerance)))
    x_star = runs.long_run(unsolved, step, LONG_RUN)
    problem = replace(unsolved, solution=x_star)
    traces = [runs.run(problem, FBF(step, rho), STOP) for rho in TABLE.rho]
    counts = [runs.count(trace, set_up.origin) for trace in traces]
    misfit = sum(abs(cost(ours) - theirs) for ours, theirs in zip(counts, TABLE.iterations, strict=True))
    shift = float(np.linalg.norm(x_star - np.asarray(exact.solution)))
    return Inexact(tolerance, name, counts, misfit, shift)


def run(settings: Settings, constants: Constants) -> list[Inexact]:
    set_ups = constants.printed(None)
    set_ups["recovered"] = constants.recovered.read_as(TABLE.step)
    return [
        inexact(name, set_up, tolerance)
        for tolerance in settings.interior_point_tols
        for name, set_up in set_ups.items()
    ]
