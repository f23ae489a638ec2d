"""The primal-dual active-set method (Hintermüller, Ito and Kunisch, SIAM J. Optim. 13, 2002).

It guesses which limits are active, solves with those as equations, and guesses again. Near the solution that takes one
step or a few. From far away it can cycle.
"""

from collections.abc import Iterator

import numpy as np

from ..._support.vectors import Indices, Mask
from .affine_problem import AffineProblem, Candidate
from .kkt import ACTIVE_WEIGHT, INACTIVE_WEIGHT

# A row starts as active if its slack is at most this fraction of the size of the point, so as to allow for the errors
# of the projection that made the point.
MAX_ACTIVE_SLACK = 1e-11
# The solves with each factorisation. The second is a refinement, which removes the effect of the regularisation.
SOLVES_PER_ACTIVE_SET = 2

AT_LOWER, INACTIVE, AT_UPPER = -1, 0, 1


def active_set_iterates(problem: AffineProblem, start: Candidate, size: float) -> Iterator[tuple[Candidate, int]]:
    """Without end: a candidate, and the number of limits that then enter or leave the active set.

    `start` has c = 0, and `size` is the expected largest entry of the solution.
    """
    n = problem.g.size
    system = problem.system
    lower, upper = problem.lower, problem.upper
    sides = _active_sides(problem, start)
    max_slack = MAX_ACTIVE_SLACK * size
    sides[n:] = _sides(at_lower=lower[n:] >= -max_slack, at_upper=upper[n:] <= max_slack)
    candidate = start
    while True:
        active = (sides != INACTIVE) | (lower == upper)
        targets = np.where(active, np.where(sides == AT_UPPER, upper, lower), 0.0)
        solve = system.factorise(np.where(active, ACTIVE_WEIGHT, INACTIVE_WEIGHT))
        for _ in range(SOLVES_PER_ACTIVE_SET):
            c = candidate.values[:n]
            multipliers = candidate.multipliers * active
            dual_residual = problem.g + system.gradient(c, multipliers)
            primal_residual = (targets - candidate.values) * active
            step = solve(dual_residual, primal_residual)
            candidate = problem.candidate(c + step.values[:n], multipliers + step.multipliers)
        new_sides = _active_sides(problem, candidate)
        changes = int(((new_sides != sides) & (lower < upper)).sum())
        sides = new_sides
        yield candidate, changes


def _active_sides(problem: AffineProblem, candidate: Candidate) -> Indices:
    """The method's rule: a limit is active if Kc + ν lies beyond it."""
    shifted = candidate.values + candidate.multipliers
    return _sides(at_lower=shifted < problem.lower, at_upper=shifted > problem.upper)


def _sides(at_lower: Mask, at_upper: Mask) -> Indices:
    return np.where(at_upper, AT_UPPER, np.where(at_lower, AT_LOWER, INACTIVE))
