"""A plain semismooth Newton method that sees only the values of F and the constraints.

It writes the optimality conditions, multipliers included, as equations Φ = 0 with Fischer and Burmeister's function,
takes the Jacobian of F by forward differences, and searches along Newton's direction for a smaller ‖Φ‖.
"""

import contextlib
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fbfvi import Iterate, Map, Vector
from fbfvi.race.problems.case import Constraints

DIFFERENCE = 1.5e-8  # the square root of the rounding unit
HALVINGS = 30
MEMORY = 5  # a step must improve on the worst of so many points, which lets it out of shallow minima of ‖Φ‖


@dataclass(frozen=True)
class Newton:
    constraints: Constraints

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        system = _System(F, self.constraints)
        point: _Point | None = system.at(np.r_[P(x), np.zeros(len(system.side))])
        recent: deque[float] = deque(maxlen=MEMORY)
        while point is not None:
            yield Iterate(point.z[: x.size], estimate=point.size)
            recent.append(point.size)
            point = system.step(point, max(recent))


@dataclass(frozen=True)
class _Point:
    """z is x followed by the multipliers. The derivative of Φ is diag(direct) + diag(through) G′."""

    z: Vector
    Fx: Vector
    phi: Vector
    size: float
    direct: Vector
    through: Vector


class _System:
    """G(z) = (F(x) + Rᵀy, side − Rx) is complementary to the bounds on z = (x, y), where R holds all rows."""

    def __init__(self, F: Map, C: Constraints) -> None:
        self.F = F
        self.n = len(C.lower)
        self.rows = np.vstack([C.A, C.E])
        self.side = np.r_[C.b, C.e]
        self.lower = np.r_[C.lower, np.zeros(len(C.b)), np.full(len(C.e), -np.inf)]
        self.upper = np.r_[C.upper, np.full(len(self.side), np.inf)]

    def at(self, z: Vector) -> _Point:
        x = z[: self.n]
        Fx = self.F(z[: self.n])
        G = np.concatenate([Fx + z[self.n :] @ self.rows, self.side - self.rows @ x])
        inner, inner_a, inner_b = _fischer_burmeister(self.upper - z, -G)
        phi, outer_a, outer_b = _fischer_burmeister(z - self.lower, -inner)
        return _Point(z, Fx, phi, float(np.linalg.norm(phi)), outer_a + outer_b * inner_a, outer_b * inner_b)

    def step(self, point: _Point, worst: float) -> _Point | None:
        """The next point by Armijo's rule, or None if no direction brings ‖Φ‖ below `worst`."""
        x = point.z[: self.n]
        m = len(self.side)
        widths = DIFFERENCE * np.maximum(np.abs(x), 1)
        slopes = (np.array([self.F(moved) for moved in x + np.diag(widths)]) - point.Fx).T / widths
        derivative = np.block([[slopes, self.rows.T], [-self.rows, np.zeros((m, m))]])
        J = np.diag(point.direct) + point.through[:, None] * derivative
        for direction in _directions(J, point):
            slope = float(point.phi @ (J @ direction))
            for length in 0.5 ** np.arange(HALVINGS if slope < 0 else 0):
                trial = self.at(point.z + length * direction)
                if trial.size * trial.size < worst * worst + 2e-4 * length * slope:
                    return trial
        return None


def _directions(J: Vector, point: _Point) -> Iterator[Vector]:
    """Newton's direction, and Levenberg and Marquardt's for when that is singular or leads nowhere."""
    with contextlib.suppress(np.linalg.LinAlgError):
        yield np.linalg.solve(J, -point.phi).astype(float)
    with contextlib.suppress(np.linalg.LinAlgError):
        yield np.linalg.solve(J.T @ J + point.size * np.eye(len(J)), -point.phi @ J).astype(float)


def _fischer_burmeister(a: Vector, b: Vector) -> tuple[Vector, Vector, Vector]:
    """a + b − √(a² + b²), which is zero just where min(a, b) is, and its two derivatives. It is b where a = ∞."""
    free = np.isinf(a)
    a = np.where(free, 1.0, a)
    radius = np.maximum(np.hypot(a, b), 1e-300)
    value = np.where(a + b > 0, 2 * a * b / (np.abs(a + b) + radius), a + b - radius)  # without cancellation
    return np.where(free, b, value), np.where(free, 0.0, 1 - a / radius), np.where(free, 1.0, 1 - b / radius)
