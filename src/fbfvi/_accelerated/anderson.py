"""Anderson's extrapolation (J. ACM 12, 1965), on the points of the graph of F that a run has seen."""

import numpy as np
import scipy

from ..core.vectors import Vector, norm
from .scaled_problem import Point

# Added to the unit diagonal of the Gram matrix, which is singular if the differences of w are dependent.
GRAM_RIDGE = 1e-10


class Anderson:
    """Remembers triples (y, F(y), w), and finds the affine combination of them whose w is shortest.

    Let the columns of ΔY, ΔF and ΔW be the last `depth` differences of successive triples, each divided by ‖Δw‖.
    With the latest triple, the combination is (y − ΔY·γ, F(y) − ΔF·γ), where γ minimises ‖w − ΔW·γ‖.
    """

    def __init__(self, depth: int, size: int) -> None:
        self._depth = depth
        self._size = size
        # The differences are stored as rows, and a new one overwrites the oldest.
        self._w_differences = np.empty((depth, size))
        self._graph_differences = np.empty((depth, 2 * size))  # Δy and ΔF side by side
        self._gram = np.empty((depth, depth))  # ΔWᵀΔW, with the ridge
        self._latest: tuple[Vector, Vector, Vector] | None = None
        self.count = 0  # of the differences that were added, the overwritten ones too

    def clear(self) -> None:
        """Forget all triples."""
        self._latest = None
        self.count = 0

    def restart(self) -> None:
        """Forget all but the latest triple."""
        self.count = 0

    def add(self, new: Point, step: float) -> None:
        """Remember a point that was found with the step size `step`."""
        previous = self._latest
        self._latest = new.x, new.Fx, new.w
        if previous is None:
            return
        previous_y, previous_Fy, previous_w = previous
        w_difference = new.w - previous_w
        length = norm(w_difference)
        if not length > 0:  # also if it is NaN
            return

        n = self._size
        row = self.count % self._depth
        self.count += 1
        np.divide(w_difference, length, out=self._w_differences[row])
        graph_difference = self._graph_differences[row]
        np.subtract(new.x, previous_y, out=graph_difference[:n])
        np.subtract(new.Fx, previous_Fy, out=graph_difference[n:])
        graph_difference /= length

        stored = min(self.count, self._depth)
        products = self._w_differences[:stored] @ self._w_differences[row]
        self._gram[row, :stored] = products
        self._gram[:stored, row] = products
        # The ridge grows with ‖Δy‖/(λ‖Δw‖), so it damps most where a long move changed w little.
        amplification = norm(graph_difference[:n]) / step
        self._gram[row, row] += GRAM_RIDGE * (1 + amplification * amplification)

    def extrapolate(self) -> tuple[Vector, Vector]:
        """The best combination u of the y, and the same combination of the F(y), which is F(u) if F is affine."""
        assert self._latest is not None
        y, Fy, w = self._latest
        stored = min(self.count, self._depth)
        if not stored:
            return y, Fy
        right_side = self._w_differences[:stored] @ w
        _, gamma, failed = scipy.linalg.lapack.dposv(self._gram[:stored, :stored], right_side)
        if failed:
            return y, Fy
        shift = gamma @ self._graph_differences[:stored]
        return y - shift[: self._size], Fy - shift[self._size :]
