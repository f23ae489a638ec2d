"""One of everything that a user may have pickled.

Each file stored_*.pickle holds these objects as that release pickles them, as far as it had them. Running this file
wrote it, with that release installed and its name as the argument. Do not write one again with a later release.
"""

import pickle
import sys
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint

import fbfvi
from fbfvi import FBF, AdaptiveStep, Ball, Box, BudgetBox, Halfspace, Polyhedron, Product, Simplex, dynamics, problems
from fbfvi.fractional import ProximalGradient

FOLDER = Path(__file__).parent
LARGE = 520


def used(feasible_set):
    feasible_set.project([3.0, -1, 2, 5])
    return feasible_set


def used_on_a_matrix(feasible_set):
    feasible_set.project(np.ones((2, 2)))
    return feasible_set


def sets():
    """Each lies in four dimensions."""
    rows = {"A_ub": [[1, 2, 0, 1], [0, -1, 1, 3]], "b_ub": [2, 1], "A_eq": [[1, 1, 1, 1]], "b_eq": [1], "lower": -1}
    orthant = partial(np.maximum, 0.0)
    return {
        "whole space": Box(),
        "box": Box([0, -1, 0, -np.inf], 1),
        "ball": Ball([1, 0, 0, 1], 1.5),
        "centred ball": Ball(0, 1),
        "halfspace": Halfspace([1, 2, -1, 1], 0.5),
        "simplex": Simplex(2),
        "budget": BudgetBox(0, 1, at_most=1.5),
        "weighted budget": BudgetBox([0, -1, 0, 0], 2, [1, -2, 0, 3], 0.5, 1),
        "polyhedron": Polyhedron(**rows),
        "used polyhedron": used(Polyhedron(**rows)),
        "used polyhedron with quadprog": used(Polyhedron(**rows, backend="quadprog")),
        "polyhedron without rows": used(Polyhedron(lower=0, upper=[1, 2, 3, 4])),
        "product of simplices": Product([(Simplex(), 2), (Simplex(3), 2)]),
        "product with a function": used(Product([(orthant, 2), (Ball(0, 1), 2)])),
        "nested product": used(Product([(Product([(Simplex(), 2)]), 2), (Polyhedron([[1, 2]], [1]), 2)])),
        "cut ball": used(Product([([Ball(0, 1), Polyhedron(**rows)], 4)])),
        "SciPy's forms": Product([([Bounds(0, 2, keep_feasible=True), LinearConstraint([1, 2, 0, 1], 1, 2)], 4)]),
        "polyhedron with linprog's bounds": used(Polyhedron([[1, 2, 0, 1]], [2], bounds=(None, 1))),
        "polyhedron with a rounded copy": Polyhedron([[-0.33333333] * 4], [-0.66666667], [[1] * 4], [2]),
    }


def large_sets():
    """Each lies in LARGE dimensions, and was too large for the dense solvers of the release that stored it."""
    rising = sparse.eye_array(LARGE - 1, LARGE) - sparse.eye_array(LARGE - 1, LARGE, k=1)
    groups = rising.tocsr()[[0, 1, 2, 10, 11, 12]]
    return {
        "sparse polyhedron": Polyhedron(2 * rising, 0.1, lower=-1),
        "sparse polyhedron in blocks": Polyhedron(groups, 0.1, upper=1),
        "sparse polyhedron with one row": Polyhedron(np.ones((1, LARGE)), 1, lower=0),
        "sparse list": Product([([LinearConstraint(rising, -1, 0.1), Ball(0, 9)], LARGE)]),
    }


def solved(sets):
    """A result on each set, which keeps what its multipliers need."""
    sizes = {name: LARGE if name.startswith("sparse") else 4 for name in sets}
    return {
        f"result on {name}": fbfvi.solve(lambda x: x - 3 * np.cos(np.arange(x.size)), C, np.zeros(sizes[name]))
        for name, C in sets.items()
    }


def methods():
    """Each solves the paper's fractional problem."""
    fixed = "Extragradient SubgradientExtragradient ProjectedGradient ReflectedGradient ForwardReflectedBackward Popov"
    return {
        **{name: getattr(fbfvi, name)(0.2) for name in fixed.split()},
        "FBF": FBF(0.2, 1.1),
        "adaptive FBF": FBF(AdaptiveStep(0.5, 0.8)),
        "GoldenRatio": fbfvi.GoldenRatio(),
        "AcceleratedFBF": fbfvi.AcceleratedFBF(),
        "ProximalGradient": ProximalGradient(problems.fractional_program(), 1),
    }


def records():
    p = problems.polyhedral()
    arguments = p.operator, p.feasible_set, p.x0
    return {
        "result": fbfvi.solve(*arguments, FBF(0.05), tol=1e-2, reference=p.solution, history=True),
        "failed result": fbfvi.solve(*arguments, max_iter=2),
        "polyhedron of matrices": Polyhedron(np.ones((1, 4)), [1], upper=[[0.1], [2]]),
        "used polyhedron of matrices": used_on_a_matrix(Polyhedron(np.ones((1, 4)), [1], upper=[[0.1], [2]])),
        "iterate": fbfvi.Iterate(np.ones(2), 0.5, np.zeros(2), np.ones(2), 0.1),
        "finding": fbfvi.find_witness(*arguments, samples=200),
        "empty finding": fbfvi.find_witness(*arguments, "pseudo-monotone", samples=5),
        "trajectory": dynamics.trajectory(*arguments, 0.05, [0, 1]),
        "program": problems.fractional_program(),
        "polyhedral": p,
        "fractional": problems.fractional(),
        "example_2_3": problems.example_2_3(),
    }


def definitions():
    """Classes and functions themselves, as in `partial(FBF, 0.1)`. Pickle stores the name of their module."""
    public = {name: getattr(fbfvi, name) for name in fbfvi.__all__ if name not in ("Map", "Vector")}
    return {"definitions": public, "bound method": FBF(0.2).iterate}


if __name__ == "__main__":
    everything = sets() | large_sets() | methods() | records() | solved(sets() | large_sets()) | definitions()
    (FOLDER / f"stored_{sys.argv[1]}.pickle").write_bytes(
        pickle.dumps({name: pickle.dumps(value) for name, value in everything.items()})
    )
