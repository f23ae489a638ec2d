"""Race methods on problems from several starts, and write the tables and plots of a paper. See docs/compare.md.

comparison.py   `compare`, which races in the caller's process
from_file/      `python -m fbfvi.race FILE`, which races each case in a process of its own
cases.py        what the user's description of a case means; problems/ has the standard ones
first_hit.py    one run, with its counts; timing.py makes it again, and times it
writing/        the tables and the figures

Each name is loaded at its first use, so the study, which needs only the engine, loads nothing that draws.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .case import Case
    from .comparison import Race, compare
    from .quantities import report
else:
    _HOMES = {"Case": ".case", "Race": ".comparison", "compare": ".comparison", "report": ".quantities"}

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(_HOMES[name], __name__), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = ["Case", "Race", "compare", "report"]
