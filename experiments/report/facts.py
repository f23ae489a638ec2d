"""The values that the report's prose names, as text. The notebook has their names in braces."""

from experiments.common.paper import PAPER
from experiments.common.phrases import about
from experiments.common.polyhedral import Constants
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.recovered_step import LONGER, RecoveredStep
from experiments.fig5_fractional import sentences
from experiments.fig5_fractional.claims import break_even
from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from experiments.table1_relaxation import claims as table_1_claims
from experiments.table1_relaxation.compute import Relaxation
from experiments.table1_relaxation.guess import Guesses
from experiments.table1_relaxation.recover import Recovery

SHORT = {"FBF": "fbf", "Extragradient": "extra", "SubgradientExtragradient": "sub"}


def table_1(constants: Constants, relaxation: Relaxation, recovery: Recovery, guesses: Guesses) -> dict[str, str]:
    recovered = constants.recovered
    return {
        **{f"{name}_L": f"{L:.4g}" for name, L in constants.lipschitz.items()},
        "fitted_equal": str(table_1_claims.equal_counts(relaxation)["fitted"]),
        "variants": f"{recovery.variants:,}",
        "upper": f"{recovered.upper:g}",
        "upper_from": f"{guesses.bounds[0]:g}",
        "upper_to": f"{guesses.bounds[-1]:g}",
        "origin": str(recovered.origin),
        "step": f"{recovered.step:g}",
        "step_from": f"{recovered.steps[0]:g}",
        "step_to": f"{recovered.steps[1]:g}",
        "step_times_L": f"{recovered.step * constants.lipschitz['tight']:.3f}",
        "rho_limit": f"{table_1_claims.proved_limit(constants) or 0:.3f}",
        "low_L": f"{recovered.read_as(PAPER.table1.step).lipschitz:.3g}",
        "formulas": str(len(guesses.formulas)),
        "paper_ms": f"{PAPER.table1.ms_per_iteration:.0f}",
    }


def figure_4(constants: Constants, comparison: Comparison, sweep: Range, runs: RecoveredStep) -> dict[str, str]:
    facts = {"implied_step": f"{LONGER * constants.recovered.step:.3f}", "largest_L": f"{sweep.L[-1]:g}"}
    for method, short in SHORT.items():
        facts |= {
            f"replica_{short}": str(comparison.curves[REPLICA][method].projections),
            f"tight_{short}": str(comparison.curves["tight"][method].projections),
            f"same_{short}": about(runs.same["recovered"][method]),
            f"implied_{short}": about(runs.implied["recovered"][method]),
            f"implied_printed_{short}": about(runs.implied["printed"][method]),
        }
    for rival, stretches in sweep.stretches["printed"].items():
        facts |= {f"{SHORT[rival]}_{s.standing.replace(' ', '_')}_from": f"{s.start:g}" for s in stretches}
    return facts


def figure_5(fractional: Fractional, shape: Varied) -> dict[str, str]:
    fixed, adaptive, *_ = fractional.curves
    rival = fractional.replica_rival
    return {
        "fixed": str(fixed.nit),
        "adaptive": str(adaptive.nit),
        "proximal": str(rival.nit),
        "settled": str(sentences.settled_from(fractional)),
        "break_even": f"{break_even(fixed, rival):.1f}",
        "box_slope": f"{shape.slopes['box']:.3g}",
        "at_box_slope": str(shape.at_box_slope),
        **{f"level_{method}": sentences.roughly(L_v) for method, L_v in shape.level.items() if L_v},
    }
