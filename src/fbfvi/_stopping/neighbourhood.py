"""What the tests of single entries of F need to know about the point that they examine."""

from .._support.vectors import EPS, ROUNDING, largest
from ..core.vectors import Vector
from .problem import Problem

RESOLUTION = 1e-9  # relative to the point; no shorter distance is told from zero
MIN_CHANGE = 4 * EPS  # of F; this is a few rounding errors of terms of size 1


class Neighbourhood:
    """A point y of C whose residual is at most tol. F is evaluated around it, in C only."""

    def __init__(self, problem: Problem, y: Vector, Fy: Vector) -> None:
        self.problem = problem
        self.F = problem.operator.at_trial_point
        self.P = problem.P
        self.y, self.Fy = y, Fy
        self.near = problem.near + RESOLUTION * (1 + largest(y))  # a zero within this distance is near
        self.rounding = ROUNDING * problem.operator.first_norm  # the error of F, if its terms are as at the start
        self.least_change = max(MIN_CHANGE, min(self.rounding, problem.tol))  # a smaller change of F may be rounding
