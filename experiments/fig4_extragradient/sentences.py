"""What the runs of Figure 4 show, in words."""

from experiments.common.paper import PAPER
from experiments.common.phrases import about, percent, series
from experiments.common.polyhedral import Constants
from experiments.fig4_extragradient import standing
from experiments.fig4_extragradient.lipschitz_range import Range, Stretch
from experiments.fig4_extragradient.recovered_step import LONGER, RecoveredStep, Spread

IN_TIME = (
    "Where the iterations tie, extragradient's time over FBF's rises from 1 to 2 with the part of FBF's time that its "
    f"projections take. The paper's own times come to {PAPER.table1.ms_per_iteration:.0f} ms for an iteration. We take "
    "that to be nearly all projection, which puts the ratio just under 2."
)


def over_lipschitz(sweep: Range, rival: str) -> str:
    """Every switch of FBF's standing, on each set."""
    verb = "needs " if rival == "Extragradient" else ""
    sentences = [
        f"On the {name} set, FBF {verb}{series(f'{s.standing} from L = {s.start:g}' for s in by_rival[rival])}"
        for name, by_rival in sweep.stretches.items()
    ]
    scope = f"We tried a grid of valid L up to {sweep.L[-1]:g}, and bisected wherever two neighbours differ"
    return ". ".join([scope, *sentences])


def onwards(stretches: list[Stretch]) -> str:
    """The standing for all large L."""
    last = stretches[-1]
    return last.standing if len(stretches) == 1 else f"{last.standing} from L = {last.start:g} on"


def where_behind(stretches: list[Stretch]) -> str:
    """Where FBF needs more projections than extragradient."""
    behind = [i for i, stretch in enumerate(stretches) if stretch.standing == standing.MORE]
    least = stretches[0].start
    if not behind:
        return "It never needs more."
    if behind != [0] or len(stretches) == 1:
        return "The ledger says where it needs more."
    margin = percent(round(stretches[1].start / least - 1, 2))
    return f"It needs more only within about {margin} of the least valid L, which is proved to be {least:.2f}."


def _against_extragradient(spread: Spread, tie: float) -> set[str]:
    """FBF's standings over the steps that fit Table 1."""
    pairs = zip(spread["FBF"], spread["Extragradient"], strict=True)
    return {standing.by_projections(ours, theirs, tie) for ours, theirs in pairs}


def _against_subgradient(spread: Spread, tie: float) -> set[str]:
    pairs = zip(spread["FBF"], spread["SubgradientExtragradient"], strict=True)
    return {standing.by_iterations(ours, theirs, tie) for ours, theirs in pairs}


def gives_the_order(spread: Spread, tie: float) -> bool:
    """Whether FBF needs about half of extragradient's projections or less, and the third method is not ahead of it."""
    keeps_up = _against_subgradient(spread, tie) <= {standing.TIES, standing.AHEAD}
    return keeps_up and _against_extragradient(spread, tie) <= {standing.ABOUT_HALF, standing.BELOW_HALF}


def reverses(by_set: dict[str, Spread], tie: float) -> bool:
    return all(_against_extragradient(spread, tie) == {standing.MORE} for spread in by_set.values())


def with_recovered_step(runs: RecoveredStep, constants: Constants, tie: float) -> str:
    """Figure 4 with Table 1's recovered step, and with the one that the paper's two fractions imply."""
    same = runs.same["recovered"]
    implied, printed = runs.implied["recovered"], runs.implied["printed"]
    outcome = "also gives" if gives_the_order(same, tie) else "does not give"
    ties = _against_subgradient(same, tie) == {standing.TIES}
    product = LONGER * constants.recovered.step * constants.lipschitz["tight"]
    length = "covered by" if product < 1 else "slightly too long for" if product < 1 + tie else "too long for"
    sentences = [
        f"That same step {outcome} Figure 4's order: with the recovered bound, FBF needs {about(same['FBF'])} "
        f"projections and extragradient {about(same['Extragradient'])}, while subgradient-extragradient "
        f"{'ties at' if ties else 'needs'} {about(same['SubgradientExtragradient'])}.",
        f"But the paper gives the steps as {PAPER.table1.step:g}/L for Table 1 and {PAPER.figure4.step:g}/L for "
        "Figure 4, which implies a step about twice as long.",
        f"That step is {length} the theorems, and "
        f"{'reverses' if reverses(runs.implied, tie) else 'does not clearly reverse'} the order: FBF needs "
        f"{about(implied['FBF'] + printed['FBF'])} projections, and extragradient {about(implied['Extragradient'])} "
        f"({about(printed['Extragradient'])} with the printed bound).",
    ]
    if reverses(runs.implied, tie):
        sentences.append("So we know of no single L that gives both experiments as described.")
    return " ".join(sentences)
