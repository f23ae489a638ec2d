"""The standard problems by their names, which have the form family-size."""

import difflib
import re
from dataclasses import replace
from functools import partial

import numpy as np

from ... import Vector
from . import function_spaces, held_out, suite
from .case import StandardCase
from .specialists import specialist

FAMILIES = suite.FAMILIES | held_out.FAMILIES | function_spaces.FAMILIES
STRONGLY_MONOTONE = ("harker_pang", "dense_polyhedron")  # and affine, so that a specialist finds the one solution
USUAL_SIZES = range(4, 2001)
LARGE_SIZES = range(4, 1_000_001)
SIZES = {  # of the families that take others
    "paper_polyhedral": range(5, 6),
    "paper_fractional": range(5, 6),
    "kojima_shindo": range(4, 5),
    "spatial_price": range(11, 12),
    "kuhn_poker": range(26, 27),
    "control_oscillator": range(4, 1_000_001, 2),
    "control_rocket": LARGE_SIZES,
    "l2_ball": LARGE_SIZES,
    "l2_volterra": LARGE_SIZES,
    "fading": range(2, 2001),
    "sun": LARGE_SIZES,
    "cournot": LARGE_SIZES,
    "rescaled_cournot": LARGE_SIZES,
}


def require_known(name: object) -> None:
    """Raise a ValueError that names the choices, unless this is the name of a standard problem."""
    parts = re.fullmatch(r"(\w+)-([1-9][0-9]{0,8})", name) if isinstance(name, str) else None
    if parts and parts[1] in FAMILIES and int(parts[2]) in SIZES.get(parts[1], USUAL_SIZES):
        return
    nearest = difflib.get_close_matches(str(name), FAMILIES, 1)
    guess = f" Did you mean {_pattern(nearest[0])}?" if nearest else ""
    raise ValueError(
        f"{name!r} is no standard problem.{guess} A name is family-size, and the families are {', '.join(FAMILIES)}."
    )


def _pattern(family: str) -> str:
    sizes = SIZES.get(family, USUAL_SIZES)
    if len(sizes) == 1:
        return f"{family}-{sizes[0]}"
    kind = "an even N" if sizes.step == 2 else "N"
    return f"{family}-N with {kind} from {sizes[0]} to {sizes[-1]}"


def build(name: str, seed: int) -> StandardCase:
    """The problem called family-size, held out or not."""
    family, size = name.split("-")
    case = replace(FAMILIES[family](int(size), np.random.default_rng(seed)), name=name)
    return replace(case, exact=partial(_by_specialist, case)) if family in STRONGLY_MONOTONE else case


def _by_specialist(case: StandardCase) -> Vector:
    solver = specialist(case)
    assert solver is not None
    return solver.solve()
