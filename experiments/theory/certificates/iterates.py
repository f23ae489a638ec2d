"""Iterations that the library really made, as values for the symbols of the identities."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

import numpy as np
from flint import fmpq_mpoly

from experiments.common import runs
from experiments.theory.certificates.symbols import NAMES, PAIRS
from fbfvi import FBF, AdaptiveStep, Box, Vector, dynamics, problems
from fbfvi.problems import DampedAffine, Problem

LENGTH = 4  # iterations of each run
TURN = ((0, -1), (1, 0))  # F(x) = Jx turns the plane by a right angle, and is monotone
COPOSITIVE = ((1, 3), (3, 1))  # F(x) = Mx on [0, 1]² meets Minty's condition, and is not pseudo-monotone


@dataclass(frozen=True)
class Observation:
    """Values for some of the symbols, and where the library went from there. Points are measured from the origin."""

    scalars: dict[str, float]
    vectors: dict[str, Vector] = field(default_factory=dict)

    def __getitem__(self, name: str) -> float:
        """A scalar, or the squared length of a vector or of a difference such as "x-y"."""
        if name in self.scalars:
            return self.scalars[name]
        first, _, second = name.partition("-")
        return float(np.sum((self.vectors[first] - (self.vectors[second] if second else 0)) ** 2))

    def dot(self, first: str, second: str) -> float:
        return float(self.vectors[first] @ self.vectors[second])

    @cached_property
    def symbols(self) -> Vector:
        """NaN for those that have no value here."""
        products = {name: self.dot(*pair) for name, pair in PAIRS.items() if set(pair) <= set(self.vectors)}
        return np.array([(self.scalars | products).get(name, math.nan) for name in NAMES])


def evaluate(polynomial: fmpq_mpoly, iterates: list[Observation]) -> tuple[Vector, Vector]:
    """The value at each iterate, and the sum of the absolute values of its terms."""
    powers = np.array([list(map(int, row)) for row in polynomial.monoms()]).reshape(-1, 1, len(NAMES))
    symbols = np.array([iterate.symbols for iterate in iterates]).reshape(-1, len(NAMES))
    terms = np.array([float(c) for c in polynomial.coeffs()])[:, None] * (symbols**powers).prod(axis=2)
    return terms.sum(axis=0), np.abs(terms).sum(axis=0)


def _cases() -> Iterator[tuple[Problem, float, float, float]]:
    """Problems with L, γ and the diameter of C. On the last, an affine one, these constants are the best possible."""
    for problem, diameter in (problems.polyhedral(), 5 * math.sqrt(2)), (problems.example_2_3(), 10 * math.sqrt(2)):
        F = runs.damped(problem)
        yield problem, F.lipschitz(), F.gamma(), diameter
    spiral = np.array([[0.6, 0.8], [-0.8, 0.6]])
    yield Problem(lambda x: spiral @ x, Box(-1, 1), np.array([1.0, -1]), np.zeros(2)), 1.0, 0.6, math.sqrt(8)


def _run(problem: Problem, method: FBF, constants: dict[str, float], origin: Vector) -> Iterator[Observation]:
    F = problem.operator
    C = problem.feasible_set
    history = runs.run(problem, method, runs.Stop(0, LENGTH + 1), history=True).history
    for before, after, later in zip(history, history[1:], history[2:], strict=False):
        x = before.x
        y = np.asarray(after.y)
        step = after.step or math.nan
        velocity = dynamics.velocity(F, C, x, step)
        h = 1e-4
        ahead = x + h * velocity
        scalars = constants | {"step": step}
        if isinstance(method.step, AdaptiveStep):
            quotient = method.step.mu * float(np.linalg.norm(x - y) / np.linalg.norm(F(x) - F(y)))
            scalars |= {"mu": method.step.mu, "quotient": quotient, "next_step": later.step or math.nan}
        points = {"x": x - origin, "y": y - origin, "next": after.x - origin}
        rates = {"velocity": velocity, "dy": (C.project(ahead - step * F(ahead)) - y) / h}
        yield Observation(scalars, points | rates | {"Fx": F(x), "Fy": F(y), "F0": F(origin)})


def _runs(problem: Problem, L: float, origin: Vector, **constants: float) -> Iterator[Observation]:
    """With short, long and adaptive steps, below and above ρ = 1."""
    for step, rho in (0.5 / L, 0.6), (0.9 / L, 1.0), (0.5 / L, 1.25), (1.5 / L, 0.5), (AdaptiveStep(2.0), 0.8):
        yield from _run(problem, FBF(step, rho), constants | {"lipschitz": L, "rho": rho}, origin)


def of_fbf() -> Iterator[Observation]:
    for problem, L, gamma, diameter in _cases():
        yield from _runs(problem, L, np.asarray(problem.solution), gamma=gamma, diameter=diameter)


def of_minty_example() -> Iterator[Observation]:
    M = np.array(COPOSITIVE, float)
    solution = np.zeros(2)
    problem = Problem(lambda x: M @ x, Box(0, 1), np.array([1.0, 0.1]), solution)
    return _runs(problem, float(np.linalg.norm(M, 2)), solution)


def of_rotation() -> Iterator[Observation]:
    """On a square, and measured from each of its corners."""
    J = np.array(TURN, float)
    problem = Problem(lambda x: J @ x, Box(-1, 1), np.array([2.0, -1]), np.zeros(2))
    for corner in product((-1.0, 1.0), repeat=2):
        yield from _runs(problem, 1.0, np.array(corner))


def of_damped_operator() -> Iterator[Observation]:
    """F = gA at the solution and at the points y of a run, on the polyhedral problem."""
    problem = problems.polyhedral()
    F = runs.damped(problem)
    x = np.asarray(problem.solution)
    history = runs.run(problem, FBF(0.05), runs.Stop(0, 40), history=True).history
    for state in history[1::4]:
        y = np.asarray(state.y)
        scalars = {"factor_x": _factor(F, x), "factor_y": _factor(F, y), "floor": F.alpha, "gamma": F.gamma()}
        vectors = {"x": x, "y": y, "Fx": F.M @ x + F.p, "Fy": F.M @ y + F.p, "value": F(y)}
        yield Observation(scalars | {"modulus": F.gamma() / F.alpha}, vectors)


def _factor(F: DampedAffine, x: Vector) -> float:
    return math.exp(-x @ x) + F.alpha


def of_sharp_example() -> Iterator[Observation]:
    """One iteration on F(z) = max(1 − z, ½) over [0, ∞), from several starts."""
    for step, rho, z in (0.5, 1.2, 0.3), (0.9, 1.5, -0.2), (0.1, 0.7, 0.05), (0.5, 1.2, 0.8):
        state = next(FBF(step, rho).iterate(lambda x: np.maximum(1 - x, 0.5), Box(0).project, np.array([z])))
        yield Observation({"step": step, "rho": rho, "z": z, "next": state.x.item(), "value": max(1 - z, 0.5)})
