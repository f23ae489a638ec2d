"""Figures 1 and 2 (Examples 2.1 and 2.2): two operators on the real line, and their derivatives.

Figure 1:   F(x) = x exp(−x²), which is pseudo-monotone.
Figure 2:   F(x) = x exp(−x²) + 0.1x, which is strongly pseudo-monotone.
Claim:      neither is monotone, since F′ takes negative values.
"""

from dataclasses import dataclass

import numpy as np

from fbfvi import Map, Vector, problems


@dataclass(frozen=True)
class Graph:
    x: Vector
    F: Vector
    derivative: Vector  # by central differences


def graph(F: Map) -> Graph:
    def at(points: Vector) -> Vector:
        return np.array([F(np.array([point]))[0] for point in points])

    x = np.linspace(-5, 5, 501)
    h = 1e-5
    derivative = (at(x + h) - at(x - h)) / (2 * h)
    return Graph(x, at(x), derivative)


def run() -> dict[str, Graph]:
    return {"example_2_1": graph(problems.example_2_1), "example_2_2": graph(problems.example_2_2)}
