"""All certificates."""

from flint import ctx

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import (
    counts,
    descent,
    examples,
    fractional,
    hypotheses,
    lipschitz,
    monotonicity,
    solutions,
)
from experiments.theory.certificates.exact import BITS


def prove(upper: float, origin: int, step: float) -> list[Certificate]:
    """The arguments are Table 1's recovered set-up: the upper bound on each xᵢ, the counter's first value, and λ."""
    with ctx.workprec(BITS):
        return [
            *lipschitz.certificates(),
            *descent.certificates(),
            *hypotheses.certificates(),
            *examples.certificates(),
            *monotonicity.certificates(upper),
            *solutions.certificates(upper),
            *fractional.certificates(),
            counts.certificate(upper, origin, step, PAPER.table1.iterations),
        ]
