"""The results that the ledger reads, computed by smaller experiments, and ways to alter them."""

import copy
import json
import re
from functools import cache

import msgspec

from experiments.common import config
from experiments.fig3_trajectories import compute as trajectories
from experiments.fig4_extragradient import compute as comparison
from experiments.fig4_extragradient import lipschitz_range, recovered_step
from experiments.fig5_fractional import compute as fractional
from experiments.fig5_fractional import constants as fractional_constants
from experiments.report import ledger
from experiments.table1_relaxation import compute as relaxation
from experiments.table1_relaxation import constants, fit, guess, recover
from experiments.theory import compute as theorems
from experiments.theory import hilbert, prove
from fbfvi.output.tables import Table
from workflow.job import call

COMMITTED = Table.from_csv((config.ROOT / "paper_tables/claims.csv").read_text(encoding="utf-8")).records()
SCRIPTS = {
    "recovery": recover,
    "fit": fit,
    "guesses": guess,
    "constants": constants,
    "certificates": prove,
    "relaxation": relaxation,
    "comparison": comparison,
    "recovered_step": recovered_step,
    "lipschitz_range": lipschitz_range,
    "fractional": fractional,
    "fractional_constants": fractional_constants,
    "trajectories": trajectories,
    "theorems": theorems,
    "hilbert": hilbert,
}


def plain(record):
    return json.loads(json.dumps(msgspec.to_builtins(record, enc_hook=lambda array: array.tolist())))


def numbers(text):
    return re.findall(r"\d+(?:[.,]\d+)*", text)


def time(set_up, rho, milliseconds):
    spread = dict.fromkeys(("median_ms", "min_ms", "max_ms"), milliseconds)
    return {"L": set_up, "rho": rho, **spread, "repeats": 1, "hardware": "none"}


def rerun(results, names, **settings):
    found = results | {"settings": results["settings"] | settings}
    for name in names:
        found[name] = plain(call(SCRIPTS[name].run, found))
    if "relaxation" in names:
        ends = min(found["relaxation"]["rho"]), max(found["relaxation"]["rho"])
        found["relaxation_timing"] = [
            time(name, rho, 1 / rho) for name in found["relaxation"]["counts"] for rho in ends
        ]
    return found


@cache
def computed():
    smaller = {"random_problems": 2, "truncations": [4, 8], "fit_range": [7, 7.5], "changed": [], "committed": None}
    found = rerun({"settings": config.defaults()}, SCRIPTS, **smaller)
    found["interior_point"] = [{"tolerance": 1e-8, "L": "recovered", "counts": [], "misfit": 0, "shift": 0}]
    return found


def verdict_of(results):
    return call(ledger.run, results)["verdict.json"]


def changed(results, *path):
    *steps, key, value = path
    other = results | {steps[0]: copy.deepcopy(results[steps[0]])}
    part = other
    for step in steps:
        part = part[step]
    part[key] = value
    return other


def refused(results, name):
    index = [certificate["id"] for certificate in results["certificates"]].index(name)
    return changed(results, "certificates", index, "holds", False)
