"""Settings for all tests, and the option `--rounding SEED`.

That option finds the tests that pin what rounding decides, and so would fail on another processor. It changes the last
bits of all random data and of all solutions of dense linear systems, in a way that depends on the seed. A test must
pass with every seed. The change does not reach a subprocess.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import pkgutil

import numpy as np
import pytest
from hypothesis import settings

# Hypothesis also draws the literals of the loaded modules, so an unrelated edit can change the examples. Hence the
# tests draw from small finite sets, all of which pass: `make test-seeds` tries them.
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.register_profile("all", settings.get_profile("seeded"), max_examples=20_000)
settings.load_profile("seeded")

DRAWS = ["random", "uniform", "normal", "standard_normal", "lognormal", "dirichlet"]
SOLVERS = [
    "numpy.linalg.solve",
    "numpy.linalg.lstsq",
    "numpy.linalg.pinv",
    "scipy.linalg.cho_solve",
    "scipy.linalg.solve_triangular",
    "scipy.linalg.lapack.dgetrs",
    "scipy.linalg.lapack.dposv",
]


def pytest_addoption(parser):
    parser.addoption("--rounding", type=int, metavar="SEED", help="change the last bits of the tests' data")


def pytest_configure(config):
    """The change is made before the tests are collected, since some draw their data then."""
    seed = config.getoption("rounding")
    if seed is None:
        return
    key = np.random.default_rng(seed).integers(2**64, dtype=np.uint64) | 1
    draws = {name: rounded_otherwise(getattr(np.random.Generator, name), key) for name in DRAWS}
    generator = type("Generator", (np.random.Generator,), draws)
    default_rng = np.random.default_rng

    patch = pytest.MonkeyPatch()
    config.add_cleanup(patch.undo)
    patch.setattr(np.random, "default_rng", lambda seed=None: generator(default_rng(seed).bit_generator))
    for name in SOLVERS:
        patch.setattr(name, rounded_otherwise(pkgutil.resolve_name(name), key))


def rounded_otherwise(function, key):
    return lambda *args, **options: with_other_last_bits(function(*args, **options), key)


def with_other_last_bits(value, key):
    """Flip the last two bits of each float by a hash of its digits, so that equal numbers stay equal.

    A number with few digits, such as 0, 1.5 or infinity, is exact on every processor, and stays as it is.
    """
    if isinstance(value, tuple):
        return tuple(with_other_last_bits(part, key) for part in value)
    numbers = np.array(value)
    if numbers.dtype != np.float64:
        return value
    bits = numbers.view(np.uint64)
    digits = bits % 2**52
    flips = np.multiply(digits, key) >> 62
    is_rounded = digits % 2**26 != 0
    bits ^= flips * is_rounded
    return numbers if isinstance(value, np.ndarray) else type(value)(numbers)


def pytest_collection_modifyitems(items):
    """The workflow's files take longest. They go first, so that parallel processes end at about the same time."""
    items.sort(key=lambda item: item.path.parent.name != "workflow")
