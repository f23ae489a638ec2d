"""Each sentence on the sweep of L is read back, and compared with counts that are made here."""

import re
from fractions import Fraction
from functools import cache

import msgspec
import numpy as np
import pytest
import quadprog

from experiments.common import config
from experiments.common.config import ROOT
from experiments.common.polyhedral import Constants, Recovered
from experiments.common.tables import Table
from experiments.fig4_extragradient import lipschitz_range, sentences
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.sentences import at_most
from experiments.theory.certificates.lipschitz import polyhedral_constants
from fbfvi import problems

NEAR = Fraction(11, 10)
MEANINGS = {  # of FBF's count over the rival's
    "more": lambda ratio: ratio > 1,
    "as many": lambda ratio: ratio == 1,
    "fewer": lambda ratio: NEAR / 2 < ratio < 1,
    "about half": lambda ratio: 1 / NEAR <= 2 * ratio <= NEAR,
    "less than half": lambda ratio: 2 * ratio < 1 / NEAR,
    "is behind": lambda ratio: ratio > NEAR,
    "ties": lambda ratio: 1 / NEAR <= ratio <= NEAR,
    "is ahead": lambda ratio: ratio < 1 / NEAR,
}
FAILS = "(a run fails)"
RIVALS = {"Extragradient": sentences.against_extragradient, "SubgradientExtragradient": sentences.against_subgradient}
UPPER = {"printed": 5, "recovered": 1}


def ranges(sentence):
    words = "|".join(map(re.escape, [*MEANINGS, FAILS]))
    found = re.findall(rf"({words}) for L = (\d+(?:\.\d+)?)(?: to (\d+(?:\.\d+)?))?", sentence)
    assert len(found) == sentence.count("for L =") > 0
    return [(word, float(first), float(last or first)) for word, first, last in found]


def means(word, ours, theirs):
    if isinstance(ours, str) or isinstance(theirs, str):
        return word == FAILS
    return word != FAILS and MEANINGS[word](Fraction(ours, theirs))


def check(sentence, work):
    """`work` has both counts for each L. Each L lies in one range, and that range's word fits no neighbour outside."""
    found, grid = ranges(sentence), sorted(work)
    assert sorted(L for _, first, last in found for L in grid if first <= L <= last) == grid
    for word, first, last in found:
        start, end = grid.index(first), grid.index(last) + 1
        assert all(means(word, *work[L]) for L in grid[start:end])
        assert not any(means(word, *work[L]) for L in grid[:start][-1:] + grid[end:][:1])


def work_in(sweep, name, rival):
    each = 2 if rival == "Extragradient" else 1
    theirs = [n if isinstance(n, str) else each * n for n in sweep.nit[name][rival]]
    return dict(zip(sweep.L, zip(sweep.nit[name]["FBF"], theirs, strict=True), strict=True))


@cache
def sweep_with(**changes):
    constants = Constants(polyhedral_constants(), Recovered(UPPER["recovered"], 1, 0.05), np.zeros(5), 0)
    return lipschitz_range.run(msgspec.convert(config.load([], changes), lipschitz_range.Settings), constants)


def projections(method, L, upper):
    """The paper's formulas once more, with quadprog and nothing of the library's but F."""
    problem, step, calls = problems.polyhedral(), 0.99 / L, 0
    F, x = problem.operator, problem.x0
    rows, sides = np.c_[-np.ones(5), np.eye(5), -np.eye(5)], np.r_[-5.0, np.zeros(5), np.full(5, -upper)]
    while np.linalg.norm(x - problem.solution) > 1e-6:
        y, calls = quadprog.solve_qp(np.eye(5), x - step * F(x), rows, sides)[0], calls + 1
        normal, z = x - step * F(x) - y, x - step * F(y)
        if method == "FBF":
            x = y + step * (F(x) - F(y))
        elif method == "Extragradient":
            x, calls = quadprog.solve_qp(np.eye(5), z, rows, sides)[0], calls + 1
        else:
            x = z - max(normal @ (z - y), 0) / (normal @ normal) * normal if normal.any() else z
    return calls


@pytest.mark.parametrize(
    "changes",
    [{}, {"tol": 1e-2}, {"comparison_step": 0.6, "tol": 1e-3}, {"max_iter": 100}, {"polyhedral_x0": (0, 1, 0, 0, 0)}],
    ids=str,
)
def test_a_sentence_is_true_of_its_own_set_on_both_sides_of_each_threshold(changes):
    sweep = sweep_with(**changes)
    for name in UPPER:
        for rival, sentence in RIVALS.items():
            check(sentence(sweep, name), work_in(sweep, name, rival))


@pytest.mark.parametrize("name", UPPER)
@pytest.mark.parametrize("rival", RIVALS)
def test_a_range_holds_at_its_ends_and_off_the_grid_in_other_code(name, rival):
    for word, first, last in ranges(RIVALS[rival](sweep_with(), name)):
        for L in np.linspace(first, last, 8):
            assert means(word, projections("FBF", L, UPPER[name]), projections(rival, L, UPPER[name])), (word, L)


@pytest.mark.parametrize(
    ("rival", "lead"), [("Extragradient", "projections"), ("SubgradientExtragradient", "iterations")]
)
def test_the_readme_speaks_of_the_printed_set(rival, lead):
    (line,) = re.findall(rf"\| Figure 4 \|.*\| In {lead}, .*", (ROOT / "README.md").read_text(encoding="utf-8"))
    rows = Table.from_csv((ROOT / "paper_tables/fig4_lipschitz_range.csv").read_text(encoding="utf-8")).records()
    each = 2 if rival == "Extragradient" else 1
    work = {
        name: {float(row["lipschitz"]): (int(row["FBF"]), each * int(row[rival])) for row in rows if row["set"] == name}
        for name in UPPER
    }
    check(line, work["printed"])
    with pytest.raises(AssertionError):
        check(line, work["recovered"])


@pytest.mark.parametrize("seed", range(5))
def test_a_sentence_is_true_of_counts_in_any_order(seed):
    rng, choices = np.random.default_rng(seed), [40, 90, 91, 100, 110, 111, 200, 300, "stalled"]
    nit = {method: [choices[i] for i in rng.integers(len(choices), size=60)] for method in ("FBF", *RIVALS)}
    sweep = Range([10.0 + i for i in range(60)], {"printed": nit})
    for rival, sentence in RIVALS.items():
        check(sentence(sweep, "printed"), work_in(sweep, "printed", rival))


def test_one_iteration_decides_nothing():
    assert at_most(99, 98) and at_most(99, 196, 0.5) and at_most(99, "diverged")
    assert not at_most(120, 98) and not at_most(120, 196, 0.5)
