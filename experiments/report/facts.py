"""The values that the report's prose names, as text. The notebook has their names in braces."""

from experiments.common.paper import PAPER
from experiments.common.phrases import about
from experiments.common.polyhedral import Constants
from experiments.common.proofs import Proofs
from experiments.fig4_extragradient.compute import REPLICA, Comparison
from experiments.fig4_extragradient.lipschitz_range import Range
from experiments.fig4_extragradient.recovered_step import LONGER, RecoveredStep
from experiments.fig5_fractional.claims import break_even
from experiments.fig5_fractional.compute import Fractional
from experiments.fig5_fractional.constants import Varied
from experiments.fig5_fractional.sentences import roughly
from experiments.table1_relaxation import agreement, coverage
from experiments.table1_relaxation.compute import RECOVERED_SET, Relaxation
from experiments.table1_relaxation.recover import Recovery
from experiments.table1_relaxation.sentences import covered

SHORT = {"FBF": "fbf", "Extragradient": "extra", "SubgradientExtragradient": "sub"}


def table_1(constants: Constants, relaxation: Relaxation, recovery: Recovery, proofs: Proofs) -> dict[str, str]:
    recovered = constants.recovered
    tight = constants.lipschitz["tight"]
    return {
        "tight_L": f"{tight:.4g}",
        "formula_L": f"{constants.lipschitz['bound']:.4g}",
        "variants": f"{recovery.variants:,}",
        "upper": f"{recovered.upper:g}",
        "gap": str(agreement.gap_in_percent(agreement.column(relaxation, RECOVERED_SET))),
        "origin": str(recovered.origin),
        "step": f"{recovered.step:g}",
        "step_times_L": f"{recovered.step * tight:.3f}",
        "covered": covered(constants, proofs),
        "rho_limit": f"{coverage.recovered_limit(constants) or 0:.3f}",
        "low_L": f"{recovered.read_as(PAPER.table1.step).lipschitz:.3g}",
        "paper_ms": f"{PAPER.table1.ms_per_iteration:.0f}",
    }


def figure_4(constants: Constants, comparison: Comparison, sweep: Range, runs: RecoveredStep) -> dict[str, str]:
    implied_step = LONGER * constants.recovered.step
    last_switch = max(stretches[-1].start for by_rival in sweep.stretches.values() for stretches in by_rival.values())
    facts = {
        "implied_step": f"{implied_step:.3f}",
        "implied_step_times_L": f"{implied_step * constants.lipschitz['tight']:.3f}",
        "largest_L": f"{sweep.L[-1]:g}",
        "order_step_from": f"{PAPER.figure4.step / sweep.L[-1]:.3g}",
        "order_step_to": f"{PAPER.figure4.step / last_switch:.3g}",
    }
    for method, short in SHORT.items():
        facts[f"replica_{short}"] = str(comparison.curves[REPLICA][method].projections)
        facts[f"tight_{short}"] = str(comparison.curves["tight"][method].projections)
        facts[f"same_{short}"] = about(runs.same["recovered"][method])
        facts[f"implied_{short}"] = about(runs.implied["recovered"][method])
        facts[f"implied_printed_{short}"] = about(runs.implied["printed"][method])
    for rival, stretches in sweep.stretches["printed"].items():
        for stretch in stretches:
            standing = stretch.standing.replace(" ", "_")
            facts[f"{SHORT[rival]}_{standing}_from"] = f"{stretch.start:g}"
    return facts


def figure_5(fractional: Fractional, varied: Varied) -> dict[str, str]:
    fixed, adaptive, *_ = fractional.curves
    rival = fractional.replica_rival
    facts = {
        "fixed": str(fixed.nit),
        "adaptive": str(adaptive.nit),
        "proximal": str(rival.nit),
        "rival_constant": str(rival.constant),
        "break_even": f"{break_even(fixed, rival):.1f}",
        "box_slope": f"{varied.slopes['box']:.3g}",
        "at_box_slope": str(varied.at_box_slope),
    }
    return facts | {f"level_{method}": roughly(L_v) for method, L_v in varied.level.items() if L_v}
