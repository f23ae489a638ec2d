"""The safeguard: keep a trusted point, the anchor, and retreat to it when the extrapolations have misled the run.

This is a watchdog technique. A small ‖w‖ does not suffice for trust, since F may fade far from any solution. There the
local Lipschitz estimate L falls together with ‖w‖, and near a simple zero of F it does not.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from .._support.monotonicity import Sample
from ..core.types import Iterate
from ..core.vectors import Vector, norm
from .scaled_problem import ScaledProblem
from .stepper import Stepper, overshoots

# A residual below this fraction of an earlier one is a gain. The proof allows any value below 1.
SUFFICIENT_DECREASE = 0.9
# If L has fallen by the factor s, an advance also needs ‖w‖ to fall by s to this power. With 1 the anchor creeps
# outwards where F fades. With 1.25 it still advances towards the zero of xᵖ for p < 5.
FADING_EXPONENT = 1.25
# The run retreats at once if ‖F‖ and L are both smaller than at the anchor by this factor.
MAX_FADING = 30.0
# It also retreats if the anchor has stayed for more than this many iterations, and for half of the run.
MIN_WAIT_FOR_ADVANCE = 30
# A retreat takes this fraction of the iterations since the last advance as FBF steps. So a run that keeps straying
# takes ever more of them.
RETREAT_FRACTION = 0.25
# It takes at least this many. The proof needs one.
MIN_RETREAT_STEPS = 10


@dataclass(slots=True)
class _Checkpoint:
    """The state of the run after some iteration."""

    x: Vector  # the scaled iterate; the cuts move that of the anchor
    sample: Sample  # the iterate as it was, and F there, in the user's units
    step: float
    residual: float
    iterations: int  # when it was taken, or when it became the anchor
    lipschitz: float  # the largest L since then


class Safeguard:
    """Watches a run round by round. Between two advances, the anchor never gets farther from a solution."""

    def __init__(self, stepper: Stepper) -> None:
        self._stepper = stepper
        self._residual_at_advance = math.inf
        self._iterations_at_advance = 0
        self._anchor = self._checkpoint(stepper.lipschitz)
        self._round_start = self._anchor

    def begin_round(self) -> None:
        self._round_start = self._checkpoint(lipschitz=0.0)

    def after_iteration(self) -> None:
        """Note L, and project the anchor onto the cut {x : ⟨w, x − y⟩ ≤ 0} at the latest answer y.

        If F is pseudo-monotone, the cut holds every solution, however small F is at y.
        """
        self._round_start.lipschitz = max(self._round_start.lipschitz, self._stepper.lipschitz)
        y = self._stepper.answer
        if not y.residual > 0:
            return
        anchor = self._anchor
        violation = y.w.dot(anchor.x - y.x) / y.residual
        if 0 < violation < math.inf:
            anchor.x = anchor.x - violation * (y.w / y.residual)

    def end_round(self) -> bool:
        """Advance the anchor to the start of the round if that has gained. False if the run must retreat."""
        stepper = self._stepper
        anchor = self._anchor
        start = self._round_start
        if self._has_gained():
            start.iterations = stepper.iterations
            self._anchor = start
            self._residual_at_advance = start.residual
            self._iterations_at_advance = stepper.iterations
            return True
        anchor.lipschitz = max(anchor.lipschitz, start.lipschitz)
        if self._has_faded():
            return False
        waited = stepper.iterations - anchor.iterations
        return waited <= max(MIN_WAIT_FOR_ADVANCE, anchor.iterations)

    def retreat(self) -> Iterator[Iterate]:
        """Go back to the anchor, and take FBF steps from there."""
        since_advance = self._stepper.iterations - self._iterations_at_advance
        fbf_steps = max(MIN_RETREAT_STEPS, int(RETREAT_FRACTION * since_advance))
        return self._resume(self._stepper.problem, self._anchor.x, self._anchor.step, fbf_steps)

    def change_metric(self, problem: ScaledProblem, step: float) -> Iterator[Iterate]:
        """Go on from the anchor in another metric, where the earlier residuals mean nothing."""
        self._residual_at_advance = math.inf
        x = problem.scaled(self._stepper.problem.unscaled(self._anchor.x))
        return self._resume(problem, x, step, fbf_steps=1)

    def _has_gained(self) -> bool:
        """Whether the round began with a smaller residual than the anchor's, by more than a fading F explains."""
        anchor = self._anchor
        start = self._round_start
        fading = 1.0
        if start.lipschitz < anchor.lipschitz:
            fading = (start.lipschitz / anchor.lipschitz) ** FADING_EXPONENT
        return start.residual < SUFFICIENT_DECREASE * min(self._residual_at_advance, fading * anchor.residual)

    def _has_faded(self) -> bool:
        """Whether both L and ‖F‖ are far smaller than at the anchor."""
        if not MAX_FADING * self._round_start.lipschitz < self._anchor.lipschitz:
            return False
        at_anchor = self._stepper.problem.point(*self._anchor.sample)
        return MAX_FADING * norm(self._stepper.point.Fx) < norm(at_anchor.Fx)

    def _resume(self, problem: ScaledProblem, x: Vector, step: float, fbf_steps: int) -> Iterator[Iterate]:
        """Take FBF steps from x, which is the anchor in the variables of `problem`. Their end is the new anchor."""
        stepper = self._stepper
        with_cuts = problem.evaluate(x)
        without_cuts = problem.point(*self._anchor.sample)
        # The cuts may have moved the anchor to where F is enormous or not finite. They are then undone.
        undo = overshoots(step, norm(with_cuts.x - without_cuts.x), with_cuts.Fx - without_cuts.Fx)
        stepper.move_to(problem, without_cuts if undo else with_cuts, step)
        for _ in range(fbf_steps):
            yield stepper.fbf_step()
        self._anchor = self._checkpoint(stepper.lipschitz)

    def _checkpoint(self, lipschitz: float) -> _Checkpoint:
        stepper = self._stepper
        return _Checkpoint(
            x=stepper.point.x,
            sample=stepper.point.sample,
            step=stepper.step,
            residual=stepper.answer.residual,
            iterations=stepper.iterations,
            lipschitz=lipschitz,
        )
