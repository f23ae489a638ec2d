"""Claims on Figure 4."""

import math
from collections.abc import Callable, Iterator

from experiments.common.claim import TOLERANCE, Claim, Finding, listed, outcome
from experiments.common.outcome import Count, cost
from experiments.common.paper import PAPER
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.timing import Time

SPEEDUP, WHERE = PAPER.figure4.speedup, "Figure 4, Section 5"
TIE = "tied; ahead only by the rival's half-space"
EVIDENCE = (
    "paper_tables/fig4_counts.csv",
    "figures/fig4_fbf_eg_seg.png",
    "figures/fig4_over_lipschitz.png",
    "paper_tables/fig4_counts_timing.csv",
)


def at_most(ours: Count, theirs: Count, share: float = 1) -> bool:
    """Whether FBF converged with at most this share of the rival's work, to within the tolerance."""
    return cost(ours) < math.inf and cost(ours) <= (1 + TOLERANCE) * share * cost(theirs)


def _from(sweep: Range, holds: Callable[[Count, Count, Count], bool]) -> float | None:
    """The least L of the sweep from which the three methods' iterations pass the test, on both sets."""
    least = None
    for i, L in reversed(list(enumerate(sweep.L))):
        if not all(holds(*(counts[i] for counts in nit.values())) for nit in sweep.nit.values()):
            break
        least = L
    return least


def tie_from(sweep: Range) -> float | None:
    """Extragradient projects twice in each iteration, so in a tie FBF needs about half of its projections."""
    return _from(sweep, lambda *counts: all(at_most(a, b) for a in counts for b in counts))


def ahead_from(sweep: Range) -> float | None:
    """From there on, FBF needs no more projections than extragradient."""
    return _from(sweep, lambda fbf, extra, _: cost(fbf) <= 2 * cost(extra))


def _range(sweep: Range) -> str:
    tie, ahead = tie_from(sweep), ahead_from(sweep)
    if tie is None or ahead is None:
        return f"The three methods do not tie in iterations at L = {sweep.L[-1]:g}"
    return (
        f"On both sets the three methods tie in iterations from L = {tie:g} up to the largest tried, {sweep.L[-1]:g}. "
        f"Among the valid L, FBF falls behind only within {tie / sweep.L[0] - 1:.0%} of the least, {sweep.L[0]:g}, "
        f"and needs more projections than extragradient only below {ahead:g}"
    )


def _label(name: str, comparison: Comparison) -> str:
    L = comparison.set_ups[name].lipschitz
    invalid = " (not valid)" * (comparison.set_ups["tight"].lipschitz > L)
    return f"the recovered set with L = {L:.4g}{invalid}" if "recovered" in name else f"the {name} L = {L:g}{invalid}"


def _place(ours: Count, theirs: Count) -> str:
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
    races = {_label(name, comparison): race for name, race in comparison.curves.items() if name != "fitted"}

    def against(pairs: dict[str, tuple[Count, Count]]) -> str:
        return "; ".join(f"{ours} against {theirs} for {name}" for name, (ours, theirs) in pairs.items())

    pairs = {name: (race["FBF"].projections, race["Extragradient"].projections) for name, race in races.items()}
    yield Claim(
        "figure-4-extragradient",
        WHERE,
        "FBF outperforms extragradient, being at least two times faster.",
        f"FBF needs at most half as many projections, with a tolerance of {TOLERANCE:.0%}; the paper argues from "
        "their cost",
        f"Projections of FBF against extragradient: {against(pairs)}. {_range(lipschitz_range)}",
        {name: at_most(*pair, 1 / SPEEDUP) for name, pair in pairs.items()},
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
        f"FBF needs over {TOLERANCE:.0%} fewer iterations; closer counts are a tie, which FBF wins only because "
        "each of the rival's iterations has an extra projection onto a half-space",
        f"Iterations of FBF against subgradient-extragradient: {against(pairs)}",
        _against_subgradient(places),
        EVIDENCE,
        proviso="A costly QP solver all but hides that half-space.",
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
    tie, ahead = tie_from(sweep), ahead_from(sweep)
    first = second = "The methods do not tie in iterations for a large L; see the ledger."
    if tie is not None and ahead is not None:
        first = f"It needs about half the projections if L ≥ {tie:g}. The least valid L is {sweep.L[0]:.2f}"
        first += f", and below {ahead:g} FBF needs more." if ahead > sweep.L[0] else "."
        second = f"They tie in iterations if L ≥ {tie:g}." + " Below that FBF falls behind." * (tie > sweep.L[0])
    return [
        Finding("Figure 4", "FBF is at least twice as fast as extragradient.", first, outcome(extragradient)),
        Finding("Figure 4", "FBF is slightly faster than subgradient-extragradient.", second, outcome(subgradient)),
    ]


def note(comparison: Comparison) -> str:
    """Figure 4 with the L that Table 1's recovered step implies."""
    L, race = comparison.set_ups["recovered-low"].lipschitz, comparison.curves["recovered-low"]
    ours, theirs = race["FBF"].projections, race["Extragradient"].projections
    reverses = cost(ours) > cost(theirs)
    text = (
        f"The fitted L that gives Table 1's counts, {L:.2f}, {'reverses' if reverses else 'does not reverse'} "
        f"Figure 4. FBF then needs {ours} projections, and extragradient {theirs}."
    )
    return (
        text
        + " So the two experiments probably ran with different steps than described. No single L gives both." * reverses
    )


def in_time(comparison: Comparison, timing: list[Time]) -> str:
    """Extragradient's time over that of FBF with both QP solvers, for the L from the paper's own formula."""
    times = {time["method"]: time for time in timing if time["L"] == "bound"}
    fbf, extra = times["FBF"], times["Extragradient"]
    cheap = extra["median_ms"] / fbf["median_ms"]
    costly = extra["interior_point"]["median_ms"] / fbf["interior_point"]["median_ms"]
    return (
        f"In time, Figure 4's “at least two” measures {cheap:.1f} with a cheap QP solver and {costly:.1f} with a "
        f"costly one, for L = {comparison.set_ups['bound'].lipschitz:.1f}."
    )
