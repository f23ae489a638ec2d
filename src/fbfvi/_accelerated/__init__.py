"""The default method, which is ours and no part of the paper. docs/accelerated.md defines its terms.

    method.py           the main loop; start here
    stepper.py          one FBF step, Anderson step or Newton step, and the step size λ
    anderson.py         Anderson's extrapolation
    safeguard.py        the anchor, to which the run returns when the extrapolations have misled it
    metric.py           the estimate of a diagonal metric
    scaled_problem.py   F and the projection in that metric
    region.py           C, or C less a margin
    newton/             when and how a Newton step is computed
    restarts.py         what is tried when a run stops gaining

The constants in this package were chosen by trial, unless a derivation or a source stands beside them. Other values
may serve as well. No result on the study's held-out problems had a say. The trials used these problems:

    the costs in newton/schedule.py   20 large sparse problems, some of them like the benchmark's
    the restarts and their steps      170 runs of standard complementarity models; random steep, indefinite and fading F
    all others                        the study's tuning part; 46 complementarity problems, quadratic programs, games
                                      and option prices from other collections, some rescaled or with noise; and about
                                      1,500 random problems, most of them with a fading F
"""

from .._names import find

globals()["__getattr__"] = find  # the first releases had a module of this name, in which their pickles seek classes
