"""A problem and a method for `python -m fbfvi.race examples/river.py`.

Three firms on a river choose their outputs under two shared limits on pollution. The data are those of
Krawczyk and Uryasev, Environmental Modeling and Assessment 5, 2000.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from fbfvi import FBF, AcceleratedFBF, GoldenRatio, Map, Polyhedron, Vector

M: Vector = 0.01 * (np.ones((3, 3)) + np.eye(3)) + 2 * np.diag([0.01, 0.05, 0.01])
q: Vector = np.array([0.10, 0.12, 0.15]) - 3


def operator(x: Vector) -> Vector:
    """Each firm's marginal loss."""
    return M @ x + q


feasible_set = Polyhedron(A_ub=[[3.25, 1.25, 4.125], [2.2915, 1.5625, 2.8125]], b_ub=[100, 100], lower=0)
x0 = [0, 0, 0]
lipschitz = float(np.linalg.norm(M, 2))


@dataclass(frozen=True)
class HeavyBall:
    """Projected gradient with momentum. A method is any object with this generator."""

    step: float
    momentum: float

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Vector]:
        previous = x
        while True:
            momentum = self.momentum * (x - previous)
            previous = x
            x = P(x - self.step * F(x) + momentum)
            yield x


methods = {
    "AcceleratedFBF": AcceleratedFBF(),
    "GoldenRatio": GoldenRatio(),
    "FBF": FBF(0.9 / lipschitz),
    "heavy_ball": HeavyBall(1 / lipschitz, 0.3),
}
