"""Solve the linearised problem: equilibrate it, try the active-set method, and then the interior-point method.

A relative residual is one divided by the residual at c = 0.
"""

import math
from itertools import islice

import numpy as np
import scipy

from ..._sets.description import Linear, scaled
from ..._support.elimination import Matrix, Plan
from ..._support.vectors import largest
from ...core.vectors import Vector
from .active_set import active_set_iterates
from .affine_problem import AffineProblem, Candidate
from .interior_point import interior_point_iterates
from .kkt import KKTSystem

# The sweeps of Ruiz's equilibration. Each about halves the logarithm of the imbalance, so a few suffice.
EQUILIBRATION_SWEEPS = 3
# H and g are divided by max |Hᵢⱼ|, after which g suggests the distance to the solution. If H is about zero, as in a
# linear program, they are divided by more, to keep that distance within this multiple of the expected one.
MAX_DISTANCE_RATIO = 1e5
# The least relative residual that is asked for.
MIN_TOLERANCE = 1e-10

# The most active sets that are tried.
MAX_ACTIVE_SETS = 30
# The active-set method goes on while each step changes fewer limits than this fraction of the last one's.
MAX_CHANGES_RATIO = 0.7
# An active set that does not change is taken for the right one if its relative residual is below this.
SETTLED_TOLERANCE = 1e-3

# The most iterations of the interior-point method.
MAX_INTERIOR_ITERATIONS = 80
# One of them makes progress if it leaves less than this fraction of the least residual.
PROGRESS_RATIO = 0.5
# Below this relative residual, a lack of progress is put down to rounding.
STALL_TOLERANCE = 1e-7
# The method then ends after this many iterations in a row without progress.
MAX_STALLED_ITERATIONS = 2
# It diverges, as it may if H is not monotone, once its residual is this multiple of the least.
DIVERGENCE_RATIO = 1e6


def solve_affine(
    H: Matrix,
    g: Vector,
    C: Linear,
    expected_size: Vector | float,
    plan: Plan | None = None,
    tolerance: float = MIN_TOLERANCE,
    multipliers: Vector | None = None,
) -> tuple[Vector, Vector]:
    """The solution c for the operator Hc + g on C, and the multipliers of the bounds and rows; or else the best try.

    C: must hold c = 0, and have no row of zeros.
    expected_size: a guess at |c|.
    plan: the order of a sparse elimination, or None for a dense one.
    tolerance: the relative residual that suffices.
    multipliers: a guess at them.
    """
    n = g.size
    lower = np.concatenate((C.lower, C.least))
    upper = np.concatenate((C.upper, C.most))
    if not g.any():
        return np.zeros(n), np.zeros(lower.size)
    divisor = max(_largest_entries(H, axis=1).max(), largest(g) / (MAX_DISTANCE_RATIO * np.max(expected_size)))
    if not divisor < math.inf:  # the data are not finite
        return np.zeros(n), np.zeros(lower.size)

    H, A, column_scale, row_scale = _equilibrated(H / divisor, C.rows)
    value_scale = np.concatenate((1 / column_scale, row_scale))
    system = KKTSystem(H, A, plan)
    problem = AffineProblem(system, column_scale * g / divisor, lower * value_scale, upper * value_scale)
    start_multipliers = np.zeros(lower.size) if multipliers is None else multipliers / value_scale / divisor
    start = problem.candidate(np.zeros(n), start_multipliers)
    goal = max(tolerance, MIN_TOLERANCE) * start.residual
    found = _solve_equilibrated(problem, start, largest(expected_size / column_scale), goal)
    return column_scale * found.values[:n], found.multipliers * value_scale * divisor


def _solve_equilibrated(problem: AffineProblem, start: Candidate, size: float, goal: float) -> Candidate:
    """Try active sets while they settle, and go on from the best. `size` is a guess at the largest entry of c."""
    best = start
    last_changes = math.inf
    first_distance = 0.0
    for candidate, changes in islice(active_set_iterates(problem, start, size), MAX_ACTIVE_SETS):
        settled = not changes and candidate.residual < SETTLED_TOLERANCE * start.residual
        if settled or _meets(goal, problem, candidate):
            return candidate
        first_distance = first_distance or largest(candidate.values)
        if candidate.residual < best.residual:
            best = candidate
        if not changes < MAX_CHANGES_RATIO * last_changes:
            break
        last_changes = changes

    # The first active set shows how far away the solution is, unless its system was singular: hence the upper limit.
    # The interior-point method loses more by too short a guess than by too long a one.
    dual_distance = largest(problem.natural_residual(best.values, best.multipliers))
    primal_distance = min(max(dual_distance, first_distance), max(size, largest(problem.g)))
    iterates = interior_point_iterates(problem, best, primal_distance, dual_distance)
    stalled_iterations = 0
    for candidate in islice(iterates, MAX_INTERIOR_ITERATIONS):
        if candidate.residual < PROGRESS_RATIO * best.residual:
            stalled_iterations = 0
        else:
            stalled_iterations += 1
        if candidate.residual < best.residual:
            best = candidate
        stalled = stalled_iterations >= MAX_STALLED_ITERATIONS and best.residual < STALL_TOLERANCE * start.residual
        diverged = candidate.residual > DIVERGENCE_RATIO * max(best.residual, primal_distance)
        if stalled or diverged or _meets(goal, problem, best):
            break
    return best


def _meets(goal: float, problem: AffineProblem, candidate: Candidate) -> bool:
    """Whether the residual is at most the goal, or as small as rounding allows."""
    return candidate.residual <= max(goal, problem.rounding(candidate))


def _equilibrated(H: Matrix, A: Matrix) -> tuple[Matrix, Matrix, Vector, Vector]:
    """DHD and EAD, whose rows and columns have a largest entry near one, and the diagonals of D and E (Ruiz)."""
    column_scale = np.ones(H.shape[0])
    row_scale = 1 / _largest_entries(A, axis=1)
    A = scaled(A, row_scale, column_scale)
    for _ in range(EQUILIBRATION_SWEEPS):
        per_variable = [_largest_entries(H, axis=0), _largest_entries(H, axis=1), _largest_entries(A, axis=0)]
        column_sizes = np.maximum.reduce(per_variable)
        column_factors = np.where(column_sizes > 0, column_sizes, 1.0) ** -0.5
        row_factors = _largest_entries(A, axis=1) ** -0.5
        H = scaled(H, column_factors, column_factors)
        A = scaled(A, row_factors, column_factors)
        column_scale = column_scale * column_factors
        row_scale = row_scale * row_factors
    return H, A, column_scale, row_scale


def _largest_entries(matrix: Matrix, axis: int) -> Vector:
    """The largest absolute value in each column (axis 0) or row (axis 1), which is zero for an empty one."""
    if not scipy.sparse.issparse(matrix):
        return np.asarray(np.abs(matrix).max(axis, initial=0.0))
    other_axis = 1 - axis
    entries = matrix.tocoo()
    maxima = np.zeros(matrix.shape[other_axis])
    np.maximum.at(maxima, entries.coords[other_axis], np.abs(entries.data))
    return maxima
