"""What the runs of Table 1 show, in words."""

from itertools import pairwise

from experiments.common.outcome import Count
from experiments.common.paper import PAPER
from experiments.common.phrases import listed
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.table1_relaxation import agreement, coverage
from experiments.table1_relaxation.compute import RECOVERED_SET, Relaxation
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.interior_point import Inexact
from experiments.table1_relaxation.recover import Recovery

TABLE = PAPER.table1


def course(counts: list[Count]) -> str:
    """The first and the last count, the steepest rise from one run that converged to the next, and any failures."""
    converged = [count for count in counts if isinstance(count, int)]
    rises = [(before, after) for before, after in pairwise(converged) if before < after]
    remarks = []
    if rises:
        before, after = max(rises, key=lambda rise: rise[1] / max(rise[0], 1))
        remarks.append(f"a rise from {before} to {after}")
    if len(converged) < len(counts):
        remarks.append(f"{len(counts) - len(converged)} of {len(counts)} runs failed")
    ends = f"from {counts[0]} to {counts[-1]}"
    return f"{ends} ({listed(remarks)})" if remarks else ends


def closeness(relaxation: Relaxation) -> str:
    """Of the counts on the recovered set with the least valid L."""
    ours = agreement.column(relaxation, RECOVERED_SET)
    gap = agreement.gap_in_percent(ours)
    if gap is None:
        return f"we lack some of the {len(TABLE.rho)} counts"
    dips = agreement.dips(agreement.PRINTED)
    our_dips = agreement.dips({rho: ours[rho] for rho in TABLE.rho})
    has = "with" if set(dips) <= set(our_dips) else "but without"
    return f"all {len(TABLE.rho)} counts come within {gap}%, {has} the paper's dip at ρ = {listed(dips)}"


def covered(constants: Constants, proofs: Proofs) -> str:
    """Which theorem covers each run of the recovered set-up."""
    if not proofs.hold(*coverage.CERTIFICATES):
        return "We could not prove that the theorems apply to these runs."

    def runs(theorem: str, rhos: list[float]) -> str:
        count = sum(theorem in coverage.of_recovered(rho, constants) for rho in rhos)
        return f"the {count}" if count == len(rhos) else f"{count} of the {len(rhos)}"

    under = runs("3.1", [rho for rho in TABLE.rho if rho < 1])
    over = runs("3.3", [rho for rho in TABLE.rho if rho >= 1])
    return f"Theorems 3.1 and 3.2 cover {under} runs with ρ below 1, and Theorem 3.3 {over} with ρ ≥ 1."


def inference(upper: float) -> str:
    """What we infer from the recovered upper bound, and what speaks against it."""
    misprint = "We infer that the printed bound is probably a misprint, but have not asked the authors."
    is_box = len(TABLE.x0) * upper <= TABLE.budget
    if not is_box:
        return misprint
    return (
        f"{misprint} Against that, the bound {upper:g} makes the feasible set a box, which does not need the "
        "quadratic-programming solver that they used."
    )


def search(recovery: Recovery, guesses: Guesses, interior_point: list[Inexact], proofs: Proofs) -> str:
    """What does not depend on the settings of this run."""
    best = recovery.matches[0]
    shortest, longest = best.steps
    misfit = max(row.misfit for row in interior_point if row.L == "recovered")
    inexact = f"miss the paper's by up to {misfit:g} in all" if misfit else "equal the paper's"
    exact = ", and in 50-digit arithmetic they equal the paper's" if proofs.hold("table-1-counts") else ""
    return (
        f"The search keeps the table's own settings. Of its {recovery.variants:,} variants the best have "
        f"xᵢ ≤ {best.upper:g}, a counter that starts at {best.origin}, and λ from {shortest:g} to {longest:g}. "
        f"On a finer grid, the bounds from {guesses.bounds[0]:g} to {guesses.bounds[-1]:g} fit equally well. "
        f"With an interior-point projection, their counts {inexact}{exact}"
    )


def summary(relaxation: Relaxation, constants: Constants, proofs: Proofs, trend_holds: bool) -> str:
    """For a run in which the recovered set-up alone gives every count."""
    recovered = constants.recovered
    as_printed = "Table 1's iteration counts do not come out as printed."
    if trend_holds:
        as_printed = "As printed, Table 1's trend holds and its iteration counts do not."
    sentences = [
        as_printed,
        f"A search led us to the upper bound {recovered.upper:g} on each variable, where the paper prints "
        f"{TABLE.upper}.",
        f"With that bound and the least valid L, and no step fitted, {closeness(relaxation)}.",
        f"The fitted step {recovered.step:g} and a counter that starts at {recovered.origin} make them exact.",
        covered(constants, proofs),
        inference(recovered.upper),
    ]
    return " ".join(sentences)
