"""Is the residual small only because the run is on its way to infinity, as in a logistic regression on separated data?

The question is asked only if the run has shown that F is flat somewhere, by a flat move: one that is very long for the
score at which it began. Moves are measured between milestones, the iterates at which the score has fallen by another
factor of ten. A point is refused only after F has been seen to fade, or if it lies too far out for Newton's method.
"""

import math
from typing import NamedTuple

import numpy as np

from .._support.vectors import largest
from ..core.types import Iterate
from ..core.vectors import Vector, distance, norm
from .newton import Verdict, follow_newton, normal_map, normal_point
from .problem import Problem

MILESTONE_RATIO = 0.1  # of a milestone's score to the last one's; so a run has few, and they cost it little
MAX_FLAT_SLOPE = 1e-3  # a move is flat if the score before it, relative to its length, is below this
MIN_FLAT_STEPS = 1e3  # or, whatever the units of F, if it is longer than this many plain steps of the method
MAX_LOOSE_FLAT_SLOPE = 0.1  # takes the place of MAX_FLAT_SLOPE at the loosest tol
MIN_ENTRY = 1e-6  # of a move, relative to its largest entry

# Each direction of Newton's subspace costs an evaluation a step, and two vectors.
EVALUATIONS_PER_DIRECTION = 12  # of the run's own; so all of Newton's steps cost about as much as the run
MAX_DIRECTIONS = 50
MAX_BASIS_ENTRIES = 1_000_000

# F fades along a ray if its part along the ray falls from probe to probe, and is still small far beyond them.
RAY_LENGTHS = [2.0**k for k in range(-5, 5)]  # relative to the part of the ray that the run has travelled
MIN_RAY_PROBES = 3  # noise seldom falls so often in a row
MAX_FADED_PART = 0.1  # of the first value
FAR_FACTOR = 8  # on the last length; this passes a zero of any usual order
MAX_TURNED_PART = 0.03  # of the first value; a ray that is slightly askew may change the sign by so much

# F pushes back if its part along a ray, far ahead, is above the noise.
MIN_PUSH_IN_RESIDUALS = 10  # the residual of a run that has come to rest is about the noise
MIN_PUSH_IN_TOLS = 1e-4  # a ray that is slightly askew may push so much
MAX_SIZE = 1e9  # relative to the start; farther out rounding blinds Newton's method, and F must push back


class _Milestone(NamedTuple):
    x: Vector
    flat_length: float  # F is flat along a move from here that is longer than this


class Runaway:
    """Notes the flat moves of a run, and remembers in which direction F has been seen to fade."""

    def __init__(self, problem: Problem) -> None:
        self.next_milestone = math.inf  # the score that an iterate must undercut
        self._problem = problem
        self._flat_slope = MAX_FLAT_SLOPE
        if problem.tol > MAX_FLAT_SLOPE * problem.near:  # then a steeper F is at most tol too, with no zero near
            self._flat_slope = min(problem.tol / problem.near, MAX_LOOSE_FLAT_SLOPE)
        self._milestone: _Milestone | None = None
        self._flat_move: Vector | None = None  # the latest
        self._origins: list[Vector] = []  # where the first flat move began, and the latest
        self._escape: Vector | None = None  # the direction in which F was last seen to fade
        self._evaluations = 0  # of F, by this test

    def pass_milestone(self, state: Iterate, score: float) -> None:
        """Called for an iterate whose score is positive and below `next_milestone`."""
        self._note_move(state.x)
        flat_length = score * min(1 / self._flat_slope, MIN_FLAT_STEPS * state.step)
        self._milestone = _Milestone(state.x, flat_length)
        self.next_milestone = MILESTONE_RATIO * score

    def arrive(self, y: Vector) -> None:
        """Called for a point before it is examined. It takes the last milestone's place, which frees a vector."""
        if self._milestone is not None:
            self._note_move(y)
            self._milestone = _Milestone(y, self._milestone.flat_length)

    def _note_move(self, x: Vector) -> None:
        milestone = self._milestone
        if milestone is not None and distance(x, milestone.x) > milestone.flat_length:
            self._flat_move = x - milestone.x
            self._origins = [*self._origins[:1], milestone.x]

    def judge(self, y: Vector, Fy: Vector, flat_direction: Vector | None) -> Verdict:
        """The verdict on y, whose residual is at most tol. A probe may have found a flat direction."""
        operator = self._problem.operator
        lead = flat_direction if self._flat_move is None else self._lengthened(self._flat_move, y)
        if lead is None:
            return Verdict.ZERO
        runs_evaluations = operator.calls - self._evaluations
        if self._escape is not None and self._evaluations > runs_evaluations:  # the refusal stands until it catches up
            return Verdict.FADES
        affordable = min(runs_evaluations // EVALUATIONS_PER_DIRECTION, MAX_BASIS_ENTRIES // y.size)
        dimension = max(min(affordable, MAX_DIRECTIONS, y.size), 1)
        verdict = self._examine(y, Fy, lead, dimension)
        self._evaluations = operator.calls - runs_evaluations
        return verdict

    def _lengthened(self, move: Vector, y: Vector) -> Vector:
        """The move, at the length of all the way since F became flat. Rounding can hide the change over a short one."""
        return _main_part(move) * max(distance(y, self._origins[0]) / norm(move), 1.0)

    def _examine(self, y: Vector, Fy: Vector, lead: Vector, dimension: int) -> Verdict:
        problem = self._problem
        z, value = normal_point(problem, y, Fy)
        if self._escape is not None:
            lead = self._escape
        verdict, step = follow_newton(problem, z, value, lead, dimension, trust_overshoot=self._escape is None)
        if verdict is Verdict.FADES:
            self._escape = step
        if verdict is not Verdict.UNKNOWN:
            return verdict
        rays = [_main_part(y - origin) for origin in (problem.start, *self._origins) if distance(y, origin) > 0]
        if all(self._pushes_back(z, value, ray) for ray in (self._escape, *rays) if ray is not None):
            return Verdict.UNKNOWN  # as it does beyond a zero at the end of a tail
        if self._escape is None:  # Newton's steps zigzag where F fades in several directions
            self._escape = next((ray for ray in rays if self._fades(z, value, ray)), None)
        has_run_off = self._escape is not None or norm(y) > MAX_SIZE * max(norm(problem.start), 1.0)
        return Verdict.FADES if has_run_off else Verdict.UNKNOWN

    def _fades(self, z: Vector, value: Vector, ray: Vector) -> bool:
        def part_left(length: float) -> float:
            return float((normal_map(self._problem, z + length * ray) @ ray) / (value @ ray))

        previous = 1.0
        for count, length in enumerate(RAY_LENGTHS, 1):
            part = part_left(length)
            if not 0 < part < previous:
                break
            if count >= MIN_RAY_PROBES and part < MAX_FADED_PART:
                far_part = part_left(FAR_FACTOR * length)
                return -MAX_TURNED_PART < far_part < 1 and far_part != 0  # 0 speaks for a region of true zeros
            previous = part
        return False

    def _pushes_back(self, z: Vector, value: Vector, ray: Vector) -> bool:
        problem = self._problem
        direction = ray / norm(ray)
        length = max(distance(z, problem.start), 1.0)
        push = normal_map(problem, z + length * direction) @ direction
        return bool(push > max(MIN_PUSH_IN_RESIDUALS * norm(value), MIN_PUSH_IN_TOLS * problem.tol))


def _main_part(move: Vector) -> Vector:
    """Far out, the tiny entries of a move are a bend that lies behind. They would lead out of a valley like xy = 1."""
    return np.where(np.abs(move) > MIN_ENTRY * largest(move), move, 0.0)
