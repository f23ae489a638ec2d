"""The switches of Figure 4's outcome, against counts that other code makes."""

from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import msgspec
import numpy as np
import pytest
import quadprog

from experiments.common import config
from experiments.common.phrases import about
from experiments.common.polyhedral import Constants, Recovered
from experiments.fig4_extragradient import compute, lipschitz_range, recovered_step, sentences, standing, tables
from experiments.fig4_extragradient.lipschitz_range import Stretch
from experiments.theory.certificates.lipschitz import polyhedral_constants
from fbfvi import problems

RECOVERED = Recovered(1, 1, 0.0509, (0.05085, 0.05094))


def meaning(rival, ours, theirs, tie):
    """What the words mean, in exact arithmetic."""
    ratio, near = Fraction(ours, theirs), 1 + Fraction(str(tie))
    if rival == "SubgradientExtragradient":
        return "is behind" if ratio > near else "ties" if ratio >= 1 / near else "is ahead"
    if ratio >= 1:
        return "more" if ratio > 1 else "as many"
    return "fewer" if 2 * ratio > near else "about half" if 2 * ratio >= 1 / near else "less than half"


@cache
def constants():
    proved = polyhedral_constants()
    return Constants({"tight": proved["tight"], "bound": proved["bound"]}, RECOVERED, np.zeros(5), 0)


def run(script, **changes):
    return script.run(msgspec.convert(config.load([], changes), script.Settings), constants())


@cache
def projections(method, step, upper, tol=1e-6):
    """The paper's formulas once more, with quadprog and nothing of the library's but F."""
    problem, calls = problems.polyhedral(), 0
    F, x = problem.operator, problem.x0
    rows, sides = np.c_[-np.ones(5), np.eye(5), -np.eye(5)], np.r_[-5.0, np.zeros(5), np.full(5, -upper)]
    while np.linalg.norm(x - problem.solution) > tol:
        y, calls = quadprog.solve_qp(np.eye(5), x - step * F(x), rows, sides)[0], calls + 1
        normal, z = x - step * F(x) - y, x - step * F(y)
        if method == "FBF":
            x = y + step * (F(x) - F(y))
        elif method == "Extragradient":
            x, calls = quadprog.solve_qp(np.eye(5), z, rows, sides)[0], calls + 1
        else:
            x = z - max(normal @ (z - y), 0) / (normal @ normal) * normal if normal.any() else z
    return calls


@pytest.mark.parametrize("tie", [0, 0.025, 0.1, 0.15, 0.5])
def test_a_standing_means_what_it_says_up_to_its_edge(tie):
    for ours, theirs in product(range(60, 320), (100, 200)):
        assert standing.by_projections(ours, theirs, tie) == meaning("Extragradient", ours, theirs, tie)
        assert standing.by_iterations(ours, theirs, tie) == meaning("SubgradientExtragradient", ours, theirs, tie)


def test_a_run_that_fails_is_never_twice_as_fast():
    assert standing.at_most_half(99, "diverged", 0.1)
    assert not any(standing.at_most_half(*pair, 0.1) for pair in [("stalled", 500), ("stalled", "diverged"), (0, 0)])


def test_bisection_finds_planted_switches_even_between_two_neighbours():
    def planted(L):
        return "a" if L < 10.555 else "b" if L < 10.7 else "c" if L < 61.234 else "a"

    found = lipschitz_range.stretches(planted, [10.1738, 11, 20, 200])
    assert found == [Stretch(10.1738, "a"), Stretch(10.56, "b"), Stretch(10.7, "c"), Stretch(61.24, "a")]


@pytest.mark.parametrize(
    ("changes", "uppers"),
    [
        ({}, {"printed": 5, "recovered": 1}),
        ({"tie": 0.3, "polyhedral_upper": 0.2, "tol": 1e-4}, {"custom": 0.2, "recovered": 1}),
    ],
    ids=str,
)
def test_each_switch_is_one_and_a_standing_holds_off_the_grid(changes, uppers):
    sweep, settings = run(lipschitz_range, **changes), config.load([], changes)
    assert list(sweep.stretches) == list(uppers)
    for (name, upper), rival in product(uppers.items(), compute.RIVALS):

        def found(L, rival=rival, upper=upper):
            counts = (projections(method, 0.99 / L, upper, settings["tol"]) for method in ("FBF", rival))
            return meaning(rival, *counts, settings["tie"])

        stretches = sweep.stretches[name][rival]
        assert len(stretches) > 1 and found(stretches[0].start) == stretches[0].standing
        for before, after in pairwise(stretches):
            assert (found(after.start - 0.01), found(after.start)) == (before.standing, after.standing)
        assert {found(L) for L in np.geomspace(stretches[-1].start, 37, 5)} == {stretches[-1].standing}
        assert all(f"{s.standing} from L = {s.start:g}" in sentences.over_lipschitz(sweep, rival) for s in stretches)


def test_the_margin_near_the_least_l_is_given_only_if_fbf_needs_more_nowhere_else():
    near = [Stretch(10, "more"), Stretch(10.7, "about half")]
    assert "7%" in sentences.where_behind(near)
    for others in near[:1], near[1:], [*near, Stretch(50, "more")]:
        assert "%" not in sentences.where_behind(others)


def test_the_recovered_step_and_the_implied_one_run_over_all_the_steps_that_fit():
    found, steps = run(recovered_step), (0.05085, 0.0509, 0.05094)
    for (name, upper), method in product({"printed": 5, "recovered": 1}.items(), compute.METHODS):
        assert found.same[name][method] == [projections(method, step, upper) for step in steps]
        assert found.implied[name][method] == [projections(method, 1.98 * step, upper) for step in steps]
    assert sentences.reverses(found.implied, 0.1) and not sentences.reverses(found.same, 0.1)


@pytest.mark.parametrize(
    ("counts", "words"),
    [([83, 83], "83"), ([583, 613, 639], "about 600"), ([136, 138], "about 140"), ([140, 160], "140 to 160")],
)
def test_a_count_has_only_the_digits_on_which_the_evidence_agrees(counts, words):
    assert about(counts) == words and str(counts[0]) not in about([*counts, "stalled"])


@pytest.mark.parametrize("upper", [0.2, 2, 1e6])
def test_the_upper_bound_is_run_and_is_not_called_printed(upper):
    comparison = run(compute, polyhedral_upper=upper)
    for name, method in product(("tight", "bound"), compute.METHODS):
        step = 0.99 / constants().lipschitz[name]
        assert comparison.curves[name][method].projections == projections(method, step, upper)
    assert comparison.set_ups["recovered-high"].upper == RECOVERED.upper
    assert "printed set" not in f"{tables.counts(comparison).note} {list(map(comparison.in_words, comparison.set_ups))}"
