"""The one loop that drives every method and counts its iterations, and the paper's stopping rule."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Protocol

from .arguments import real_array
from .types import Iterate, Status
from .vectors import Vector, distance

Observe = Callable[[int, Iterate], bool]  # sees each iteration, and returns False to end the run
Watch = Callable[[int, Iterate, float], Status | None]  # sees its score too, and returns a failure if there is one


class StoppingRule(Protocol):
    def accepts_start(self, start: Vector) -> bool: ...

    def score(self, state: Iterate, previous: Vector) -> float:
        """How far an iterate seems to be from the goal. This calls neither F nor P."""

    def accepts(self, nit: int, state: Iterate, score: float) -> bool: ...


@dataclass(frozen=True)
class PaperRule:
    """Stop at the first n with ‖xₙ − reference‖ ≤ tol."""

    reference: Vector
    tol: float

    def accepts_start(self, start: Vector) -> bool:
        return distance(start, self.reference) <= self.tol

    def score(self, state: Iterate, previous: Vector) -> float:
        return distance(state.x, self.reference)

    def accepts(self, nit: int, state: Iterate, score: float) -> bool:
        return score <= self.tol


class Run:
    """`last` is the iterate xₙ with n = `nit`, also after an interrupt."""

    def __init__(self, start: Vector, max_iter: int) -> None:
        self.nit = 0
        self.last = Iterate(start)
        self.max_iter = max_iter

    def until(
        self, rule: StoppingRule, iterates: Iterator[Iterate | Vector], watch: Watch, observe: Observe | None
    ) -> Status:
        """Iterate until there is a reason to stop."""
        if rule.accepts_start(self.last.x):
            return Status.CONVERGED
        for nit, item in enumerate(islice(iterates, self.max_iter), 1):
            state = _as_iterate(item, self.last.x.shape)
            score = rule.score(state, self.last.x)
            self.nit = nit
            self.last = state
            proceed = observe is None or observe(nit, state)
            if rule.accepts(nit, state, score):
                return Status.CONVERGED
            failure = watch(nit, state, score)
            if failure is not None:
                return failure
            if not proceed:
                return Status.STOPPED
        return Status.MAX_ITER if self.nit == self.max_iter else Status.STOPPED


def _as_iterate(item: Iterate | Vector, shape: tuple[int, ...]) -> Iterate:
    """What a method yielded. Where F(y) = 0 it is y itself: the exact stop of Algorithm 3.1."""
    state = item if isinstance(item, Iterate) else Iterate(real_array(item, "the method's iterate"))
    if state.x.shape != shape:
        raise ValueError(f"method yielded shape {state.x.shape}, but was started with shape {shape}")
    if state.Fy is not None and state.y is not None and state.Fy[0] == 0 and not state.Fy.any():
        return type(state)(state.y, state.step, state.y, state.Fy, 0.0)
    return state
