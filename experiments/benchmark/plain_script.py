"""The runs of examples/follow_up.py, once each, as a researcher's own script would make them. It draws nothing."""

import runpy

from experiments.common.config import ROOT
from fbfvi import solve
from fbfvi.race.cases import random_starts
from fbfvi.race.problems.standard import build

if __name__ == "__main__":
    example = runpy.run_path(str(ROOT / "examples/follow_up.py"))
    for name in example["PROBLEMS"]:
        case = build(name, seed=0)
        for start, x0 in {"x0": case.x0, **random_starts(case, example["random_starts"], seed=0)}.items():
            for label, method in example["methods"](case).items():
                result = solve(case.operator, case.feasible_set, x0, method, tol=1e-8, max_iter=20_000)
                print(name, start, label, result.success, result.nit, sep=",")
