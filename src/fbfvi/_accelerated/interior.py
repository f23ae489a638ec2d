"""An affine variational inequality over a polyhedron, by Mehrotra's predictor-corrector method."""

import math

import numpy as np

from .._support.vectors import Vector, norm

ITERATIONS = 50  # at most
ACCURACY = 1e-13  # in units in which the data have size one
RIDGE = 1e-11  # makes the solution unique


def solve_affine(H: Vector, g: Vector, B: Vector, b: Vector, length: float) -> Vector:
    """c with Hc + g + Bᵀm = 0, s = b − Bc ≥ 0, m ≥ 0 and s·m = 0; or the best try, if that fails.

    `length` is a guess at ‖c‖. It can fail if H is not monotone or there is no solution.
    """
    if not g.any():
        return np.zeros(g.size)
    force = max(np.abs(g).max(), np.abs(H).max() * length)
    H, g, b = H * (length / force) + RIDGE * np.eye(g.size), g / force, b / length
    c, s = np.zeros(g.size), np.maximum(b, 1.0)
    m, best, least = 1 / s, c, math.inf
    for _ in range(ITERATIONS):
        dual, slack = H @ c + g + m @ B, b - B @ c
        error = norm(np.concatenate((dual, np.minimum(slack, m))))
        if error < least:
            best, least = c, error
        if not ACCURACY < error < 1e4 * least or (s.size and s @ m < 1e-22 * s.size):
            break
        dc, ds, dm = _move(H, B, s, m, dual, slack - s)
        c, s, m = c + dc, s + ds, m + dm
    return length * best


def _move(H: Vector, B: Vector, s: Vector, m: Vector, dual: Vector, primal: Vector) -> tuple[Vector, Vector, Vector]:
    """One damped Newton step towards the central path, which keeps s and m positive."""
    from scipy.linalg.lapack import dgetrf, dgetrs  # slow to import, and needed by no other method

    lu, pivots, _ = dgetrf(H + (B.T * (m / s)) @ B)

    def towards(change: Vector) -> tuple[Vector, Vector, Vector]:
        """The step that removes both defects and changes each product sᵢmᵢ as asked, to first order."""
        dc = dgetrs(lu, pivots, -dual - ((change - m * primal) / s) @ B)[0]
        ds = primal - B @ dc
        dm = (change - m * ds) / s
        damping = max(1.0, -np.minimum(ds / s, dm / m).min(initial=0.0) / 0.995)
        return dc / damping, ds / damping, dm / damping

    products = s * m
    dc, ds, dm = towards(-products)
    if not s.size:
        return dc, ds, dm
    centring = min(float((s + ds) @ (m + dm) / (s @ m)), 1.0) ** 3
    return towards(centring * (s @ m) / s.size - products - ds * dm)
