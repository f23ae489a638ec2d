"""Is the residual small only because the run is on its way to infinity, as in a logistic regression on separated data?

Newton's method decides, at n evaluations a step. So it is asked only if the run has shown that F is flat somewhere.
The run shows that by a flat move: one that is very long for the score at which it began. Moves are measured between
milestones, the iterates at which the score has fallen by another factor of ten.
"""

import math
from itertools import pairwise
from typing import NamedTuple

from .._support.vectors import ROUNDING
from ..core.types import Iterate
from ..core.vectors import Vector, distance, norm
from .newton import SPACING, Verdict, follow_newton, normal_map, normal_point
from .problem import Problem

MILESTONE_RATIO = 0.1  # of a milestone's score to the last one's; so a run has few, and they cost it little
MAX_FLAT_SLOPE = 1e-3  # a move is flat if the score before it, relative to its length, is below this
MIN_FLAT_STEPS = 1e3  # or, whatever the units of F, if it is longer than this many plain steps of the method
SLOPE_MARGIN = 10  # F is still flat at the answer if its slope there is at most this many times MAX_FLAT_SLOPE
LENGTHS_AHEAD = 0.1, 0.2, 0.4  # of the probes straight ahead, relative to the distance from the start
MAX_FALL_AHEAD = 0.5  # F goes on fading if each of those probes leaves less than this fraction of the residual
MIN_SIZE_RATIO = 10  # a point is much farther out than another if it is this many times as large
CHORD_FRACTION = 0.4  # where F is compared with its chord; not 1/2, where an odd function meets it too


class _Milestone(NamedTuple):
    x: Vector
    flat_length: float  # F is flat along a move from here that is longer than this


class _Escape(NamedTuple):
    """Newton's method runs off from this point, with this step."""

    point: Vector
    step: Vector


class Runaway:
    """Notes the flat moves of a run, and remembers where Newton's method has run off."""

    def __init__(self, problem: Problem) -> None:
        self.next_milestone = math.inf  # the score that an iterate must undercut
        self._problem = problem
        self._flat_slope = MAX_FLAT_SLOPE
        if problem.tol > MAX_FLAT_SLOPE * problem.near:  # then a steeper F is at most tol too, with no zero near
            self._flat_slope = problem.tol / problem.near
        self._milestone: _Milestone | None = None
        self._flat_move: Vector | None = None  # the latest
        self._origins: list[Vector] = []  # where the first flat move began, and the latest
        self._escape: _Escape | None = None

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

    def includes(self, y: Vector, Fy: Vector, flat_direction: Vector | None) -> bool:
        """Whether y, with a residual of at most tol, lies on such a way. A probe may have found a flat direction."""
        problem = self._problem
        lead = flat_direction if self._flat_move is None else self._lengthened(self._flat_move, y)
        if lead is None:
            return False
        z = normal_point(problem, y, Fy)
        is_held_by_constraints = norm(Fy) > problem.tol and flat_direction is None and not self._is_past_escape(y)
        if is_held_by_constraints and not self._is_flat(z, lead):  # as at the vertex that ends a linear program
            return False
        if flat_direction is None and self._escape is None and self._is_affine(y, Fy):
            return False
        verdict, step = follow_newton(problem, z, lead)
        if self._escape is not None and self._is_past_escape(y):
            # Only a zero that Newton's method returns to, from farther on, shows that the way ends here.
            ahead = self._escape.step
            if verdict is not Verdict.RUNS_OFF:
                verdict, _ = follow_newton(problem, z + ahead, ahead)
            return verdict is not Verdict.ZERO
        if verdict is Verdict.ZERO:
            return False
        escape = _Escape(y, step) if verdict is Verdict.RUNS_OFF else self._escape_ahead(y, z)
        self._escape = escape or self._escape_before(lead) or self._escape
        return self._is_past_escape(y)

    def _is_affine(self, y: Vector, Fy: Vector) -> bool:
        """Whether F is affine from the start to y, up to rounding. Then it has not faded on the way.

        This spares a linear or quadratic program Newton's method, whose many projections would cost more than the run.
        """
        F = self._problem.operator.at_trial_point
        start = self._problem.P(self._problem.start)
        F_start = F(start)
        F_between = F(y + CHORD_FRACTION * (start - y))
        on_chord = Fy + CHORD_FRACTION * (F_start - Fy)
        return norm(F_between - on_chord) <= ROUNDING * (norm(F_start) + norm(Fy))

    def _lengthened(self, move: Vector, y: Vector) -> Vector:
        """The move, at the length of all the way since F became flat. Rounding can hide the change over a short one."""
        return move * max(distance(y, self._origins[0]) / norm(move), 1.0)

    def _is_flat(self, z: Vector, lead: Vector) -> bool:
        """Whether the normal map stays small along the lead. This costs one evaluation."""
        move = SPACING * lead
        return norm(normal_map(self._problem, z + move)) <= SLOPE_MARGIN * self._flat_slope * norm(move)

    def _is_past_escape(self, y: Vector) -> bool:
        """Whether y lies ahead of it, or much farther out: F often fades on both sides, and a run can leap across."""
        if self._escape is None:
            return False
        point, step = self._escape
        return bool(step @ (y - point) >= 0) or norm(y) > MIN_SIZE_RATIO * (norm(point) + norm(step))

    def _escape_ahead(self, y: Vector, z: Vector) -> _Escape | None:
        """Newton's steps zigzag where F fades in several directions. Then see if it goes on fading straight ahead."""
        way = y - self._problem.start
        residuals = (norm(normal_map(self._problem, z + length * way)) for length in (0.0, *LENGTHS_AHEAD))
        if all(0 < later < MAX_FALL_AHEAD * earlier for earlier, later in pairwise(residuals)):
            return _Escape(y, LENGTHS_AHEAD[0] * way)
        return None

    def _escape_before(self, lead: Vector) -> _Escape | None:
        """Rounding errors may hide F at the answer. So go back along the run, to where F was larger."""
        problem = self._problem
        for origin in reversed(self._origins):
            x = problem.P(origin)
            z = normal_point(problem, x, problem.operator.at_trial_point(x))
            verdict, step = follow_newton(problem, z, lead)
            if verdict is Verdict.RUNS_OFF:
                return _Escape(x, step)
        return None
