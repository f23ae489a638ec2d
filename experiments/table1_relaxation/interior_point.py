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
from fbfvi import FBF, Map, problems

TABLE = PAPER.table1
LONG_RUN = 500  # by then the iterates have stopped moving under each of our set-ups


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
    exact, step = problems.polyhedral(), TABLE.step / set_up.lipschitz
    problem = replace(exact, feasible_set=remembered(projection(set_up.upper, tolerance)))
    x_star = runs.long_run(problem, step, LONG_RUN)
    problem, stop = replace(problem, solution=x_star), runs.Stop(TABLE.tol, 700)
    counts = [runs.count(runs.run(problem, FBF(step, rho), stop), set_up.origin) for rho in TABLE.rho]
    misfit = sum(abs(cost(ours) - theirs) for ours, theirs in zip(counts, TABLE.iterations, strict=True))
    return Inexact(tolerance, name, counts, misfit, float(np.linalg.norm(x_star - np.asarray(exact.solution))))


def run(settings: Settings, constants: Constants) -> list[Inexact]:
    set_ups = constants.printed(None) | {"recovered": constants.recovered.read_as(TABLE.step)}
    return [inexact(*named, tolerance) for tolerance in settings.interior_point_tols for named in set_ups.items()]
