"""The feasible sets and their projections.

A constant in this folder was chosen by trial, unless its comment derives it. The problems were networks, long chains of
differences, big-M rows, nearly parallel rows, and badly scaled or degenerate sets, of the kinds in tests/library.
"""

from .._names import find

globals()["__getattr__"] = find  # the first releases had a module of this name, in which their pickles seek classes
