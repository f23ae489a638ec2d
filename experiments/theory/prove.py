"""All certificates, with the set-up that was recovered from Table 1."""

from experiments.common.certificate import Certificate
from experiments.common.polyhedral import Constants
from experiments.theory.certificates.compute import prove


def run(constants: Constants) -> list[Certificate]:
    recovered = constants.recovered
    return prove(recovered.upper, recovered.origin, recovered.step)
