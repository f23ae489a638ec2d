from dataclasses import replace

import msgspec
import numpy as np
import pytest
from numpy.testing import assert_allclose

from experiments.common import config, interior_point, polyhedral, runs
from experiments.common.paper import PAPER
from experiments.table1_relaxation import batch, compute, constants, guess, recover, tables
from fbfvi import FBF, BudgetBox, problems

TABLE, STOP = PAPER.table1, runs.Stop(1e-6, 5000)


def by_core(upper, step, rhos, origin=0):
    problem = polyhedral.problem(upper, TABLE.x0, 11, 10_000)
    return [runs.count(runs.run(problem, FBF(step, rho), STOP), origin) for rho in rhos]


@pytest.mark.parametrize("upper", [0.4, 1, 1.3, 5])
def test_the_batch_counts_as_the_core_does(upper):
    for step in (0.02, 0.05, 0.09):
        assert batch.counts(step, [0.6, 1, 1.9], upper, TABLE.x0, STOP).tolist() == by_core(upper, step, [0.6, 1, 1.9])


def test_the_batch_tells_failures_apart():
    found = batch.counts(0.05, [0.01, 5], 5, TABLE.x0, runs.Stop(1e-6, 100))
    assert found.tolist() == [batch.UNFINISHED, batch.DIVERGED]


def test_the_batch_projects_as_the_library_does():
    rng = np.random.default_rng(0)
    x, upper = rng.integers(-6, 12, (5, 300)) / 2, rng.choice([0.5, 1, 1.25, 2, 5], 300)
    expected = [BudgetBox(0, top, at_most=5).project(column) for column, top in zip(x.T, upper, strict=True)]
    assert_allclose(batch._project(x, upper).T, expected, atol=1e-12)


def test_the_search_finds_a_set_up_that_we_plant(monkeypatch):
    """It reads nothing but the counts, so other counts lead it elsewhere."""
    planted = by_core(0.8, 0.0613, TABLE.rho)
    monkeypatch.setattr(recover, "TABLE", replace(TABLE, iterations=planted))
    exact = {match.upper: match for match in recover.run().matches if match.misfit == 0}
    assert all(by_core(m.upper, m.step, TABLE.rho, m.origin) == planted for m in exact.values())
    assert exact[0.8].origin == 0 and exact[0.8].steps[0] <= 0.0613 <= exact[0.8].steps[1]


def test_the_recovered_set_up_gives_the_papers_counts_and_no_other_bound_does():
    best, second, *_ = recover.run().matches
    for step in best.steps:
        assert by_core(best.upper, step, TABLE.rho, best.origin) == TABLE.iterations
    assert second.misfit > 0


def test_the_recovered_column_follows_another_grid():
    settings = config.load([], {"rho_grid": [1.1, 1.5, 50], "polyhedral_lipschitz": 12})
    found = constants.from_scratch(msgspec.convert(settings, constants.AllSettings))
    table = tables.counts(compute.run(msgspec.convert(settings, compute.Settings), found))
    assert table.columns == ["rho", "paper", "tight", "bound", "fitted", "custom", "recovered", "recovered_set"]
    assert [row[-2] for row in table.rows] == ["90", str(*by_core(1, found.recovered.step, [1.5], 1)), "diverged"]
    unfitted = by_core(1, TABLE.step / found.lipschitz["tight"], [1.1, 1.5, 50])
    assert [row[-1] for row in table.rows] == list(map(str, unfitted))


def test_the_interior_point_projection_is_close_and_inexact():
    x = np.array([4.0, -1, 3, 0, 1])
    error = np.linalg.norm(interior_point.projection(5)(x) - problems.polyhedral().feasible_set.project(x))
    assert 1e-13 < error < 1e-3


def test_each_formula_has_its_value_and_no_value_comes_twice():
    found = guess.factors(0.1)
    for text, value in found.items():
        assert eval(text.translate({ord("·"): "*", ord("−"): "-"}), {"α": 0.1, "e": np.e}) == pytest.approx(value)
    assert np.diff(sorted(found.values())).min() > 1e-6 and 1.1 + 2 / np.e == pytest.approx(found["((2/e) + 1) + α"])
