"""The paper's methods, and all that it takes to run them. This folder imports nothing else of the library.

fbf.py             Algorithm 3.1
extragradient.py   its two rivals in Figure 4
loop.py            the one loop, which counts the iterations, and the paper's stopping rule
driver.py          `run`, which puts these together and tells when a run has failed
counting.py        counts the calls of F and of the projection
projection.py      the projection onto a polyhedron, by quadprog

types.py, vectors.py and arguments.py hold the records, the norm and the checks of arguments.
"""

from .driver import Trace, run
from .extragradient import Extragradient, SubgradientExtragradient
from .fbf import FBF, AdaptiveStep
from .projection import quadprog_projection
from .types import Iterate, Method, Snapshot, Status
from .vectors import Map, Vector

__all__ = [
    "FBF",
    "AdaptiveStep",
    "Extragradient",
    "Iterate",
    "Map",
    "Method",
    "Snapshot",
    "Status",
    "SubgradientExtragradient",
    "Trace",
    "Vector",
    "quadprog_projection",
    "run",
]
