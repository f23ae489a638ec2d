"""What the runs of Figure 5 show, in words."""

from itertools import groupby

from experiments.common.claim import NOISE, series, span
from experiments.fig5_fractional.compute import Fractional, Run

FEWER = "fewer than both"


def adaptation(fractional: Fractional) -> str:
    """Whether the adaptive step ever changed, and from which iteration on its projected point is the solution."""
    steps = fractional.adaptive_steps
    if not steps:
        return "The adaptive run makes no iteration"
    if steps[0] == steps[-1]:  # it never grows
        change = f"The adaptive step stays {steps[0]:g} throughout, so the figure compares two fixed steps"
    else:
        change = f"The adaptive step falls from {steps[0]:g} to {steps[-1]:.3g}"
    last_miss = max((n for n, error in enumerate(fractional.projected_errors, 1) if not error < NOISE), default=0)
    if last_miss == len(steps):
        return change
    return f"{change}. From iteration {last_miss + 1} on, that run's projected point is already the solution"


def _standing(rival: Run, fixed: Run, adaptive: Run) -> str:
    if isinstance(rival.nit, str) or isinstance(fixed.nit, str) or isinstance(adaptive.nit, str):
        return "an unknown share (a run fails)"
    if rival.nit < min(fixed.nit, adaptive.nit):
        return FEWER
    return "more than both" if rival.nit > max(fixed.nit, adaptive.nit) else "a number between theirs"


def against_proximal(fractional: Fractional) -> str:
    """The rival's standing at every L_v that was tried, as runs of neighbours that share one."""
    fixed, adaptive, *rivals = fractional.curves
    rivals.sort(key=lambda rival: rival.constant or 0)
    parts = []
    for standing, group in groupby(rivals, key=lambda rival: _standing(rival, fixed, adaptive)):
        runs = list(group)
        counts = [run.nit for run in runs if isinstance(run.nit, int)]
        number = f" ({span(counts)})" if counts else ""
        parts.append(f"{standing}{number} for L_v = {span([run.constant or 0 for run in runs])}")
    text = f"The rival's constant L_v is not stated. In iterations, it needs {series(parts)}."
    if any(_standing(rival, fixed, adaptive) == FEWER for rival in rivals):
        return f"{text} Where it needs fewer, FBF wins only if the rival's QP solver is costly, as the paper suggests."
    return text
