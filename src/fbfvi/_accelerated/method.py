"""The default method. docs/accelerated.md has the convergence proof and the reasons for the constants."""

from collections.abc import Iterator
from dataclasses import dataclass

from .._core.types import Iterate
from .._support.vectors import Map, Vector, norm
from .metric import Metric
from .newton import Newton
from .safeguard import Safeguard
from .space import Space
from .walk import Walk

ROUND = 10  # moves between two reviews
SLOW = 0.1  # a round is slow if it leaves more than this share of the residual


@dataclass(frozen=True)
class AcceleratedFBF:
    """FBF with a step that shrinks and grows, and jumps behind a safeguard. Nothing to tune.

        FBF step:  y = P(x − λF(x)),  x⁺ = P(y + λ(F(x) − F(y))),  with λ reduced until it is safe
        jump:      x⁺ = P(u − λG),    where u solves an affine model of the problem, and G is the model's F(u)

    The model is Anderson's, made of past points. A slow run measures the Jacobian: roughly, to choose
    the units of the variables, and up to 1,000 variables in full, for Newton's model. If the jumps lead
    astray, it goes back to the last point that it trusts and takes FBF steps.

    F is evaluated in C only. In finite dimension the iterates converge to a solution if one exists and F
    is pseudo-monotone and locally Lipschitz on C. Above 1,000 variables it stores about 135 vectors.
    """

    def iterate(self, F: Map, P: Map, x: Vector) -> Iterator[Iterate]:
        x = P(x)
        Fx = F(x)
        yield Iterate(x, 1.0, x, Fx, norm(Fx))
        space = Space(F, P)
        walk = Walk(space, space.point(x, Fx))
        yield walk.fbf_step()
        safeguard = Safeguard(walk)
        metric, newton = Metric(getattr(P, "weighted", None), x), Newton(getattr(P, "inequalities", None), x)
        while True:
            safeguard.begin_round()
            before = walk.answer.residual
            for _ in range(ROUND):
                yield walk.jump() or walk.fbf_step()
                safeguard.watch()
            if not safeguard.approves():
                yield from safeguard.retreat()
            elif walk.answer.residual > SLOW * before:
                if units := metric.better(walk):
                    yield from safeguard.change_units(*units)
                else:
                    yield from newton.jumps(walk)
