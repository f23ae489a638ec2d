"""A guess at the formula behind the recovered step, and how sharply the counts fix the recovered bound.

Example 2.3 takes L = (1 + α + 2/e)‖M‖₂. We try every positive factor that two operations make from 1, α and 2/e, in
case a slip in that formula gave the step. The idea came after the step was known, so a match proves nothing.
"""

import math
import operator
from dataclasses import dataclass
from itertools import permutations, product

import numpy as np

from experiments.common.paper import PAPER
from experiments.common.runs import damped
from experiments.table1_relaxation import batch
from experiments.table1_relaxation.recover import STOP, Recovery, Search
from fbfvi import problems

TABLE = PAPER.table1
OPERATIONS = {"+": operator.add, "−": operator.sub, "·": operator.mul, "/": operator.truediv}


@dataclass(frozen=True)
class Formula:
    factor: str  # on ‖M‖₂
    lipschitz: float
    step: float
    equal: int  # counts that equal the paper's, with the recovered bound and counter


@dataclass(frozen=True)
class Guesses:
    formulas: list[Formula]  # the best first
    bounds: list[float]  # the upper bounds near the recovered one for which some step fits as well


def factors(alpha: float) -> dict[str, float]:
    """Each positive value once, under one of its formulas."""
    found: dict[str, float] = {}
    for (a, x), (b, y), (c, z) in permutations([("1", 1.0), ("α", alpha), ("(2/e)", 2 / math.e)]):
        for (inner, f), (outer, g) in product(OPERATIONS.items(), repeat=2):
            pair = f"({a} {inner} {b})"
            found |= {f"{pair} {outer} {c}": g(f(x, y), z), f"{c} {outer} {pair}": g(z, f(x, y))}
    first = {round(value, 9): text for text, value in sorted(found.items(), reverse=True) if value > 0}
    return {text: found[text] for text in first.values()}


def run(recovery: Recovery) -> Guesses:
    F, best = damped(problems.polyhedral()), recovery.matches[0]
    named = factors(F.alpha)
    L = np.array(list(named.values())) * np.linalg.norm(F.M, 2)
    counts = batch.counts(TABLE.step / L[:, None], TABLE.rho, best.upper, TABLE.x0, STOP)
    equal = (counts + best.origin == TABLE.iterations).sum(1).tolist()
    formulas = [Formula(text, v, TABLE.step / v, n) for text, v, n in zip(named, L.tolist(), equal, strict=True)]
    scan = Search().scan(best.upper + 0.001 * np.arange(-9, 10), best.step + 1e-5 * np.arange(-30, 31))
    formulas.sort(key=lambda formula: (-formula.equal, formula.lipschitz))
    return Guesses(formulas, scan.upper[scan.misfit.min(1) <= best.misfit].tolist())
