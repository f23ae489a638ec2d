"""Evaluate a formula as it is printed, such as 1 − ρ(1 − λ²L²)/K², at random values of the paper's symbols."""

import re

import numpy as np

from experiments.theory.certificates.iterates import Observation

OPERATORS = {"−": "-", "+": "+", "/": "/", "·": "*", "²": "**2", ",": ",", "(": "(", ")": ")", "⟨": "inner(", "⟩": ")"}
SCALARS = {"λ": "step", "λ₊": "next_step", "L": "lipschitz", "γ": "gamma", "μ": "mu", "ρ": "rho", "q": "quotient"}
VECTORS = {"x": "x", "y": "y", "F(x)": "Fx", "F(y)": "Fy", "F(w)": "F0", "ẏ": "dy"}


def read(formula, values):
    """Two things side by side are multiplied. A character that is no symbol and no operator is an error."""
    text = re.sub("‖(.*?)‖", r"|\1)", without_index(formula)).replace(" ", "")
    operators = OPERATORS | {"|": "norm("}
    known = sorted([*values, *operators], key=len, reverse=True)
    tokens = re.findall("|".join([*map(re.escape, known), r"\d+"]), text)
    assert "".join(tokens) == text, formula
    code, complete = "", False
    for token in tokens:
        operand = token not in operators
        if complete and (operand or token in "(⟨|"):
            code += "*"
        code += f"values[{token!r}]" if token in values else operators.get(token, token)
        complete = operand or token in ")⟩²"
    return eval(code, {"values": values, "norm": np.linalg.norm, "inner": np.dot})


def without_index(text):
    return text.replace("ₙ₊₁", "₊").replace("ₙ", "")


def samples(seed, count=4):
    """The same parameters with several sets of vectors, of which x* and w are the origin."""
    rng = np.random.default_rng(seed)
    scalars = dict(zip(SCALARS, rng.uniform(0.3, 1.4, len(SCALARS)), strict=True))
    for _ in range(count):
        v = scalars | dict(zip(VECTORS, rng.normal(size=(len(VECTORS), 3)), strict=True))
        t = v["y"] + v["λ"] * (v["F(x)"] - v["F(y)"])
        yield v | {"x*": np.zeros(3), "w": np.zeros(3), "t": t, "ẋ": t - v["x"], "x₊": v["x"] + v["ρ"] * (t - v["x"])}


def as_iterate(values):
    return Observation(*({name: values[symbol] for symbol, name in names.items()} for names in (SCALARS, VECTORS)))
