"""Collect the claims of all experiments, and write the ledger, the verdict and the table of constants."""

from dataclasses import dataclass

from experiments.common.certificate import Certificate
from experiments.common.claim import NOISE, Claim, Proofs, Quantity
from experiments.common.polyhedral import Constants
from experiments.common.tables import Table
from experiments.fig1_2_operators import claims as figures_1_2
from experiments.fig3_trajectories import claims as figure_3
from experiments.fig3_trajectories.compute import Trajectories
from experiments.fig4_extragradient import claims as figure_4
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.sentences import with_recovered_step
from experiments.fig4_extragradient.timing import Time as ComparisonTime
from experiments.fig5_fractional import claims as figure_5
from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from experiments.report.verdict import KINDS, Verdict
from experiments.table1_relaxation import claims as table_1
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


@dataclass(frozen=True)
class Settings:
    changed: list[str]  # the settings that differ from their defaults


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
    comparison_timing: list[ComparisonTime],
    lipschitz_range: Range,
    fractional: Fractional,
    fractional_constants: Varied,
    trajectories: Trajectories,
    theorems: Theorems,
    hilbert: list[Truncation],
) -> dict[str, object]:
    proofs = Proofs(certificates)
    counts = table_1.counts(relaxation, recovery, guesses, interior_point, proofs)
    trends = table_1.trend(relaxation), table_1.times(relaxation, relaxation_timing)
    extragradient, subgradient, projections = figure_4.claims(comparison, lipschitz_range)
    adaptive, *against_proximal = figure_5.claims(fractional, fractional_constants)
    operator, paths = figure_5.not_monotone(fractional, proofs), list(figure_3.claims(trajectories))
    polyhedral_operator, *polyhedral = table_1.problem_claims(constants, proofs)
    claims: list[Claim] = [
        counts,
        *trends,
        extragradient,
        subgradient,
        projections,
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
    claims.sort(key=lambda claim: list(KINDS).index(claim.kind))
    findings = [
        theory.finding(claims),
        figure_3.finding(paths),
        *table_1.findings(relaxation, recovery, fit, counts, *trends),
        *figure_4.findings(lipschitz_range, extragradient, subgradient),
        *figure_5.findings(fractional, adaptive, against_proximal, operator),
    ]
    notes = [table_1.INFERENCE, with_recovered_step(comparison)] if counts.departs else []
    notes += figure_5.notes(fractional, operator, polyhedral_operator)
    quantities = [
        *theory.quantities(theorems),
        *figures_1_2.quantities(),
        *figure_3.quantities(trajectories, proofs),
        *table_1.quantities(constants, relaxation, proofs),
        *figure_5.quantities(fractional, fractional_constants, proofs),
    ]
    if settings.changed:
        verdict = Verdict(claims, [], [], "", settings.changed)
    else:
        verdict = Verdict(claims, findings, notes, figure_4.in_time(comparison, comparison_timing), [])
    return {
        "claims": Table.of((claim.row() for claim in claims), verdict.warning()),
        "claims.md": verdict.markdown(),
        "verdict.txt": verdict.text(),
        "verdict.json": verdict,
        "constants": _constants(quantities),
    }


def _constants(quantities: list[Quantity]) -> Table:
    rows = (
        {"quantity": name, "paper": paper, "measured": 0 if isinstance(ours, float) and abs(ours) < NOISE else ours}
        for name, paper, ours in quantities
    )
    return Table.of(rows, f"Values below {NOISE:g} are shown as 0.", digits=6)
