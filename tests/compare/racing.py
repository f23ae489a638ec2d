"""The steps of `compare` on a file that a test writes. Figures are drawn only when a test asks for them."""

from dataclasses import dataclass

from fbfvi.race.from_file import plan, race, timing
from fbfvi.race.from_file.records import Plan, Timings
from fbfvi.race.writing import figures, tables

BASE = """\
import numpy as np
from fbfvi import FBF, Box
operator = lambda x: x - 2
feasible_set = Box(0, 1)
x0 = [0.0, 0.5]
"""


@dataclass
class Race:
    plan: Plan
    runs: list
    comparison: Timings

    def __getitem__(self, name):
        return tables.run(self.plan, self.runs, self.comparison)[name]

    @property
    def rows(self):
        return self["summary.csv"].records()

    def column(self, name):
        return [row[name] for row in self.rows]

    def plots(self, index=0):
        return figures.of_one_problem(self.plan, self.runs[index], self.comparison)


def compare(folder, source, stop="residual", tol=1e-8, max_iter=2000, seed=0):
    (folder / "mine.py").write_text(source, encoding="utf-8")
    planned = plan.run(plan.Request(str(folder / "mine.py"), stop, tol, max_iter, 0.0, 1, seed, []))
    runs = race.run_cases(planned.settings, planned.cases)
    return Race(planned, runs, timing.run(planned, runs))
