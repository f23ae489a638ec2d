"""The times that this run measured. They come from results/, since git may bring the committed tables back."""

import msgspec

from experiments.fig4_extragradient import timing as figure_4
from experiments.fig4_extragradient.compute import REPLICA
from experiments.fig5_fractional import timing as figure_5
from experiments.report import outputs

Time = figure_4.Time | figure_5.Time


def _of_figure_4() -> list[figure_4.Time]:
    return msgspec.json.decode(outputs.read("results/comparison_timing.json"), type=list[figure_4.Time])


def _of_figure_5() -> list[figure_5.Time]:
    return msgspec.json.decode(outputs.read("results/fractional_timing.json"), type=list[figure_5.Time])


def hardware() -> str:
    return _of_figure_4()[0]["hardware"]


def _ratios(name: str, rival: Time, ours: Time) -> dict[str, str]:
    """The rival's median time over ours, with each QP solver."""
    quadprog = rival["median_ms"] / ours["median_ms"]
    clarabel = rival["interior_point"]["median_ms"] / ours["interior_point"]["median_ms"]
    return {f"{name}_quadprog": f"{quadprog:.2f}", f"{name}_clarabel": f"{clarabel:.2f}"}


def ratios(rival_constant: float) -> dict[str, str]:
    """Those of the two replicas, as facts for the prose. The argument is the L_v of Figure 5's."""
    race = {time["method"]: time for time in _of_figure_4() if time["L"] == REPLICA}
    fixed, adaptive, *rivals = _of_figure_5()
    proximal = next(time for time in rivals if time["constant"] == rival_constant)
    return (
        _ratios("extra", race["Extragradient"], race["FBF"])
        | _ratios("sub", race["SubgradientExtragradient"], race["FBF"])
        | _ratios("proximal_fixed", proximal, fixed)
        | _ratios("proximal_adaptive", proximal, adaptive)
    )
