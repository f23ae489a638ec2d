"""The feasible sets and their projections."""
