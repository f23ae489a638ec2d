"""Why is there no progress? Each diagnosis is a function of its evidence, and of nothing else."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from .probes import Errors

BLOWN_UP = 1e30  # beside the start, or beside one: no run comes back from there
BRISK, SLOW, STEADY = 0.5, 0.1, 0.01  # gains: the share of the lowest score that the second half of a run removed
QUICKENING = 1.7  # linear convergence, however slow, doubles its gain from one checkpoint to the next
CLOSE = 30  # a residual within this many errors is as low as they allow
HOPELESS = 10  # noise this far above tol will not let a run reach it
PER_ERROR = 20  # for each so many iterations, a slow run may stop one more error above the noise
ROUNDED = 64  # errors up to this many times the expected rounding are no noise
AMPLIFIED = 1e4  # an ill-conditioned run can come to rest this many rounding errors above zero
RECEDING = 1.2  # at a steady speed, the distance from the start doubles with the iterations; this allows for detours
DIRECT = 0.05  # a run that is nearer to its start than this share of its path's length goes round in circles
FAR_OFF, FRUITLESS = 1e3, 1e-4  # a leap of so many starts that leaves this share of the first score found no solution
NOTICEABLE = 0.01  # a jump below this share of the residual does not explain it


@dataclass(frozen=True)
class Checkpoint:
    nit: int
    lowest: float  # of the scores so far
    distance: float  # the largest of an iterate from the start, among those that were looked at
    step: float


def gain(before: Checkpoint, after: Checkpoint) -> float:
    return 1 - after.lowest / before.lowest


def slowing(trail: Sequence[Checkpoint]) -> bool:
    earlier, latest = (gain(*pair) for pair in pairwise(trail[-3:]))
    return not (latest > BRISK or latest > QUICKENING * earlier)


def stagnant(trail: Sequence[Checkpoint]) -> bool:
    return len(trail) >= 3 and not gain(trail[-3], trail[-1]) > BRISK


def has_noise(errors: Errors) -> bool:
    return errors.noise > ROUNDED * errors.rounding


def held_by_noise(errors: Errors, residual: float, tol: float, nit: int, latest_gain: float) -> bool:
    """The longer a slow run, the more counts as near the noise. More is asked if tol is far below the noise."""
    slow = latest_gain <= SLOW and residual <= max(nit / PER_ERROR, CLOSE) * errors.noise
    hopeless = HOPELESS * tol < errors.noise and residual <= CLOSE * errors.noise
    return has_noise(errors) and (slow or hopeless)


def held_by_rounding(errors: Errors, residual: float, latest_gain: float) -> bool:
    """For a run that still moves."""
    return latest_gain <= SLOW and residual <= max(errors.rounding, CLOSE * errors.noise * (not has_noise(errors)))


def rests_on_noise(errors: Errors, residual: float) -> bool:
    return has_noise(errors) and residual <= AMPLIFIED * errors.noise


def rests_on_rounding(errors: Errors, residual: float) -> bool:
    return residual <= AMPLIFIED * errors.rounding


def least_jump(errors: Errors, residual: float) -> float:
    """What a jump of F must exceed to be the cause."""
    return max(NOTICEABLE * residual, CLOSE * errors.noise, AMPLIFIED * errors.rounding)


def drifts_away(trail: Sequence[Checkpoint], first_score: float, size: float) -> bool:
    """Whether the residual has stayed, while the iterates recede from a start of this size, or have leapt far off."""
    if len(trail) < 3 or not abs(gain(trail[-3], trail[-1])) <= STEADY:
        return False
    early, late, size = trail[-3], trail[-1], max(size, 1.0)
    path = (late.nit - early.nit) * min(early.step, late.step) * late.lowest  # a move is a step times a score
    recedes = late.distance > max(RECEDING * early.distance, 2 * size)  # so it has not just passed the origin
    leapt = late.distance > FAR_OFF * size and late.lowest > FRUITLESS * first_score
    return (recedes or leapt) and late.distance > DIRECT * path
