"""Every method of the library, with the settings that the study and `compare` give it."""

from collections.abc import Callable

from .. import (
    FBF,
    AcceleratedFBF,
    AdaptiveStep,
    Extragradient,
    ForwardReflectedBackward,
    GoldenRatio,
    Method,
    Popov,
    ProjectedGradient,
    ReflectedGradient,
    SubgradientExtragradient,
)

# λL, a little below the limit that is proved for each method. Projected gradient has no such limit.
STEPS: dict[Callable[[float], Method], float] = {
    FBF: 0.9,
    Extragradient: 0.9,
    SubgradientExtragradient: 0.9,
    ForwardReflectedBackward: 0.49,
    ReflectedGradient: 0.4,
    Popov: 0.49,
    ProjectedGradient: 0.9,
}


def lineup(lipschitz: float | None) -> dict[str, Method | None]:
    """Without a Lipschitz constant, a fixed-step method is None: not applicable."""
    return {
        "AcceleratedFBF": AcceleratedFBF(),
        "GoldenRatio": GoldenRatio(),
        "AdaptiveFBF": FBF(AdaptiveStep(initial=1.0, mu=0.9)),
        **{build.__name__: build(step / lipschitz) if lipschitz else None for build, step in STEPS.items()},
    }
