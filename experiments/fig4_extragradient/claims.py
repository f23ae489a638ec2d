"""Claims on Figure 4."""

from collections.abc import Iterator

from experiments.common.claim import Claim, Finding, outcome
from experiments.common.outcome import Count, exceeds
from experiments.common.phrases import listed, percent
from experiments.fig4_extragradient import sentences
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.standing import SPEEDUP, TIES, at_most_half

WHERE = "Figure 4, Section 5"
TIE = "tied; ahead only by the rival's half-space"
EVIDENCE = (
    "paper_tables/fig4_counts.csv",
    "figures/fig4_replica.png",
    "figures/fig4_fbf_eg_seg.png",
    "figures/fig4_over_lipschitz.png",
    "paper_tables/fig4_lipschitz_range.csv",
    "paper_tables/fig4_counts_timing.csv",
)


def _label(name: str, comparison: Comparison) -> str:
    which, reading = comparison.in_words(name)
    return f"the {which} with the {reading}"


def _place(ours: Count, theirs: Count, tie: float) -> str:
    if isinstance(ours, str):
        return ours
    if exceeds(ours, theirs, tie):
        return "behind"
    return "ahead" if exceeds(theirs, ours, tie) else TIE


def _against_subgradient(places: dict[str, str]) -> dict[str, bool]:
    """A tie in iterations is no lead. It becomes one only if the rival's extra half-space is counted."""
    cases = {name: place == "ahead" for name, place in places.items() if place != TIE}
    if tied := " or ".join(name for name, place in places.items() if place == TIE):
        cases |= {f"{tied} if the half-space is counted": True, "those by iterations alone, which tie": False}
    return cases


def claims(comparison: Comparison, lipschitz_range: Range, tie: float) -> Iterator[Claim]:
    races = {_label(name, comparison): comparison.curves[name] for name in comparison.judged()}

    def against(pairs: dict[str, tuple[Count, Count]]) -> str:
        return "; ".join(f"{ours} against {theirs} for {name}" for name, (ours, theirs) in pairs.items())

    pairs = {name: (race["FBF"].projections, race["Extragradient"].projections) for name, race in races.items()}
    yield Claim(
        "figure-4-extragradient",
        WHERE,
        "FBF outperforms extragradient, being at least two times faster.",
        f"FBF needs at most half as many projections, with a tolerance of {percent(tie)}; the paper argues from "
        "their cost",
        f"Projections of FBF against extragradient: {against(pairs)}. "
        + sentences.over_lipschitz(lipschitz_range, "Extragradient"),
        {name: at_most_half(ours, theirs, tie) for name, (ours, theirs) in pairs.items()},
        EVIDENCE,
        f"at least {SPEEDUP}",
        proviso=sentences.IN_TIME,
    )
    pairs = {name: (race["FBF"].nit, race["SubgradientExtragradient"].nit) for name, race in races.items()}
    places = {name: _place(*pair, tie) for name, pair in pairs.items()}
    yield Claim(
        "figure-4-subgradient",
        WHERE,
        "FBF slightly outperforms subgradient-extragradient.",
        f"the rival needs over {percent(tie)} more iterations; closer counts are a tie, which FBF wins only because "
        "each of the rival's iterations has an extra projection onto a half-space",
        f"Iterations of FBF against subgradient-extragradient: {against(pairs)}. "
        + sentences.over_lipschitz(lipschitz_range, "SubgradientExtragradient"),
        _against_subgradient(places),
        EVIDENCE,
        proviso="The projection onto a half-space has a closed form and costs little, so we claim no lead in time.",
        cases=[{"set-up": name, "FBF is": place} for name, place in places.items()],
    )
    each = {
        method: sorted({race[method].nproj[-1] / max(len(race[method].nproj) - 1, 1) for race in races.values()})
        for method in ("FBF", "Extragradient")
    }
    yield Claim(
        "figure-4-projections",
        "Figure 4",
        "Per iteration, FBF projects onto C once and extragradient twice.",
        "the counted calls say so",
        f"Counted: {listed(each['FBF'])} and {listed(each['Extragradient'])}",
        each == {"FBF": [1], "Extragradient": [2]},
        EVIDENCE[:1],
        "1 and 2",
        "constant",
    )


def findings(comparison: Comparison, sweep: Range, extragradient: Claim, subgradient: Claim) -> list[Finding]:
    """Of the printed set."""
    race = comparison.curves[REPLICA]
    first, second = (sweep.stretches["printed"][rival] for rival in ("Extragradient", "SubgradientExtragradient"))
    in_projections = (
        f"It needs {race['FBF'].projections} projections against {race['Extragradient'].projections} with "
        f"L = {comparison.set_ups[REPLICA].lipschitz:.1f}, from the formula behind the paper's Example 2.3. Bisection "
        f"shows that it needs {sentences.onwards(first)}. {sentences.where_behind(first)}"
    )
    in_iterations = f"In iterations, FBF {sentences.onwards(second)}"
    if len(second) == 2:
        in_iterations += f", and {second[0].standing} below that"
    in_iterations += "."
    if second[-1].standing == TIES:
        in_iterations += " A tie is a slight lead only if the rival's cheap projection onto a half-space is counted."
    return [
        Finding("Figure 4", "FBF is at least twice as fast as extragradient.", in_projections, outcome(extragradient)),
        Finding(
            "Figure 4", "FBF is slightly faster than subgradient-extragradient.", in_iterations, outcome(subgradient)
        ),
    ]
