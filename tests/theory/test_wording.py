"""The formulas that a reader sees, in a certificate, the ledger or docs/proofs.md, are those that are proved."""

import re

import numpy as np
import pytest
from formulas import as_iterate, read, samples, without_index

from experiments.common.config import ROOT
from experiments.theory import claims, spot_checks
from experiments.theory.certificates import descent, examples, hypotheses, iterates, monotonicity
from experiments.theory.certificates.assumptions import Assumption as A
from experiments.theory.certificates.assumptions import in_words
from experiments.theory.certificates.iterates import Observation
from experiments.theory.certificates.symbols import ONE
from fbfvi import bounds

STATEMENTS = descent.CLAIMS | {"remark-3.2": hypotheses.MINTY, "remark-3.5": hypotheses.MONOTONE}
END = r"(?:\.$|, with| with)"


def defined(words, values):
    """With K as Lemma 2.3 defines it, and what these words define."""
    for text in (STATEMENTS["lemma-2.3"].words, words):
        for name, power, formula in re.findall(r"with (\w)(²?) = (.*)\.$", text):
            values = values | {name: read(formula, values) ** (0.5 if power else 1)}
    return values


def inequality(words, values):
    left, right = re.search(rf"(⟨.*⟩(?:/λ)?) ≤ (.*?){END}", words).groups()
    return read(right, values) - read(left, values)


def between_norms(words, values):
    left, right = re.search(rf"(‖[^‖]*‖) ≤ (.*?){END}", words).groups()
    return read(right, values) ** 2 - read(left, values) ** 2


def lowers(words, values):
    quantity, amount = re.search("lowers (.*?) by (.*?) or more", words).groups()
    return read(quantity, values) - read(quantity, values | {"x": values["x₊"]}) - read(amount, values)


def rate(quantity, values):
    """The central difference is exact for a square."""
    ahead, behind = (values | {"x": values["x"] + h * values["ẋ"], "y": values["y"] + h * values["ẏ"]} for h in (1, -1))
    return (read(quantity, ahead) - read(quantity, behind)) / 2


def derivative(words, values):
    quantity, bound = re.search(f"derivative of (.*?) is at most (.*?){END}", words).groups()
    return read(bound, values) - rate(quantity, values)


def never_grows(words, values):
    return -rate(re.search("(‖.*?‖) never grows", words)[1] + "²", values)


READERS = {  # for each proof of the statement in turn, its slack as the words give it
    "proposition-2.1": [inequality],
    "proposition-2.2": [never_grows, derivative],
    "lemma-2.3": [between_norms],
    "theorem-2.2": [derivative],
    "proposition-3.1": [lowers],
    "remark-3.2": [lowers],
    "remark-3.4-variable-step": [lowers],
    "remark-3.4-adaptive-step": [lowers],
    "remark-3.5": [inequality],
    "theorem-3.3": [lowers],
    "theorem-3.4": [between_norms],
    "theorem-3.5": [between_norms],
}


def value(polynomial, values):
    return iterates.evaluate(polynomial, [as_iterate(values)])[0].item()


def says(words, reader, polynomial):
    """Whether the two slacks differ only by a positive factor that is the same for all vectors."""
    for seed in range(3):
        ratios = [value(polynomial, v) / reader(words, defined(words, v)) for v in samples(seed)]
        if not (ratios[0] > 0 and np.allclose(ratios, ratios[0], rtol=1e-8, atol=0)):
            return False
    return True


@pytest.mark.parametrize("name", READERS)
def test_a_certificate_says_what_it_proves(name):
    statement = STATEMENTS[name]
    for reader, (proof, _) in zip(READERS[name], statement.proofs, strict=False):
        assert says(statement.words, reader, proof.slack)


def test_no_statement_with_an_inequality_between_vectors_goes_unread():
    unread = {name for name, statement in STATEMENTS.items() if re.search("[‖⟨]", statement.words)} - set(READERS)
    assert unread == {"remark-3.4-step-bounds"}  # which has a test of its own


def test_other_words_are_noticed():
    statement = STATEMENTS["theorem-3.4"]
    assert not says(statement.words.replace("K²", "K"), between_norms, statement.proofs[0][0].slack)


@pytest.mark.parametrize("name", ["proposition-2.1", "lemma-2.3", "proposition-3.1"])
def test_the_ledger_says_what_its_certificate_proves(name):
    assert says(claims.IDENTITIES[name][1], READERS[name][0], STATEMENTS[name].proofs[0][0].slack)


@pytest.mark.parametrize("name", STATEMENTS)
def test_a_certificate_names_its_conditions(name):
    statement = STATEMENTS[name]
    named = re.findall(r"(?:λL|ρ) [≤≥] (?:1|2/\(1 \+ λL\))", without_index(statement.words))
    used = statement.assumes & {A.SHORT_STEP, A.UNDER, A.OVER, A.WITHIN_LIMIT}
    assert set(named) == {assumption.words.removeprefix("0 ≤ ") for assumption in used}
    assert (A.NEAR.words in without_index(statement.words)) == (A.NEAR in statement.assumes)


@pytest.mark.parametrize(
    "assumption",
    [A.MINTY, A.Y_SPEED, A.Q_AT_LEAST, A.Q_AT_MOST, A.SHORT_STEP, A.UNDER, A.OVER, A.WITHIN_LIMIT, A.STEP_BELOW_ONE],
)
def test_a_hypothesis_holds_exactly_where_its_words_do(assumption):
    left, sign, right = re.match(r"(?:0 ≤ )?(.*) ([≤≥]) (.*?)(?: for all.*)?$", assumption.words).groups()
    points = [v for seed in range(200) for v in samples(seed, 1)]
    by_words = [(read(left, v) <= read(right, v)) == (sign == "≤") for v in points]
    assert by_words == [value(assumption.quantity, v) >= 0 for v in points] and len(set(by_words)) == 2


DEFINITIONS = {  # the paper's, between x and y or between the origin and y
    "y is the projection of x − λF(x) onto C": "−⟨x − λF(x) − y, w − y⟩",
    "F is pseudo-monotone on C": "⟨F(y), y − x*⟩",
    "F is γ-strongly pseudo-monotone on C": "⟨F(y), y − x*⟩ − γ‖x* − y‖²",
    "F is monotone on C": "⟨F(y) − F(w), y − w⟩",
    "F is L-Lipschitz": "L²‖x − y‖² − ‖F(x) − F(y)‖²",
    "the next step is at most q": "q − λ₊",
}


@pytest.mark.parametrize("words", DEFINITIONS)
def test_a_hypothesis_in_prose_has_its_usual_meaning(words):
    (assumption,) = (assumption for assumption in A if assumption.words == words)
    for v in samples(0):
        assert value(assumption.quantity, v) == pytest.approx(read(DEFINITIONS[words], v))


def test_no_hypothesis_is_left_unsaid_but_the_definition_of_y_and_the_premise():
    assert {assumption for assumption in A if assumption.words not in in_words({assumption})} == {
        A.PROJECTION,
        A.PREMISE,
    }


def test_the_euler_step_is_as_its_words_say():
    formula = re.search("Euler step (.*) is the step", STATEMENTS["euler-step"].words)[1]
    for v in samples(0):
        assert read(formula, v) == pytest.approx(v["x₊"])


def test_the_modulus_of_a_positive_multiple_is_the_librarys():
    formula, i = (
        re.search("It is (.*)-strongly", monotonicity.positive_multiple().statement)[1],
        next(iterates.of_damped_operator()),
    )
    assert read(formula, {"α": i["floor"], "γ": i["modulus"]}) == pytest.approx(i["gamma"])


def test_the_sharp_example_is_as_its_words_say():
    words = examples.sharp(2 * ONE).words
    slope = re.search(r"F\(x\) = max\((.*), ½\)", words)[1]
    for i in iterates.of_sharp_example():
        assert max(read(slope, {"x": i["z"]}), 0.5) == pytest.approx(i["value"])
        for bound in re.search(r"\|x₀\| ≤ (.*?)\. ", words)[1], A.SMALL_START.words.removeprefix("x ≤ "):
            at_bound = Observation({"step": i["step"], "z": read(bound, {"λ": i["step"]})})
            assert iterates.evaluate(A.SMALL_START.quantity, [at_bound])[0] == pytest.approx(0)


def test_each_limit_on_the_relaxation_is_the_librarys():
    texts = STATEMENTS["theorem-3.3"].words, spot_checks.SPOT_CHECKED["Theorem 3.3"][0]
    sharp = re.search("below ρ = (.*) and cycles", examples.sharp(2 * ONE).words)[1]
    for step, L in (0.2, 3), (0.7, 1):
        limits = [read(re.search(r"ρ < (.*)\.$", text)[1], {"λ": step, "L": L}) for text in texts]
        assert [*limits, read(sharp, {"λ": step * L})] == pytest.approx([bounds.relaxation_limit(step, L)] * 3)


def test_theorem_3_3s_factor_has_the_stated_sign_below_the_limit():
    words = STATEMENTS["theorem-3.3"].words
    factor, sign = re.search(r"by (.*?)‖yₙ.* is (positive|negative) exactly", words).groups()
    limit = bounds.relaxation_limit(0.2, 3)
    below, above = (read(factor, {"λ": 0.2, "L": 3, "ρ": limit + shift}) for shift in (-1e-6, 1e-6))
    assert below * above < 0 and (below > 0) == (sign == "positive")


def test_the_bounds_on_the_adaptive_step_are_as_its_words_say():
    pattern = r"q = (.*) ≥ (.*?), so .* min\(λ₀, (.*)\)\."
    quotient, *floors = re.search(pattern, STATEMENTS["remark-3.4-step-bounds"].words).groups()
    for v in samples(0):
        assert value(A.Q_AT_MOST.quantity, v | {"q": read(quotient, v)}) == pytest.approx(0, abs=1e-12)
        for floor in floors:
            slack = STATEMENTS["remark-3.4-step-bounds"].proofs[0][0].slack
            assert value(slack, v | {"q": read(floor, v)}) == pytest.approx(0, abs=1e-12)


def test_each_row_of_the_written_proofs_is_an_identity():
    page = (ROOT / "docs/proofs.md").read_text(encoding="utf-8")
    rows = [line.split("|")[2:4] for line in re.search(r"\| result \| slack .*?\n\n", page, re.S)[0].splitlines()[2:-1]]
    definitions = re.findall(
        r"\b([deab]) = (.*?)(?=, | and|\. )", re.search("and write (.*?)The proofs", page, re.S)[1]
    )
    definitions += re.findall(r"(?:\||, or) ([ABH]′?) = (.*?)(?=, or| \|)", page)
    for v in samples(0):
        for name, formula in definitions:
            v[name] = read(formula, v)
        last = ""
        for cell, equals in rows:
            slack, _, local = cell.strip().partition(", with ")
            if local:
                name, *formulas = local.split(" = ")
                v[name] = read(formulas[0], v)
                assert read(formulas[-1], v) == pytest.approx(v[name])
            name, _, formula = slack.rpartition(" = ")
            if formula in v:  # the slack of the row above, with another k
                name, formula = formula, last
            assert read(formula, v) == pytest.approx(read(equals, v)), cell
            v[name or "unnamed"], last = read(formula, v), formula
    assert len(rows) > 1
