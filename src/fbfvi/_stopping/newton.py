"""Newton's method as a test of whether a zero is near. It judges all entries of F together, in any coordinates.

The length of Newton's step does not depend on the size of F. At a zero of order p each half step shortens the next by
the factor 1 − 1/2p. Where F fades, the steps do not shrink: for exp(−x) each has length 1, and for 1/x they grow.

The equation is Robinson's normal map N(z) = F(P(z)) + z − P(z) = 0 (Math. Oper. Res. 17, 1992). Its zeros are the
points z = x − F(x) of the solutions x, and it evaluates F in C only.
"""

import math
from collections import deque
from enum import Enum, auto

import numpy as np

from .._support.vectors import POINT_ROUNDING, largest
from ..core.vectors import Vector, distance, norm
from .problem import Problem

DAMPING = 0.5  # a whole step can leave a curved valley, such as xy = 1, for good
MAX_STEPS = 12
SPACING = 0.02  # of a difference quotient, relative to the last step; a faded slope needs this much to beat rounding
MIN_NEW_PART = 1e-8  # a direction of which less lies outside the subspace is mostly rounding errors
RANK_TOLERANCE = 1e-12  # a singular value below this, relative to the largest, is rounding
MAX_STEP = 100  # relative to 1 + ‖z‖; a longer step comes from a Jacobian that is all rounding errors
OVERSHOOT = 3  # this many steps ahead, N has changed its sign if its zero is simple, and has not if it fades

# Newton's method runs off if several steps in a row keep their direction and their length. Noise does neither.
STEPS_IN_A_ROW = 4
MIN_COSINE = 0.8  # between two of them
MAX_RATIO_SPREAD = 2  # the largest ratio of two successive lengths, relative to the least
MIN_MEAN_RATIO = 0.965  # a zero of order 14 gives 0.964, and exp(−x²) gives 0.973 where it is 10⁻⁴


class Verdict(Enum):
    ZERO = auto()
    FADES = auto()
    UNKNOWN = auto()  # as at a multiple zero, in a region of zeros, or where noise hides F


def normal_map(problem: Problem, z: Vector) -> Vector:
    x = problem.P(z)
    return problem.operator.at_trial_point(x) + (z - x)


def normal_point(problem: Problem, y: Vector, Fy: Vector) -> tuple[Vector, Vector]:
    """The argument z that stands for y, and N(z). It is y itself, plus the part of −F(y) that C holds back."""
    forward = y - Fy
    held_back = forward - problem.P(forward)
    z = y + held_back
    return z, (normal_map(problem, z) if held_back.any() else Fy)


def follow_newton(
    problem: Problem, z: Vector, value: Vector, lead: Vector, dimension: int, *, trust_overshoot: bool
) -> tuple[Verdict, Vector]:
    """What Newton's method does from z, where N has this value, and its last step.

    It works in the Krylov subspace of `value` and of `lead`, a guess at a move along which F is flat. That subspace
    then stays fixed, so that an affine N gives steps that shrink, however ill-conditioned it is.
    """
    basis = np.zeros((dimension, z.size))
    changes = np.zeros((dimension, z.size))  # row k is N(z + spacings[k]·basis[k]) − N(z)
    spacings = np.zeros(dimension)
    candidates = deque([lead, value])
    rng = np.random.default_rng(0)
    steps: deque[Vector] = deque(maxlen=STEPS_IN_A_ROW)
    step = lead
    for _ in range(MAX_STEPS):
        for k in range(dimension):
            if not steps:
                basis[k] = _orthonormal(candidates.popleft(), basis[:k], rng)
                candidates.append(changes[k])
            spacings[k] = _spacing(z, basis[k], norm(step), problem.start)
            changes[k] = normal_map(problem, z + spacings[k] * basis[k]) - value
            if not norm(changes[k]) < math.inf:
                return Verdict.UNKNOWN, step
        step, has_full_rank = _newton_step(basis, spacings, changes, value)
        if norm(step) <= problem.near:
            is_resolved = POINT_ROUNDING * norm(z) <= problem.near  # far out, a short step is lost in the rounding of z
            return (Verdict.ZERO if has_full_rank and is_resolved and not steps else Verdict.UNKNOWN), step
        if not norm(step) < MAX_STEP * (1 + norm(z)):
            break
        if trust_overshoot and not steps:
            back, _ = _newton_step(basis, spacings, changes, normal_map(problem, z + OVERSHOOT * step))
            if distance(OVERSHOOT * step + back, step) <= norm(step):
                return Verdict.ZERO, step
        steps.append(step)
        if len(steps) == STEPS_IN_A_ROW and _run_off(np.array(steps)):
            return Verdict.FADES, step
        z = z + DAMPING * step
        value = normal_map(problem, z)
    return Verdict.UNKNOWN, step


def _run_off(steps: Vector) -> bool:
    lengths = np.linalg.norm(steps, axis=1)
    cosines = np.sum(steps[1:] * steps[:-1], axis=1) / (lengths[1:] * lengths[:-1])
    ratios = lengths[1:] / lengths[:-1]
    are_steady = cosines.min() >= MIN_COSINE and ratios.max() <= MAX_RATIO_SPREAD * ratios.min()
    return bool(are_steady and ratios.prod() > MIN_MEAN_RATIO**ratios.size)


def _orthonormal(candidate: Vector, basis: Vector, rng: np.random.Generator) -> Vector:
    """The unit vector that the candidate adds to the rows of the basis, or a random one if it adds none."""
    while True:
        new = candidate - (basis @ candidate) @ basis
        new -= (basis @ new) @ basis  # a second pass removes what rounding left
        if norm(new) > MIN_NEW_PART * norm(candidate):
            return np.asarray(new / norm(new))
        candidate = rng.standard_normal(candidate.size)


def _spacing(z: Vector, direction: Vector, length: float, start: Vector) -> float:
    """Small relative to a step of this length, and to each entry of z.

    Its sign leads away from the start: a difference towards where F is large would overstate a fading slope.
    """
    entrywise_limit = 1 / largest(direction / (1 + np.abs(z)))
    return math.copysign(SPACING * min(length, entrywise_limit), direction @ (z - start))


def _newton_step(basis: Vector, spacings: Vector, changes: Vector, value: Vector) -> tuple[Vector, bool]:
    """The step at which the linear model of N vanishes, each equation in its own units, and whether it is unique.

    In a proper subspace only the model's part in that subspace must vanish, which is Galerkin's condition. If F is a
    gradient, the steep directions that the subspace leaves out then disturb the step only to second order.
    """
    if len(basis) < value.size:
        changes = changes @ basis.T
        value = basis @ value
    units = np.abs(changes).max(axis=0)
    units[units == 0] = math.inf
    weights, _, rank, _ = np.linalg.lstsq((changes / units).T, -value / units, rcond=RANK_TOLERANCE)
    return (weights * spacings) @ basis, bool(rank == len(basis))
