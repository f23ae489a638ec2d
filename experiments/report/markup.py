"""Markdown with LaTeX formulas as HTML with MathML, which needs no scripts."""

import re
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

PROJECT = "../../"  # how a link from the notebook reaches the project's folder
PUNCTUATED = re.compile(r'<span class="math inline">(?:(?!</span>).)*</span>[.,:;]')


def maths(source: str, is_displayed: bool = False) -> str:
    return convert(source, display="block" if is_displayed else "inline")


def _rendered(source: str, options: dict[str, Any]) -> str:
    return maths(source, options["display_mode"])


def to_html(text: str) -> str:
    """A formula keeps the punctuation after it on its line."""
    parser = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin, renderer=_rendered)
    return PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', parser.render(text))
