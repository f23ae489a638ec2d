"""How near our counts come to those of Table 1."""

import math
from itertools import pairwise

from experiments.common.outcome import Count, cost
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.fit import Fit

Column = dict[float, Count]  # iterations by ρ, in increasing order
PRINTED: Column = dict(zip(PAPER.table1.rho, PAPER.table1.iterations, strict=True))


def column(relaxation: Relaxation, name: str) -> Column:
    by_rho = dict(zip(relaxation.rho, relaxation.counts[name], strict=True))
    return {rho: by_rho[rho] for rho in sorted(by_rho)}


def equal_counts(ours: Column) -> int:
    """How many of the paper's counts it gives."""
    return len(ours.items() & PRINTED.items())


def equal_with_a_valid_l(relaxation: Relaxation, fit: Fit, constants: Constants) -> int:
    """The most counts that any valid L gives with the printed bound."""
    least = constants.lipschitz["tight"]
    in_table = [equal_counts(column(relaxation, name)) for name in ("tight", "bound")]
    in_fit = [equal for L, equal in zip(fit.L, fit.equal, strict=True) if least <= L]
    return max(in_table + in_fit)


def gap_in_percent(ours: Column) -> int | None:
    """The largest difference from the paper's counts, rounded up. None if a run is missing or failed."""
    gaps = [abs(cost(ours.get(rho, "missing")) - cost(printed)) / cost(printed) for rho, printed in PRINTED.items()]
    return math.ceil(100 * max(gaps)) if max(gaps) < math.inf else None


def dips(counts: Column) -> list[float]:
    """The ρ that need fewer iterations than the next larger one."""
    return [rho for rho, larger in pairwise(counts) if cost(counts[rho]) < cost(counts[larger])]
