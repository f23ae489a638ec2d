"""What the runs of Figure 5 show, in words."""

from experiments.common.claim import NOISE
from experiments.fig5_fractional.compute import Fractional


def step_change(fractional: Fractional) -> str:
    """Whether the adaptive step ever changed."""
    steps = fractional.adaptive_steps
    if not steps:
        return "The adaptive run makes no iteration"
    if steps[0] == steps[-1]:  # it never grows
        return f"The adaptive step stays {steps[0]:g} throughout, so the figure compares two fixed steps"
    return f"The adaptive step falls from {steps[0]:g} to {steps[-1]:.3g}"


def settled_from(fractional: Fractional) -> int | None:
    """The iteration from which the adaptive run's projected point is the solution, if it ever is."""
    errors = fractional.projected_errors
    last_miss = max((n for n, error in enumerate(errors, 1) if not error < NOISE), default=0)
    return last_miss + 1 if last_miss < len(errors) else None


def adaptation(fractional: Fractional) -> str:
    sentences = [step_change(fractional)]
    if fractional.adaptive_leaves_domain:
        sentences.append("That run crosses the pole of f, and so leaves the set on which the theorems apply")
    first = settled_from(fractional)
    if first:
        sentences.append(f"From iteration {first} on, that run's projected point is already the solution")
    return ". ".join(sentences)


def roughly(constant: float) -> str:
    """Two digits, since a count is a step function of the constant."""
    rounded = float(f"{constant:.2g}")
    return f"about {rounded:g}"


def against_proximal(level: dict[str, float | None]) -> str:
    """From which value of its constant on the rival is behind both."""
    fixed, adaptive = level["FBF"], level["AdaptiveFBF"]
    if fixed is None or adaptive is None:
        return "That depends on the rival's unstated constant; see the ledger."
    return (
        f"In iterations, they do once the rival's unstated constant passes {roughly(max(fixed, adaptive))}. Below "
        "that, the claim needs the rival's solver to be costly, as the paper suggests."
    )
