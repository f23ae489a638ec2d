"""The feasible sets and their projections."""

from .._names import find

globals()["__getattr__"] = find  # the first releases had a module of this name, in which their pickles seek classes
