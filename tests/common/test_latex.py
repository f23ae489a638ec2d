"""pdflatex compiles every table in a plain article. CI names the folder of a fresh run in FBFVI_TABLES."""

import os
import random
import re
import shutil
import string
import subprocess
from pathlib import Path

import pytest

from experiments.common.config import ROOT
from fbfvi.output.latex_text import MATHS, TEXT, latex, width
from fbfvi.output.tables import Table

pytestmark = pytest.mark.skipif(not (shutil.which("pdflatex") or "CI" in os.environ), reason="needs pdflatex")
FOLDER = Path(os.environ.get("FBFVI_TABLES", ROOT / "paper_tables"))
CLASS_OPTIONS = ["a4paper", "letterpaper", "a4paper,11pt", "letterpaper,12pt"]
SYMBOLS = "ℝ⁵ ℕ 𝒞 ½ x₀ xₙ₊₁ 10⁻⁸ Aᵀ x̄ ẋ λ̂ Ω Α ℓ₂ Boţ Boț ÀÉîõüçß µ"
NAMES = [
    *["my_method", "A & B", "50% $a$ #1 {x} ~^", r"\input{x}\end{tabular}", "[1] *", "*", '"a" `b` <c|d> -- !`', "-"],
    *["方法 😀 Метод ą \x07\u200b\u0301", "W" * 300, "Very long name " * 200, "m_" * 80, "1e-05", " ", SYMBOLS],
]


def compiled(folder, sources, options="a4paper"):
    """The log. Each source is a file of its own, so that TeX names it beside a fault."""
    for name, source in sources.items():
        (folder / f"{name}.tex").write_text(source, encoding="ascii")
    preamble = rf"\documentclass[{options}]{{article}}\usepackage{{array,booktabs,longtable,amssymb}}"
    body = "\n\n".join(rf"\input{{{name}}}" for name in sources)
    (folder / "all.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return (folder / "all.log").read_text(errors="replace")


def faults(log):
    return re.findall(r"^(?:Overfull|Missing character).*\n.*", log, re.MULTILINE)


def odd_tables():
    yield Table.of({"method": name, "success": True, "nit": 10**i, "residual": 1e-9} for i, name in enumerate(NAMES))
    for name in NAMES:
        yield Table.of([{"method": name, "nit": 1, "median_ms": 0.5, "hardware": name}], note=f"{name}: {name}")
    yield Table(["method", "nit"], [])
    chance = random.Random(0)
    alphabet = string.ascii_letters * 2 + string.digits + string.punctuation + SYMBOLS + "".join([*MATHS, *TEXT])

    def text(length):
        return "".join(chance.choices(alphabet + " " * chance.choice([0, 40]), k=chance.randint(0, length)))

    for columns, rows in [(1, 3), (2, 70), (5, 29), (9, 4), (16, 9), (30, 2)]:
        lengths = chance.choices([3, 8, 8, 25, 200], k=columns)
        yield Table([f"c{i} {text(20)}" for i in range(columns)], [list(map(text, lengths)) for _ in range(rows)])


@pytest.mark.parametrize("options", CLASS_OPTIONS)
def test_the_projects_tables_fit(tmp_path, options):
    sources = {f"{i}-{path.stem}": path.read_text(encoding="utf-8") for i, path in enumerate(FOLDER.rglob("*.tex"))}
    assert sources and faults(compiled(tmp_path, sources, options)) == []
    assert faults(compiled(tmp_path, sources, options)) == []  # a second run takes longtable's widths from the first


def test_the_projects_tables_use_no_character_that_the_fonts_lack():
    assert [path.name for path in FOLDER.rglob("*.tex") if "{[}U+" in path.read_text(encoding="utf-8")] == []


@pytest.mark.parametrize("options", CLASS_OPTIONS[1:])
def test_odd_tables_fit(tmp_path, options):
    sources = {f"odd{i}": table.render(".tex") for i, table in enumerate(odd_tables())}
    assert faults(compiled(tmp_path, sources, options)) == []


@pytest.mark.parametrize("source", ["wide " * 40, r"tall \\ " * 80], ids=["wide", "tall"])
def test_a_table_that_does_not_fit_is_noticed(tmp_path, source):
    assert faults(compiled(tmp_path, {"large": rf"\begin{{tabular}}{{l}}{source}\end{{tabular}}"}))


def test_no_glyph_is_wider_than_its_estimate(tmp_path):
    texts = [c * 10 for c in [*string.printable[:94], *MATHS, *TEXT, *SYMBOLS.split()]] + ["-1.5e-300", "bobobo"]
    boxes = (rf"\setbox0\hbox{{{latex(text)}}}\typeout{{width=\the\wd0}}" for text in texts)
    log = compiled(tmp_path, {"widths": "\n".join([r"\footnotesize", *boxes])})
    ems = [float(points) / 8.5 for points in re.findall(r"^width=([\d.]+)pt", log, re.MULTILINE)]
    assert [(text, em) for text, em in zip(texts, ems, strict=True) if em > width(text) + 0.02] == []


def test_a_wide_table_loses_no_cell():
    rows = [{"row": f"r{i}", **{f"c{j}": f"{i}.{j:04d}" for j in range(16)}, "hardware": "Some CPU"} for i in range(9)]
    source = Table.of(rows).render(".tex")
    assert all(source.count(row[f"c{j}"]) == 1 for row in rows for j in range(16))
    assert source.count("r8") == source.count(r"\toprule") > 1 and source.count("Some CPU") == 1


@pytest.mark.parametrize(
    ("text", "source"),
    [
        (r"\input{x} 5%", r"\textbackslash{}input\{x\} 5\%"),
        ("-2e-09", r"\ensuremath{-}2\ensuremath{\times}\ensuremath{10^{-9}}"),
        ("sun-1e-09", "sun-1e-09"),
        ("ℝ⁵", r"\ensuremath{\mathbb{R}}\ensuremath{{}^{5}}"),
        ("é方", r"\'{e}{[}U+65B9{]}"),
    ],
)
def test_text_stays_text(text, source):
    assert latex(text) == source
