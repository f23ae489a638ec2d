"""Claims on Figure 4."""

from collections.abc import Callable, Iterator

from experiments.common.claim import TOLERANCE, Claim, Finding, listed, outcome
from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.fig4_extragradient import sentences
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.sentences import at_most
from experiments.fig4_extragradient.timing import Time

SPEEDUP, WHERE = PAPER.figure4.speedup, "Figure 4, Section 5"
TIE = "tied; ahead only by the rival's half-space"
EVIDENCE = (
    "paper_tables/fig4_counts.csv",
    "figures/fig4_fbf_eg_seg.png",
    "figures/fig4_over_lipschitz.png",
    "paper_tables/fig4_lipschitz_range.csv",
    "paper_tables/fig4_counts_timing.csv",
)


def _on_each_set(sweep: Range, sentence: Callable[[Range, str], str]) -> str:
    return ". ".join(f"On the {name} set, {sentence(sweep, name)}" for name in sweep.nit)


def _label(name: str, comparison: Comparison) -> str:
    which, reading = comparison.in_words(name)
    return f"the {which} with the {reading}"


def _place(ours: Count, theirs: Count) -> str:
    if isinstance(ours, str):
        return ours
    if not at_most(ours, theirs):
        return "behind"
    return TIE if at_most(theirs, ours) else "ahead"


def _against_subgradient(places: dict[str, str]) -> dict[str, bool]:
    """A tie in iterations is no lead. It becomes one only if the rival's extra half-space is counted."""
    cases = {name: place == "ahead" for name, place in places.items() if place != TIE}
    if tied := " or ".join(name for name, place in places.items() if place == TIE):
        cases |= {f"{tied} if the half-space is counted": True, "those by iterations alone, which tie": False}
    return cases


def claims(comparison: Comparison, lipschitz_range: Range) -> Iterator[Claim]:
    races = {_label(name, comparison): comparison.curves[name] for name in comparison.judged()}

    def against(pairs: dict[str, tuple[Count, Count]]) -> str:
        return "; ".join(f"{ours} against {theirs} for {name}" for name, (ours, theirs) in pairs.items())

    pairs = {name: (race["FBF"].projections, race["Extragradient"].projections) for name, race in races.items()}
    yield Claim(
        "figure-4-extragradient",
        WHERE,
        "FBF outperforms extragradient, being at least two times faster.",
        f"FBF needs at most half as many projections, with a tolerance of {TOLERANCE:.0%}; the paper argues from "
        "their cost",
        f"Projections of FBF against extragradient: {against(pairs)}. "
        + _on_each_set(lipschitz_range, sentences.against_extragradient),
        {name: ours != theirs and at_most(ours, theirs, 1 / SPEEDUP) for name, (ours, theirs) in pairs.items()},
        EVIDENCE,
        f"at least {SPEEDUP}",
        proviso="In time it also depends on the QP solver: the factor nears 2 only if that solver is nearly all of "
        "the cost, as the times of Table 1 suggest it was.",
    )
    pairs = {name: (race["FBF"].nit, race["SubgradientExtragradient"].nit) for name, race in races.items()}
    places = {name: _place(*pair) for name, pair in pairs.items()}
    yield Claim(
        "figure-4-subgradient",
        WHERE,
        "FBF slightly outperforms subgradient-extragradient.",
        f"the rival needs over {TOLERANCE:.0%} more iterations; closer counts are a tie, which FBF wins only because "
        "each of the rival's iterations has an extra projection onto a half-space",
        f"Iterations of FBF against subgradient-extragradient: {against(pairs)}. "
        + _on_each_set(lipschitz_range, sentences.against_subgradient),
        _against_subgradient(places),
        EVIDENCE,
        proviso="The costlier the QP solver, the less that half-space counts.",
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


def findings(sweep: Range, extragradient: Claim, subgradient: Claim) -> list[Finding]:
    """Of the printed set."""
    first = f"In projections, {sentences.against_extragradient(sweep, 'printed')}. The least valid L is {sweep.L[0]:g}."
    second = f"In iterations, {sentences.against_subgradient(sweep, 'printed')}."
    if sentences.TIES in second:
        second += " A tie is a slight lead if the rival's extra projection onto a half-space is counted."
    return [
        Finding("Figure 4", "FBF is at least twice as fast as extragradient.", first, outcome(extragradient)),
        Finding("Figure 4", "FBF is slightly faster than subgradient-extragradient.", second, outcome(subgradient)),
    ]


def in_time(comparison: Comparison, timing: list[Time]) -> str:
    """Extragradient's time over that of FBF with both QP solvers, for the L from the paper's own formula."""
    times = {time["method"]: time for time in timing if time["L"] == "bound"}
    fbf, extra = times["FBF"], times["Extragradient"]
    cheap = extra["median_ms"] / fbf["median_ms"]
    costly = extra["interior_point"]["median_ms"] / fbf["interior_point"]["median_ms"]
    return (
        f"In time, Figure 4's “at least two” measures {cheap:.1f} with a cheap QP solver and {costly:.1f} with a "
        f"costly one, for the valid L = {comparison.set_ups['bound'].lipschitz:.1f}."
    )
