"""When a run ends, and what it reports. Three questions each have modules of their own.

Is this a solution?              solution.py asks fading.py and zero_regions.py about each entry of F, and
                                 runaway.py, which uses newton.py, about all entries together.
Which point is the best so far?  best.py
Why is there no progress?        progress.py collects evidence, probes.py measures more, diagnoses.py judges it, and
                                 messages.py words the result.

outcome.py asks all three at the end of a run.

The residual of a point x is ‖x − P(x − F(x))‖. The score of an iterate is what the stopping rule makes of it without
calling F or P: the method's estimate of the residual, or under the paper's rule the distance to the reference.

The thresholds in this package were chosen by trial on seeded problems, unless a derivation stands beside them. Those
of runaway.py and newton.py were chosen on regressions with and without a solution, small programs, games and
equilibria, and operators that fade, in single and double precision and with tol from 1e-8 to 1e-2.
"""
