"""Probe an operator by sampling. Sampling can refute a property, and never proves one."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ._sets.flat_projection import FeasibleSet, projector
from ._support.guard import flat_operator, flat_point
from ._support.vectors import Operator
from .core.arguments import integer, positive
from .core.vectors import Map, Vector, norm


@dataclass(frozen=True)
class Finding:
    """The extreme value that a search found, and the points x and y of C that give it.

    If it found nothing, x and y are None, value is NaN, and the finding is false.
    """

    value: float
    x: Vector | None
    y: Vector | None
    message: str

    def __bool__(self) -> bool:
        return self.x is not None


def estimate_lipschitz(
    operator: Operator,
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    *,
    radius: float | None = None,
    samples: int = 2000,
    seed: int = 0,
) -> Finding:
    """The largest ‖F(x) − F(y)‖ / ‖x − y‖ found in C, within about `radius` of x0.

    This is a lower bound on every Lipschitz constant. Sampling proves nothing about the rest of C.
    The best of `samples` random pairs is improved by as many random moves.
    """
    F, P, center, shape, radius, rng = _set_up(operator, feasible_set, x0, radius, samples, seed)

    def slope(x: Vector, y: Vector) -> float:
        distance = norm(y - x)
        value = norm(F(y) - F(x)) / distance if distance > 1e-7 * max(radius, norm(x)) else math.nan
        return value if math.isfinite(value) else -1.0

    with np.errstate(all="ignore"):
        pairs = ((slope(x, y), x, y) for x, y in _pairs(P, center, radius, samples, rng))
        best, x, y = max(pairs, key=lambda found: found[0])
        if best < 0:
            raise ValueError("feasible_set has no two points near x0 at which operator is finite")
        for k in range(samples):
            size = 10 ** rng.uniform(-3, 0)
            if k % 3 == 0:  # a step of the power method, exact for a symmetric Jacobian
                u = x
                direction = F(y) - F(x)
            else:
                u = P(x + size * radius * _direction(rng, x.size)) if k % 3 == 1 else x
                direction = (y - x) / norm(y - x) + (k % 3 - 1) * size * _direction(rng, x.size)
            v = P(u + 1e-5 * max(radius, norm(u)) * direction / (norm(direction) or 1.0))
            if norm(u - center) <= max(radius, norm(x - center)) and (value := slope(u, v)) > best:
                best, x, y = value, u, v
    message = f"L ≥ {best:.6g}. Sampling proves nothing more: the true constant may be larger."
    return Finding(best, x.reshape(shape), y.reshape(shape), message)


def find_witness(
    operator: Operator,
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    against: Literal["monotone", "pseudo-monotone"] = "monotone",
    *,
    radius: float | None = None,
    samples: int = 2000,
    seed: int = 0,
) -> Finding:
    """Search C, within about `radius` of x0, for two points that refute a property of F.

    Against "monotone":         value = ⟨F(y) − F(x), y − x⟩ < 0.
    Against "pseudo-monotone":  ⟨F(x), y − x⟩ ≥ 0, yet value = ⟨F(y), y − x⟩ < 0.
    Violations at rounding level are ignored. If none is found, sampling proves nothing.
    """
    if against not in ("monotone", "pseudo-monotone"):
        raise ValueError(f"against must be 'monotone' or 'pseudo-monotone', not {against!r}")
    F, P, center, shape, radius, rng = _set_up(operator, feasible_set, x0, radius, samples, seed)
    found = Finding(math.nan, None, None, f"No witness in {samples} pairs. Sampling proves nothing: one may exist.")
    with np.errstate(all="ignore"):
        for x, y in _pairs(P, center, radius, samples, rng):
            Fx = F(x)
            Fy = F(y)
            at_x = float(Fx @ (y - x))
            at_y = float(Fy @ (y - x))
            noise = 1e-11 * (norm(Fx) + norm(Fy)) * (norm(x) + norm(y))
            value = at_y - at_x if against == "monotone" else at_y
            if value < -noise and (against == "monotone" or at_x >= 0) and not value >= found.value:
                message = f"F is not {against} on C: x and y give {value:.6g} < 0."
                found = Finding(value, x.reshape(shape), y.reshape(shape), message)
    return found


def _set_up(
    operator: Operator,
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    radius: float | None,
    samples: int,
    seed: int,
) -> tuple[Map, Map, Vector, tuple[int, ...], float, np.random.Generator]:
    start, shape = flat_point(x0, "x0")
    integer(samples, "samples", 1)
    P = projector(feasible_set, shape)
    center = P(start)
    radius = 2 * max(norm(center), 2.0) if radius is None else positive(radius, "radius")
    return flat_operator(operator, shape), P, center, shape, radius, np.random.default_rng(integer(seed, "seed", 0))


def _direction(rng: np.random.Generator, size: int) -> Vector:
    v = rng.standard_normal(size)
    return v / norm(v)


def _pairs(
    P: Map, center: Vector, radius: float, samples: int, rng: np.random.Generator
) -> Iterator[tuple[Vector, Vector]]:
    """Pairs of points of C, from very near each other to a radius apart.

    Every other pair lies towards the origin, where many operators do what is special about them.
    """
    for k in range(samples):
        x = center + rng.uniform() * radius * _direction(rng, center.size)
        inward = k % 2 and norm(center) <= radius
        x = P(x * rng.uniform() if inward else x)
        if inward and k % 4 == 3:  # in a high dimension, a random direction never runs along a ray
            yield x, P(x * rng.uniform())
        else:
            yield x, P(x + 10 ** rng.uniform(-3, 0) * radius * _direction(rng, center.size))
