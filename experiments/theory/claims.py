"""The propositions, theorems and remarks that are proved, and the finding on the whole theory."""

from collections.abc import Iterator

from experiments.common.claim import Claim, Finding, Quantity
from experiments.common.phrases import listed
from experiments.common.proofs import Proofs
from experiments.theory.compute import Theorems

SLIPS = 7  # of wording, which docs/paper.md lists; those that a computer can check are claims of the kind "wording"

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
        "remark-3.2",
        "Remark 3.2",
        "Proposition 3.1 needs only Minty's condition, ⟨F(x), x − x*⟩ ≥ 0 for all x in C and all solutions x*, which "
        "is weaker than pseudo-monotonicity.",
        ["remark-3.2", "minty-not-pseudo-monotone"],
        "An exact identity gives it, and FBF obeys it on an operator that meets the condition and is not "
        "pseudo-monotone",
    )
    yield proofs.claim(
        "proposition-2.1-sign",
        "Proposition 2.1",
        "⟨ẋ, x − x*⟩ ≤ 0. The proposition sets no limit on λ.",
        ["proposition-2.1", "proposition-2.1-sign"],
        f"It is {proofs.value('proposition-2.1-sign'):g} for F(x) = x, x = 1 and λ = 1.5",
        "wording",
        readings={"λL ≤ 1, which every use of it assumes": True, "a larger λ": False},
    )


def finding(claims: list[Claim]) -> Finding:
    """Of the paper's theorems themselves. Its other statements count only if one of them is unconfirmed."""
    theory = [claim for claim in claims if claim.kind == "theory"]
    theorems = [claim for claim in theory if claim.where.startswith("Theorem")]
    proved = [claim.where for claim in theorems if claim.in_words == "proved"]
    checked = [claim for claim in theorems if claim.in_words == "not contradicted"]
    unconfirmed = dict.fromkeys(claim.where for claim in theory if claim.verdict != "reproduced")
    names = f" ({listed(proved)})" if proved else ""
    sentences = [
        f"Of its {len(theorems)} theorems we prove {len(proved)} anew{names}.",
        f"Another {len(checked)} pass spot checks, which cannot test infinite dimension.",
    ]
    if unconfirmed:
        sentences.append(f"Unconfirmed: {listed(unconfirmed)}.")
    sentences.append(f"We note {SLIPS} harmless slips of wording.")
    verdict = "partly unconfirmed" if unconfirmed else "not contradicted"
    return Finding("Theory", "FBF and its dynamical system converge.", " ".join(sentences), verdict)


def quantities(theorems: Theorems) -> list[Quantity]:
    limit = theorems.weak_limit
    return [
        *((f"rotation: iterations of {name}", None, count) for name, count in theorems.rotation.items()),
        ("Remark 2.1: largest gap between an Euler step and FBF", None, theorems.euler),
        (f"Example 2.1: gap of F at x + eₙ for n = {limit.indices[-1]}", None, limit.gaps[-1]),
        ("Example 2.1: that gap for a g that is not weakly continuous", None, limit.control_gaps[-1]),
    ]
