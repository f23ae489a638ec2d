"""Propositions, theorems and remarks. What takes a limit or an integral is only spot-checked, along runs."""

from collections.abc import Iterator

from experiments.common.claim import NOISE, Claim, Finding, Proofs, Quantity, listed
from experiments.theory.compute import Theorems
from experiments.theory.hilbert import Truncation
from experiments.theory.tables import slack

# By id: the place, the statement, and any certificates that it needs beside the one of the same id.
IDENTITIES = {
    "euler-step": ("Remark 2.1", "The explicit Euler step of the dynamical system is FBF with relaxation.", []),
    "proposition-2.1": ("Proposition 2.1", "⟨ẋ, x − x*⟩ ≤ −(1 − λL)‖x − y‖².", []),
    "lemma-2.3": ("Lemma 2.3", "‖x − x*‖ ≤ (1 + λL + λγ)/(λγ) · ‖x − y‖.", []),
    "proposition-3.1": (
        "Proposition 3.1",
        "Each iteration lowers ‖xₙ − x*‖² by ρ(1 − λ²L²)‖yₙ − xₙ‖² + ρ(1 − ρ)‖tₙ − xₙ‖² or more.",
        [],
    ),
    "remark-3.3": ("Remark 3.3", "For λL < 1 and ρ ≤ 1, iterates from a start in C stay within C's diameter of C.", []),
    "remark-3.4-variable-step": (
        "Remark 3.4",
        "For ρ ≤ 1, the descent inequality holds for steps that vary below 1/L.",
        [],
    ),
    "remark-3.4-adaptive-step": (
        "Remark 3.4",
        "The adaptive step never grows, stays above min(λ₀, μ/L), and for ρ ≤ 1 obeys its inequality.",
        ["remark-3.4-step-bounds"],
    ),
    "theorem-3.4": (
        "Theorem 3.4",
        "For a strongly pseudo-monotone F, λL < 1 and ρ ≤ 1, each iteration shrinks the error by the factor δ.",
        [],
    ),
}
# By place: the statement, and the certificate of its algebraic step.
SPOT_CHECKED = {
    "Proposition 2.2": ("‖x(t) − x*‖ never grows, and ‖x − y‖² has a finite integral.", "proposition-2.2"),
    "Theorem 2.2": ("‖x(t) − x*‖² ≤ ‖x₀ − x*‖² exp(−αt).", "theorem-2.2"),
    "Theorem 3.2": ("In finite dimension FBF converges for ρ ≤ 1.", "remark-3.4-variable-step"),
    "Theorem 3.3": ("FBF converges for 1 ≤ ρ < 2 − 2λL/(1 + λL).", "theorem-3.3"),
    "Theorem 3.5": ("Convergence is linear for ρ > 1 too. We take δ from the proof of Theorem 3.3.", "theorem-3.5"),
}
EVIDENCE = "paper_tables/inequalities.csv", "paper_tables/certificates.csv"


def proved(proofs: Proofs) -> Iterator[Claim]:
    yield proofs.claim(
        "projected-gradient",
        "Section 1",
        "For a monotone F, projected gradient may fail where projected reflected gradient converges.",
        ["rotation"],
        "On a rotation of the plane the first diverges for every step, and the second converges",
    )
    for name, (where, statement, more) in IDENTITIES.items():
        yield proofs.claim(name, where, statement, [name, *more], "An exact identity gives it")
    yield proofs.claim(
        "proposition-2.1-sign",
        "Proposition 2.1",
        "⟨ẋ, x − x*⟩ ≤ 0. The proposition sets no limit on λ.",
        ["proposition-2.1", "proposition-2.1-sign"],
        f"It is {proofs.value('proposition-2.1-sign'):g} for F(x) = x, x = 1 and λ = 1.5",
        "wording",
        readings={"λL ≤ 1, which every use of it assumes": True, "a larger λ": False},
    )


def _along_runs(where: str, theorems: Theorems, proofs: Proofs) -> Claim:
    (statement, step), row, converged = SPOT_CHECKED[where], theorems.slacks[where], theorems.converged.get(where, [])
    least = min(row.paper, row.random)
    arrived = f"{sum(converged)} of {len(converged)} runs converge. " if converged else ""
    return Claim(
        where.lower().replace(" ", "-"),
        where,
        statement,
        f"its algebraic step is certified ({step}), it holds along our runs, and the check fires on a control",
        f"{arrived}Least slack: {slack(least)}. Control ({row.control}): {slack(row.control_slack)}"
        + proofs.hypotheses(step),
        proofs.hold(step) and least >= -NOISE and row.control_slack < -NOISE and all(converged),
        EVIDENCE,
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


def spot_checked(theorems: Theorems, hilbert: list[Truncation], proofs: Proofs) -> Iterator[Claim]:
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


def finding(claims: list[Claim]) -> Finding:
    words = [claim.in_words for claim in claims if claim.kind == "theory"]
    proved, checked = words.count("proved"), words.count("not contradicted")
    return Finding(
        "Theory",
        "FBF and its dynamical system converge.",
        f"Of {len(words)} statements, {proved} are proved, and {checked} that take a limit pass spot checks.",
        "not contradicted" if proved + checked == len(words) else "partly unconfirmed",
    )


def quantities(theorems: Theorems) -> list[Quantity]:
    return [
        *((f"rotation: iterations of {name}", None, count) for name, count in theorems.rotation.items()),
        ("Remark 2.1: largest gap between an Euler step and FBF", None, theorems.euler),
    ]
