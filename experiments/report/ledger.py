"""Collect the claims of all experiments, and write the ledger, the verdict and the table of constants."""

from dataclasses import dataclass

from experiments.common.certificate import Certificate
from experiments.common.claim import NOISE, Claim, Quantity
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.fig1_2_operators import claims as figures_1_2
from experiments.fig3_trajectories import claims as figure_3
from experiments.fig3_trajectories.compute import Trajectories
from experiments.fig4_extragradient import claims as figure_4
from experiments.fig4_extragradient import sentences
from experiments.fig4_extragradient.compute import Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.recovered_step import RecoveredStep
from experiments.fig5_fractional import claims as figure_5
from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from experiments.report import facts, lead, ledger_page
from experiments.report.verdict import Change, Overview, Verdict, WhatIf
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
from fbfvi.output.tables import Table


@dataclass(frozen=True)
class Settings:
    tie: float
    changed: list[str]  # the settings that differ from their defaults
    committed: dict[str, str] | None  # for a run with such settings: the committed verdicts by id, if they can be read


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
    counts = table_1.counts(relaxation, recovery, guesses, interior_point, proofs)
    trends = table_1.trend(relaxation, tie), table_1.times(relaxation, relaxation_timing, tie)
    extragradient, subgradient, projections = figure_4.claims(comparison, lipschitz_range, tie)
    adaptive, *against_proximal = figure_5.claims(fractional, fractional_constants, tie)
    operator = figure_5.not_monotone(fractional, proofs)
    paths = list(figure_3.claims(trajectories))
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
    claims.sort(key=lambda claim: list(ledger_page.KINDS).index(claim.kind))

    def overview() -> Overview:
        of_theory = theory.finding(claims)
        operators = operator, polyhedral_operator
        of_experiments = [
            figure_3.finding(paths),
            *table_1.findings(relaxation, constants, fit, counts, *trends),
            *figure_4.findings(comparison, lipschitz_range, extragradient, subgradient),
            *figure_5.findings(fractional, fractional_constants, adaptive, against_proximal, operators),
        ]
        recovered = [
            table_1.recovery_in_words(constants),
            sentences.with_recovered_step(recovered_step, constants, tie),
        ]
        return Overview(
            headline=lead.headline(of_theory, of_experiments),
            lead=[lead.what_holds(claims), *(recovered if counts.departs else [])],
            findings=[of_theory, *of_experiments],
            notes=[lead.key(tie), f"Figure 4's “faster” probably means time. {sentences.IN_TIME}"],
            facts=facts.table_1(constants, relaxation, recovery, guesses)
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
    verdict = Verdict(claims, what_if=_what_if(claims, settings)) if settings.changed else Verdict(claims, overview())
    return {
        "claims": Table.of((claim.row() for claim in claims), verdict.what_if.warning() if verdict.what_if else ""),
        "verdict.md": ledger_page.without_links(verdict),
        "verdict.txt": verdict.summary.text(),
        "verdict.json": verdict,
        "constants": _constants(quantities),
    }


def _what_if(claims: list[Claim], settings: Settings) -> WhatIf:
    if settings.committed is None:
        return WhatIf(settings.changed, None)
    compared = (Change(claim, settings.committed.get(claim.id, "absent")) for claim in claims)
    return WhatIf(settings.changed, [change for change in compared if change.old != change.claim.in_words])


def _constants(quantities: list[Quantity]) -> Table:
    rows = (
        {"quantity": name, "paper": paper, "measured": 0 if isinstance(ours, float) and abs(ours) < NOISE else ours}
        for name, paper, ours in quantities
    )
    return Table.of(rows, f"Values below {NOISE:g} are shown as 0.", digits=6)
