"""The settings of a race, with their defaults. docs/compare.md explains them."""

from dataclasses import dataclass

from ..core.arguments import integer, positive

RESIDUAL = "residual"  # ‖y − P(y − F(y))‖ at y = P(xₙ), since xₙ may lie outside C, where F need not be defined
DISTANCE = "distance"  # ‖xₙ − x*‖, as in the paper
STEP = "step"  # ‖xₙ − xₙ₋₁‖
BUILT_IN = (RESIDUAL, DISTANCE, STEP)
BUDGET = "budget"  # in place of a measure: every run makes max_iter iterations
OF_A_CASE = ("stop", "tol", "max_iter", "max_seconds", "rank_by", "prefer")  # a case may have its own


@dataclass(frozen=True)
class Settings:
    stop: str = RESIDUAL
    tol: float = 1e-8
    max_iter: int = 20_000
    max_seconds: float | None = None
    rank_by: str = RESIDUAL
    prefer: str = "low"
    timing_seconds: float = 2.0
    timing_repeats: int = 7
    seed: int = 0

    def __post_init__(self) -> None:
        for name in ("stop", "rank_by"):
            given = getattr(self, name)
            if not (isinstance(given, str) and given):
                raise TypeError(f"{name} must be the name of a measure, like 'residual', not {given!r:.60}")
        if self.prefer not in ("low", "high"):
            raise ValueError(f"prefer must be 'low' or 'high', not {self.prefer!r:.60}")
        numbers = {
            "tol": positive(self.tol, "tol"),
            "max_iter": integer(self.max_iter, "max_iter", 1),
            "max_seconds": None if self.max_seconds is None else positive(self.max_seconds, "max_seconds"),
            "timing_seconds": positive(self.timing_seconds, "timing_seconds", or_zero=True),
            "timing_repeats": integer(self.timing_repeats, "timing_repeats", 1),
            "seed": integer(self.seed, "seed", 0),
        }
        vars(self).update(numbers)  # as Python's own numbers, so that 1e4 can be a limit

    @property
    def has_budget(self) -> bool:
        return self.stop == BUDGET

    @property
    def decisive(self) -> str:
        """The measure that ends the runs, or that ranks them after a budget."""
        return self.rank_by if self.has_budget else self.stop


DEFAULTS = Settings()
