"""For race files that import these names from here. They stand in `fbfvi.race.problems.standard`."""

from fbfvi.race.problems.standard import FAMILIES, build

__all__ = ["FAMILIES", "build"]
