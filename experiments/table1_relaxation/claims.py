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
INFERENCE = (
    f"Table 1 does not come out as printed. Its upper bound {TABLE.upper} is probably not what was run. That is our "
    "inference, and the authors have not been asked."
)


def equal_counts(relaxation: Relaxation) -> dict[str, int]:
    """For each set-up, how many of the paper's counts it gives."""
    printed = set(zip(TABLE.rho, TABLE.iterations, strict=True))
    return {name: len(printed & set(zip(relaxation.rho, row, strict=True))) for name, row in relaxation.counts.items()}


def _label(name: str) -> str:
    return "the recovered set-up" if name == "recovered" else f"the printed set-up with the {name} L"


def _reading(name: str, relaxation: Relaxation) -> str:
    L, least = relaxation.set_ups[name].lipschitz, relaxation.set_ups["tight"].lipschitz
    return f"{name} L = {L:g}" if least <= L else f"{name} L = {L:g} (not valid)"


def counts(
    relaxation: Relaxation, recovery: Recovery, guesses: Guesses, interior_point: list[Inexact], proofs: Proofs
) -> Claim:
    equal, best = equal_counts(relaxation), recovery.matches[0]
    printed = {name: count for name, count in equal.items() if name != "recovered"}
    inexact = max(row.misfit for row in interior_point if row.L == "recovered")
    survive = f"miss the paper's by up to {inexact:g} in all" if inexact else "equal the paper's"
    exact = ", and in 50-digit arithmetic they equal the paper's" if proofs.hold("table-1-counts") else ""
    recovered, as_printed = equal["recovered"] == len(TABLE.rho), max(printed.values()) == len(TABLE.rho)
    departs = recovered and not as_printed
    return Claim(
        "table-1-counts",
        "Table 1",
        "FBF takes the printed numbers of iterations. The paper does not state L.",
        "all nine counts are equal",
        "Equal counts in the printed set-up: "
        + ", ".join(f"{count} with the {_reading(name, relaxation)}" for name, count in printed.items())
        + f". In the recovered set-up: {equal['recovered']}. It has xᵢ ≤ {best.upper:g}, a counter that starts at "
        f"{best.origin}, and λ from {best.steps[0]:g} to {best.steps[1]:g}. The search tried {recovery.variants:,} "
        f"variants. On a finer grid, the bounds from {guesses.bounds[0]:g} to {guesses.bounds[-1]:g} fit equally well. "
        f"With the table's own settings and an interior-point projection, the recovered counts {survive}{exact}",
        {"the recovered set-up": recovered, "the printed set-up": as_printed},
        (*COUNTS, "figures/table1_search.png", "paper_tables/reach_interior_point.csv"),
        listed(TABLE.iterations),
        proviso=f"{INFERENCE} The origin of the step is open." if departs else "",
        departs=departs,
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
    quicker = {}
    for name in dict.fromkeys(time["L"] for time in relaxation_timing if time["L"] != "fitted"):
        ours = sorted((time["rho"], time["min_ms"]) for time in relaxation_timing if time["L"] == name)
        arrived = all(isinstance(count, int) for count in relaxation.counts[name])
        quicker[_label(name)] = arrived and (1 + TOLERANCE) * ours[-1][1] < ours[0][1]
    each = statistics.median(1e3 * seconds / n for seconds, n in zip(TABLE.seconds, TABLE.iterations, strict=True))
    return Claim(
        "table-1-times",
        "Table 1",
        "A larger ρ saves time, as it saves iterations.",
        f"our runs converge, and that with the largest ρ is more than {TOLERANCE:.0%} quicker than that with the "
        "least; seconds depend on the machine, and are not compared",
        f"That is so in {'; '.join(name for name, holds in quicker.items() if holds) or 'no set-up'}. The paper's "
        f"times come to {each:.0f} ms for each iteration in the median, which we take to be mostly Matlab's QP solver",
        quicker,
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
            f"As printed, we match {valid or 'none'} with a valid L, and {equal['fitted']} with the "
            f"{_reading('fitted', relaxation)}. We match {equal['recovered']} in the recovered set-up, where we fit "
            f"the step and the upper bound ({best.upper:g}, not the printed {TABLE.upper}) and count from "
            f"{best.origin}.",
            outcome(counted),
        ),
    ]
