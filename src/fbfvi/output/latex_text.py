"""Any text as ASCII LaTeX for the default fonts, with an upper estimate of its width in em."""

import functools
import re
import unicodedata
from typing import NamedTuple


class Glyph(NamedTuple):
    source: str
    width: float
    maths: bool = False


def _commands(words: str) -> dict[str, str]:
    return {word[0]: "\\" + word[1:] for word in words.split()}


TEXT = {c: "\\" + c for c in "&%$#_{}"} | {c: f"{{{c}}}" for c in "[]*"}
TEXT |= {
    c: command + "{}"
    for c, command in _commands(
        "\\textbackslash ~textasciitilde ^textasciicircum |textbar <textless >textgreater –textendash —textemdash "
        "‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
    ).items()
} | {'"': r"\texttt{\char34}", "`": r"\texttt{\char18}", "‐": "-"}
MATHS = _commands(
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
LOOKALIKES = str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo")
ACCENTS = {  # the combining mark: its command in text, and in mathematics
    "\u0300": ("`", "grave"),
    "\u0301": ("'", "acute"),
    "\u0302": ("^", "hat"),
    "\u0303": ("~", "tilde"),
    "\u0304": ("=", "bar"),
    "\u0306": ("u", "breve"),
    "\u0307": (".", "dot"),
    "\u0308": ('"', "ddot"),
    "\u030a": ("r", "mathring"),
    "\u030b": ("H", "ddot"),
    "\u030c": ("v", "check"),
    "\u0326": ("c", "underline"),
    "\u0327": ("c", "underline"),
}
# The widths of Computer Modern, rounded up with room for kerning. Any other character takes 1.05.
CLASSES = {
    0.29: "il.,:;!'|",
    0.34: " -j[]",
    0.40: "frstI()_",
    0.48: "cez",
    0.50: "0123456789/*$\\^~{}?‖⟨⟩·",
    0.59: 'abdghknopquvxyJS"`δεζηθιλνξρτℓ',
    0.80: "wABCDEFGHKLNOPQRTUVXYZ+=<>&@−×≤≥≈≠∈±αβγκμπσυφχψω",
    0.85: "m%#",
}
WIDTHS = {c: width for width, characters in CLASSES.items() for c in characters}
NUMBER = r"(?<![^\s(\[=])(?:-?\d+(?:\.\d+)?e[-+]\d+\b|-\d+(?:\.\d+)?)"  # those that need mathematics
TOKEN = re.compile(rf"{NUMBER}|-(?=-)|.[\u0300-\u036f]*", re.DOTALL)
JOINT = re.compile(r"(?<=[_/-])(?<=..)(?<![\d(\[=]e-)(?<![(\[=]-)(?=\w)|(?<=[a-z])(?=[A-Z])")  # to break a long word


def width(text: str) -> float:
    return sum(glyph.width for glyph in _glyphs(text))


def pieces(word: str) -> list[str]:
    """The parts between which a word may be broken if it must: SubgradientExtragradient has two."""
    return JOINT.split(word)


def latex(text: str, room: float = float("inf")) -> str:
    """The source. A word that is wider than `room` may break between its pieces, and a wide piece anywhere."""

    def word(whole: str) -> str:
        parts = pieces(whole) if width(whole) > room else [whole]
        return r"\allowbreak{}".join(
            (r"\allowbreak{}" if width(part) > room else "").join(map(_source, _glyphs(part))) for part in parts
        )

    return " ".join(map(word, text.split()))


def _source(glyph: Glyph) -> str:
    return rf"\ensuremath{{{glyph.source}}}" if glyph.maths else glyph.source


@functools.cache
def _glyphs(text: str) -> list[Glyph]:
    found = []
    for match in TOKEN.finditer(unicodedata.normalize("NFC", text).translate(LOOKALIKES)):
        token = match[0]
        if len(token) > 1 and token[-1].isdigit():
            found += _number(token)
        elif token == "-" and match.string.startswith("--", match.start()):
            found.append(Glyph("-{}", WIDTHS["-"]))  # two would print as a dash
        else:
            found += _character(token[0]) if len(token) == 1 else _accented(token)
    return found


def _number(text: str) -> list[Glyph]:
    digits, _, exponent = text.partition("e")
    found = [glyph for c in digits.replace("-", "−") for glyph in _character(c)]
    if not exponent:
        return found
    if float(digits) == 0:
        return _character("0")
    power = Glyph(f"10^{{{int(exponent)}}}", 1.3 + 0.45 * len(str(int(exponent))), True)
    return [power] if digits == "1" else [*found, *_character("×"), power]


def _character(c: str) -> list[Glyph]:
    size = WIDTHS.get(c, 1.05)
    if c in MATHS:
        return [Glyph(MATHS[c], size + 0.2 * (c in "…⋯"), True)]
    if c in TEXT or " " <= c <= "~":
        return [Glyph(TEXT.get(c, c), size)]
    if (parts := unicodedata.normalize("NFD", c)) != c and len(parts) > 1:
        return _accented(parts)
    plain = unicodedata.normalize("NFKC", c)
    if plain == c:
        return _unknown(c)
    glyphs = _glyphs(plain)
    kind = unicodedata.decomposition(c).split()[0]
    inner = glyphs[0].source
    if kind in ("<sub>", "<super>") and len(glyphs) == 1 and (glyphs[0].maths or inner.isalnum() or inner in "+=()"):
        return [Glyph(f"{{}}{'_' if kind == '<sub>' else '^'}{{{inner}}}", 0.85 * glyphs[0].width + 0.2, True)]
    for style, font in (("DOUBLE-STRUCK", "mathbb"), ("SCRIPT", "mathcal")):
        if kind == "<font>" and style in unicodedata.name(c) and "A" <= plain <= "Z":
            return [Glyph(rf"\{font}{{{plain}}}", 1.25, True)]
    return glyphs


def _accented(cluster: str) -> list[Glyph]:
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    glyphs = _character(base)
    if len(glyphs) > 1 or len(marks) > 1 or marks[0] not in ACCENTS or not base.isalpha():
        return glyphs + [glyph for mark in marks for glyph in _unknown(mark)]
    source, size, maths = glyphs[0]
    in_text, in_maths = ACCENTS[marks[0]]
    return [Glyph(rf"\{in_maths if maths else in_text}{{{source}}}", max(size, 0.5), maths)]


def _unknown(c: str) -> list[Glyph]:
    """The fonts lack it. Its code point keeps two names apart."""
    return [glyph for letter in f"[U+{ord(c):04X}]" for glyph in _character(letter)]
