"""Claims on Figure 4."""

from experiments.common.claim import Claim, Finding, outcome
from experiments.common.outcome import Count, exceeds
from experiments.common.phrases import listed, percent
from experiments.common.runs import Curve
from experiments.fig4_extragradient import sentences
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.standing import SPEEDUP, TIES, at_most_half

WHERE = "Figure 4, Section 5"
TIED = "tied; ahead only by the rival's half-space"
EVIDENCE = (
    "paper_tables/fig4_counts.csv",
    "figures/fig4_replica.png",
    "figures/fig4_fbf_eg_seg.png",
    "figures/fig4_over_lipschitz.png",
    "paper_tables/fig4_lipschitz_range.csv",
    "paper_tables/fig4_counts_timing.csv",
)


def _races(comparison: Comparison) -> dict[str, dict[str, Curve]]:
    """Those that are judged, by their set-up in words."""
    races = {}
    for name in comparison.judged():
        feasible_set, reading = comparison.in_words(name)
        races[f"the {feasible_set} with the {reading}"] = comparison.curves[name]
    return races


def _against(pairs: dict[str, tuple[Count, Count]]) -> str:
    return "; ".join(f"{ours} against {theirs} for {set_up}" for set_up, (ours, theirs) in pairs.items())


def against_extragradient(comparison: Comparison, sweep: Range, tie: float) -> Claim:
    races = _races(comparison)
    pairs = {set_up: (race["FBF"].projections, race["Extragradient"].projections) for set_up, race in races.items()}
    switches = sentences.over_lipschitz(sweep, "Extragradient")
    return Claim(
        id="figure-4-extragradient",
        where=WHERE,
        claim="FBF outperforms extragradient, being at least two times faster.",
        rule=f"FBF needs at most half as many projections, with a tolerance of {percent(tie)}; the paper argues from "
        "their cost",
        measured=f"Projections of FBF against extragradient: {_against(pairs)}. {switches}",
        holds={set_up: at_most_half(ours, theirs, tie) for set_up, (ours, theirs) in pairs.items()},
        evidence=EVIDENCE,
        paper_value=f"at least {SPEEDUP}",
        proviso="Where the iterations tie, extragradient's time over FBF's rises from 1 to 2 with the part of FBF's "
        "time that its projections take.",
    )


def _place(ours: Count, theirs: Count, tie: float) -> str:
    if isinstance(ours, str):
        return ours
    if exceeds(ours, theirs, tie):
        return "behind"
    return "ahead" if exceeds(theirs, ours, tie) else TIED


def _is_ahead(places: dict[str, str]) -> dict[str, bool]:
    """A tie in iterations is no lead. It becomes one only if the rival's extra half-space is counted."""
    cases = {set_up: place == "ahead" for set_up, place in places.items() if place != TIED}
    tied = " or ".join(set_up for set_up, place in places.items() if place == TIED)
    if tied:
        cases[f"{tied} if the half-space is counted"] = True
        cases["those by iterations alone, which tie"] = False
    return cases


def against_subgradient(comparison: Comparison, sweep: Range, tie: float) -> Claim:
    races = _races(comparison)
    pairs = {set_up: (race["FBF"].nit, race["SubgradientExtragradient"].nit) for set_up, race in races.items()}
    places = {set_up: _place(ours, theirs, tie) for set_up, (ours, theirs) in pairs.items()}
    switches = sentences.over_lipschitz(sweep, "SubgradientExtragradient")
    return Claim(
        id="figure-4-subgradient",
        where=WHERE,
        claim="FBF slightly outperforms subgradient-extragradient.",
        rule=f"the rival needs over {percent(tie)} more iterations; closer counts are a tie, which FBF wins only "
        "because each of the rival's iterations has an extra projection onto a half-space",
        measured=f"Iterations of FBF against subgradient-extragradient: {_against(pairs)}. {switches}",
        holds=_is_ahead(places),
        evidence=EVIDENCE,
        proviso="The projection onto a half-space has a closed form and costs little, so we claim no lead in time.",
        cases=[{"set-up": set_up, "FBF is": place} for set_up, place in places.items()],
    )


def _projections_per_iteration(comparison: Comparison, method: str) -> list[float]:
    """Each value that a race gives."""
    values = set()
    for race in _races(comparison).values():
        projections = race[method].nproj
        iterations = len(projections) - 1
        values.add(projections[-1] / max(iterations, 1))
    return sorted(values)


def projections(comparison: Comparison) -> Claim:
    ours = _projections_per_iteration(comparison, "FBF")
    theirs = _projections_per_iteration(comparison, "Extragradient")
    return Claim(
        id="figure-4-projections",
        where="Figure 4",
        claim="Per iteration, FBF projects onto C once and extragradient twice.",
        rule="the counted calls say so",
        measured=f"Counted: {listed(ours)} and {listed(theirs)}",
        holds=ours == [1] and theirs == [2],
        evidence=EVIDENCE[:1],
        paper_value="1 and 2",
        kind="constant",
    )


def findings(sweep: Range, extragradient: Claim, subgradient: Claim) -> list[Finding]:
    """Of the printed set."""
    by_projections = sweep.stretches["printed"]["Extragradient"]
    in_projections = (
        f"In projections, it needs {sentences.onwards(by_projections)}. {sentences.where_behind(by_projections)}"
    )
    by_iterations = sweep.stretches["printed"]["SubgradientExtragradient"]
    below = f", and {by_iterations[0].standing} below that" if len(by_iterations) == 2 else ""
    in_iterations = f"In iterations, it {sentences.onwards(by_iterations)}{below}."
    if by_iterations[-1].standing == TIES:
        in_iterations += " The rival also makes a cheap extra projection."
    return [
        Finding(
            where="Figure 4",
            says="FBF is at least twice as fast as extragradient.",
            found=in_projections,
            verdict=outcome(extragradient),
        ),
        Finding(
            where="Figure 4",
            says="FBF is slightly faster than subgradient-extragradient.",
            found=in_iterations,
            verdict=outcome(subgradient),
        ),
    ]
