"""Rewrite linear constraints so that one tolerance fits all of them, and none is nearly parallel to the equations."""

import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._support.vectors import Vector

System: TypeAlias = tuple[Vector, Vector, Vector, Vector]  # A_ub, b_ub, A_eq, b_eq

WEAK = 1e-3  # a row that agrees with the equations this closely in every column is replaced by its part across them
SAME = 1e-11  # one that agrees this closely says nothing new
THIN = 1e-5  # in a thinner wedge, each solver would find the edge in another place
FORGIVEN, COARSE = 1e-7, 1e-4  # roundings that a repeat of the equations may have, if the set is empty otherwise


def unit_rows(A: Vector, b: Vector, kind: str) -> tuple[Vector, Vector]:
    """Scale each row to length one, and drop the rows that say nothing."""
    top = np.abs(A).max(1)
    impossible = (b == -math.inf) | ((top == 0) & (b < 0 if kind == "ub" else b != 0))
    if impossible.any():
        raise ValueError(f"the set is empty: no point satisfies row {impossible.argmax()} of A_{kind}, b_{kind}")
    keep = (top > 0) & (b < math.inf)
    A, b = A[keep] / top[keep, None], b[keep] / top[keep]
    length = np.linalg.norm(A, axis=1)
    return A / length[:, None], b / length


def independent(E: Vector, e: Vector, least: float = 1e-13) -> tuple[Vector, Vector]:
    """The same equations, without those at an angle below `least` to the rest. Rows are of length one.

    A row that nearly repeats others is replaced by its part across them. The rest keep their zeros.
    """
    if len(E) < 2:
        return E, e
    R, order = _triangle(E)
    angles = np.abs(R.diagonal())
    rank = int((angles > least).sum())
    system = np.column_stack([E, e])[order[:rank]]
    mixed = _solve_transposed(R[:rank, :rank], system)
    if np.abs(mixed[:, -1] @ R[:rank] - e[order]).max() > 100 * least * np.linalg.norm(mixed[:, -1]) + 1e-14:
        raise ValueError("the set is empty: the equations A_eq x = b_eq contradict each other")
    weak = _within(mixed[:, :-1] * angles[:rank, None], WEAK, np.abs(E).max(0))
    system[weak] = mixed[weak]
    return system[:, :-1], system[:, -1]


def orthonormal(E: Vector, e: Vector, least: float) -> tuple[Vector, Vector] | None:
    """The same equations as orthonormal rows; None if one lies at an angle below `least` to the rest."""
    if len(E) < 2:
        return E, e
    R, order = _triangle(E)
    if not np.abs(R.diagonal()).min() > least:
        return None
    mixed = _solve_transposed(R[: len(E)], np.column_stack([E, e])[order])
    return mixed[:, :-1], mixed[:, -1]


def _triangle(E: Vector) -> Any:
    from scipy.linalg import qr  # slow to import

    return qr(E.T, mode="r", pivoting=True)


def _solve_transposed(R: Vector, system: Vector) -> Vector:
    """Combines rows only, which keeps a column of small entries accurate."""
    from scipy.linalg import solve_triangular

    return np.asarray(solve_triangular(R, system, trans="T"))


def _within(rest: Vector, share: float, sizes: Vector) -> NDArray[np.bool_]:
    """The rows that are small in every column, each in its own size, since the variables may have any units."""
    return np.asarray((np.abs(rest) <= share * sizes + 1e-16).all(1))


def separated(A: Vector, b: Vector, E: Vector, e: Vector, same: float) -> System:
    """The system with its hidden equations in E, and its inequalities at wide angles to them.

    Two inequalities that are opposite up to `same` are an equation.
    """
    A, b = _across(A, b, E, e, same)
    for share in sorted({SAME, same}):  # exact pairs first
        first, sums, sides = _neighbours(A, b)
        angles, size = np.abs(sums).max(1), np.abs(b[first])
        touching = np.abs(sides) <= 1e-15 * size + 10 * angles * np.maximum(size, 1)
        touching |= (-min(share, FORGIVEN) * size <= sides) & (sides < 0)  # the rounding may all lie in the sides
        if (found := first[touching & _within(sums, share, np.abs(A[first]))]).size:
            more, sides = independent(A[found], b[found], 10 * SAME)
            E, e = independent(np.vstack([E, more]), np.concatenate([e, sides]))
            A, b = _across(A, b, E, e, same)
    return A, b, E, e


def with_edges(A: Vector, b: Vector) -> tuple[Vector, Vector]:
    """Two nearly opposite rows are a thin wedge. Add their sum, which they imply, to mark its edge."""
    _, sums, sides = _neighbours(A, b)
    angles = np.abs(sums).max(1)
    thin = (angles > 1e-13) & (angles < THIN)
    edges, sides = unit_rows(sums[thin], sides[thin], "ub")
    return np.vstack([A, edges]), np.concatenate([b, sides])


def _neighbours(A: Vector, b: Vector) -> tuple[NDArray[np.intp], Vector, Vector]:
    """Sort the rows so that opposite ones lie side by side. For each two neighbours, the first and their sum."""
    order = np.abs(A @ np.cos(np.arange(A.shape[1]) ** 2.0) + b).argsort()
    one, two = order[:-1], order[1:]
    return one, A[one] + A[two], b[one] + b[two]


def _across(A: Vector, b: Vector, E: Vector, e: Vector, same: float) -> tuple[Vector, Vector]:
    """The same inequalities on Ex = e, at wide angles to it, and without those that repeat it up to `same`.

    Otherwise a solver would have to find the edge between two nearly equal planes anew for every point, and
    would find it in another place each time.
    """
    if not len(E) or not len(A):
        return A, b
    shares = np.linalg.lstsq(E.T, A.T)[0].T
    rest, side = A - shares @ E, b - shares @ e
    angles = np.linalg.norm(rest, axis=1)
    sizes = np.abs(A) + np.abs(E).max(0)
    weak, parallel = _within(rest, WEAK, sizes), _within(rest, same, sizes)
    allowed = np.minimum(same, FORGIVEN + 100 * angles)  # coarse rounding shows in the row too, not only in its side
    if (side < -allowed * np.abs(e).max() - 1e-14)[parallel].any():
        raise ValueError("an inequality is parallel to the equations, and excludes them")
    rest, side = unit_rows(rest[weak & ~parallel], side[weak & ~parallel], "ub")
    return np.vstack([A[~weak], rest]), np.concatenate([b[~weak], side])
