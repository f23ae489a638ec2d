"""What the runs of Figure 4 show, in words."""

from experiments.common.paper import PAPER
from experiments.common.phrases import percent, series
from experiments.fig4_extragradient import standing
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.lipschitz_range import Range, Stretch
from experiments.fig4_extragradient.recovered_step import RecoveredStep, Spread

NEAR_THE_LIMIT = 0.95  # a step is so from this λL on, with the least valid L


def over_lipschitz(sweep: Range, rival: str) -> str:
    """Every switch of FBF's standing, on each set."""
    verb = "needs " if rival == "Extragradient" else ""
    sentences = [f"We tried a grid of valid L up to {sweep.L[-1]:g}, and bisected wherever two neighbours differ"]
    for name, by_rival in sweep.stretches.items():
        switches = series(f"{stretch.standing} from L = {stretch.start:g}" for stretch in by_rival[rival])
        sentences.append(f"On the {name} set, FBF {verb}{switches}")
    return ". ".join(sentences)


def onwards(stretches: list[Stretch]) -> str:
    """The standing for all large L."""
    last = stretches[-1]
    return last.standing if len(stretches) == 1 else f"{last.standing} from L = {last.start:g} on"


def _behind_only_below(stretches: list[Stretch]) -> float | None:
    """The L below which FBF needs more projections than extragradient, if it needs more there and nowhere else."""
    first, *later = stretches
    if first.standing != standing.MORE or not later:
        return None
    if any(stretch.standing == standing.MORE for stretch in later):
        return None
    return later[0].start


def where_behind(stretches: list[Stretch]) -> str:
    """Where FBF needs more projections than extragradient."""
    if all(stretch.standing != standing.MORE for stretch in stretches):
        return "It is never behind."
    switch = _behind_only_below(stretches)
    if switch is None:
        return "The ledger says where it is behind."
    least = stretches[0].start
    margin = percent(round(switch / least - 1, 2))
    return f"It is behind only within about {margin} of the least valid L, {least:.2f}."


def reverses(by_set: dict[str, Spread], tie: float) -> bool:
    """Whether FBF needs more projections than extragradient, on each set and for each step that fits Table 1."""
    for spread in by_set.values():
        for ours, theirs in zip(spread["FBF"], spread["Extragradient"], strict=True):
            if standing.by_projections(ours, theirs, tie) != standing.MORE:
                return False
    return True


def _reverses_only_near_the_limit(sweep: Range) -> bool:
    least = sweep.L[0]
    for by_rival in sweep.stretches.values():
        switch = _behind_only_below(by_rival["Extragradient"])
        if switch is None or PAPER.figure4.step / switch * least < NEAR_THE_LIMIT:
            return False
    return True


def summary(comparison: Comparison, sweep: Range, runs: RecoveredStep, tie: float) -> str:
    """Figure 4 with nothing fitted, and with the step that Table 1's fitted step and the paper's fractions imply."""
    race = comparison.curves[REPLICA]
    ours, theirs = race["FBF"].projections, race["Extragradient"].projections
    needs = "needs" if standing.at_most_half(ours, theirs, tie) else "does not manage with"
    sentences = [
        f"In Figure 4, with nothing fitted, FBF {needs} half of extragradient's projections: {ours} against {theirs}.",
        "There L comes from the formula that gives the paper's own L in Example 2.3.",
    ]
    doubled = (
        f"Table 1's fitted step, nearly doubled as the paper's {PAPER.table1.step:g}/L and {PAPER.figure4.step:g}/L "
        "imply,"
    )
    if not reverses(runs.implied, tie):
        return " ".join([*sentences, f"{doubled} does not clearly change that order."])
    if _reverses_only_near_the_limit(sweep):
        sentences.append("The order reverses only for a step near or beyond the theorems' limit.")
        sentences.append(f"But {doubled} is such a step.")
    else:
        sentences.append(f"But {doubled} reverses the order.")
    sentences.append("So we know of no single L that gives both experiments as described.")
    return " ".join(sentences)
