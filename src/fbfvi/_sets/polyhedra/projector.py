"""Ask the solvers of a route in turn, until one of their proposals passes the check."""

import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from ..._support.vectors import largest
from ...core.vectors import Vector
from ..base import ProjectionError, squares
from .active_set import ActiveSet
from .check import Proposal, Tolerance
from .dense_solvers import Daqp, Quadprog
from .face import Face
from .newton import Newton
from .piqp_solver import by_interior_point
from .pivoting import Pivoting
from .route import DIRECT, MAX_PIQP_FILL, MAX_PIVOTING_WORK, PRECISE, REFINED, Metric, Route, Solver

MAX_ENTRY = 1e300  # a larger entry of x would overflow in the solvers, and gives NaN


class Projector:
    """The projection for one run or thread, in the norm ‖(·)/scale‖."""

    def __init__(self, route: Route, scale: Vector | None = None) -> None:
        self._route = route
        if scale is None:
            self._metric = route.euclidean
            self._order = route.order
        else:
            self._metric = Metric(route.rows, np.sqrt(squares(scale)))
            self._order = route.order_with_scale()
        self._solvers: _Solvers | None = None

    def __call__(self, x: Vector) -> Vector:
        if not largest(x) < MAX_ENTRY:
            return np.full(x.size, math.nan)
        return self.answer(x).y.copy()

    @np.errstate(all="ignore")
    def answer(self, x: Vector) -> Proposal:
        """A warm start can mislead the solvers, so new ones are asked before a projection fails."""
        try:
            if self._solvers is not None and (found := self._solvers.answer(x)) is not None:
                return found
            self._solvers = _Solvers(self._route, self._metric, self._order)
            found = self._solvers.answer(x)
        except MemoryError:
            raise ProjectionError("the memory does not suffice for a factor of the rows") from None
        if found is None:
            raise ProjectionError(self._complaint(self._solvers.last_failure(x)))
        return found

    def _complaint(self, failure: str) -> str:
        complaint = f"no solver found a projection that passes the check; in the last try, {failure}"
        if not self._route.piqp_rounds():
            complaint += (
                f". PIQP was not asked, since a factor of the rows has about {self._route.normal_equations.fill:,} "
                f"entries, and the limit is {MAX_PIQP_FILL:,}"
            )
        if self._route.guess is None:
            complaint += ". The origin could not be projected either, so the set may be empty"
        return complaint


class _Solvers:
    """The solvers, with what they keep from one projection for the next. Each is set up when it is first asked."""

    def __init__(self, route: Route, metric: Metric, order: list[Solver]) -> None:
        self._route = route
        self._metric = metric
        self._check = metric.check
        self._order = order
        self._guess = route.guess  # the last answer, or a dense solver's later proposal
        self._last_solver: Solver | None = None
        self._last_failure: str | None = None
        self._face: Face | None = None
        self._face_key = b""
        self._repeats = 0  # of the face with that key

    def answer(self, x: Vector) -> Proposal | None:
        found = self._resume(x)
        if found is not None:
            self._guess = found
            return found
        for solver in self._order:
            found = self._ask(solver, x)
            if found is not None:
                self._guess = found
                self._last_solver = solver
                self._count_repeats(found)
                return found
            if solver is Solver.DAQP and not self._route.retries_daqp:
                self._order = [other for other in self._order if other is not Solver.DAQP]
        return None

    def last_failure(self, x: Vector) -> str:
        """Why the last proposal was refused. If no solver made one, Newton's last iterate stands for it."""
        if self._last_failure is None:
            self._first_to_pass(x, [self._newton.latest], self._route.newton_tolerance)
        return self._last_failure or "Newton's method did not come to rest"

    def _resume(self, x: Vector) -> Proposal | None:
        """Go on from the last answer, in the way that suits the solver which found it. quadprog starts afresh."""
        if self._face is None and self._guess is not None:
            if self._last_solver is Solver.PIVOTING:
                return self._first_to_pass(x, self._pivoting.proposals(x, max_work=0), PRECISE)
            if self._last_solver is Solver.ACTIVE_SET:
                return self._first_to_pass(x, self._active_set.proposals(x, self._guess.multipliers), REFINED)
            if self._repeats >= self._route.face_repeats and self._last_solver is not Solver.QUADPROG:
                self._face = Face(self._check, self._guess, self._newton.face_solver)
        if self._face is None:
            return None
        found = self._face.answer(x, DIRECT)
        if found is None:
            self._face = None
            self._face_key = b""
        return found

    def _count_repeats(self, answer: Proposal) -> None:
        active, free = self._check.face(answer)
        key = active.tobytes() + free.tobytes()
        self._repeats = self._repeats + 1 if key == self._face_key else 0
        self._face_key = key

    def _ask(self, solver: Solver, x: Vector) -> Proposal | None:
        match solver:
            case Solver.DAQP:
                return self._by_daqp(x)
            case Solver.QUADPROG:
                return self._by_quadprog(x)
            case Solver.NEWTON:
                return self._by_newton(x, self._guess, self._route.newton_patience())
            case Solver.PIQP:
                return self._by_piqp(x)
            case Solver.ACTIVE_SET:
                start = self._newton.latest.multipliers
                return self._first_to_pass(x, self._active_set.proposals(x, start), REFINED)
            case Solver.PIVOTING:
                return self._first_to_pass(x, self._pivoting.proposals(x, MAX_PIVOTING_WORK), PRECISE)

    def _by_daqp(self, x: Vector) -> Proposal | None:
        """The multipliers alone are quicker to check. DAQP's own point has more digits if x is far away."""
        solution = self._daqp.solve(x)
        if solution is None:
            return None
        problem = self._metric.dense_problem
        found = self._check.completed(x, problem.row_multipliers(solution), DIRECT)
        if found is not None:
            return found
        self._guess = problem.proposal(solution)
        return self._first_to_pass(x, [self._guess], DIRECT)

    def _by_quadprog(self, x: Vector) -> Proposal | None:
        solution = self._quadprog.solve(x)
        if solution is None:
            return None
        self._guess = self._metric.dense_problem.proposal(solution)
        return self._first_to_pass(x, [self._guess], DIRECT)

    def _by_newton(self, x: Vector, guess: Proposal | None, patience: int) -> Proposal | None:
        return self._first_to_pass(x, self._newton.proposals(x, guess, patience), self._route.newton_tolerance)

    def _by_piqp(self, x: Vector) -> Proposal | None:
        """In each round PIQP corrects the multipliers that are known so far, and Newton's method refines them."""
        known = np.zeros(self._route.rows.least.size)
        for patience in self._route.piqp_rounds():
            guess = by_interior_point(self._check, x, known)
            found = self._by_newton(x, guess, patience)
            if found is not None:
                return found
            known = self._newton.latest.multipliers
        return None

    def _first_to_pass(self, x: Vector, proposals: Iterable[Proposal], tolerance: Tolerance) -> Proposal | None:
        for proposal in proposals:
            self._last_failure = self._check.errors(x, proposal, tolerance).failure(tolerance)
            if self._last_failure is None:
                return proposal
        return None

    @cached_property
    def _quadprog(self) -> Quadprog:
        return Quadprog(self._metric.dense_problem)

    @cached_property
    def _daqp(self) -> Daqp:
        return Daqp(self._metric.dense_problem)

    @cached_property
    def _newton(self) -> Newton:
        return Newton(self._route.linear_solver, self._check)

    @cached_property
    def _active_set(self) -> ActiveSet:
        return ActiveSet(self._check)

    @cached_property
    def _pivoting(self) -> Pivoting:
        return Pivoting(self._check)
