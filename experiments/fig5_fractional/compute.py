"""Figure 5 (Section 4, third experiment): FBF, adaptive FBF and proximal gradient on a fractional program.

Problem:    minimise f(x) = (xᵀMx + a·x + c)/(b·x + d) over C = [1, 3]⁵, so F = ∇f.
Solution:   x* comes from 10,000 iterations of FBF.
Methods:    FBF with λ = 0.9/L and L = 148.68; FBF with the adaptive step, μ = 0.9 and λ₀ = 1; proximal gradient.
Count:      iterations from x₀ = (3, 1.5, 2, 1.5, 2) until ‖xₙ − x*‖ ≤ 1e-6.

Proximal gradient needs a Lipschitz constant L_v of the denominator's gradient. That gradient is constant, so any
L_v > 0 serves. The paper does not say which it took, and we run several.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from experiments.common import runs
from experiments.common.paper import PAPER
from fbfvi import problems
from fbfvi.core import FBF, AdaptiveStep, Method, Vector
from fbfvi.fractional import ProximalGradient

PRINTED = PAPER.fractional


@dataclass(frozen=True)
class Settings(runs.Stop):
    fractional_x0: list[float]
    reference_iterations: int
    fractional_lipschitz: float | None
    fractional_step: float  # λL
    adaptive_initial: float
    adaptive_mu: float
    proximal_lipschitz: list[float]


@dataclass(frozen=True)
class MethodCurve(runs.Curve):
    method: str
    constant: float | None  # L for FBF, and L_v for proximal gradient


@dataclass(frozen=True)
class Fractional:
    solution: Vector
    solution_error: float  # its distance from the printed x*
    objective: float
    least_denominator: float  # at the points where FBF and adaptive FBF evaluate F
    curves: list[MethodCurve]  # FBF, adaptive FBF, and then proximal gradient for each L_v
    adaptive_steps: list[float]  # the step of adaptive FBF in each iteration
    projected_errors: list[float]  # and the distance of its projected point y from x*
    adaptive_leaves_domain: bool  # whether its x reaches the pole of f, where the denominator is 0, or passes it

    @property
    def replica_rival(self) -> MethodCurve:
        """Proximal gradient with the L_v nearest to the only constant that the paper prints."""

        def remoteness(rival: MethodCurve) -> float:
            return abs(math.log((rival.constant or 1) / PRINTED.lipschitz))

        return min(self.curves[2:], key=remoteness)


def in_closed_form(x0: list[float]) -> problems.Problem:
    """The problem with its exact x*. The projection onto the box clips each entry."""
    program = problems.fractional_program()

    def clip(x: Vector) -> Vector:
        return x.clip(program.lower, program.upper)

    return replace(problems.fractional(), feasible_set=clip, x0=np.array(x0))


def problem(settings: Settings) -> problems.Problem:
    """With x* from a long run. That starts at the printed x₀, since another may lie at the pole of f."""
    from_printed_start = in_closed_form(problems.fractional().x0.tolist())
    x_star = runs.long_run(from_printed_start, PRINTED.step / PRINTED.lipschitz, settings.reference_iterations)
    return replace(in_closed_form(settings.fractional_x0), solution=x_star)


def methods(settings: Settings) -> list[tuple[str, float | None, Method]]:
    """Each with its name and its constant."""
    program = problems.fractional_program()
    L = settings.fractional_lipschitz or PRINTED.lipschitz
    return [
        ("FBF", L, FBF(settings.fractional_step / L)),
        ("AdaptiveFBF", None, FBF(AdaptiveStep(settings.adaptive_initial, settings.adaptive_mu))),
        *(("ProximalGradient", L_v, ProximalGradient(program, L_v)) for L_v in settings.proximal_lipschitz),
    ]


def run(settings: Settings) -> Fractional:
    vi = problem(settings)
    x_star = np.asarray(vi.solution)
    program = problems.fractional_program()
    curves = []
    histories = {}
    for name, constant, method in methods(settings):
        curve = runs.curve(vi, method, settings)
        curves.append(MethodCurve(**vars(curve), method=name, constant=constant))
        if isinstance(method, FBF):
            histories[name] = runs.run(vi, method, settings, history=True).history
    adaptive = histories["AdaptiveFBF"]
    states = [*histories["FBF"], *adaptive]
    points = [point for state in states for point in (state.x, state.y) if point is not None]
    return Fractional(
        solution=x_star,
        solution_error=float(np.linalg.norm(x_star - PRINTED.solution)),
        objective=program.objective(x_star),
        least_denominator=min(map(program.denominator, points)),
        curves=curves,
        adaptive_steps=[state.step for state in adaptive if state.step is not None],
        projected_errors=[float(np.linalg.norm(state.y - x_star)) for state in adaptive if state.y is not None],
        adaptive_leaves_domain=any(program.denominator(state.x) <= 0 for state in adaptive),
    )
