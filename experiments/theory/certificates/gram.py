"""Inequalities between inner products, each proved by an identity of polynomials and checked on real iterates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import compress
from math import prod
from typing import TypeAlias

import numpy as np
from flint import fmpq_mpoly

from experiments.common.certificate import Certificate
from experiments.theory.certificates.assumptions import CONDITIONS, Assumption, in_words
from experiments.theory.certificates.iterates import Observation, evaluate
from experiments.theory.certificates.symbols import ONE, ZERO, Vec, plainly_nonnegative, plainly_positive, square

ROUNDING = 1e-9  # of a polynomial's value at an iterate, beside the sizes of its terms

Factor: TypeAlias = "Assumption | Inequality | Vec | fmpq_mpoly"
Measure = Callable[[Observation], float]


@dataclass(frozen=True)
class Inequality:
    """The claim that `slack` ≥ 0, with its proof: scale · slack = Σ terms.

    A term is a product. Each factor is an Assumption, an Inequality that is proved in turn, a Vec standing for its
    squared norm, or a polynomial that is plainly nonnegative. So the hypotheses are those that the proof names.
    """

    slack: fmpq_mpoly
    terms: tuple[tuple[Factor, ...], ...]
    scale: fmpq_mpoly = field(default_factory=lambda: ONE)

    def assumptions(self) -> set[Assumption]:
        return {factor for part in self.parts() for factor in part._factors() if isinstance(factor, Assumption)}

    def parts(self) -> list["Inequality"]:
        """This inequality, and all that its proof rests on."""
        lemmas = [factor for factor in self._factors() if isinstance(factor, Inequality)]
        return [self, *(part for lemma in lemmas for part in lemma.parts())]

    def holds(self) -> bool:
        total = sum((prod(map(_polynomial, term), start=ONE) for term in self.terms), ZERO)
        signs = plainly_positive(self.scale) and all(map(_nonnegative, self._factors()))
        return signs and total != ZERO and self.scale * self.slack == total

    def _factors(self) -> list[Factor]:
        return [factor for term in self.terms for factor in term]


def _polynomial(factor: Factor) -> fmpq_mpoly:
    match factor:
        case Assumption():
            return factor.quantity
        case Inequality():
            return factor.slack
        case Vec():
            return square(factor)
    return factor


def _nonnegative(factor: Factor) -> bool:
    if isinstance(factor, Inequality):
        return factor.holds()
    return isinstance(factor, Assumption | Vec) or plainly_nonnegative(factor)


@dataclass(frozen=True)
class Equation:
    """The claim that two polynomials are the same. `slack` is the one that is measured."""

    slack: fmpq_mpoly
    other: fmpq_mpoly

    def assumptions(self) -> set[Assumption]:
        return set()

    def parts(self) -> list[Inequality]:
        return []

    def holds(self) -> bool:
        return self.slack == self.other != ZERO


@dataclass(frozen=True)
class Statement:
    """What is claimed, what the paper assumes for it, and its proofs.

    Beside each proof stands its slack once more, as a function of numbers that the library computed. The two must
    agree, so the algebra speaks of the algorithm, and of this statement.
    """

    words: str
    assumes: set[Assumption]
    proofs: list[tuple[Inequality | Equation, Measure]]

    def certificate(self, id: str, iterates: Iterable[Observation]) -> Certificate:
        used = {assumption for proof, _ in self.proofs for assumption in proof.assumptions()}
        iterates = list(iterates)
        checks = (proof.holds() and self._observed(proof, measure, iterates) for proof, measure in self.proofs)
        holds = bool(self.proofs) and self.assumes & CONDITIONS <= used <= self.assumes and all(checks)
        method = "Exact identity under the hypotheses, compared with the library's iterates."
        return Certificate(id, self.words, method, "", "", holds, in_words(used))

    def _observed(self, proof: Inequality | Equation, measure: Measure, iterates: list[Observation]) -> bool:
        """Whether some iterates meet the conditions, and at each of them every hypothesis and slack is as claimed."""
        for assumption in self.assumes:
            values = evaluate(assumption.quantity, iterates)[0]
            iterates = list(compress(iterates, values >= 0 if assumption in CONDITIONS else ~np.isnan(values)))
        signed = [assumption.quantity for assumption in self.assumes] + [part.slack for part in proof.parts()]
        slack, size = evaluate(proof.slack, iterates)
        return (
            bool(iterates)
            and all((values >= -ROUNDING * sizes).all() for values, sizes in (evaluate(p, iterates) for p in signed))
            and bool((np.abs(slack - list(map(measure, iterates))) <= ROUNDING * size).all())
        )
