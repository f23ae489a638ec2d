"""Spot-check that a user's function is a projection. If it is not, a small residual says nothing.

P is the Euclidean projection onto its image, a convex set, exactly if ⟨z − P(z), P(w) − P(z)⟩ ≤ 0 for all z and w.
"""

import contextlib
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._stopping.problem import Measured, Problem
from .._support.vectors import largest
from .._support.warn import warn
from ..core.types import Status
from ..core.vectors import Map, Vector, norm

# What a solver that projects with loose tolerances may leave. These and the radii were found by trial.
MAX_POINT_ERROR = 1e-4  # in P(z), relative to its size or to 1
MAX_OBJECTIVE_ERROR = 1e-5  # in ‖z − P(z)‖², relative to 1 plus that
NEAR_RADII = 0.3, 0.3, 0.1, 0.1, 0.03, 0.01  # of the points near the answer, relative to the extent of C

NO_PROJECTION = (
    "The function in feasible_set is not the Euclidean projection onto a convex set: two of its values break "
    "⟨z − P(z), P(w) − P(z)⟩ ≤ 0."
)
ADVICE = (
    "Try one of fbfvi's sets. There are no general proximal terms, but docs/recipes.md shows how to get an ℓ₁ term by "
    "splitting x, and a weighted inner product by scaling."
)


class _Projected(NamedTuple):
    image: Vector  # P(z)
    normal: Vector  # z − P(z)


def spot_check(problem: Problem, point: Measured, status: Status, message: str) -> tuple[Status, str]:
    """The status and the message of a run, once its projection has been checked. A zero of F stands whatever P is."""
    if point.Fx is None or point.residual == math.inf:
        return status, message
    if _is_projection(problem.P, problem.start, point.x, point.Fx):
        return status, message
    warn(f"{NO_PROJECTION} {ADVICE}")
    if status is Status.CONVERGED and norm(point.Fx) <= problem.tol:
        return status, f"{message} {NO_PROJECTION} The answer stands, because F itself is at most tol at x."
    return Status.BAD_PROJECTION, f"{NO_PROJECTION} So the residual says nothing about x. {ADVICE}"


def _is_projection(P: Map, start: Vector, y: Vector, Fy: Vector) -> bool:
    """Each sample is paired with the one before it, and with y − F(y), on which the residual of the answer y rests."""
    with contextlib.suppress(ArithmeticError, ValueError):  # a point of our choice must not cost the user the result
        at_answer = _project(P, y - Fy)
        previous = at_answer
        for current in _samples(P, start, y, Fy):
            if _contradict(current, at_answer) or _contradict(current, previous):
                return False
            previous = current
    return True


def _samples(P: Map, start: Vector, y: Vector, Fy: Vector) -> Iterator[_Projected]:
    """Eight points around the start and y. Their images show the extent of C, which places twelve more near y."""
    extent = 0.0
    for z in _wide_points(start, y):
        sample = _project(P, z)
        extent = max(extent, largest(sample.image - y))
        yield sample
    for z in _near_points(y, Fy, extent):
        yield _project(P, z)


def _wide_points(start: Vector, y: Vector) -> Iterator[Vector]:
    yield y
    yield start
    yield start * np.random.default_rng(0).uniform(0.8, 1.2, y.size)
    yield 2 * y - start
    size = np.abs(y).max() or 1.0
    for seed, spread in enumerate([y, 2 * size]):  # relative to each entry, and then to the largest
        move = np.random.default_rng(seed).uniform(-1, 1, y.size) * spread
        yield y + move
        yield y - move


def _near_points(y: Vector, Fy: Vector, extent: float) -> Iterator[Vector]:
    """Random moves from y. The entries that move along −F(y) also get all of −F(y), and so press on the boundary.

    A clamp of one axis after the other then trades the entries that moved inwards for those, and finds a better point.
    """
    rng = np.random.default_rng(2)
    for radius in NEAR_RADII:
        move = radius * extent * rng.uniform(-1, 1, y.size)
        for sign in (1, -1):
            is_outwards = sign * move * Fy < 0
            yield y + sign * move - np.where(is_outwards, Fy, 0.0)


def _project(P: Map, z: Vector) -> _Projected:
    image = P(z)
    return _Projected(image, z - image)


def _contradict(one: _Projected, other: _Projected) -> bool:
    return _lies_beyond(other.image, one) or _lies_beyond(one.image, other)


def _lies_beyond(point: Vector, sample: _Projected) -> bool:
    """Whether ⟨z − P(z), point − P(z)⟩ is positive, by more than the errors of an inexact projection explain."""
    image, normal = sample
    chord = point - image
    by_point_errors = MAX_POINT_ERROR * max(norm(image), 1.0) * (norm(normal) + norm(chord))
    by_objective_errors = MAX_OBJECTIVE_ERROR * (1 + normal @ normal)
    return bool(normal @ chord > by_point_errors + by_objective_errors)
