"""For race files that import these names from here. They stand in `fbfvi.race.lineup`."""

from fbfvi.race.lineup import STEPS, lineup

__all__ = ["STEPS", "lineup"]
