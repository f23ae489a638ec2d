"""The claims that take a limit or an integral. Runs can refute them, and cannot prove them."""

from collections.abc import Iterator

from experiments.common.claim import NOISE, Claim
from experiments.common.phrases import listed
from experiments.common.proofs import Proofs
from experiments.theory.compute import Theorems
from experiments.theory.hilbert import Truncation
from experiments.theory.tables import slack
from experiments.theory.weak import WeakLimit

# By place: the statement, and the certificate of its algebraic step.
SPOT_CHECKED = {
    "Proposition 2.2": ("‖x(t) − x*‖ never grows, and ‖x − y‖² has a finite integral.", "proposition-2.2"),
    "Theorem 2.2": ("‖x(t) − x*‖² ≤ ‖x₀ − x*‖² exp(−αt).", "theorem-2.2"),
    "Theorem 3.2": ("In finite dimension FBF converges for ρ ≤ 1.", "remark-3.4-variable-step"),
    "Theorem 3.3": ("FBF converges for 1 ≤ ρ < 2 − 2λL/(1 + λL).", "theorem-3.3"),
    "Theorem 3.5": ("Convergence is linear for ρ > 1 too. We take δ from the proof of Theorem 3.3.", "theorem-3.5"),
}
STEP_RULES = {
    "Remark 3.4, variable step": "remark-3.4-variable-step",
    "Remark 3.4, adaptive step": "remark-3.4-adaptive-step",
}
FALL = 100  # a gap that falls by this factor counts as one that tends to 0
EVIDENCE = "paper_tables/inequalities.csv", "paper_tables/certificates.csv"


def _spot_check(result: str, step: str, theorems: Theorems, proofs: Proofs) -> tuple[str, bool]:
    """What the runs show of this result, and whether it passes. `step` is the certificate of its algebraic step."""
    row = theorems.slacks[result]
    converged = theorems.converged.get(result, [])
    least = min(row.paper, row.random)
    arrived = f"{sum(converged)} of {len(converged)} runs converge. " if converged else ""
    return (
        f"{arrived}Least slack: {slack(least)}. Control ({row.control}): {slack(row.control_slack)}",
        proofs.hold(step) and least >= -NOISE and row.control_slack < -NOISE and all(converged),
    )


def _rule(*steps: str) -> str:
    named = ", ".join(steps)
    return f"its algebraic step is certified ({named}), it holds along our runs, and the check fires on a control"


def _along_runs(where: str, theorems: Theorems, proofs: Proofs) -> Claim:
    statement, step = SPOT_CHECKED[where]
    measured, holds = _spot_check(where, step, theorems, proofs)
    return Claim(
        where.lower().replace(" ", "-"),
        where,
        statement,
        _rule(step),
        measured + proofs.hypotheses(step),
        holds,
        EVIDENCE,
        kind="theory",
        basis="spot-checked",
    )


def _other_steps(theorems: Theorems, proofs: Proofs) -> Claim:
    variable, adaptive = (_spot_check(result, step, theorems, proofs) for result, step in STEP_RULES.items())
    return Claim(
        "remark-3.4-limit",
        "Remark 3.4",
        "For ρ ≤ 1, FBF still converges with steps that vary inside a closed part of (0, 1/L), and with the adaptive "
        "step.",
        _rule(*STEP_RULES.values()),
        f"With a varying step, {variable[0]}. With the adaptive step, {adaptive[0]}. That step falls in "
        f"{sum(theorems.adapted)} of the runs",
        variable[1] and adaptive[1],
        EVIDENCE,
        kind="theory",
        basis="spot-checked",
    )


def _monotone(proofs: Proofs) -> Claim:
    holds = proofs.hold("remark-3.5")
    return Claim(
        "remark-3.5",
        "Remark 3.5",
        "For a monotone F, Theorem 3.1 needs no weak continuity.",
        "its algebraic step is certified (remark-3.5), and holds along runs on a rotation",
        f"That step is {'proved' if holds else 'refused, and so unproved'}. The conclusion cannot be tested in finite "
        "dimension, where every Lipschitz operator is weakly continuous" + proofs.hypotheses("remark-3.5"),
        holds,
        ("paper_tables/certificates.csv", "docs/proofs.md"),
        kind="theory",
        basis="spot-checked",
    )


def _weakly_continuous(limit: WeakLimit) -> Claim:
    def vanishes(gaps: list[float]) -> bool:
        return FALL * gaps[-1] < gaps[0]

    return Claim(
        "example-2.1-weak-continuity",
        "Example 2.1",
        "g(x)(Mx + p) is weak-to-weak continuous if g is weakly continuous, as is η(⟨a, x⟩) for a continuous η.",
        f"along x + eₙ, which tends weakly to x in ℓ₂, the gap |⟨F(x + eₙ) − F(x), w⟩| falls {FALL}-fold, and for a "
        "control it does not; finitely many n and one w test little",
        f"Gaps for n = {listed(limit.indices)}: {listed(limit.gaps, 2)}. Control (g(x) = exp(−‖x‖²), which is not "
        f"weakly continuous): {listed(limit.control_gaps, 2)}",
        vanishes(limit.gaps) and not vanishes(limit.control_gaps),
        ("paper_tables/constants.csv", "docs/paper.md"),
        kind="theory",
        basis="spot-checked",
    )


def _truncated(number: str, subject: str, unit: str, values: list[tuple[Truncation, float | str]]) -> Claim:
    spaces = {row.problem: [value for other, value in values if other.problem == row.problem] for row, _ in values}
    return Claim(
        f"theorem-{number}",
        f"Theorem {number}",
        f"In a Hilbert space {subject} weakly to a solution.",
        "every truncation converges; no truncation can tell weak from strong convergence, so this tests little",
        f"{unit} in dimensions {listed(sorted({row.dimension for row, _ in values}))}. "
        + "; ".join(f"{name}: {listed(found)}" for name, found in spaces.items()),
        not any(isinstance(value, str) for _, value in values),
        ("figures/reach_hilbert.png",),
        kind="theory",
        basis="spot-checked",
    )


def claims(theorems: Theorems, hilbert: list[Truncation], proofs: Proofs) -> Iterator[Claim]:
    yield from (_along_runs(where, theorems, proofs) for where in SPOT_CHECKED)
    yield Claim(
        "proposition-2.2-limit",
        "Proposition 2.2",
        "‖x(t) − y(t)‖ tends to 0.",
        "the bound on its derivative is certified (proposition-2.2), and it falls 1000-fold on each of our problems",
        f"It does so on {sum(theorems.closing)} of {len(theorems.closing)} trajectories"
        + proofs.hypotheses("proposition-2.2"),
        proofs.hold("proposition-2.2") and all(theorems.closing),
        EVIDENCE[::-1],
        kind="theory",
        basis="spot-checked",
    )
    yield _truncated("2.1", "x(t) and y(t) converge", "Time", [(row, row.time) for row in hilbert])
    yield _truncated("3.1", "FBF converges", "Iterations", [(row, row.iterations) for row in hilbert])
    yield _other_steps(theorems, proofs)
    yield _monotone(proofs)
    yield _weakly_continuous(theorems.weak_limit)
