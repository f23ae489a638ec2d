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

"By trial" beside a constant means that no theory fixes its value. It served on the problems that the docs list under
"How the constants were chosen", and other values may serve as well.
"""

from .._names import find

globals()["__getattr__"] = find  # the first releases had a module of this name, in which their pickles seek classes
