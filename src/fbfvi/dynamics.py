"""The forward-backward-forward dynamical system of Section 2 of the paper.

    y(t) = P(x(t) − λF(x(t))),    ẋ(t) = y(t) − x(t) + λ(F(x(t)) − F(y(t)))

Its explicit Euler step of length ρ is one iteration of FBF(λ, relaxation=ρ).
"""

from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ._sets.flat_projection import FeasibleSet, projector
from ._support.guard import flat_operator, flat_point
from ._support.vectors import Operator
from .core.arguments import positive, vector
from .core.vectors import Map, Vector

__all__ = ["Trajectory", "trajectory", "velocity"]


@dataclass(frozen=True)
class Trajectory:
    """x(t) and y(t), with the times t along the first axis."""

    t: Vector
    x: Vector
    y: Vector


def velocity(operator: Operator, feasible_set: FeasibleSet, x: ArrayLike, step: float) -> Vector:
    """ẋ at the point x."""
    point, shape = flat_point(x, "x")
    P = projector(feasible_set, shape, "x")
    F = flat_operator(operator, shape)
    return _field(F, P, point, positive(step, "step")).reshape(shape)


def trajectory(
    operator: Operator,
    feasible_set: FeasibleSet,
    x0: ArrayLike,
    step: float,
    times: ArrayLike,
    *,
    rtol: float = 1e-10,
    atol: float = 1e-14,
) -> Trajectory:
    """Integrate from x(0) = x0 with SciPy's `solve_ivp`, and report at the increasing `times`.

    Raises ArithmeticError if the integration cannot reach the last time.
    """
    start, shape = flat_point(x0, "x0")
    t = vector(times, "times")
    step = positive(step, "step")
    if t[0] < 0 or t[-1] <= 0 or (np.diff(t) <= 0).any():
        raise ValueError("times must increase, start at 0 or later, and end after 0")
    F = flat_operator(operator, shape)
    P = projector(feasible_set, shape)

    def field(time: float, x: Vector) -> Vector:
        value = _field(F, P, x, step)
        if not np.isfinite(value).all():
            raise ArithmeticError(f"the velocity is not finite at t = {time:g}: check operator and step")
        return value

    tolerances = {"rtol": positive(rtol, "rtol"), "atol": positive(atol, "atol")}
    integration = scipy.integrate.solve_ivp(field, (0, t[-1]), start, method="DOP853", t_eval=t, **tolerances)
    if not integration.success:
        raise ArithmeticError(f"the integration failed: {integration.message}")
    x = integration.y.T.copy()
    y = np.array([P(point - step * F(point)) for point in x])
    return Trajectory(t, x.reshape(-1, *shape), y.reshape(-1, *shape))


def _field(F: Map, P: Map, x: Vector, step: float) -> Vector:
    Fx = F(x)
    y = P(x - step * Fx)
    return y - x + step * (Fx - F(y))
