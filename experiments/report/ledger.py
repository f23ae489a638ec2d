"""Collect the claims of all experiments, and write the ledger, the verdict and the table of constants."""

from dataclasses import dataclass

from experiments.common import readings
from experiments.common.certificate import Certificate
from experiments.common.claim import NOISE, Claim, Quantity
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.fig1_2_operators import claims as figures_1_2
from experiments.fig3_trajectories import claims as figure_3
from experiments.fig3_trajectories.compute import Trajectories
from experiments.fig4_extragradient import claims as figure_4
from experiments.fig4_extragradient import sentences as figure_4_sentences
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.recovered_step import RecoveredStep
from experiments.fig5_fractional import claims as figure_5
from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from experiments.report import facts, lead, ledger_page, what_if
from experiments.report.verdict import Overview, Verdict
from experiments.table1_relaxation import claims as table_1
from experiments.table1_relaxation import sentences as table_1_sentences
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.fit import Fit
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.interior_point import Inexact
from experiments.table1_relaxation.recover import Recovery
from experiments.table1_relaxation.timing import Time
from experiments.theory import claims as theory
from experiments.theory import spot_checks
from experiments.theory.compute import Theorems
from experiments.theory.hilbert import Truncation
from fbfvi.output.tables import Table


@dataclass(frozen=True)
class Settings:
    tie: float
    changed: list[str]  # the settings that differ from their defaults
    committed: dict[str, what_if.Row] | None  # for a run with such settings: the committed ledger, if it can be read


def run(
    settings: Settings,
    certificates: list[Certificate],
    constants: Constants,
    recovery: Recovery,
    fit: Fit,
    guesses: Guesses,
    relaxation: Relaxation,
    relaxation_timing: list[Time],
    interior_point: list[Inexact],
    comparison: Comparison,
    lipschitz_range: Range,
    recovered_step: RecoveredStep,
    fractional: Fractional,
    fractional_constants: Varied,
    trajectories: Trajectories,
    theorems: Theorems,
    hilbert: list[Truncation],
) -> dict[str, object]:
    proofs = Proofs(certificates)
    tie = settings.tie
    search = table_1_sentences.search(recovery, guesses, interior_point, proofs)
    counts = table_1.counts(relaxation, search)
    trend = table_1.trend(relaxation, tie)
    times = table_1.times(relaxation, relaxation_timing, tie)
    extragradient = figure_4.against_extragradient(comparison, lipschitz_range, tie)
    subgradient = figure_4.against_subgradient(comparison, lipschitz_range, tie)
    adaptive, *against_proximal = figure_5.claims(fractional, fractional_constants, tie)
    operator = figure_5.not_monotone(fractional, proofs)
    paths = list(figure_3.claims(trajectories))
    polyhedral_operator, *polyhedral = table_1.problem_claims(constants, proofs)
    claims: list[Claim] = [
        counts,
        trend,
        times,
        extragradient,
        subgradient,
        figure_4.projections(comparison),
        adaptive,
        *against_proximal,
        operator,
        *paths,
        *figures_1_2.claims(proofs),
        *figure_3.problem_claims(proofs),
        polyhedral_operator,
        *polyhedral,
        *figure_5.problem_claims(fractional, proofs),
        *theory.proved(proofs),
        *spot_checks.claims(theorems, hilbert, proofs),
    ]
    claims.sort(key=lambda claim: list(ledger_page.KINDS).index(claim.kind))

    def overview() -> Overview:
        of_theory = theory.finding(claims)
        operators = operator, polyhedral_operator
        of_experiments = [
            figure_3.finding(paths),
            *table_1.findings(relaxation, constants, fit, counts, trend, times),
            *figure_4.findings(lipschitz_range, extragradient, subgradient),
            *figure_5.findings(fractional, fractional_constants, adaptive, against_proximal, operators),
        ]
        paragraphs = [lead.what_holds(claims)]
        if counts.departs:
            trend_holds = trend.verdict == "reproduced"
            paragraphs.append(table_1_sentences.summary(relaxation, constants, proofs, trend_holds))
            paragraphs.append(figure_4_sentences.summary(comparison, lipschitz_range, recovered_step, tie))
        return Overview(
            headline=lead.headline(of_theory, of_experiments),
            lead=paragraphs,
            findings=[of_theory, *of_experiments],
            key=lead.key(tie),
            facts={"theory": of_theory.found}
            | facts.table_1(constants, relaxation, recovery, proofs)
            | facts.figure_4(constants, comparison, lipschitz_range, recovered_step)
            | facts.figure_5(fractional, fractional_constants),
        )

    quantities = [
        *theory.quantities(theorems),
        *figures_1_2.quantities(),
        *figure_3.quantities(trajectories, proofs),
        *table_1.quantities(constants, relaxation, proofs),
        *figure_5.quantities(fractional, fractional_constants, proofs),
    ]
    if settings.changed:
        verdict = Verdict(claims, what_if=what_if.compare(claims, settings.changed, settings.committed))
    else:
        verdict = Verdict(claims, overview())
    warning = verdict.what_if.warning() if verdict.what_if else ""
    return {
        "claims": Table.of((claim.row() for claim in claims), warning),
        "verdict.md": ledger_page.without_links(verdict),
        "verdict.txt": verdict.text(),
        "verdict.json": verdict,
        "constants": _constants(quantities),
    }


def _constants(quantities: list[Quantity]) -> Table:
    rows = []
    for name, printed, ours in quantities:
        is_noise = isinstance(ours, float) and abs(ours) < NOISE
        rows.append({"quantity": name, "paper": printed, "measured": 0 if is_noise else ours})
    return Table.of(rows, f"Values below {NOISE:g} are shown as 0. {readings.KEY}", digits=6)
