"""Newton's method as a test of whether a zero is near. It judges all entries of F together, in any coordinates.

The length of Newton's step does not depend on the size of F. At a regular zero the step is short. At a zero of order p
each half step shortens the next by the factor 1 − 1/2p. Where F fades, the steps do not shrink: for exp(−x) each has
length 1, and for 1/x they grow.

The equation is Robinson's normal map N(z) = F(P(z)) + z − P(z) = 0 (Math. Oper. Res. 17, 1992). Its zeros are the
points z = x − F(x) of the solutions x, and it evaluates F in C only.
"""

import math
from collections import deque
from collections.abc import Iterator
from enum import Enum, auto
from itertools import islice
from typing import NamedTuple

import numpy as np

from .._support.vectors import POINT_ROUNDING, largest
from ..core.vectors import Vector, norm
from .problem import Problem

DAMPING = 0.5  # a whole step can leave a curved valley, such as xy = 1, for good
MAX_STEPS = 16
MAX_DIRECTIONS = 50  # of the subspace in which the step is sought; each costs an evaluation a step, and two vectors
MAX_BASIS_ENTRIES = 1_000_000  # so a large problem gets fewer directions, and little memory is added to the method's
MIN_DIRECTIONS = 2  # the flat move and N(z)
SPACING = 0.02  # of a difference quotient, relative to the last step; a faded slope needs this much to beat rounding
MIN_NEW_PART = 1e-8  # a direction of which less lies outside the subspace is mostly rounding errors
RANK_TOLERANCE = 1e-12  # a singular value below this, relative to the largest, is rounding
MAX_MISFIT = 0.1  # the most that the linear model may leave of N(z), if its step is to show a zero
MAX_STEP = 100  # relative to 1 + ‖z‖; a longer step comes from a Jacobian that is all rounding errors
MIN_COSINE = 0.8  # between two steps that keep their direction
MIN_RATIO = 0.4  # of two steps' lengths. Convergence gives at least 1 − DAMPING; less means that rounding took over
MAX_RATIO = 0.965  # that shows a zero. Order 14 gives 0.964, and exp(−x²) gives 0.973 where it is 10⁻⁴
MAX_RATIO_SPREAD = 1.03  # the ratios have settled if they differ by at most this factor
RATIOS_IN_A_ROW = 3  # that a verdict needs


class Verdict(Enum):
    ZERO = auto()
    RUNS_OFF = auto()
    UNKNOWN = auto()  # as in a region of zeros, or where rounding errors hide F


class Step(NamedTuple):
    move: Vector
    is_determined: bool  # the Jacobian has full rank in the subspace, and the step solves the linear model


def normal_point(problem: Problem, y: Vector, Fy: Vector) -> Vector:
    """The argument of the normal map that stands for y: y itself, plus the part of −F(y) that C holds back."""
    forward = y - Fy
    return y + (forward - problem.P(forward))


def normal_map(problem: Problem, z: Vector) -> Vector:
    x = problem.P(z)
    return problem.operator.at_trial_point(x) + (z - x)


def follow_newton(problem: Problem, z: Vector, lead: Vector) -> tuple[Verdict, Vector]:
    """What Newton's method does from z, and its last step. `lead` is a guess at a move along which F is flat."""
    previous = lead
    ratios: deque[float] = deque(maxlen=RATIOS_IN_A_ROW)
    for count, step in enumerate(islice(_steps(problem, z, lead), MAX_STEPS)):
        length = norm(step.move)
        ratio = length / norm(previous)
        is_steady = ratio >= MIN_RATIO and step.move @ previous >= MIN_COSINE * length * norm(previous)
        if length <= problem.near:
            is_resolved = POINT_ROUNDING * norm(z) <= problem.near  # far out, a short step is lost in the rounding of z
            shows_zero = step.is_determined and is_resolved and (count == 0 or is_steady)
            return (Verdict.ZERO if shows_zero else Verdict.UNKNOWN), step.move
        previous = step.move
        if count == 0 or not is_steady:
            ratios.clear()
            continue
        ratios.append(ratio)
        if len(ratios) < RATIOS_IN_A_ROW or max(ratios) > MAX_RATIO_SPREAD * min(ratios):
            continue
        if min(ratios) > MAX_RATIO:
            return Verdict.RUNS_OFF, step.move
        if max(ratios) <= MAX_RATIO:
            return (Verdict.ZERO if step.is_determined else Verdict.UNKNOWN), step.move
    return Verdict.UNKNOWN, previous


def _steps(problem: Problem, z: Vector, lead: Vector) -> Iterator[Step]:
    """Newton's steps, each of which is then taken in part. The Jacobian is measured anew for each.

    They are least-squares steps in the Krylov subspace of `lead` and N(z) at the first z, which for a small problem is
    the whole space. It then stays fixed, so that an affine N gives steps that shrink, however ill-conditioned it is.
    """
    affordable = max(MAX_BASIS_ENTRIES // z.size, MIN_DIRECTIONS)
    dimension = min(z.size, MAX_DIRECTIONS, affordable)
    basis = np.zeros((dimension, z.size))
    changes = np.zeros((dimension, z.size))  # row k is N(z + spacings[k]·basis[k]) − N(z)
    spacings = np.zeros(dimension)
    length = norm(lead)
    value = normal_map(problem, z)
    candidates = deque([lead, value])
    rng = np.random.default_rng(0)
    while norm(value) < math.inf:
        for k in range(dimension):
            is_new = not basis[k].any()
            if is_new:
                basis[k] = _orthonormal(candidates.popleft(), basis[:k], rng)
            spacings[k] = _spacing(z, basis[k], length, problem.start)
            changes[k] = normal_map(problem, z + spacings[k] * basis[k]) - value
            if not norm(changes[k]) < math.inf:
                return
            if is_new:
                candidates.append(changes[k])
        weights, is_determined = _least_squares(changes, value)
        move = (weights * spacings) @ basis
        length = norm(move)
        if not length < MAX_STEP * (1 + norm(z)):
            return
        yield Step(move, is_determined)
        z = z + DAMPING * move
        value = normal_map(problem, z)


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


def _least_squares(changes: Vector, value: Vector) -> tuple[Vector, bool]:
    """The weights w that minimise ‖w·changes + value‖, each equation in its own units, and if they are unique."""
    units = np.abs(changes).max(axis=0)
    units[units == 0] = math.inf
    weights, _, rank, _ = np.linalg.lstsq((changes / units).T, -value / units, rcond=RANK_TOLERANCE)
    misfit = norm(weights @ changes + value)
    return weights, bool(rank == len(changes) and misfit <= MAX_MISFIT * norm(value))
