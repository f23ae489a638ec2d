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
    terms = {"1": 1.0, "α": alpha, "(2/e)": 2 / math.e}
    values: dict[str, float] = {}  # by formula
    for a, b, c in permutations(terms):
        for inner, outer in product(OPERATIONS, repeat=2):
            pair = f"({a} {inner} {b})"
            pair_value = OPERATIONS[inner](terms[a], terms[b])
            values[f"{pair} {outer} {c}"] = OPERATIONS[outer](pair_value, terms[c])
            values[f"{c} {outer} {pair}"] = OPERATIONS[outer](terms[c], pair_value)
    positive = [formula for formula in sorted(values, reverse=True) if values[formula] > 0]
    one_for_each_value = {round(values[formula], 9): formula for formula in positive}
    return {formula: values[formula] for formula in one_for_each_value.values()}


def run(recovery: Recovery) -> Guesses:
    F = damped(problems.polyhedral())
    best = recovery.matches[0]
    by_formula = factors(F.alpha)
    lipschitz = np.array(list(by_formula.values())) * np.linalg.norm(F.M, 2)
    counts = batch.counts(TABLE.step / lipschitz[:, None], TABLE.rho, best.upper, TABLE.x0, STOP)
    equal = (counts + best.origin == TABLE.iterations).sum(axis=1)
    rows = zip(by_formula, lipschitz.tolist(), equal.tolist(), strict=True)
    formulas = [Formula(factor, L, TABLE.step / L, matches) for factor, L, matches in rows]
    formulas.sort(key=lambda formula: (-formula.equal, formula.lipschitz))

    near_uppers = best.upper + 0.001 * np.arange(-9, 10)
    near_steps = best.step + 1e-5 * np.arange(-30, 31)
    scan = Search().scan(near_uppers, near_steps)
    fits_as_well = scan.misfit.min(axis=1) <= best.misfit
    return Guesses(formulas, scan.upper[fits_as_well].tolist())
