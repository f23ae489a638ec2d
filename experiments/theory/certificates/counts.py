"""Table 1's counts in the recovered set-up, in balls so narrow that rounding decides none of them."""

from collections.abc import Iterator, Sequence
from functools import reduce

from flint import arb, arb_mat, ctx, fmpq, fmpq_mat

from experiments.common.certificate import Certificate
from experiments.common.paper import PAPER
from experiments.theory.certificates import data
from experiments.theory.certificates.data import Cube, Damped
from experiments.theory.certificates.exact import column, enclose, rational

BITS = 1024  # a ball widens in every iteration, even as the iterates converge
DIGITS = 50  # every error keeps at least so many correct digits


def errors(F: Damped, C: Cube, x0: fmpq_mat, solution: fmpq_mat, step: fmpq, rho: fmpq) -> Iterator[arb]:
    """‖xₙ − x*‖ for n = 0, 1, …, as long as clipping to the cube is surely the projection onto C."""
    x = arb_mat(x0)
    while True:
        difference = x - arb_mat(solution)
        yield (difference.transpose() * difference)[0, 0].sqrt()
        Fx = F(x)
        entries = [entry.max(C.lower).min(C.upper) for entry in (x - Fx * arb(step)).entries()]
        if not _within_cuts(entries, C):
            return
        y = arb_mat(C.n, 1, entries)
        x = (y + (Fx - F(y)) * arb(step)) * arb(rho) + x * arb(1 - rho)


def _within_cuts(entries: list[arb], C: Cube) -> bool:
    total = sum(entries, arb(0))
    below = C.at_most is None or C.n * C.upper <= C.at_most or total <= C.at_most
    return below and (C.at_least is None or total >= C.at_least)


def margin(run: Iterator[arb], steps: int, tol: fmpq) -> arb | None:
    """The least |error/tol − 1|, if the error surely first falls below `tol` after `steps` iterations."""
    ratios = [error / tol for _, error in zip(range(steps + 1), run, strict=False)]
    if steps < 0 or len(ratios) <= steps or not all(ratio.rad() * 10**DIGITS < ratio for ratio in ratios):
        return None
    if not (all(ratio > 1 for ratio in ratios[:-1]) and ratios[-1] < 1):
        return None
    return reduce(arb.min, (abs(ratio - 1) for ratio in ratios))


def certificate(upper: float, origin: int, step: float, counts: Sequence[int]) -> Certificate:
    table = PAPER.table1
    setup = data.operators()["polyhedral"], data.polyhedral_set(upper), column(table.x0), data.polyhedral_solution()
    with ctx.workprec(BITS):
        margins = [
            margin(errors(*setup, rational(step), rational(rho)), count - origin, rational(table.tol))
            for rho, count in zip(table.rho, counts, strict=True)
        ]
    decided = [value for value in margins if value is not None]
    holds = len(decided) == len(margins)
    return Certificate(
        "table-1-counts",
        "The least relative gap between an error and the tolerance is positive, and FBF takes "
        f"{', '.join(map(str, counts))} iterations, in the recovered set-up: upper bound {upper:g}, λ = {step}, "
        f"counted from {origin}.",
        f"Balls, with at least {DIGITS} correct digits in every error.",
        *(enclose(reduce(arb.min, decided)) if holds else ("", "")),
        holds,
    )
