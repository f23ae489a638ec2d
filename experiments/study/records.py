"""What the study's runs and timings leave in results/."""

from dataclasses import dataclass

from fbfvi.output.timing import Timing
from fbfvi.race.records import Attempt

DEFAULT, GOLDEN = "AcceleratedFBF", "GoldenRatio"
RIVALS = ("hybr", "df-sane", "Newton")  # from outside the library
WITHOUT_L = (DEFAULT, GOLDEN, "AdaptiveFBF", "AdaptiveFBF(0.1)", *RIVALS)  # the methods that see only F and C


@dataclass(frozen=True)
class ProblemRecord:
    """Every method on one problem. On a matrix game, a curve holds the duality gaps against `nfev`."""

    problem: str
    seed: int
    size: int
    held_out: bool
    lipschitz: float | None
    tol: float
    budget: int
    methods: dict[str, Attempt]


@dataclass(frozen=True)
class SpecialistTime:
    kind: str
    name: str
    passed: bool
    time: Timing


@dataclass(frozen=True)
class Times:
    """The times of the methods that solved one problem."""

    problem: str
    methods: dict[str, Timing]
    specialist: SpecialistTime | None
