"""Claims on Table 1 and on its problem."""

from collections.abc import Iterator
from itertools import pairwise

from experiments.common import readings, runs
from experiments.common.claim import Claim, Finding, Quantity, outcome
from experiments.common.outcome import Count, exceeds
from experiments.common.paper import PAPER
from experiments.common.phrases import listed, percent, small
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.table1_relaxation import agreement, coverage, sentences
from experiments.table1_relaxation.compute import RECOVERED_SET, Relaxation
from experiments.table1_relaxation.fit import Fit
from experiments.table1_relaxation.timing import Time
from fbfvi import problems

TABLE = PAPER.table1
WHERE = "Section 4, polyhedral problem"
EVIDENCE = "paper_tables/table1_relaxation.csv", "figures/table1_counts.png"
LIMIT = "/".join(map(str, TABLE.relaxation_limit))
NOT_JUDGED = ("fitted", RECOVERED_SET)  # for the trend: the first has no valid L, and the second is not timed


def _set_up(name: str, relaxation: Relaxation) -> str:
    if name == "recovered":
        return "the recovered set-up"
    return f"the {relaxation.set_name} set-up with the {readings.in_prose(name)} L"


def _reading(name: str, relaxation: Relaxation) -> str:
    L = relaxation.set_ups[name].lipschitz
    least = relaxation.set_ups["tight"].lipschitz
    reading = f"{readings.in_prose(name)} L = {L:g}"
    return reading if least <= L else f"{reading} (not valid)"


def counts(relaxation: Relaxation, search: str) -> Claim:
    """`search` tells how the set-up was recovered."""
    comparable = len(set(relaxation.rho) & set(TABLE.rho))
    equal = {name: agreement.equal_counts(agreement.column(relaxation, name)) for name in relaxation.counts}
    on_given_set = {name: count for name, count in equal.items() if name not in ("recovered", RECOVERED_SET)}
    holds_as_given = max(on_given_set.values()) == comparable
    holds_as_recovered = equal["recovered"] == comparable
    departs = holds_as_recovered and not holds_as_given

    by_reading = listed(f"{count} with the {_reading(name, relaxation)}" for name, count in on_given_set.items())
    measured = [
        f"Equal counts, of the {comparable} that can be compared: in the {relaxation.set_name} set-up {by_reading}; "
        f"in the recovered set-up, run with λ = {relaxation.steps['recovered']:.4g}: {equal['recovered']}",
        f"With the recovered bound and the tight L, {sentences.closeness(relaxation)}",
        search,
    ]
    holds = {"the recovered set-up": holds_as_recovered, f"the {relaxation.set_name} set-up": holds_as_given}
    doubts_the_paper = departs and relaxation.set_name == "printed"
    return Claim(
        id="table-1-counts",
        where="Table 1",
        claim="FBF takes the printed numbers of iterations. The paper does not state L.",
        rule="the counts are equal for every ρ that both the paper and we ran",
        measured=". ".join(measured),
        holds=holds if comparable else {},
        evidence=(*EVIDENCE, "figures/table1_search.png", "paper_tables/reach_interior_point.csv"),
        paper_value=listed(TABLE.iterations),
        proviso=sentences.inference(relaxation.set_ups["recovered"].upper) if doubts_the_paper else "",
        departs=departs,
    )


def _falls(counts: list[Count], tie: float) -> bool:
    rises = any(exceeds(after, before, tie) for before, after in pairwise(counts))
    return exceeds(counts[0], counts[-1], tie) and not rises


def trend(relaxation: Relaxation, tie: float) -> Claim:
    judged = [name for name in relaxation.counts if name not in NOT_JUDGED]
    columns = {_set_up(name, relaxation): list(agreement.column(relaxation, name).values()) for name in judged}
    courses = "; ".join(f"{sentences.course(column)} in {set_up}" for set_up, column in columns.items())
    return Claim(
        id="table-1-trend",
        where="Table 1, Section 5",
        claim="The larger ρ, the better FBF performs.",
        rule=f"the least ρ needs over {percent(tie)} more iterations than the largest, and the count never rises by "
        "more than that on the way (the paper's own row rises once)",
        measured=f"Iterations: {courses}",
        holds={set_up: _falls(column, tie) for set_up, column in columns.items() if len(column) > 1},
        evidence=EVIDENCE,
        paper_value=f"from {TABLE.iterations[0]} to {TABLE.iterations[-1]}",
    )


def times(relaxation: Relaxation, relaxation_timing: list[Time], tie: float) -> Claim:
    """Only the outcome enters the ledger, so that it is the same on every machine."""
    least, largest = min(relaxation.rho), max(relaxation.rho)
    milliseconds = {(time["L"], time["rho"]): time["min_ms"] for time in relaxation_timing}
    judged = [name for name in relaxation.counts if name not in NOT_JUDGED and least < largest]
    holds = {}
    timed = []
    for name in judged:
        set_up = _set_up(name, relaxation)
        first, last = milliseconds[name, least], milliseconds[name, largest]
        failures = [count for count in relaxation.counts[name] if isinstance(count, str)]
        holds[set_up] = not failures and exceeds(first, last, tie)
        times_taken = f"no time ({failures[0]})" if failures else f"{first:.3g} ms against {last:.3g} ms"
        timed.append(f"{times_taken} in {set_up}")
    quicker = "; ".join(set_up for set_up in holds if holds[set_up])
    return Claim(
        id="table-1-times",
        where="Table 1",
        claim="A larger ρ saves time, as it saves iterations.",
        rule=f"our runs converge, and that with the least ρ takes over {percent(tie)} longer than that with the "
        "largest; seconds depend on the machine, and are not compared",
        measured=f"Against ρ = {least:g}, ρ = {largest:g} saves time in {quicker or 'no set-up'}",
        holds=holds,
        evidence=("paper_tables/table1_relaxation_timing.csv",),
        paper_value=f"from {TABLE.seconds[0]} s to {TABLE.seconds[-1]} s",
        timed="; ".join(timed),
    )


def problem_claims(constants: Constants, proofs: Proofs) -> Iterator[Claim]:
    yield proofs.not_monotone("polyhedral", WHERE)
    is_certified = proofs.hold("definite-polyhedral", "solution-polyhedral")
    yield Claim(
        id="polyhedral-solution",
        where=WHERE,
        claim="M is positive definite, and a long run of FBF gives the unique solution.",
        rule="definiteness and the solution are certified, and the run ends within a hundredth of the tolerance of it",
        measured=f"Least eigenvalue {proofs.value('definite-polyhedral'):.4f}; "
        f"x* = ({listed(constants.solution.round(9))}), "
        f"at a distance {small(constants.solution_error)} from the exact solution",
        holds=is_certified and constants.solution_error < TABLE.tol / 100,
        evidence=("paper_tables/constants.csv", "paper_tables/certificates.csv"),
        kind="constant",
    )
    yield proofs.claim(
        id="table-1-limit",
        where="Table 1",
        claim=f"With λ = {TABLE.step}/L, the proved limit on ρ is {LIMIT}.",
        needs=["limit-table-1", "theorem-3.3"],
        measured=f"Theorem 3.3's formula gives {proofs.value('limit-table-1'):.4f}. That theorem is for ρ ≥ 1, and "
        "Theorems 3.1 and 3.2 cover a smaller ρ",
        kind="constant",
        paper_value=LIMIT,
    )


def quantities(constants: Constants, relaxation: Relaxation, proofs: Proofs) -> list[Quantity]:
    recovered = constants.recovered
    product = recovered.step * constants.lipschitz["tight"]
    limit = coverage.recovered_limit(constants)
    looser = runs.damped(problems.polyhedral()).lipschitz()
    return [
        *((f"polyhedral: {name} L", None, L) for name, L in constants.lipschitz.items()),
        ("polyhedral: a looser valid L, (1 + α + 2/e)‖M‖₂ + √(2/e)‖p‖, which the study uses", None, looser),
        ("polyhedral: least eigenvalue of M", None, proofs.value("definite-polyhedral")),
        ("polyhedral: distance of the computed x* from the exact one", None, constants.solution_error),
        ("polyhedral: limit on ρ", LIMIT, relaxation.limit),
        ("polyhedral: recovered upper bound", TABLE.upper, recovered.upper),
        ("polyhedral: recovered first value of the counter", None, recovered.origin),
        ("polyhedral: recovered step", None, recovered.step),
        ("polyhedral: that step times the tight L", TABLE.step, round(product, 3)),
        ("polyhedral: limit on ρ for every step that fits", LIMIT, limit and round(limit, 3)),
    ]


def findings(relaxation: Relaxation, constants: Constants, fit: Fit, counted: Claim, *trends: Claim) -> list[Finding]:
    falls = all(claim.verdict == "reproduced" for claim in trends)
    as_printed = agreement.equal_with_a_valid_l(relaxation, fit, constants)
    as_recovered = agreement.equal_counts(agreement.column(relaxation, "recovered"))
    return [
        Finding(
            where="Table 1",
            says="A larger ρ saves iterations and time.",
            found="It does, with either bound." if falls else "It does not always; see the ledger.",
            verdict=outcome(*trends),
        ),
        Finding(
            where="Table 1",
            says=f"FBF takes these {len(TABLE.rho)} numbers of iterations.",
            found=f"As printed, we match {as_printed or 'none'} with any valid L that we tried. The fitted set-up "
            f"gives {as_recovered}.",
            verdict=outcome(counted),
        ),
    ]
