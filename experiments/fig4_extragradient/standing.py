"""Where FBF stands against a rival, from the work that each needs."""

from experiments.common.outcome import Count, exceeds
from experiments.common.paper import PAPER

SPEEDUP = PAPER.figure4.speedup

# In projections, FBF needs:
MORE = "more"
AS_MANY = "as many"
FEWER = "fewer"
ABOUT_HALF = "about half"
BELOW_HALF = "less than half"

# In iterations, FBF:
BEHIND = "is behind"
TIES = "ties"
AHEAD = "is ahead"


def projections(method: str, iterations: Count) -> Count:
    return 2 * iterations if method == "Extragradient" and isinstance(iterations, int) else iterations


def at_most_half(ours: Count, theirs: Count, tie: float) -> bool:
    """Whether FBF converged with less work than the rival, and with half of it or less, up to a tie."""
    if isinstance(ours, str) or ours == theirs:
        return False
    return not exceeds(SPEEDUP * ours, theirs, tie)


def by_projections(ours: Count, theirs: Count, tie: float) -> str:
    """What FBF needs."""
    if isinstance(ours, str) or isinstance(theirs, str):
        return "an unknown number (a run fails)"
    if ours >= theirs:
        return MORE if ours > theirs else AS_MANY
    if not at_most_half(ours, theirs, tie):
        return FEWER
    return BELOW_HALF if exceeds(theirs, SPEEDUP * ours, tie) else ABOUT_HALF


def by_iterations(ours: Count, theirs: Count, tie: float) -> str:
    """What FBF does."""
    if isinstance(ours, str) or isinstance(theirs, str):
        return "cannot be ranked (a run fails)"
    if exceeds(ours, theirs, tie):
        return BEHIND
    return AHEAD if exceeds(theirs, ours, tie) else TIES


def against(rival: str, iterations: dict[str, Count], tie: float) -> str:
    """Extragradient is compared in projections, as the paper argues, and subgradient-extragradient in iterations."""
    if rival == "Extragradient":
        return by_projections(iterations["FBF"], projections(rival, iterations[rival]), tie)
    return by_iterations(iterations["FBF"], iterations[rival], tie)
