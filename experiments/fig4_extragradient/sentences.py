"""Where FBF stands against each rival, in words.

A sentence on the sweep of L is of one set. It names the standing at every L that was tried, as runs of neighbours
that share one, and says nothing of the gaps between those runs.
"""

import math
from itertools import groupby

from experiments.common.claim import TOLERANCE, series, span
from experiments.common.outcome import Count, cost
from experiments.common.paper import PAPER
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range

HALF = 1 / PAPER.figure4.speedup
MORE, TIES = "more", "ties"


def at_most(ours: Count, theirs: Count, share: float = 1) -> bool:
    """Whether FBF converged with at most this share of the rival's work, to within the tolerance."""
    return cost(ours) < math.inf and cost(ours) <= (1 + TOLERANCE) * share * cost(theirs)


def by_projections(ours: Count, theirs: Count) -> str:
    """What FBF needs."""
    if isinstance(ours, str) or isinstance(theirs, str):
        return "an unknown share (a run fails)"
    if ours >= theirs:
        return MORE if ours > theirs else "as many"
    if not at_most(ours, theirs, HALF):
        return "fewer"
    return "about half" if at_most(theirs, ours, 1 / HALF) else "less than half"


def by_iterations(ours: Count, theirs: Count) -> str:
    """What FBF does."""
    if isinstance(ours, str) or isinstance(theirs, str):
        return "cannot be ranked (a run fails)"
    if not at_most(ours, theirs):
        return "is behind"
    return TIES if at_most(theirs, ours) else "is ahead"


def _over(sweep: Range, standings: list[str]) -> str:
    """From the largest L down."""
    runs = groupby(reversed(list(zip(standings, sweep.L, strict=True))), key=lambda pair: pair[0])
    return series(f"{standing} for L = {span([L for _, L in run])}" for standing, run in runs)


def against_extragradient(sweep: Range, set_name: str) -> str:
    ours, theirs = (sweep.projections(set_name, method) for method in ("FBF", "Extragradient"))
    return f"FBF needs {_over(sweep, list(map(by_projections, ours, theirs)))}"


def against_subgradient(sweep: Range, set_name: str) -> str:
    ours, theirs = (sweep.nit[set_name][method] for method in ("FBF", "SubgradientExtragradient"))
    return f"FBF {_over(sweep, list(map(by_iterations, ours, theirs)))}"


def with_recovered_step(comparison: Comparison) -> str:
    """Figure 4 with the L that Table 1's recovered step implies, on each set."""
    printed, recovered = (
        (race["FBF"].projections, race["Extragradient"].projections)
        for race in (comparison.curves["printed-low"], comparison.curves["recovered-low"])
    )
    validity = "valid" if comparison.is_valid("printed-low") else "not valid"
    counts = (
        f"Table 1's recovered step, read as {PAPER.table1.step:g}/L, means L = "
        f"{comparison.set_ups['printed-low'].lipschitz:.2f}, which is {validity}. With it, FBF needs {printed[0]} "
        f"projections and extragradient {printed[1]} ({recovered[0]} and {recovered[1]} on the recovered set)."
    )
    if by_projections(*printed) == by_projections(*recovered) == MORE:
        return f"{counts} That reverses Figure 4, so we know of no single L that gives both experiments as described."
    return counts
