"""Claims on Examples 2.1 and 2.2."""

from collections.abc import Iterator

import numpy as np

from experiments.common.claim import Claim, Quantity
from experiments.common.proofs import Proofs
from fbfvi import problems


def claims(proofs: Proofs) -> Iterator[Claim]:
    yield proofs.not_monotone("example-2.1", "Example 2.1, Figure 1", "two points")
    yield proofs.claim(
        "example-2.1-lipschitz",
        "Example 2.1",
        "F(x) = (x₁ exp(−x₁²), 0, 0, …) is Lipschitz continuous on ℓ₂.",
        ["lipschitz-example-2.1"],
        f"The least L is {proofs.value('lipschitz-example-2.1'):.4f}",
    )
    yield proofs.not_monotone("example-2.2", "Example 2.2, Figure 2", "two points")
    yield proofs.claim(
        "example-2.2-strong",
        "Example 2.2",
        "With a coercive M, g(x)(Mx + p) is αγ-strongly pseudo-monotone. The example does not define α.",
        ["positive-multiple", "strong-example-2.2", "strong-needs-floor"],
        f"The modulus is {proofs.value('strong-example-2.2'):.4g} in Figure 2, and the operator of Figure 1 has none",
        "wording",
        readings={"g ≥ α > 0, as in all of the paper's uses": True, "a g that is merely positive": False},
    )


def quantities() -> list[Quantity]:
    """F(y)/y falls with y, so on (0, 10] it is least at the end."""
    end = np.array([10.0])
    found: list[Quantity] = []
    for F in (problems.example_2_1, problems.example_2_2):
        least = (F(end) / end).item()
        found.append((f"{F.__name__}: least F(y)/y on (0, 10]", None, least))
    return found
