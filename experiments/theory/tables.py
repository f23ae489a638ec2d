"""The tables of the theory: the certificates, the witnesses against monotonicity, and the slacks along runs."""

from dataclasses import asdict

from experiments.common.certificate import Certificate
from experiments.common.claim import NOISE
from experiments.common.phrases import listed
from experiments.common.proofs import Proofs
from experiments.theory.compute import Theorems
from experiments.theory.monotonicity import Pair
from fbfvi.output.tables import Table

OPERATORS = {
    "Example 2.1": "example-2.1",
    "Example 2.2": "example-2.2",
    "Example 2.3 on C": "example-2.3",
    "polyhedral on C": "polyhedral",
    "fractional on C": "fractional",
    "fractional on E": "fractional",
}


def slack(value: float) -> str:
    return "0" if abs(value) < NOISE else f"{value:.3g}"


def proved(certificates: list[Certificate]) -> Table:
    note = "Statements proved in exact or ball arithmetic. Lower and upper enclose the number that a statement names."
    return Table.of(map(asdict, certificates), note)


def _witnesses(pairs: dict[str, Pair], proofs: Proofs) -> Table:
    rows = []
    for label, name in OPERATORS.items():
        pair = pairs.get(name)
        certificate = f"pseudo-monotone-{name}" if pair else "fractional-convex"
        no_witness = "none found" if proofs.hold(certificate) else "unproved"
        row = {
            "operator": label,
            "against_monotone": pair.inner_product if pair else no_witness,
            "x": f"({listed(pair.x)})" if pair else None,
            "y": f"({listed(pair.y)})" if pair else None,
            "against_pseudo_monotone": no_witness,
        }
        rows.append(row)
    note = (
        "A negative ⟨F(y) − F(x), y − x⟩ refutes monotonicity. Where no pair is found, it is proved that none exists."
    )
    return Table.of(rows, note)


def _slacks(theorems: Theorems) -> Table:
    rows = (
        {
            "result": name,
            "points": row.points,
            "paper_problems": slack(row.paper),
            "random_problems": slack(row.random),
            "control": row.control,
            "control_slack": slack(row.control_slack),
        }
        for name, row in theorems.slacks.items()
    )
    note = "The least relative slack of each inequality along real runs. This is evidence, and no proof."
    return Table.of(rows, note)


def run(certificates: list[Certificate], monotonicity: dict[str, Pair], theorems: Theorems) -> dict[str, Table]:
    return {
        "certificates": proved(certificates),
        "monotonicity": _witnesses(monotonicity, Proofs(certificates)),
        "inequalities": _slacks(theorems),
    }
