"""Check two promises that a run relies on: that P is a projection, and that F is evaluated in C only."""

import contextlib
import math
from collections.abc import Iterator

import numpy as np

from .._accelerated.method import AcceleratedFBF
from .._core.extragradient import FixedStep, SubgradientExtragradient
from .._core.fbf import FBF
from .._core.types import Method, Status
from .._rivals import GoldenRatio, ReflectedGradient
from .._stopping.problem import Measured, Problem
from .._support.vectors import Map, Vector, distance, norm
from .._support.warn import warn

POINT_ERROR, OBJECTIVE_ERROR = 1e-4, 1e-5  # what a solver that projects with loose tolerances may leave
OUTSIDE = 1e-9  # a point is outside C from this share of its size, which is the worst error of our own projections
NO_PROJECTION = (
    "The function in feasible_set is not the Euclidean projection onto a convex set: two of its values break "
    "⟨z − P(z), P(w) − P(z)⟩ ≤ 0."
)


def spot_check(problem: Problem, point: Measured, status: Status, message: str) -> tuple[Status, str]:
    """The outcome of a run, once a user's projection has been checked. A zero of F stands whatever P is."""
    if point.Fx is None or point.residual == math.inf or _is_projection(problem.P, problem.start, point.x, point.Fx):
        return status, message
    warn(NO_PROJECTION)
    if status is Status.CONVERGED and norm(point.Fx) <= problem.tol:
        return status, f"{message} {NO_PROJECTION} The answer stands, because F itself is at most tol at x."
    return Status.BAD_PROJECTION, f"{NO_PROJECTION} So the residual says nothing about x. Try one of fbfvi's sets."


def _is_projection(P: Map, start: Vector, y: Vector, Fy: Vector) -> bool:
    """Spot-check ⟨z − P(z), P(w) − P(z)⟩ ≤ 0 on nine points around the start and the end y of a run.

    Each point is paired with the one before it, and with y − F(y), on which the residual rests.
    """

    def normal_and_image(z: Vector) -> tuple[Vector, Vector]:
        p = P(z)
        return z - p, p

    pairs = map(normal_and_image, _around(start, y, Fy))
    with contextlib.suppress(ArithmeticError, ValueError):  # a point of our choice must not cost the user the result
        anchor = last = next(pairs)
        for pair in pairs:
            if any(_breaks(*pair, other[1]) or _breaks(*other, pair[1]) for other in (anchor, last)):
                return False
            last = pair
    return True


def _around(start: Vector, y: Vector, Fy: Vector) -> Iterator[Vector]:
    yield y - Fy
    yield y
    yield start
    yield start * np.random.default_rng(0).uniform(0.8, 1.2, y.size)
    yield 2 * y - start
    for seed, spread in enumerate((y, 2 * (np.abs(y).max() or 1.0))):
        for sign in (1, -1):
            yield y + sign * np.random.default_rng(seed).uniform(-1, 1, y.size) * spread


def _breaks(normal: Vector, p: Vector, other: Vector) -> bool:
    chord = other - p
    allowed = POINT_ERROR * max(norm(p), 1.0) * (norm(normal) + norm(chord)) + OBJECTIVE_ERROR * (1 + normal @ normal)
    return bool(normal @ chord > allowed)


def watch_feasibility(F: Map, P: Map, method: Method) -> Map:
    """Honour keep_feasible=True with a warning: at once if the method leaves C by design, else when it does."""
    text = f"keep_feasible=True is not honoured: {type(method).__name__} evaluates F outside the feasible set"
    if isinstance(method, AcceleratedFBF | GoldenRatio):
        return F
    if isinstance(method, FBF | SubgradientExtragradient | ReflectedGradient):
        warn(f"{text}. The default method and Extragradient stay inside.")
        return F
    checks = 1 if isinstance(method, FixedStep) else math.inf  # our other methods leave C only if x0 does

    def watched(x: Vector) -> Vector:
        nonlocal checks
        if checks:
            checks -= 1
            if distance(x, P(x)) > OUTSIDE * (1 + norm(x)):
                checks = 0
                warn(f"{text}. Start inside it, or use the default method.")
        return F(x)

    return watched
