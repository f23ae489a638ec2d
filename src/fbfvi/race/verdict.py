"""The tests of `solve`, on a point that a run has reached. They have an F and a P of their own."""

import warnings

from .._interface.solve import solve
from .._stopping.outcome import Stopping
from .._stopping.problem import Problem
from ..core import Status, Vector
from ..core.loop import Run
from .case import Case, counted


def is_solution(case: Case, point: Vector, tol: float) -> bool:
    """Whether `solve` would accept this flat point. It refuses a residual that is small only because F is."""
    fresh = counted(case)
    F, P = fresh.F, fresh.P
    F(P(fresh.start))  # the tests compare F at the end with its first value
    problem = Problem(F.at_trial_point, F, P, users_projection=not P.C._trusted, start=fresh.start, tol=tol)
    stopping = Stopping(problem, None)
    run = Run(fresh.start, 1)
    status = run.until(stopping.rule, iter([point]), stopping.watch.after, None)
    return stopping.conclude(run, status).status is Status.CONVERGED


def fault_of_projection(case: Case, point: Vector) -> str | None:
    """The complaint of `solve`, if a function of the user's is no projection around this flat point."""
    try:
        with warnings.catch_warnings(action="ignore"):  # they would be about this start, which is not the user's
            result = solve(case.operator, case.feasible_set, point.reshape(case.x0.shape), jac=case.jac, max_iter=0)
    except (ArithmeticError, ValueError):  # a check of our choice must not cost the run its result
        return None
    return result.message if result.status is Status.BAD_PROJECTION else None
