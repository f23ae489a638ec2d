"""Which run is the best after a budget."""

import math
from collections.abc import Mapping

from ..records import BUDGET_SPENT, ENDED, Attempt
from ..settings import Settings


def factors(attempts: Mapping[str, Attempt], settings: Settings) -> dict[str, float]:
    """For each ranked run from one start, 1 + |its final value − the best| / |the best|, and 1 for a tie with the best.

    A method that has ended by itself has kept to the budget, and is ranked too.
    """
    values = {
        method: attempt.final(settings.rank_by)
        for method, attempt in attempts.items()
        if attempt.outcome in (BUDGET_SPENT, ENDED) and not math.isnan(attempt.final(settings.rank_by))
    }
    if not values:
        return {}
    choose = min if settings.prefer == "low" else max
    winner = choose(values, key=values.__getitem__)
    best = values[winner]
    found = {}
    for method, value in values.items():
        rounding = max(attempts[method].rounding, attempts[winner].rounding)
        shortfall = abs(value - best)
        if value == best or shortfall <= rounding:
            found[method] = 1.0
        elif math.isfinite(shortfall):
            found[method] = 1 + shortfall / (max(abs(best), rounding) or shortfall)
        else:
            found[method] = math.inf
    return found
