"""Claims on Example 2.3 and Figure 3."""

from collections.abc import Iterator
from itertools import pairwise

from experiments.common.claim import Claim, Finding, Quantity, outcome
from experiments.common.outcome import cost
from experiments.common.paper import PAPER
from experiments.common.phrases import listed
from experiments.common.proofs import Proofs
from experiments.fig3_trajectories.compute import Trajectories

PRINTED = PAPER.example_2_3
WHERE = "Example 2.3"
EVIDENCE = "paper_tables/fig3_arrivals.csv", "figures/fig3_trajectories.png"


def claims(trajectories: Trajectories) -> Iterator[Claim]:
    paths = sorted(trajectories.runs, key=lambda path: -path.product)
    steps = listed(path.product for path in paths)
    rates = listed((path.rate or "none" for path in paths), digits=2)
    yield Claim(
        "figure-3-solution",
        "Figure 3",
        "All trajectories converge exponentially to the solution.",
        "each reaches the tolerance around the printed x*, with a positive late decay rate",
        f"Late decay rates of ‖x − x*‖² for λL = {steps}: {rates}",
        all((path.rate or 0) > 0 for path in paths),
        EVIDENCE,
        f"({listed(PRINTED.solution)})",
    )
    arrivals = [path.arrival for path in paths]
    grows = all(cost(earlier) < cost(later) for earlier, later in pairwise(arrivals))
    yield Claim(
        "figure-3-order",
        "Figure 3",
        "The smaller λ, the slower the convergence.",
        "the time to reach the tolerance grows as λ falls",
        f"Times for λL = {steps}: {listed(arrivals, digits=5)}",
        grows if len(paths) > 1 else {},
        EVIDENCE[::-1],
    )


def problem_claims(proofs: Proofs) -> Iterator[Claim]:
    yield proofs.claim(
        "example-2.3-gamma",
        WHERE,
        "F is strongly pseudo-monotone with γ = q times the least eigenvalue of M.",
        ["strong-example-2.3", "gamma-example-2.3"],
        f"γ = {proofs.value('gamma-example-2.3'):.5f}",
        "constant",
        repr(PRINTED.gamma),
    )
    yield proofs.claim(
        "example-2.3-lipschitz",
        WHERE,
        "F is Lipschitz continuous with this L.",
        ["valid-example-2.3", "formula-example-2.3"],
        f"(1 + q + 2/e)‖M‖₂ = {proofs.value('formula-example-2.3'):.5f}, and the least valid L is "
        f"{proofs.value('lipschitz-example-2.3'):.5f}",
        "constant",
        repr(PRINTED.lipschitz),
    )
    yield proofs.claim(
        "example-2.3-inner-product",
        WHERE,
        "⟨F(x) − F(y), x − y⟩ has this value at the two printed points of ℝ³.",
        ["inner-product-example-2.3"],
        f"It is {proofs.value('inner-product-example-2.3'):.5f}",
        "constant",
        repr(PRINTED.inner_product),
    )
    yield proofs.not_monotone("example-2.3", WHERE)


def quantities(trajectories: Trajectories, proofs: Proofs) -> list[Quantity]:
    return [
        ("Example 2.3: γ", PRINTED.gamma, trajectories.gamma),
        ("Example 2.3: L", PRINTED.lipschitz, trajectories.lipschitz),
        ("Example 2.3: largest slope found", None, proofs.value("lipschitz-example-2.3")),
        ("Example 2.3: inner product", PRINTED.inner_product, trajectories.inner_product),
    ]


def finding(figure_3: list[Claim]) -> Finding:
    agrees = all(claim.verdict == "reproduced" for claim in figure_3)
    found = "They do." if agrees else "They do not behave so; see the ledger."
    return Finding("Figure 3", "The trajectories converge, faster for a longer step.", found, outcome(*figure_3))
