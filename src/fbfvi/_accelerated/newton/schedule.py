"""When to try Newton steps: once the run has spent about as much on its iterations as such a step costs."""

import math
from collections.abc import Iterator

from ..._support.jacobian import Jacobian
from ...core.types import Iterate
from ...core.vectors import Vector, norm
from ..region import Region
from ..stepper import Stepper
from .finite_differences import FiniteDifferenceJacobian
from .linearisation import Linearisation

# The most variables for which we form dense n × n matrices. At this size they take about 140 MB.
MAX_DENSE_SIZE = 1000
# The most entries in a sparse factor for the user's Jacobian. More would take tens of gigabytes.
MAX_FILL = 200_000_000

# A sparse factorisation takes a time of about (entries of the factor)^1.5, as it does for a dense matrix.
FACTORISATION_EXPONENT = 1.5
# In the same unit, an iteration takes this much for each variable.
ITERATION_COST_PER_VARIABLE = 3000
# It takes this much for each entry of the Jacobian, which stands for the cost of F.
ITERATION_COST_PER_ENTRY = 30
# The cost for each variable is this many times larger if a projection solves sparse systems.
COSTLY_PROJECTION_FACTOR = 30
# After tries in vain, or any by finite differences, the run must grow by this factor before the next. So their number
# grows only with the logarithm of its length.
BACKOFF_FACTOR = 2

# Finite differences wait for at least this many iterations, in which an easy problem is solved.
MIN_WAIT = 30
# They wait for n, which pay for the evaluations, and for n²/this, which pay for the O(n³) algebra.
DENSE_ALGEBRA_DIVISOR = 200
# A start is warm if ‖w‖/L, an estimate of its distance to the solution, is below this fraction of ‖x₀‖.
MAX_WARM_DISTANCE = 1e-3
# A run crawls if n more iterations at its present rate would leave more than this fraction of ‖w‖.
CRAWLING_RESIDUAL_RATIO = 1e-2
# A run that crawls from a warm start divides its first wait by this.
WARM_WAIT_DIVISOR = 10

# The most Newton steps that are tried in one series.
MAX_TRIES = 30
# The series ends when this many were rejected. Newton's method may raise ‖w‖ before it converges.
MAX_REJECTIONS = 5


class NewtonSchedule:
    """Offers Newton steps to a run. With the user's Jacobian it takes no finite differences, unless that proves wrong.

    `origin` is the start of the run, in the user's units.
    """

    def __init__(self, region: Region, origin: Vector, jacobian: Jacobian | None, stepper: Stepper) -> None:
        n = origin.size
        self._n = n
        self._region = region
        self._origin = origin  # later, the point of the last finite differences
        self._jacobian = jacobian
        self._users_model: Linearisation | None = None
        # The iterations after which each kind of step is due.
        self._jacobian_due = 0.0
        self._differences_due = max(MIN_WAIT, n, n * n / DENSE_ALGEBRA_DIVISOR) if n <= MAX_DENSE_SIZE else math.inf
        self._warm = stepper.answer.residual < MAX_WARM_DISTANCE * stepper.lipschitz * norm(origin)
        # The state of the run when finite differences were last considered.
        self._earlier_iterations = stepper.iterations
        self._earlier_residual = stepper.answer.residual

    def steps_at_start(self, stepper: Stepper) -> Iterator[Iterate]:
        """Where a round of iterations would cost about as much as a Newton step, do not wait for one to be slow."""
        if self._n <= MAX_DENSE_SIZE or self._region.costly:
            yield from self.steps_with_jacobian(stepper)

    def steps_with_jacobian(self, stepper: Stepper) -> Iterator[Iterate]:
        """A series of steps with the user's Jacobian, if there is one and they are due."""
        jacobian = self._jacobian
        if jacobian is None or stepper.iterations < self._jacobian_due:
            return
        if self._users_model is None:
            F = stepper.problem.F
            self._users_model = Linearisation(
                lambda point: jacobian.at(F, point.unscaled_x), jacobian.affine, self._region.linear(), MAX_FILL
            )
        entries, fill = self._users_model.entries_and_fill(stepper.answer)
        self._jacobian_due = self._cost_in_iterations(entries, fill)
        if stepper.iterations < self._jacobian_due:
            return

        residual_before = stepper.answer.residual
        length = stepper.problem.length_scale(stepper.answer, self._origin)
        try:
            yield from self._series(stepper, self._users_model, length)
        except MemoryError:  # the run goes on without Newton steps
            self._jacobian_due = math.inf
        if stepper.answer.residual == residual_before:  # every step was rejected
            self._jacobian_due = max(self._jacobian_due, BACKOFF_FACTOR * stepper.iterations)

    def steps_by_differences(self, stepper: Stepper) -> Iterator[Iterate]:
        """A series of steps with a Jacobian from finite differences, if that is needed and due."""
        if self._jacobian and not self._jacobian.wrong:
            return
        if not self._differences_are_due(stepper):
            return
        point = stepper.answer
        length = stepper.problem.length_scale(point, self._origin)
        self._differences_due = BACKOFF_FACTOR * stepper.iterations + self._n
        self._origin = point.unscaled_x
        differences = FiniteDifferenceJacobian(stepper.problem, point, length)
        model = Linearisation(differences.at, solve_exactly=True, C=self._region.linear(), max_fill=MAX_FILL)
        yield from self._series(stepper, model, length)

    def _cost_in_iterations(self, entries: int, fill: int) -> float:
        """The cost of a step, from the entries of the Jacobian and those of its factor. A small one counts as free."""
        if self._n <= MAX_DENSE_SIZE:
            return 0
        if fill > MAX_FILL:
            return math.inf
        per_variable = ITERATION_COST_PER_VARIABLE * (COSTLY_PROJECTION_FACTOR if self._region.costly else 1)
        iteration_cost = per_variable * self._n + ITERATION_COST_PER_ENTRY * entries
        return int(fill**FACTORISATION_EXPONENT / iteration_cost)

    def _differences_are_due(self, stepper: Stepper) -> bool:
        """From a start near the solution a Newton step is all but sure to succeed, so a crawling run waits less."""
        elapsed = stepper.iterations - self._earlier_iterations
        crawls = stepper.answer.residual > self._earlier_residual * CRAWLING_RESIDUAL_RATIO ** (elapsed / self._n)
        self._earlier_iterations = stepper.iterations
        self._earlier_residual = stepper.answer.residual
        if self._warm and crawls and stepper.iterations >= max(MIN_WAIT, self._differences_due / WARM_WAIT_DIVISOR):
            self._warm = False
            return True
        return stepper.iterations >= self._differences_due

    def _series(self, stepper: Stepper, model: Linearisation, length: float) -> Iterator[Iterate]:
        """Newton's iteration from the latest answer. A rejected point is no iterate, but the next try starts there."""
        point = stepper.answer
        rejections = 0
        for _ in range(MAX_TRIES):
            point = model.newton_point(stepper.problem, point, stepper.step, length)
            iterate = stepper.newton_step(point)
            if iterate is None:
                rejections += 1
                if rejections >= MAX_REJECTIONS or not math.isfinite(point.residual):
                    return
            else:
                if model is not self._users_model:
                    rejections = MAX_REJECTIONS  # from now on, a rejection shows that the differences are outdated
                yield iterate
