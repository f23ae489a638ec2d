"""When a residual counts, which point is the best so far, and why a run has failed."""
