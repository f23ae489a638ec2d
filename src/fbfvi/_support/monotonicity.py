"""What two values of F can prove about its monotonicity."""

from ..core.vectors import Vector, norm

Sample = tuple[Vector, Vector]  # x and F(x)

# A violation counts only above this fraction of (‖F(x)‖ + ‖F(y)‖)·‖y − x‖. That is meant to exceed the effect of noise
# and rounding in F, at points of moderate size. It was chosen by trial.
MIN_RELATIVE_VIOLATION = 1e-3


def refutes(one: Sample, other: Sample, pseudo: bool = False) -> bool:
    """Whether two points clearly show that F is not monotone, or with `pseudo`, that it is not pseudo-monotone.

    monotone:          ⟨F(x), y − x⟩ ≤ ⟨F(y), y − x⟩
    pseudo-monotone:   ⟨F(x), y − x⟩ ≥ 0 implies ⟨F(y), y − x⟩ ≥ 0
    """
    x, Fx = one
    y, Fy = other
    move = y - x
    at_x = Fx @ move
    at_y = Fy @ move
    violation = min(at_x, -at_y) if pseudo else at_x - at_y
    return bool(violation > MIN_RELATIVE_VIOLATION * (norm(Fx) + norm(Fy)) * norm(move))
