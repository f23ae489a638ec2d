"""Claims on Figure 5 and on the fractional program."""

import math
from collections.abc import Iterator
from dataclasses import replace

from experiments.common.claim import NOISE, Claim, Finding, Quantity, outcome
from experiments.common.outcome import cost, exceeds
from experiments.common.paper import PAPER
from experiments.common.phrases import listed, percent, small
from experiments.common.proofs import Proofs
from experiments.fig5_fractional import sentences
from experiments.fig5_fractional.compute import Fractional, MethodCurve
from experiments.fig5_fractional.constants import Varied

PRINTED = PAPER.fractional
WHERE = "Section 4, fractional program"
EVIDENCE = "paper_tables/fig5_counts.csv", "figures/fig5_fractional.png", "paper_tables/fig5_counts_timing.csv"
SECTION_4 = "The experiments have only “pseudo-monotone operators which are not monotone”."


def break_even(ours: MethodCurve, rival: MethodCurve) -> float:
    """The price of the rival's subproblem, in iterations of ours, at which both take the same work."""
    return cost(ours.nit) / max(cost(rival.nit), 1)


def _against_proximal(
    key: str, name: str, ours: MethodCurve, rivals: list[MethodCurve], level: float | None, tie: float
) -> Claim:
    """A rival with fewer iterations still loses if its subproblem is dear enough. The cases say how dear."""
    holds = {}
    cases = []
    for rival in rivals:
        label = f"L_v = {rival.constant:g}"
        beaten = exceeds(rival.nit, ours.nit, tie)
        if beaten:
            wins = "by iterations alone"
        elif cost(ours.nit) < math.inf:
            wins = f"if a subproblem costs more than {break_even(ours, rival):.3g} iterations of FBF"
        else:
            wins = "never"
        if wins != "never":
            holds[f"{label} {wins}"] = True
        if not beaten:
            holds[f"{label} with a cheaper QP solver"] = False
        cases.append({"L_v": f"{rival.constant:g}", "iterations of the rival": str(rival.nit), f"{name} wins": wins})
    switch = f". The rival draws level at an L_v of {sentences.roughly(level)}" if level else ""
    return Claim(
        f"figure-5-proximal-{key}",
        "Figure 5",
        f"{name} outperforms proximal gradient, possibly because that method calls an external QP solver. The paper "
        "does not state its constant L_v.",
        f"the rival needs over {percent(tie)} more iterations; or else FBF takes less work from the price of a "
        "subproblem at which the two break even",
        f"Iterations: {ours.nit} against {listed(rival.nit for rival in rivals)}{switch}",
        holds,
        EVIDENCE,
        proviso="Our formulas for the rival were not compared with its source.",
        cases=cases,
    )


def claims(fractional: Fractional, varied: Varied, tie: float) -> Iterator[Claim]:
    fixed, adaptive, *rivals = fractional.curves
    yield Claim(
        "figure-5-adaptive",
        "Figure 5",
        "Adaptive FBF is faster than FBF.",
        f"FBF with the fixed step needs over {percent(tie)} more iterations",
        f"Iterations: {adaptive.nit} against {fixed.nit}, where the fixed step comes from L = {fixed.constant:g}. "
        f"{sentences.adaptation(fractional)}. With L = {varied.slopes['box']:.4g}, the largest slope found on the "
        f"printed box, the count for the fixed step is {varied.at_box_slope}",
        exceeds(fixed.nit, adaptive.nit, tie),
        EVIDENCE,
    )
    yield _against_proximal("fixed", "FBF", fixed, rivals, varied.level["FBF"], tie)
    yield _against_proximal("adaptive", "Adaptive FBF", adaptive, rivals, varied.level["AdaptiveFBF"], tie)


def not_monotone(fractional: Fractional, proofs: Proofs) -> Claim:
    """The certificates refute this claim, so without them it is not contradicted."""
    needs = ["fractional-convex", "not-pseudo-monotone-fractional"]
    inside = fractional.least_denominator > 0
    claim = proofs.claim(
        "fractional-not-monotone",
        WHERE,
        f"{SECTION_4} We test that of Figure 5.",
        needs,
        f"F is monotone on the half-space E, which holds C and {'all' if inside else 'not all'} iterates of FBF (least "
        f"denominator {fractional.least_denominator:.3g}). On ℝ⁵, where the paper defines it, F is not monotone, but "
        f"not pseudo-monotone either: ⟨F(y), y − x⟩ = {proofs.value(needs[1]):.2f} at two points beyond the pole of f "
        "with ⟨F(x), y − x⟩ ≥ 0",
        "experiment",
    )
    if proofs.hold(*needs):
        return replace(claim, holds=False)
    return replace(claim, holds=True, basis="spot-checked")


def problem_claims(fractional: Fractional, proofs: Proofs) -> Iterator[Claim]:
    yield proofs.claim(
        "fractional-pseudo-convex",
        WHERE,
        "f is pseudo-convex on E, where its denominator is positive, so F is pseudo-monotone there.",
        ["fractional-convex"],
        "f is even convex on E",
    )
    yield proofs.claim(
        "fractional-set-d",
        WHERE,
        "D, the points within 2√5 of C, is the printed box.",
        ["fractional-set-d"],
        f"The box contains D, and its corners lie {proofs.value('fractional-set-d'):g} from C",
        "wording",
        f"{PRINTED.diameter_squared**0.5:.4f}",
        {"⊆, which is all that the paper uses": True, "the printed =": False},
    )
    yield proofs.claim(
        "fractional-lipschitz",
        WHERE,
        "D lies in E, and ‖∇F‖ ≤ L on D.",
        ["fractional-box-in-e", "valid-fractional"],
        f"On the printed box, ‖∇F‖ ≤ {math.ceil(proofs.value('valid-fractional'))} and the least denominator is "
        f"{proofs.value('fractional-box-in-e'):.4g}",
        "constant",
        repr(PRINTED.lipschitz),
    )
    yield Claim(
        "fractional-solution",
        WHERE,
        "A long run of FBF gives the printed solution.",
        "the printed point is certified as the only solution, and the run agrees with it up to rounding",
        f"Distance: {small(fractional.solution_error)}; f(x*) = {fractional.objective:.6f}",
        proofs.hold("solution-fractional") and fractional.solution_error < NOISE,
        ("paper_tables/constants.csv", "paper_tables/certificates.csv"),
        f"({listed(PRINTED.solution)})",
        "constant",
    )


def quantities(fractional: Fractional, varied: Varied, proofs: Proofs) -> list[Quantity]:
    certified = {
        "distance of the box's corners from C": "fractional-set-d",
        "least denominator on the box": "fractional-box-in-e",
        "least numerator": "fractional-numerator-negative",
        "least numerator where the denominator is 0": "fractional-convex",
    }
    levels = {method: L_v and float(f"{L_v:.3g}") for method, L_v in varied.level.items()}
    return [
        ("fractional: largest slope found on the box", PRINTED.lipschitz, varied.slopes["box"]),
        ("fractional: largest slope found on C", None, varied.slopes["C"]),
        ("fractional: diameter of C", None, varied.diameter),
        *((f"fractional: {name}", None, proofs.value(certificate)) for name, certificate in certified.items()),
        ("fractional: distance of the computed x* from the printed one", None, fractional.solution_error),
        ("fractional: f(x*)", None, fractional.objective),
        *(
            (f"fractional: L_v at which proximal gradient draws level with {method}", None, L_v)
            for method, L_v in levels.items()
        ),
    ]


def _only_monotone(fractional: Fractional, operator: Claim) -> bool:
    """Whether F is proved to be monotone on a set that holds every point at which it was evaluated."""
    return operator.verdict == "not reproduced" and fractional.least_denominator > 0


def findings(
    fractional: Fractional, varied: Varied, faster: Claim, against_proximal: list[Claim], operators: tuple[Claim, Claim]
) -> list[Finding]:
    """`operators` are the claims that this experiment's F, and that of the other two, is not monotone."""
    fixed, adaptive, *_ = fractional.curves
    counts = f"It takes {adaptive.nit} iterations against {fixed.nit}. {sentences.step_change(fractional)}."
    operator, polyhedral_operator = operators
    found = ["That is true of Table 1 and Figure 4."] if polyhedral_operator.in_words == "proved" else []
    if _only_monotone(fractional, operator):
        found.append(
            "Figure 5's operator is monotone on a set that holds all iterates. Its comparison of methods stands."
        )
    else:
        found.append("For Figure 5, see the ledger.")
    proximal = sentences.against_proximal(varied.level)
    return [
        Finding("Figure 5", "The adaptive step beats the fixed one.", counts, outcome(faster)),
        Finding("Figure 5", "Both beat proximal gradient.", proximal, outcome(*against_proximal)),
        Finding("Section 4", SECTION_4, " ".join(found), outcome(operator)),
    ]
