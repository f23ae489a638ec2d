"""Three questions, each with parts of its own. They read each other's findings, and never change them.

Is this a solution?             solution.py, with fading.py
Which point is the best so far? best.py
Why is there no progress?       progress.py collects evidence, probes.py measures more, diagnoses.py names the cause

outcome.py asks all three at the end of a run.
"""
