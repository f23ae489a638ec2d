"""The steps of a race on a file that a test writes. Figures are drawn only when a test asks for them."""

from dataclasses import dataclass

from fbfvi.race.from_file import steps
from fbfvi.race.results import Results
from fbfvi.race.settings import Settings
from fbfvi.race.writing import convergence, outputs

BASE = """\
import numpy as np
from fbfvi import FBF, Box
operator = lambda x: x - 2
feasible_set = Box(0, 1)
x0 = [0.0, 0.5]
"""


@dataclass
class FileRace:
    plan: steps.Plan
    results: Results

    def __getitem__(self, name):
        return outputs.tables(self.results, "mine", self.plan.warnings)[name]

    @property
    def rows(self):
        return self["summary.csv"].records()

    def column(self, name):
        return [row[name] for row in self.rows]

    def plots(self, index=0):
        case = self.results.cases[index]
        return convergence.of_one_problem(case, self.results.times_of(case), self.results.methods)


def plan(folder, source, **settings):
    (folder / "mine.py").write_text(source, encoding="utf-8")
    settings = Settings(**{"max_iter": 2000, "timing_repeats": 1} | settings)
    return steps.make_plan(steps.Request(str(folder / "mine.py"), str(folder / "out"), settings, []))


def compare(folder, source, **settings):
    planned = plan(folder, source, **settings)
    records = steps.count_cases(planned, planned.cases)
    return FileRace(planned, steps.results(planned, records, steps.time_cases(planned, records)))
