"""The iterations of a run: FBF steps, which are safe, and extrapolations by Anderson or Newton, which are fast.

Here L is the local Lipschitz estimate ‖F(x) − F(y)‖/‖x − y‖ along the last move, and λ is the step size.
"""

import math

from .._support.vectors import POINT_ROUNDING, ROUNDING
from ..core.types import Iterate
from ..core.vectors import Vector, norm
from .anderson import Anderson
from .scaled_problem import Point, ScaledProblem

# An FBF step needs λL ≤ μ. The theory allows any μ < 1, and this is the paper's value for its adaptive step.
MU = 0.9
# It also needs λ‖F(x⁺) − F(y)‖ ≤ this·‖x − y‖, or a steep F could be enormous at x⁺.
MAX_OVERSHOOT = 10.0

# The first λ makes ‖λF(x₀)‖ this fraction of max(‖x₀‖, 1). Later iterations correct it.
FIRST_MOVE = 0.1
# The largest λ. The proof needs some bound, and this one is just short of overflow.
MAX_STEP = 1e300
# If λL > μ, then λ is reduced to make λL this, which leaves room for L to rise.
TARGET_LAMBDA_L = 0.7
# The least factor on λ in one backtracking, and the factor after an overshoot or where F is not finite.
MIN_BACKTRACKING_FACTOR = 0.1
# The least factor on λ after an Anderson step that was accepted with λL > μ.
MIN_REDUCTION_FACTOR = 0.5
# λ grows after an FBF step whose λL is below this.
MIN_LAMBDA_L_OF_FBF = 0.55
# λ grows after an Anderson step whose λL is below this.
MIN_LAMBDA_L_OF_ANDERSON = 0.3
# It then aims at this multiple of the threshold, so as to land above it.
GROWTH_TARGET = 1.2
# The largest factor on λ in one iteration.
MAX_GROWTH_FACTOR = 3.0

# The differences that Anderson's method remembers. Ill-conditioned problems need many, and each costs three vectors.
MAX_ANDERSON_DEPTH = 30
# A small problem remembers this many for each variable.
ANDERSON_DEPTH_PER_VARIABLE = 2
# An Anderson step may leave this multiple of the least ‖w‖ since the memory was cleared.
MAX_ANDERSON_RESIDUAL_RATIO = 2.0
# A Newton step, which clears that memory, must leave less than this fraction of the present ‖w‖.
MAX_NEWTON_RESIDUAL_RATIO = 0.5
# The Jacobian counts as skew if the relative asymmetry of two secants is above this. It lies in [0, 1].
MIN_ASYMMETRY = 0.5
# F turns at a right angle to a move if the cosine between the move and the change in F is at most this.
MAX_ROTATION_COSINE = 0.2

# The proof needs the extrapolations to have a finite total length (Zhang, O'Donoghue and Boyd, SIAM J. Optim. 30,
# 2020). So the k-th is at most SUMMABLE_BOUND·max(‖x₀‖, 1)/k^SUMMABLE_EXPONENT long. The bound is meant never to act:
# a tight one doubles the evaluations on ordinary problems.
SUMMABLE_BOUND = 1e12
# Any exponent above 1 gives a finite sum, and one near 1 keeps the bound wide.
SUMMABLE_EXPONENT = 1.1


def overshoots(step: float, distance: float, change: Vector) -> bool:
    """Whether F has changed over a distance by far more than the step size allows for, or is not finite."""
    return not step * norm(change) <= MAX_OVERSHOOT * distance


class Stepper:
    """The iterate, the step size λ, and what the last iterations have shown of F.

    point: the iterate.
    answer: the point that is offered as a solution. After an FBF step it is y, and otherwise the iterate.
    step: λ.
    lipschitz: L along the last FBF step or Anderson step.
    iterations: the FBF steps and Anderson steps so far, by which all waits are measured.
    """

    def __init__(self, problem: ScaledProblem, point: Point, step: float | None = None) -> None:
        n = point.x.size
        size = max(norm(point.x), 1.0)
        self.iterations = 0
        self.lipschitz = 0.0
        self._extrapolations = 0
        self._summable_bound = SUMMABLE_BOUND * size
        self._anderson = Anderson(min(MAX_ANDERSON_DEPTH, ANDERSON_DEPTH_PER_VARIABLE * n), n)
        self._secant = point.x, point.Fx  # the last move and the change in F along it; the first FBF step sets it
        self._skew = False  # whether the Jacobian looked more skew than symmetric at the last Anderson step
        self._least_residual = math.inf  # since Anderson's memory was cleared
        first_step = step or FIRST_MOVE * size / (point.residual or 1.0)
        self.move_to(problem, point, first_step)

    def move_to(self, problem: ScaledProblem, point: Point, step: float) -> None:
        """Go on from this point. The next iteration must be an FBF step, which clears Anderson's memory."""
        self.problem = problem
        self.step = min(step, MAX_STEP)
        self.point = point
        self.answer = point

    def fbf_step(self) -> Iterate:
        """y = P(x − λF(x)) and x⁺ = P(y + λ(F(x) − F(y))), with backtracking on λ. It moves away from no solution.

        Tseng, SIAM J. Control Optim. 38, 2000.
        """
        old = self.point
        first_step = self.step
        while self.step > 0:
            y = self.problem.evaluate(old.x - self.step * old.Fx, self.step)
            move = y.x - old.x
            change = y.Fx - old.Fx
            distance = norm(move)
            lambda_L = self._lambda_L(distance, norm(change))
            if lambda_L <= MU:
                new = self.problem.evaluate(y.x - self.step * change)
                if not overshoots(self.step, distance, new.Fx - y.Fx):
                    self._secant = move, change
                    self._clear_memory(y)
                    return self._accept(new, y, lambda_L, MIN_LAMBDA_L_OF_FBF)
            if not math.isfinite(norm(y.x)) and self.step * norm(old.Fx) <= POINT_ROUNDING * (norm(old.x) or 1.0):
                break
            if lambda_L > MU:
                self.step *= max(TARGET_LAMBDA_L / lambda_L, MIN_BACKTRACKING_FACTOR)
            else:  # an overshoot, or L is NaN
                self.step *= MIN_BACKTRACKING_FACTOR
        # The projection fails within a rounding error of x, or λ has underflowed because F is not finite however near.
        return Iterate(old.unscaled_x, first_step, old.unscaled_x, old.unscaled_Fx, math.nan)

    def anderson_step(self) -> Iterate | None:
        """x⁺ = P(u − λG) for Anderson's extrapolation u and its estimate G of F(u). None if that is rejected."""
        old = self.point
        anderson = self._anderson
        u, G = anderson.extrapolate()
        if anderson.count and not self._skew and old.w.dot(u - old.x) > 0:
            # Every solution x* has ⟨w, x* − x⟩ ≤ 0, so u lies the wrong way. Take a plain forward step.
            anderson.restart()
            u, G = anderson.extrapolate()
        new = self.problem.evaluate(u - self.step * G, self.step)
        if not new.residual <= MAX_ANDERSON_RESIDUAL_RATIO * self._least_residual:  # also if it is NaN
            return None
        anderson.add(new, self.step)

        move = new.x - old.x
        change = new.Fx - old.Fx
        distance = norm(move)
        change_norm = norm(change)
        lambda_L = self._lambda_L(distance, change_norm)
        self._skew = self._looks_skew(move, change)
        if self._skew and abs(move.dot(change)) <= MAX_ROTATION_COSINE * distance * change_norm:
            # A forward step gains nothing on a rotation. Correct it as the extragradient method does.
            predictor = new
            new = self.problem.evaluate(u - self.step * predictor.Fx, self.step)
            anderson.add(new, self.step)
            lambda_L = self._lambda_L(norm(new.x - predictor.x), norm(new.Fx - predictor.Fx))
            distance = max(distance, norm(new.x - old.x))

        if not self._admit_extrapolation(new, distance):
            return None
        self._secant = move, change
        self._least_residual = min(self._least_residual, new.residual)
        return self._accept(new, new, lambda_L, MIN_LAMBDA_L_OF_ANDERSON)

    def newton_step(self, new: Point) -> Iterate | None:
        """Go to the point that Newton's method has found, with λ unchanged. None if that is rejected."""
        if not new.residual < MAX_NEWTON_RESIDUAL_RATIO * self.answer.residual:  # also if it is NaN
            return None
        if not self._admit_extrapolation(new, norm(new.x - self.point.x)):
            return None
        self._clear_memory(new)
        self.point = new
        self.answer = new
        return self.problem.as_iterate(new, new, self.step)

    def _admit_extrapolation(self, new: Point, distance: float) -> bool:
        """Count an extrapolation, and say whether it keeps to the summable bound and ends where F is finite."""
        self._extrapolations += 1
        bound = self._summable_bound / self._extrapolations**SUMMABLE_EXPONENT
        return bool(distance <= bound and math.isfinite(new.residual))

    def _clear_memory(self, point: Point) -> None:
        """Leave only this point in Anderson's memory."""
        self._least_residual = point.residual
        self._anderson.clear()
        self._anderson.add(point, self.step)

    def _lambda_L(self, distance: float, change_norm: float) -> float:
        """λL between two points. It is not finite if F is not, even if the points are equal."""
        if not distance:
            return 0 * change_norm
        return self.step * (change_norm / distance)

    def _looks_skew(self, move: Vector, change: Vector) -> bool:
        """Compare ⟨s, Jt⟩ with ⟨Js, t⟩ for the last two moves. A symmetric J makes them equal, a skew one opposite."""
        last_move, last_change = self._secant
        s_Jt = float(move.dot(last_change))
        Js_t = float(change.dot(last_move))
        return abs(s_Jt - Js_t) > MIN_ASYMMETRY * (abs(s_Jt) + abs(Js_t))

    def _accept(self, point: Point, answer: Point, lambda_L: float, min_lambda_L: float) -> Iterate:
        """Complete an iteration, and steer λ so that λL comes to lie in [min_lambda_L, μ]."""
        iterate = self.problem.as_iterate(point, answer, self.step)
        old = self.point
        self.point = point
        self.answer = answer
        self.lipschitz = lambda_L / self.step
        self.iterations += 1
        if lambda_L < min_lambda_L and _moved_beyond_rounding(old, answer):
            wanted = GROWTH_TARGET * min_lambda_L / lambda_L if lambda_L else math.inf
            self.step = min(min(wanted, MAX_GROWTH_FACTOR) * self.step, MAX_STEP)
        elif lambda_L > MU:
            self.step *= max(TARGET_LAMBDA_L / lambda_L, MIN_REDUCTION_FACTOR)
        return iterate


def _moved_beyond_rounding(old: Point, new: Point) -> bool:
    """Whether ‖w‖ is above the rounding errors of the entries of F whose variables have moved.

    A constant F has L = 0, so without this test λ would grow for ever at its solution.
    """
    moved = new.x != old.x
    return new.residual > ROUNDING * norm(new.Fx * moved)
