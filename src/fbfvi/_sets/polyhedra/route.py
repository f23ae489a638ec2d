"""Every choice of how to project onto given constraints: in blocks or whole, by which solvers, and in which order.

A set has m rows and n variables. The sizes below decide only the speed, and how hard a projection is tried before it
fails.
"""

import math
from enum import Enum, auto
from functools import cached_property

import numpy as np

from ..._support.vectors import Mask
from ...core.vectors import Map, Vector
from ..description import Linear
from .check import PROMISED_ERROR, Check, Proposal, Tolerance
from .dense_solvers import DenseProblem
from .normal_equations import NormalEquations
from .structure import Groups, are_simplices
from .unit_rows import UnitRows

# Blocks
BLOCK_OVERHEAD = 200  # a block of its own costs about as much as a dense solver in this many variables
MAX_BLOCKS = 100  # more are projected sooner as one sparse set, unless all are simplices, which go in one batch

# Dense storage of the rows, which spares SciPy's overhead on each product
MAX_SMALL_MATRIX = 100_000  # a matrix with m·n up to this is kept dense,
MIN_DENSITY = 0.2  # and so is one with this fraction of entries that are not zero,
MAX_FULL_ROWS = 3000  # up to this many rows

# The dense solvers
MAX_DENSE_VARIABLES = 2_000  # their memory grows with the square of the size, and their time with its cube
MAX_DENSE_ROWS = 10_000
MAX_DAQP_VARIABLES = 200  # above this Newton's method is the quicker one,
MAX_ENTRIES_PER_VARIABLE = 25  # unless the rows have more than this many entries for each variable
MAX_TINY_VARIABLES = 100  # up to this many, DAQP fails quickly if it fails, and pivoting normally finishes
MAX_SEARCHED_VARIABLES = 500  # a larger sparse set is not searched for nearly parallel rows, which takes dense algebra

# A face is factorised once it has recurred this often in a row. DAQP is quick on it too, so there it pays only later.
REPEATS_AFTER_NEWTON = 1
REPEATS_AFTER_DAQP = 4
VARIABLES_PER_FURTHER_REPEAT = 50

# Newton's method. The fill is the number of entries in a triangular factor of its normal equations.
MAX_FILL_PER_ENTRY = 15  # conjugate gradients replace a factor with more fill than this for each entry of the system,
CHEAP_FILL = 200_000  # plus this,
MAX_FILL = 30_000_000  # or with more than this in all, which takes a gigabyte or two
# Its patience is the number of steps that it may take without halving its residual.
PATIENCE_BEFORE_PIQP = 10
PATIENCE_AFTER_PIQP = (40, 40, 150)  # one number for each round of PIQP
PATIENCE_WITH_CG = 500  # PIQP is slow on such rows, or not asked at all

# The last resorts
MAX_PIQP_FILL = 5_000_000  # with more, PIQP would take many minutes
MAX_ACTIVE_SET_SIZE = 1000  # m + n; a step then takes some 20 ms
MAX_PIVOTING_SIZE = 500  # m + n; its table has the square of this many entries
MAX_PIVOTING_WORK = 3_000_000  # changed entries of that table, which take a second or two

# What each kind of solver must reach.
DIRECT = Tolerance(error=1e-13, cancellation=1e4)  # whatever one solve leaves beyond this can be refined away
REFINED = Tolerance(error=PROMISED_ERROR, cancellation=1e8)  # what refinement leaves lies in rounded data
PRECISE = Tolerance(error=PROMISED_ERROR, cancellation=math.inf)  # with 100 digits, cancellation does no harm


class Solver(Enum):
    QUADPROG = auto()
    DAQP = auto()
    NEWTON = auto()
    PIQP = auto()
    ACTIVE_SET = auto()
    PIVOTING = auto()


def goes_to_quadprog(given: Linear, backend: str) -> bool:
    """If so, no closed form is sought: the user has asked for that solver."""
    return backend == "quadprog" and given.least.size > 0 and _fits_dense_solvers(given)


def may_have_blocks(given: Linear) -> bool:
    """Whether it pays to look for groups of variables that share no row."""
    m, n = given.rows.shape
    is_small = n <= BLOCK_OVERHEAD and _fits_dense_solvers(given)
    return m > 1 and not is_small


def splits_into_blocks(given: Linear, groups: Groups) -> bool:
    """Whether these groups are projected sooner one by one."""
    m, n = given.rows.shape
    if m == 0:
        return False
    if _fits_dense_solvers(given) and groups.count * BLOCK_OVERHEAD**2 > n**2:
        return False
    return groups.count <= MAX_BLOCKS or (groups.count == m and are_simplices(given))


def _fits_dense_solvers(given: Linear) -> bool:
    m, n = given.rows.shape
    return bool(m <= MAX_DENSE_ROWS and n <= MAX_DENSE_VARIABLES)


class Metric:
    """What all projections in one norm share."""

    def __init__(self, rows: UnitRows, scale: Vector) -> None:
        self.check = Check(rows, scale)

    @cached_property
    def dense_problem(self) -> DenseProblem:
        return DenseProblem(self.check)


class Route:
    """The solvers for constraints without a closed form. `order` goes from the quickest to the most careful."""

    def __init__(self, given: Linear, backend: str = "daqp") -> None:
        m, n = given.rows.shape
        entries = given.rows.nnz
        is_full = m <= MAX_FULL_ROWS and entries >= MIN_DENSITY * m * n
        self.rows = UnitRows(given, dense=m * n <= MAX_SMALL_MATRIX or is_full)

        fits_dense = _fits_dense_solvers(given)
        has_many_entries = entries > MAX_ENTRIES_PER_VARIABLE * n
        is_tiny = n <= MAX_TINY_VARIABLES
        quadprog = fits_dense and backend == "quadprog"
        daqp = quadprog or (fits_dense and (n <= MAX_DAQP_VARIABLES or has_many_entries))
        pivoting = m + n <= MAX_PIVOTING_SIZE
        candidates = [
            (Solver.QUADPROG, quadprog),
            (Solver.DAQP, daqp),
            (Solver.NEWTON, True),
            (Solver.PIQP, True),
            (Solver.PIVOTING, pivoting and is_tiny),
            (Solver.ACTIVE_SET, m + n <= MAX_ACTIVE_SET_SIZE),
            (Solver.PIVOTING, pivoting and not is_tiny),
        ]
        self.order = [solver for solver, suits in candidates if suits]
        # On other sets, each failure of DAQP costs ten times as much as the later solvers' answer.
        self.retries_daqp = is_tiny or has_many_entries
        self.seeks_parallel_rows = daqp or (fits_dense and n <= MAX_SEARCHED_VARIABLES)
        self.face_repeats = REPEATS_AFTER_DAQP + n // VARIABLES_PER_FURTHER_REPEAT if daqp else REPEATS_AFTER_NEWTON
        # Where pivoting can supply all digits, Newton's method must too.
        self.newton_tolerance = REFINED._replace(error=DIRECT.error) if pivoting and is_tiny else REFINED
        self.guess: Proposal | None = None  # the first projection of a run is sought on the face of this one

    def order_with_scale(self) -> list[Solver]:
        """quadprog is there to be compared with, and serves only the Euclidean projection."""
        return [solver for solver in self.order if solver is not Solver.QUADPROG]

    @cached_property
    def euclidean(self) -> Metric:
        return Metric(self.rows, np.ones(self.rows.lower.size))

    @cached_property
    def normal_equations(self) -> NormalEquations:
        return NormalEquations(self.rows, MAX_FILL)

    @cached_property
    def uses_cg(self) -> bool:
        """Whether conjugate gradients solve the normal equations, in place of a factor."""
        plan = self.normal_equations.plan
        return plan is not None and plan.fill > min(MAX_FILL_PER_ENTRY * plan.entries + CHEAP_FILL, MAX_FILL)

    def linear_solver(self, weights: Vector, active: Mask, free: Mask, regularisation: Vector) -> Map:
        """For the normal equations of one face."""
        if self.uses_cg:
            return self.normal_equations.by_cg(weights, active, free, regularisation)
        return self.normal_equations.by_factor(weights, active, free, regularisation)

    def newton_patience(self) -> int:
        return PATIENCE_WITH_CG if self.uses_cg else PATIENCE_BEFORE_PIQP

    def piqp_rounds(self) -> tuple[int, ...]:
        """The patience of Newton's method after each round. There is no round if PIQP would be too slow."""
        return PATIENCE_AFTER_PIQP if self.normal_equations.fill <= MAX_PIQP_FILL else ()
