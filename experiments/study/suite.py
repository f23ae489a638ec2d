"""For race files that import these names from here. They stand in `fbfvi.race.problems.suite`."""

from fbfvi.race.problems.suite import FAMILIES, case

__all__ = ["FAMILIES", "case"]
