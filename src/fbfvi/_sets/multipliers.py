"""The multipliers of the constraints at a solution, for each set as the user gave it."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._support.vectors import POINT_ROUNDING
from ..core.vectors import Vector, norm
from .base import ConvexSet, ProjectionError, Shape
from .description import Linear, linear, moves_from, row_lengths, stacked
from .polyhedra.check import Proposal
from .polyhedra.projector import Projector
from .polyhedra.route import Route
from .simple import Ball

# A set of ours, a LinearConstraint's Linear, None for a user's projection, a list of these for their intersection,
# or a tuple of pairs (size, one of these) for their product.
Given: TypeAlias = Any

# A limit counts as possibly active if its distance from x is below this multiple of the residual. The projection of
# x − F(x) lies one residual away, and the factor leaves room for errors.
ACTIVE_RESIDUALS = 2
# This fraction of 1 + ‖x‖ is added to that distance, since the residual may be smaller than the error of x.
ACTIVE_MARGIN = 1e-8


@dataclass(frozen=True)
class Multipliers:
    """F(x) + bounds + Aᵀ·rows = 0 up to the residual, summed over all sets, where A holds a set's rows as given.

    A multiplier is positive where an upper limit binds, negative where a lower one does, and otherwise zero.
    These are the negatives of linprog's marginals.

    bounds: one for each entry of x, or of a Product's block.
    rows: one for each row; in a Polyhedron those of A_ub, and then those of A_eq.
    """

    bounds: Vector
    rows: Vector


class _Piece(NamedTuple):
    """One of the user's sets: its variables, its constraints, and its multipliers, which are filled in place."""

    variables: slice
    constraints: Linear
    multipliers: Multipliers


@dataclass(frozen=True)
class Optimality:
    """What a result keeps, so that it can compute its multipliers when asked."""

    given: Given
    shape: Shape
    x: Vector
    Fx: Vector

    def multipliers(self, residual: float) -> Any:
        """The Multipliers of each set, nested as the sets were given."""
        pieces: list[_Piece] = []
        nested = self._zero_multipliers(self.given, self.shape, 0, pieces)
        if not pieces:
            return nested
        whole = stacked([(piece.variables, piece.constraints) for piece in pieces], self.x.size)
        radius = ACTIVE_RESIDUALS * residual + ACTIVE_MARGIN * (1 + norm(self.x))
        try:
            bounds, rows = projection_multipliers(whole, self.x, self.Fx, radius)
        except ProjectionError as error:
            raise ValueError(f"x is a solution, but its multipliers could not be computed: {error}") from None

        first_row = 0
        for variables, constraints, multipliers in pieces:
            # A bound is credited to the first set in which it is as tight as in the whole.
            unclaimed = bounds[variables]  # a view
            has_upper = constraints.upper == whole.upper[variables]
            has_lower = constraints.lower == whole.lower[variables]
            claimed = np.where(unclaimed > 0, has_upper, has_lower)
            multipliers.bounds.flat[claimed] = unclaimed[claimed]
            unclaimed[claimed] = 0.0
            multipliers.rows[:] = rows[first_row : first_row + multipliers.rows.size]
            first_row += multipliers.rows.size
        return nested

    def _zero_multipliers(self, given: Given, shape: Shape, start: int, pieces: list[_Piece]) -> Any:
        """Multipliers of zero for the sets on the variables from `start` on, nested alike. Each joins `pieces`."""
        if given is None:
            return None
        if isinstance(given, list):  # an intersection
            return [self._zero_multipliers(part, shape, start, pieces) for part in given]
        if type(given) is tuple:  # a product; a Linear is a subclass of tuple
            factors = []
            for size, factor in given:
                factors.append(self._zero_multipliers(factor, (size,), start, pieces))
                start += size
            return factors

        variables = slice(start, start + math.prod(shape))
        if isinstance(given, Ball):
            constraints = _tangent_halfspace(given._flat(shape, "x"), self.x[variables])
        elif isinstance(given, ConvexSet):
            constraints = given._given(shape)
        else:
            constraints = given
        multipliers = Multipliers(np.zeros(shape), np.zeros(constraints.least.size))
        pieces.append(_Piece(variables, constraints, multipliers))
        return multipliers if isinstance(given, Linear) or given._rows_as_given else None


def _tangent_halfspace(ball: Any, x: Vector) -> Linear:
    """‖x − center‖ ≤ radius, to first order at x."""
    offset = x - ball._center
    normal = offset / (norm(offset) or 1.0)
    return linear(x.size, rows=normal[None], least=-math.inf, most=ball._radius + np.sum(normal * ball._center))


def projection_multipliers(C: Linear, x: Vector, Fx: Vector, radius: float = math.inf) -> tuple[Vector, Vector]:
    """The multipliers of the bounds and of the rows in the projection of x − Fx, which lies within `radius` of x.

    x counts as exactly feasible. A limit beyond the radius cannot be active, and is left out: with large costs it would
    make the projection as hard as a linear program.
    """
    radius = min(radius, norm(Fx))
    row_norms = row_lengths(C.rows)
    moves = moves_from(C, x)
    lower, upper = _limits_within(radius, moves.lower, moves.upper)
    least, most = _limits_within(radius * row_norms, moves.least, moves.most)
    near = np.isfinite(least) | np.isfinite(most)
    row_multipliers = np.zeros(least.size)
    if near.any():
        unit = min(norm(Fx), 1.0)  # the check of a projection would take a tiny F for rounding
        route = Route(Linear(lower / unit, upper / unit, C.rows[near], least[near] / unit, most[near] / unit))
        # The solvers start from the rows that x touches, with the sign of the side that it touches.
        max_slack = POINT_ROUNDING * norm(x) * row_norms
        signs = (most <= max_slack).astype(float) - (-least <= max_slack)
        route.guess = Proposal(np.zeros(x.size), signs[near])
        answer = Projector(route).answer(-Fx / unit)
        row_multipliers[near] = unit * answer.multipliers / row_norms[near]
    unclipped = -Fx - C.rows.T @ row_multipliers
    return unclipped - unclipped.clip(lower, upper), row_multipliers


def _limits_within(radius: Vector | float, low: Vector, high: Vector) -> tuple[Vector, Vector]:
    """The limits on a move, with those beyond the radius made infinite."""
    return np.where(-low < radius, low, -math.inf), np.where(high < radius, high, math.inf)
