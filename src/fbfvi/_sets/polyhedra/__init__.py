"""Projection onto linear constraints. A solver proposes a point with its multipliers, and one check decides.

Each file imports only those below it.

    polyhedron.py        reads the user's arguments
    build.py             makes a set of them: a closed form, separate blocks, or a set with solvers
    projector.py         asks the solvers in turn
    route.py             makes every choice between closed forms, blocks and solvers

    face.py              one linear solve, while the active constraints stay the same
    dense_solvers.py     DAQP and quadprog
    newton.py            Newton's method on the dual problem, with its linear algebra in normal_equations.py
    piqp_solver.py       the interior-point solver PIQP
    active_set.py        a dual active-set method with an exact line search
    pivoting.py          the method of Goldfarb and Idnani, with 100 digits
    emptiness.py         evidence that the set is empty

    parallel_rows.py     rewrites nearly parallel rows
    structure.py         recognises bounds, budgets and blocks
    check.py             the optimality conditions. It states the problem and the notation.
    unit_rows.py         the constraints with rows of length one, as all solvers take them
"""
