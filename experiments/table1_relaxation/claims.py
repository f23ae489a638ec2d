"""Claims on Table 1 and on its problem."""

import statistics
from collections.abc import Iterator
from itertools import pairwise

from experiments.common import runs
from experiments.common.claim import TOLERANCE, Claim, Finding, Proofs, Quantity, listed, outcome, small
from experiments.common.outcome import Count, cost
from experiments.common.paper import PAPER
from experiments.common.polyhedral import Constants
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.fit import Fit
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.interior_point import Inexact
from experiments.table1_relaxation.recover import Recovery
from experiments.table1_relaxation.timing import Time
from fbfvi import problems

TABLE, WHERE = PAPER.table1, "Section 4, polyhedral problem"
COUNTS = "paper_tables/table1_relaxation.csv", "figures/table1_counts.png"
LIMIT = "/".join(map(str, TABLE.relaxation_limit))


def equal_counts(relaxation: Relaxation) -> dict[str, int]:
    """For each set-up, how many of the paper's counts it gives."""
    printed = set(zip(TABLE.rho, TABLE.iterations, strict=True))
    return {name: len(printed & set(zip(relaxation.rho, row, strict=True))) for name, row in relaxation.counts.items()}


def _label(name: str) -> str:
    return "the recovered set-up" if name == "recovered" else f"the printed set-up with the {name} L"


def counts(
    relaxation: Relaxation, recovery: Recovery, guesses: Guesses, interior_point: list[Inexact], proofs: Proofs
) -> Claim:
    equal, best = equal_counts(relaxation), recovery.matches[0]
    printed = {name: count for name, count in equal.items() if name != "recovered"}
    inexact = max(row.misfit for row in interior_point if row.L == "recovered")
    survive = f"miss the paper's by up to {inexact:g} in all" if inexact else "still equal the paper's"
    return Claim(
        "table-1-counts",
        "Table 1",
        "FBF takes the printed numbers of iterations. The paper does not state L.",
        "all nine counts are equal",
        f"Equal counts: {equal['recovered']} in the recovered set-up (xᵢ ≤ {best.upper:g}, a counter that starts at "
        f"{best.origin}, λ from {best.steps[0]:g} to {best.steps[1]:g}); in the printed one, "
        + ", ".join(f"{count} with the {name} L" for name, count in printed.items())
        + f". The search tried {recovery.variants:,} variants. On a finer grid, the bounds from {guesses.bounds[0]:g} "
        f"to {guesses.bounds[-1]:g} fit equally well. With an interior-point projection the recovered counts {survive}"
        + (". They are the same in 50-digit arithmetic" if proofs.hold("table-1-counts") else ""),
        {
            "the recovered set-up": equal["recovered"] == len(TABLE.rho),
            "the printed set-up": max(printed.values()) == len(TABLE.rho),
        },
        (*COUNTS, "figures/table1_search.png", "paper_tables/reach_interior_point.csv"),
        listed(TABLE.iterations),
        proviso=f"So the counts do not come out as printed: the bound {TABLE.upper} is probably not what was run. That "
        "is our inference, and the origin of the step is open.",
        departs=True,
    )


def _falls(values: list[Count]) -> bool:
    costs = list(map(cost, values))
    return (1 + TOLERANCE) * costs[-1] < costs[0] and all(b <= (1 + TOLERANCE) * a for a, b in pairwise(costs))


def trend(relaxation: Relaxation) -> Claim:
    ordered = {
        _label(name): [count for _, count in sorted(zip(relaxation.rho, row, strict=True))]
        for name, row in relaxation.counts.items()
        if name != "fitted"
    }
    return Claim(
        "table-1-trend",
        "Table 1, Section 5",
        "The larger ρ, the better FBF performs.",
        f"the count falls by more than {TOLERANCE:.0%} from the least ρ to the largest, and never rises by more than "
        "that on the way (the paper's own row rises once)",
        "Iterations: " + "; ".join(f"from {row[0]} to {row[-1]} in {name}" for name, row in ordered.items()),
        {name: _falls(row) for name, row in ordered.items()},
        COUNTS,
        f"from {TABLE.iterations[0]} to {TABLE.iterations[-1]}",
    )


def times(relaxation: Relaxation, relaxation_timing: list[Time]) -> Claim:
    """Only the outcome enters the ledger, so that it is the same on every machine."""
    ours = sorted((time["rho"], time["min_ms"]) for time in relaxation_timing if time["L"] == "recovered")
    arrived = all(isinstance(count, int) for count in relaxation.counts["recovered"])
    holds = arrived and (1 + TOLERANCE) * ours[-1][1] < ours[0][1]
    each = statistics.median(1e3 * seconds / n for seconds, n in zip(TABLE.seconds, TABLE.iterations, strict=True))
    return Claim(
        "table-1-times",
        "Table 1",
        "A larger ρ saves time, as it saves iterations.",
        f"in the recovered set-up our run with the largest ρ is more than {TOLERANCE:.0%} quicker than that with the "
        "least; seconds depend on the machine, and are not compared",
        f"It is {'' if holds else 'not '}quicker. The paper's times come to {each:.0f} ms for each iteration in the "
        "median, which is most likely the cost of Matlab's QP solver",
        holds,
        ("paper_tables/table1_relaxation_timing.csv",),
        f"from {TABLE.seconds[0]} s to {TABLE.seconds[-1]} s",
    )


def problem_claims(constants: Constants, proofs: Proofs) -> Iterator[Claim]:
    yield proofs.not_monotone("polyhedral", WHERE)
    yield Claim(
        "polyhedral-solution",
        WHERE,
        "M is positive definite, and a long run of FBF gives the unique solution.",
        "definiteness and the solution are certified, and the run ends within a hundredth of the tolerance of it",
        f"Least eigenvalue {proofs.value('definite-polyhedral'):.4f}; x* = ({listed(constants.solution.round(9))}), "
        f"at a distance {small(constants.solution_error)} from the exact solution",
        proofs.hold("definite-polyhedral", "solution-polyhedral") and constants.solution_error < TABLE.tol / 100,
        ("paper_tables/constants.csv", "paper_tables/certificates.csv"),
        kind="constant",
    )
    yield proofs.claim(
        "table-1-limit",
        "Table 1",
        f"With λ = {TABLE.step}/L, the proved limit on ρ is {LIMIT}.",
        ["limit-table-1", "theorem-3.3"],
        f"Theorem 3.3's formula gives {proofs.value('limit-table-1'):.4f}",
        "constant",
        LIMIT,
    )


def quantities(constants: Constants, relaxation: Relaxation, proofs: Proofs) -> list[Quantity]:
    recovered = constants.recovered
    return [
        *((f"polyhedral: {name} L", None, L) for name, L in constants.lipschitz.items()),
        (
            "polyhedral: a looser valid L, (1 + α + 2/e)‖M‖₂ + √(2/e)‖p‖, which the study uses",
            None,
            runs.damped(problems.polyhedral()).lipschitz(),
        ),
        ("polyhedral: least eigenvalue of M", None, proofs.value("definite-polyhedral")),
        ("polyhedral: distance of the computed x* from the exact one", None, constants.solution_error),
        ("polyhedral: limit on ρ", LIMIT, relaxation.limit),
        ("polyhedral: recovered upper bound", TABLE.upper, recovered.upper),
        ("polyhedral: recovered first value of the counter", None, recovered.origin),
        ("polyhedral: recovered step", None, recovered.step),
    ]


def findings(relaxation: Relaxation, recovery: Recovery, fit: Fit, counted: Claim, *trends: Claim) -> list[Finding]:
    equal, best, total = equal_counts(relaxation), recovery.matches[0], len(TABLE.rho)
    tight = relaxation.set_ups["tight"].lipschitz
    valid = max(equal["tight"], equal["bound"], *(n for L, n in zip(fit.L, fit.equal, strict=True) if tight <= L))
    falls = all(claim.verdict == "reproduced" for claim in trends)
    return [
        Finding(
            "Table 1",
            "A larger relaxation ρ saves iterations and time.",
            "It does." if falls else "It does not always; see the ledger.",
            outcome(*trends),
        ),
        Finding(
            "Table 1",
            f"FBF takes these {total} numbers of iterations.",
            f"We match {valid or 'none'} with a valid L, {equal['fitted']} with a fitted step, and "
            f"{equal['recovered']} if we also fit the upper bound ({best.upper:g}, not the printed {TABLE.upper}) and "
            f"count from {best.origin}.",
            outcome(counted),
        ),
    ]


def note(relaxation: Relaxation) -> str:
    equal = equal_counts(relaxation)
    if equal.pop("recovered") <= max(equal.values()):
        return "No other set-up that we tried fits Table 1 better than the printed one."
    return (
        "Table 1 does not come out as printed. Its upper bound is probably not what was run. That is our inference, "
        "and the authors have not been asked."
    )
