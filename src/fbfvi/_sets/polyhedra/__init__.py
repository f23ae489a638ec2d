"""Projection onto linear constraints. Each part imports only those after it.

polyhedron.py reads the arguments, and build.py makes a set of them. Where that has no closed form, route.py asks the
solvers in turn. Each proposes a point with its multipliers, and check.py decides.
"""
