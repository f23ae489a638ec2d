"""Claims on Table 1 and on its problem."""

from collections.abc import Iterator
from itertools import pairwise

from experiments.common import runs
from experiments.common.claim import Claim, Finding, Quantity, outcome
from experiments.common.outcome import Count, exceeds
from experiments.common.paper import PAPER
from experiments.common.phrases import listed, percent, small
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.fit import Fit
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.interior_point import Inexact
from experiments.table1_relaxation.recover import Recovery
from experiments.table1_relaxation.timing import Time
from fbfvi import bounds, problems

TABLE, WHERE = PAPER.table1, "Section 4, polyhedral problem"
COUNTS = "paper_tables/table1_relaxation.csv", "figures/table1_counts.png"
LIMIT = "/".join(map(str, TABLE.relaxation_limit))
INFERENCE = "That is our inference, and the authors have not been asked."


def equal_counts(relaxation: Relaxation) -> dict[str, int]:
    """For each set-up, how many of the paper's counts it gives."""
    printed = set(zip(TABLE.rho, TABLE.iterations, strict=True))
    return {name: len(printed & set(zip(relaxation.rho, row, strict=True))) for name, row in relaxation.counts.items()}


def equal_with_a_valid_l(fit: Fit, constants: Constants) -> int:
    """The most counts that any valid L of the fit gives."""
    return max((n for L, n in zip(fit.L, fit.equal, strict=True) if constants.lipschitz["tight"] <= L), default=0)


def proved_limit(constants: Constants) -> float | None:
    """Theorem 3.3's limit on ρ for every step that fits Table 1, if the theorem covers those steps."""
    step, L = constants.recovered.steps[1], constants.lipschitz["tight"]
    return bounds.relaxation_limit(step, L) if step * L < 1 else None


def _label(name: str, relaxation: Relaxation) -> str:
    return "the recovered set-up" if name == "recovered" else f"the {relaxation.set_name} set-up with the {name} L"


def _reading(name: str, relaxation: Relaxation) -> str:
    L, least = relaxation.set_ups[name].lipschitz, relaxation.set_ups["tight"].lipschitz
    return f"{name} L = {L:g}" if least <= L else f"{name} L = {L:g} (not valid)"


def _the_search(recovery: Recovery, guesses: Guesses, interior_point: list[Inexact], proofs: Proofs) -> str:
    """What does not depend on the settings of this run."""
    best = recovery.matches[0]
    inexact = max(row.misfit for row in interior_point if row.L == "recovered")
    survive = f"miss the paper's by up to {inexact:g} in all" if inexact else "equal the paper's"
    exact = ", and in 50-digit arithmetic they equal the paper's" if proofs.hold("table-1-counts") else ""
    return (
        f"The search keeps the table's own settings. Of its {recovery.variants:,} variants the best have "
        f"xᵢ ≤ {best.upper:g}, a counter that starts at {best.origin}, and λ from {best.steps[0]:g} to "
        f"{best.steps[1]:g}. On a finer grid, the bounds from {guesses.bounds[0]:g} to {guesses.bounds[-1]:g} fit "
        f"equally well. With an interior-point projection, their counts {survive}{exact}"
    )


def counts(
    relaxation: Relaxation, recovery: Recovery, guesses: Guesses, interior_point: list[Inexact], proofs: Proofs
) -> Claim:
    comparable = len(set(relaxation.rho) & set(TABLE.rho))
    given = equal_counts(relaxation)
    recovered = given.pop("recovered")
    holds = {
        "the recovered set-up": recovered == comparable,
        f"the {relaxation.set_name} set-up": max(given.values()) == comparable,
    }
    departs = list(holds.values()) == [True, False]
    misprint = (
        f"Table 1 does not come out as printed. Its upper bound {TABLE.upper} is probably not what was run. "
        f"{INFERENCE} The origin of the step is open."
    )
    return Claim(
        "table-1-counts",
        "Table 1",
        "FBF takes the printed numbers of iterations. The paper does not state L.",
        "the counts are equal for every ρ that both the paper and we ran",
        f"{comparable} of the paper's {len(TABLE.rho)} counts can be compared. Equal counts in the "
        f"{relaxation.set_name} set-up: "
        + ", ".join(f"{count} with the {_reading(name, relaxation)}" for name, count in given.items())
        + f". In the recovered set-up, run with λ = {relaxation.steps['recovered']:.4g}: {recovered}. "
        + _the_search(recovery, guesses, interior_point, proofs),
        holds if comparable else {},
        (*COUNTS, "figures/table1_search.png", "paper_tables/reach_interior_point.csv"),
        listed(TABLE.iterations),
        proviso=misprint if departs and relaxation.set_name == "printed" else "",
        departs=departs,
    )


def _falls(counts: list[Count], tie: float) -> bool:
    rises = any(exceeds(after, before, tie) for before, after in pairwise(counts))
    return exceeds(counts[0], counts[-1], tie) and not rises


def trend(relaxation: Relaxation, tie: float) -> Claim:
    ordered = {
        _label(name, relaxation): [count for _, count in sorted(zip(relaxation.rho, row, strict=True))]
        for name, row in relaxation.counts.items()
        if name != "fitted"
    }
    return Claim(
        "table-1-trend",
        "Table 1, Section 5",
        "The larger ρ, the better FBF performs.",
        f"the least ρ needs over {percent(tie)} more iterations than the largest, and the count never rises by more "
        "than that on the way (the paper's own row rises once)",
        "Iterations: " + "; ".join(f"from {row[0]} to {row[-1]} in {name}" for name, row in ordered.items()),
        {name: _falls(row, tie) for name, row in ordered.items() if len(row) > 1},
        COUNTS,
        f"from {TABLE.iterations[0]} to {TABLE.iterations[-1]}",
    )


def times(relaxation: Relaxation, relaxation_timing: list[Time], tie: float) -> Claim:
    """Only the outcome enters the ledger, so that it is the same on every machine."""
    quicker = {}
    for name in dict.fromkeys(time["L"] for time in relaxation_timing if time["L"] != "fitted"):
        ours = [
            ms for _, ms in sorted((time["rho"], time["min_ms"]) for time in relaxation_timing if time["L"] == name)
        ]
        arrived = all(isinstance(count, int) for count in relaxation.counts[name])
        if len(ours) > 1:
            quicker[_label(name, relaxation)] = arrived and exceeds(ours[0], ours[-1], tie)
    return Claim(
        "table-1-times",
        "Table 1",
        "A larger ρ saves time, as it saves iterations.",
        f"our runs converge, and that with the least ρ takes over {percent(tie)} longer than that with the largest; "
        "seconds depend on the machine, and are not compared",
        f"That is so in {'; '.join(name for name, holds in quicker.items() if holds) or 'no set-up'}. The paper's "
        f"times come to {TABLE.ms_per_iteration:.0f} ms for each iteration in the median, which we take to be mostly "
        "Matlab's QP solver",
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
    product = recovered.step * constants.lipschitz["tight"]
    limit = proved_limit(constants)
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
        ("polyhedral: that step times the tight L", TABLE.step, round(product, 3)),
        ("polyhedral: limit on ρ for every step that fits", LIMIT, limit and round(limit, 3)),
    ]


def recovery_in_words(constants: Constants) -> str:
    """For a run in which the recovered set-up alone gives every count."""
    recovered, limit = constants.recovered, proved_limit(constants)
    covered = sum(rho < limit for rho in TABLE.rho) if limit else 0
    return (
        f"Table 1's iteration counts do not come out as printed. All {len(TABLE.rho)} do in a set-up that we recovered "
        f"by search: the step {recovered.step:g}, a counter that starts at {recovered.origin}, and the upper bound "
        f"{recovered.upper:g} on each variable, where the paper prints {TABLE.upper}. So that bound is probably a "
        f"misprint. {INFERENCE} The recovered step is inside the range that the paper's Theorem 3.3 covers, for "
        f"{'all' if covered == len(TABLE.rho) else f'{covered} of the'} {len(TABLE.rho)} runs."
    )


def findings(relaxation: Relaxation, constants: Constants, fit: Fit, counted: Claim, *trends: Claim) -> list[Finding]:
    equal = equal_counts(relaxation)
    valid = max(equal["tight"], equal["bound"], equal_with_a_valid_l(fit, constants))
    falls = all(claim.verdict == "reproduced" for claim in trends)
    return [
        Finding(
            "Table 1",
            "A larger relaxation ρ saves iterations and time.",
            "It does, as printed and as recovered." if falls else "It does not always; see the ledger.",
            outcome(*trends),
        ),
        Finding(
            "Table 1",
            f"FBF takes these {len(TABLE.rho)} numbers of iterations.",
            f"We match {equal['recovered']} in the recovered set-up. As printed, we match {valid or 'none'} with any "
            "valid L that we tried.",
            outcome(counted),
        ),
    ]
