"""Any text as ASCII LaTeX for the default fonts, with an upper estimate of its width in em.

Plain mathematics between dollars is set as mathematics. All else stays text.
"""

import functools
import re
import unicodedata
from typing import NamedTuple

from .maths import MATHS, OPERATORS, Formula, commands, parts, words


class Glyph(NamedTuple):
    source: str
    width: float
    maths: bool = False
    missing: str = ""  # the character that the fonts lack, if this is a part of its code point


TEXT = {c: "\\" + c for c in "&%$#_{}"} | {c: f"{{{c}}}" for c in "[]*"}
TEXT |= {
    c: command + "{}"
    for c, command in commands(
        "\\textbackslash ~textasciitilde ^textasciicircum |textbar <textless >textgreater –textendash —textemdash "
        "‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
    ).items()
} | {'"': r"\texttt{\char34}", "`": r"\texttt{\char18}", "‐": "-"}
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
    "\u0323": ("d", "underline"),
    "\u0326": ("c", "underline"),
    "\u0327": ("c", "underline"),
}
BELOW = "\u0323\u0326\u0327"  # the marks of ACCENTS that stand under the letter
HORN = "\u031b"  # of Vietnamese ơ and ư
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
SYMBOL_WIDTHS = {command: WIDTHS.get(c, 1.05) for c, command in MATHS.items()} | dict.fromkeys(OPERATORS.split(), 2.2)
NUMBER = r"(?<![^\s(\[=])(?:-?\d+(?:\.\d+)?e[-+]\d+\b|-\d+(?:\.\d+)?)"  # those that need mathematics
TOKEN = re.compile(rf"{NUMBER}|-(?=-)|.[\u0300-\u036f]*", re.DOTALL)
JOINT = re.compile(r"(?<=[_/-])(?<=..)(?<![\d(\[=]e-)(?<![(\[=]-)(?=\w)|(?<=[a-z])(?=[A-Z])")  # to break a long word


def width(text: str) -> float:
    return sum(glyph.width for glyph in _with_formulas(text))


def missing_letters(text: str) -> list[str]:
    """Those that are printed as their code points."""
    return list(dict.fromkeys(glyph.missing for glyph in _with_formulas(text) if glyph.missing))


def pieces(word: str) -> list[str]:
    """The parts between which a word may be broken if it must: SubgradientExtragradient has two."""
    has_formula = any(isinstance(part, Formula) for part in parts(word))
    return [word] if has_formula else JOINT.split(word)


def latex(text: str, room: float = float("inf")) -> str:
    """The source. A word that is wider than `room` may break between its pieces, and a wide piece anywhere."""

    def piece(whole: str) -> str:
        joint = r"\allowbreak{}" if width(whole) > room else ""
        return joint.join(map(_source, _with_formulas(whole, room)))

    def word(whole: str) -> str:
        return r"\allowbreak{}".join(map(piece, pieces(whole) if width(whole) > room else [whole]))

    return " ".join(map(word, words(text)))


def _with_formulas(text: str, room: float = float("inf")) -> list[Glyph]:
    """A formula is one glyph. One that is wider than the room stays text, which can be broken."""
    found = []
    for part in parts(text):
        if isinstance(part, str):
            found += _glyphs(part)
            continue
        size = sum(map(_token_width, part.tokens))
        found += [Glyph(f"${part.source}$", size)] if size <= room else _glyphs(part.given)
    return found


def _token_width(token: str) -> float:
    """With the space around a sign, and the slant of a letter."""
    if token.isdigit() or token in "()[]./":
        return WIDTHS[token]
    if token.isalpha():
        return WIDTHS.get(token, 1.05) + 0.3
    is_greek = any(c.isalpha() and command == token for c, command in MATHS.items())
    return SYMBOL_WIDTHS.get(token, 0.9) + (0.15 if is_greek else 0.7)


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
    cluster = unicodedata.normalize("NFD", c)
    if len(cluster) > 1:
        return _accented(cluster)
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
    if len(glyphs) > 1 or len(marks) > 3 or not base.isalpha() or not set(marks) <= {*ACCENTS, HORN}:
        return [glyph for c in unicodedata.normalize("NFC", cluster) for glyph in _unless_ascii(c)]
    source, size, maths, _ = glyphs[0]
    above = [mark for mark in marks if mark not in (*BELOW, HORN)]
    below = [mark for mark in marks if mark in BELOW]
    for i, mark in enumerate(above + below):
        in_text, in_maths = ACCENTS[mark]
        if maths:
            source = rf"\{in_maths}{{{source}}}"
        elif i and mark in above:  # only mathematics can put one accent on another, as in Nguyễn
            source = rf"\ensuremath{{\{in_maths}{{\mbox{{{source}}}}}}}"
        else:
            source = rf"\{in_text}{{{source}}}"
    if HORN in marks:
        source += r"\kern-.14em\mbox{'}\kern-.1em{}"
        size += 0.1
    return [Glyph(source, max(size, 0.5), maths)]


def _unless_ascii(c: str) -> list[Glyph]:
    return _character(c) if c.isascii() else _unknown(c)


def _unknown(c: str) -> list[Glyph]:
    """The fonts lack it. Its code point keeps two names apart."""
    return [glyph._replace(missing=c) for letter in code_point(c) for glyph in _character(letter)]


def code_point(c: str) -> str:
    return f"[U+{ord(c):04X}]"
