"""Find the plain mathematics between dollars in a user's text.

A formula is parsed, and written anew from a list of commands that LaTeX, matplotlib and Markdown all know. So no text
of the user's is ever run. Whatever does not parse stays text, with its dollars.
"""

import functools
import re
from typing import NamedTuple


def commands(words: str) -> dict[str, str]:
    return {word[0]: "\\" + word[1:] for word in words.split()}


MATHS = commands(
    "∇nabla ∂partial ≤le ≥ge ≠ne ≈approx ≡equiv ∼sim ≃simeq ≪ll ≫gg ≲lesssim ≳gtrsim ≺prec ≻succ ⪯preceq ⪰succeq "
    "∝propto ∈in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq ⊊subsetneq ∩cap ∪cup ∖setminus ∅emptyset ∀forall "
    "∎blacksquare ∃exists ¬neg ∧wedge ∨vee ⟨langle ⟩rangle ‖| ∥| ∣mid ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ×times ÷div ·cdot "
    "⋅cdot ∘circ •bullet ∗ast ⋆star ±pm ∓mp ⊕oplus ⊗otimes ⊙odot ⊥perp ⟂perp ⊤top †dagger →to ←leftarrow "
    "↔leftrightarrow ↦mapsto ⇀rightharpoonup ↑uparrow ↓downarrow ⇒Rightarrow ⟹Rightarrow ⇐Leftarrow ⇔Leftrightarrow "
    "⟺Leftrightarrow ∞infty ℓell √surd ∫int ∑Sigma ∏Pi ∆Delta …ldots ⋯cdots ✓checkmark §S εvarepsilon ϵepsilon "
    "φvarphi ϕphi ϑvartheta ϱvarrho ςvarsigma λlambda ΛLambda αalpha βbeta γgamma δdelta ζzeta ηeta θtheta ιiota "
    "κkappa μmu νnu ξxi πpi ρrho σsigma τtau υupsilon χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΞXi ΠPi ΣSigma ΥUpsilon "
    "ΦPhi ΨPsi ΩOmega"
) | {"−": "-", "⁄": "/", "′": r"{}^{\prime}", "″": r"{}^{\prime\prime}", "°": r"{}^{\circ}"}
OPERATORS = r"\min \max \inf \sup \lim \log \ln \exp \sin \cos \tan \arg \det \dim"
SYMBOLS = {command for command in MATHS.values() if re.fullmatch(r"\\[A-Za-z]+", command)}
SYMBOLS |= {*OPERATORS.split(), r"\leq", r"\geq", r"\neq", r"\rightarrow", r"\sum", r"\prod", r"\dots", r"\quad"}
SYMBOLS |= {r"\vert", r"\Vert", r"\lbrace", r"\rbrace", r"\prime", r"\,", r"\;", "\\ "}
SYMBOLS -= {r"\surd"}  # matplotlib lacks it
CHARACTERS = re.compile(r"[A-Za-z0-9+\-=<>()\[\],./:;!]")
SYNONYMS = {  # matplotlib lacks some of these, and Markdown would read |, * and \{ first
    "|": r"\vert",
    r"\lvert": r"\vert",
    r"\rvert": r"\vert",
    r"\|": r"\Vert",
    r"\lVert": r"\Vert",
    r"\rVert": r"\Vert",
    "*": r"\ast",
    r"\{": r"\lbrace",
    r"\}": r"\rbrace",
    r"\le": r"\leq",
    r"\ge": r"\geq",
    "~": "\\ ",
    r"\tfrac": r"\frac",
    r"\operatorname": r"\mathrm",
    r"\text": r"\mathrm",
    r"\textrm": r"\mathrm",
}
ON_ONE_ARGUMENT = r"\hat \bar \tilde \dot \ddot \vec \widehat \widetilde \overline \sqrt \mathrm \mathbf \mathit"
ON_ONE_CAPITAL = (r"\mathcal", r"\mathbb")  # their fonts have no other letters
MAX_DEPTH = 4  # of arguments within arguments
TOKEN = re.compile(r"(\s*)(\\[A-Za-z]+|\\.|'+|\S)")
WORDS = re.compile(r"\\text(?:rm)?\{[A-Za-z0-9 .]*\}")
CANDIDATE = re.compile(r"\$([^$]+)\$(?!\d)")


class Formula(NamedTuple):
    source: str  # without the dollars
    given: str  # with them
    tokens: tuple[str, ...]  # its characters and commands


class _NotPlain(Exception):
    """The text between the dollars is no plain mathematics."""


@functools.cache
def parts(text: str) -> tuple[str | Formula, ...]:
    """The text, cut into its formulas and what lies between them."""
    found: list[str | Formula] = []
    done = 0
    match = CANDIDATE.search(text)
    while match:
        formula = _formula(match[1])
        if formula:
            found += [text[done : match.start()], formula]
            done = match.end()
        match = CANDIDATE.search(text, max(done, match.start() + 1))
    found.append(text[done:])
    return tuple(part for part in found if part)


def _formula(inside: str) -> Formula | None:
    """Two prices, as in "US$, AU$" or "5$ or 6$", enclose no formula."""
    has_markup = re.search(r"[\\^_]", inside)
    if inside[0] in ",.:;)" or (inside != inside.strip() and not has_markup):
        return None
    parser = _Parser(WORDS.sub(lambda words: words[0].replace(" ", "~"), inside))
    try:
        source = parser.sequence(0, "")
    except _NotPlain:
        return None
    return Formula(source, f"${inside}$", tuple(parser.seen))


class _Parser:
    """A sequence consists of atoms, each with at most one subscript and one superscript."""

    def __init__(self, text: str) -> None:
        self.seen: list[str] = []
        self._ahead = [(space, _canonical(token)) for space, token in reversed(TOKEN.findall(text))]

    def sequence(self, depth: int, end: str) -> str:
        source = ""
        while self._peek() != end:
            has_space = bool(self._ahead and self._ahead[-1][0])
            atom = self._scripted_atom(depth)
            source += " " + atom if source and (has_space or _must_part(source, atom)) else atom
        self._next()
        if not source.replace("\\ ", "").strip():
            raise _NotPlain
        return source + "{}" if source.endswith(" ") else source

    def _scripted_atom(self, depth: int) -> str:
        source = "{}" if self._peek() in ("^", "_") else self._atom(depth)
        scripts: dict[str, str] = {}
        while self._peek().startswith(("^", "_", "'")):
            token = self._next()
            is_prime = token.startswith("'")
            kind = "^" if is_prime else token
            if kind in scripts:
                raise _NotPlain
            if is_prime:
                self.seen += [r"\prime"] * len(token)
            scripts[kind] = r"\prime" * len(token) if is_prime else self._argument(depth)
        return source + "".join(f"{kind}{{{script}}}" for kind, script in scripts.items())

    def _atom(self, depth: int) -> str:
        if self._peek() == "{":
            return f"{{{self._argument(depth)}}}"
        token = self._next()
        self.seen.append(token)
        if token in SYMBOLS or CHARACTERS.fullmatch(token):
            return token
        if token == r"\frac":
            numerator = self._argument(depth)
            denominator = self._argument(depth)
            return rf"\frac{{{numerator}}}{{{denominator}}}"
        if token not in (*ON_ONE_ARGUMENT.split(), *ON_ONE_CAPITAL) or self._peek() == "[":  # as in \sqrt[3]{x}
            raise _NotPlain
        argument = self._argument(depth)
        if token in ON_ONE_CAPITAL and not re.fullmatch("[A-Z]", argument):
            raise _NotPlain
        return f"{token}{{{argument}}}"

    def _argument(self, depth: int) -> str:
        """Without its braces."""
        if depth == MAX_DEPTH:
            raise _NotPlain
        if self._peek() != "{":
            return self._atom(depth + 1)
        self._next()
        return self.sequence(depth + 1, "}")

    def _peek(self) -> str:
        """The next token, or "" at the end."""
        return self._ahead[-1][1] if self._ahead else ""

    def _next(self) -> str:
        return self._ahead.pop()[1] if self._ahead else ""


def _canonical(token: str) -> str:
    token = MATHS.get(token, token)
    return SYNONYMS.get(token, token)


def _must_part(before: str, after: str) -> bool:
    """A letter would lengthen a command's name. And Markdown would find a tag after <, or a link after ]."""
    return bool(re.search(r"\\[A-Za-z]+$", before) and after[0].isalnum()) or before.endswith(("<", "]"))


def units(text: str) -> list[str]:
    """The characters of a text, with each formula as one."""
    return [unit for part in parts(text) for unit in (part if isinstance(part, str) else [part.given])]


def words(text: str) -> list[str]:
    """As `text.split()`, but no formula is split."""
    found = [""]
    for unit in units(text):
        if unit.isspace():
            found.append("")
        else:
            found[-1] += unit
    return [word for word in found if word]


def shortened(text: str, most: int) -> str:
    """At most so many characters or formulas. The middle goes, since names often differ only at their end."""
    whole = units(text)
    if len(whole) <= most:
        return text
    end = (most - 1) // 2
    return "".join([*whole[: most - 1 - end], "…", *whole[len(whole) - end :]])
