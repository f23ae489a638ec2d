"""Nearly parallel rows: leave out rounded copies of the equations, and mark each sharp edge by a row of its own.

Otherwise a solver would have to find the edge between two nearly equal planes anew for every point, and would find it
in another place each time. Each *system* here is a matrix [G, h] with rows of G of length one, for Gx ≤ h or Gx = h.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy

from ..._support.vectors import Indices, Mask
from ...core.vectors import Vector
from ..description import Linear, linear, stacked
from .unit_rows import UnitRows

# How closely an inequality must agree with the equations, relative to each column, to be left out as a copy of them
EXACT_COPY = 1e-11  # always: it says nothing new
FINE_COPY = 1e-7  # if no point is found otherwise: data with about eight digits
COARSE_COPY = 1e-4  # the same, with a warning: data typed with five or six digits

SHARP_EDGE = 1e-3  # an inequality that agrees with the equations this closely meets them in a sharp edge,
THIN_WEDGE_ANGLE = 1e-5  # and so do two inequalities that are opposite up to this angle
DEPENDENT_ANGLE = 1e-13  # a smaller angle between rows is rounding
COPIED_EQUATION_ANGLE = 10 * EXACT_COPY  # an equation at a smaller angle to the others is a copy of them
# A rounded row may miss its side by this multiple of its own rounding, in a copy and in an opposite pair.
COPY_SIDE_ERROR = 100
PAIR_SIDE_ERROR = 10
# The rounding errors of double precision itself: in a copy's side, relative to a pair's side, and in an entry
COPY_SIDE_ROUNDING = 1e-14
PAIR_SIDE_ROUNDING = 1e-15
ENTRY_ROUNDING = 1e-16


class _OnPlane(NamedTuple):
    """What inequalities say on the plane of the equations."""

    system: Vector  # without their components along the equations
    is_sharp: Mask
    is_copy: Mask


def readings(given: Linear, C: UnitRows) -> Iterator[tuple[float, Linear]]:
    """The constraints with ever coarser copies left out, as long as that changes them, each with its tolerance."""
    previous_limits: list[Vector] = []
    for tolerance in EXACT_COPY, FINE_COPY, COARSE_COPY:
        reading = _rewritten(given, C, tolerance)
        limits = [reading.least, reading.most]
        if not np.array_equal(limits, previous_limits):
            yield tolerance, reading
        previous_limits = limits


def orthonormal(E: Vector, min_angle: float) -> tuple[Vector, Indices]:
    """T and `kept`, such that T @ E[kept] is orthonormal. A row at less than `min_angle` to the others is not kept.

    Only rows are combined, which keeps a column of small entries accurate.
    """
    if not len(E):
        return np.eye(0), np.arange(0)
    R, order = scipy.linalg.qr(E.T, mode="r", pivoting=True)
    rank = int((np.abs(R.diagonal()) > min_angle).sum())
    T = scipy.linalg.solve_triangular(R[:rank, :rank], np.eye(rank), trans="T")
    return T, order[:rank]


def _rewritten(given: Linear, C: UnitRows, tolerance: float) -> Linear:
    """The given rows, followed by some that they imply. If nothing changes, this is `given` itself.

    An inequality that copies the equations up to the tolerance loses its limit. Two opposite ones become an equation.
    """
    A = C.matrix.toarray()
    limits = np.array([given.least, given.most])
    # One inequality for each finite limit. Its side is 0 for `least` and 1 for `most`.
    sides, rows = (np.isfinite(limits) & ~C.is_equation).nonzero()
    signs = 2.0 * sides - 1
    inequalities = np.column_stack([A[rows], limits[sides, rows] / C.lengths[rows]]) * signs[:, None]
    equations = np.column_stack([A, C.most])[C.is_equation]

    on_plane = _on_plane(inequalities, equations, tolerance)
    for pair_tolerance in sorted({EXACT_COPY, tolerance}):
        paired = _opposite_pairs(inequalities, (~on_plane.is_copy).nonzero()[0], pair_tolerance)
        if paired.size:
            limits[:, rows[paired]] = limits[sides[paired], rows[paired]]
            equations = np.vstack([equations, inequalities[paired]])
            on_plane = _on_plane(inequalities, equations, tolerance)
    is_dropped = on_plane.is_copy & (limits[0] < limits[1])[rows]
    limits[sides[is_dropped], rows[is_dropped]] = signs[is_dropped] * math.inf

    is_unchanged = np.array_equal(limits, [given.least, given.most])
    kept = given if is_unchanged else given._replace(least=limits[0], most=limits[1])
    edges = _edges(inequalities, on_plane)
    if not len(edges):
        return kept
    n = A.shape[1]
    implied = linear(n, rows=edges[:, :-1], least=-math.inf, most=edges[:, -1])
    return stacked([(..., kept), (..., implied)], n)


def _edges(inequalities: Vector, on_plane: _OnPlane) -> Vector:
    """An implied inequality across each sharp edge: with the equations, and between two nearly opposite rows."""
    sharp = on_plane.system[on_plane.is_sharp]
    with_equations = sharp / np.linalg.norm(sharp[:, :-1], axis=1, keepdims=True)
    ordinary = inequalities[~on_plane.is_sharp & ~on_plane.is_copy]
    _, sums = _neighbours(np.vstack([ordinary, with_equations]))
    angles = np.abs(sums[:, :-1]).max(axis=1)
    is_wedge = (angles > DEPENDENT_ANGLE) & (angles < THIN_WEDGE_ANGLE)
    return np.vstack([with_equations, sums[is_wedge]])


def _on_plane(inequalities: Vector, equations: Vector, tolerance: float) -> _OnPlane:
    if not (len(inequalities) and len(equations)):
        none = np.zeros(len(inequalities), bool)
        return _OnPlane(inequalities, none, none)
    combinations, kept = orthonormal(equations[:, :-1], COPIED_EQUATION_ANGLE)
    basis = combinations @ equations[kept]
    # Gram–Schmidt, twice for what cancellation has left
    rest = inequalities - inequalities[:, :-1] @ basis[:, :-1].T @ basis
    rest -= rest[:, :-1] @ basis[:, :-1].T @ basis

    normals = rest[:, :-1]
    sizes = np.abs(inequalities[:, :-1]) + np.abs(equations[:, :-1]).max(axis=0)
    is_parallel = _within(normals, tolerance * sizes)
    is_sharp = _within(normals, SHARP_EDGE * sizes) & ~is_parallel
    # Coarse rounding shows in the row too. So an exactly parallel row may miss its side by FINE_COPY only.
    side_error = np.minimum(tolerance, FINE_COPY + COPY_SIDE_ERROR * np.linalg.norm(normals, axis=1))
    allowed_violation = side_error * np.abs(equations[:, -1]).max() + COPY_SIDE_ROUNDING
    return _OnPlane(rest, is_sharp, is_parallel & (rest[:, -1] >= -allowed_violation))


def _opposite_pairs(inequalities: Vector, among: Indices, tolerance: float) -> Indices:
    """The first of each two inequalities that are opposite up to the tolerance, and leave no room between them."""
    firsts, sums = _neighbours(inequalities[among])
    candidates = among[firsts]
    sizes = np.abs(inequalities[candidates])
    side_size = sizes[:, -1]
    is_opposite = _within(sums[:, :-1], tolerance * sizes[:, :-1])

    room = sums[:, -1]
    angles = np.abs(sums[:, :-1]).max(axis=1)
    room_error = PAIR_SIDE_ROUNDING * side_size + PAIR_SIDE_ERROR * angles * np.maximum(side_size, 1)
    touches = np.abs(room) <= room_error
    barely_overlaps = (-min(tolerance, FINE_COPY) * side_size <= room) & (room < 0)  # all rounding is in the sides
    return np.asarray(candidates[is_opposite & (touches | barely_overlaps)])


def _neighbours(system: Vector) -> tuple[Indices, Vector]:
    """Sort the rows so that opposite ones lie side by side. For each two neighbours, give the first and their sum."""
    generic_direction = np.cos(np.arange(system.shape[1]) ** 2.0)
    order = np.abs(system @ generic_direction).argsort()
    return order[:-1], system[order[:-1]] + system[order[1:]]


def _within(rows: Vector, allowed: Vector) -> Mask:
    """Each column is judged by its own size, since the variables may have any units."""
    return np.asarray((np.abs(rows) <= allowed + ENTRY_ROUNDING).all(axis=1))
