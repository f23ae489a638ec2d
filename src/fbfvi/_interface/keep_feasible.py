"""SciPy's keep_feasible=True asks that F be evaluated in C only. Not every method can honour that."""

import math

from .._accelerated.method import AcceleratedFBF
from .._rivals import GoldenRatio, ReflectedGradient
from .._support.warn import warn
from ..core.extragradient import FixedStep, SubgradientExtragradient
from ..core.fbf import FBF
from ..core.types import Method
from ..core.vectors import Map, Vector, distance, norm

MAX_INFEASIBILITY = 1e-9  # the distance from C, relative to 1 + ‖x‖; this is the worst error of our own projections


def watch_feasibility(F: Map, P: Map, method: Method) -> Map:
    """F, with a warning: at once if the method leaves C by design, and otherwise when it does."""
    text = f"keep_feasible=True is not honoured: {type(method).__name__} evaluates F outside the feasible set"
    if isinstance(method, AcceleratedFBF | GoldenRatio):
        return F
    if isinstance(method, FBF | SubgradientExtragradient | ReflectedGradient):
        warn(f"{text}. The default method and Extragradient stay inside.")
        return F
    checks_left = 1 if isinstance(method, FixedStep) else math.inf  # our other methods leave C only if x0 does

    def watched(x: Vector) -> Vector:
        nonlocal checks_left
        if checks_left:
            checks_left -= 1
            if distance(x, P(x)) > MAX_INFEASIBILITY * (1 + norm(x)):
                checks_left = 0
                warn(f"{text}. Start inside it, or use the default method.")
        return F(x)

    return watched
