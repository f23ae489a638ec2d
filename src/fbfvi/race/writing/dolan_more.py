"""The performance profile of Dolan and Moré, Math. Program. 91, 2002."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import StrMethodFormatter


def draw_profile(
    ax: Axes, rows: Sequence[Mapping[str, float]], looks: Mapping[str, dict[str, Any]], widest: float
) -> None:
    """For each method in `looks`, the fraction of its problems that it solves within a factor of the cheapest.

    A row holds the cost of each method on one problem, which is inf unless it has solved it. NaN means that the
    method does not apply, so that the problem is none of its own.
    """
    factors = np.geomspace(1, widest, 400)
    spent = np.array([[row[method] for method in looks] for row in rows])
    for i, look in enumerate(looks.values() if rows else ()):
        applicable = spent[~np.isnan(spent[:, i])]
        own = applicable[:, i, None]
        cheapest = np.nanmin(applicable, 1, keepdims=True)
        within = np.isfinite(own) & (own <= cheapest * factors)
        ax.plot(factors, within.mean(0), **look, clip_on=False)
    ax.set(xscale="log", xlim=(1, widest), ylim=(0, 1))
    ax.xaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    if widest <= 10:
        ax.set_xticks([1, 2, 3, 5, 10])
        ax.set_xticks([], minor=True)
