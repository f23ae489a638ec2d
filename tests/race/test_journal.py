"""The table for a journal compiles and fits, and a name is set alike, and safely, in tables and in plots."""

import io
import os
import random
import re
import shutil
import subprocess
import warnings

import pytest
from matplotlib.text import Text

from fbfvi import FBF, Box
from fbfvi.output import maths
from fbfvi.output.latex_text import latex, missing_letters, width
from fbfvi.output.tables import markdown
from fbfvi.race import compare
from fbfvi.race.writing import canvas, convergence, journal, panel, profiles

needs_latex = pytest.mark.skipif(not (shutil.which("pdflatex") or "CI" in os.environ), reason="needs pdflatex")
CLASSES = [
    "{article}",
    "[letterpaper,12pt]{article}",
    "[twocolumn,12pt]{article}",
    "[review,12pt]{elsarticle}",
    "[3p,twocolumn]{elsarticle}",
]
ODD = ["[1] *", r"50% $a$ #1 {x} ~^ & \end", "W" * 90, "α = 0.1 方法", r"(a) $\rho_n = \frac{1}{n+1}$", "_a \\$x$ $"]
LINE = {"operator": lambda x: x - 0.5, "feasible_set": Box(0, 1), "x0": [0, 0]}


def results(cases, methods, **settings):
    with warnings.catch_warnings(action="ignore"):
        return compare(cases, methods, timing_repeats=1, **{"max_iter": 12, "tol": 0.1} | settings)._results


@pytest.fixture(scope="module")
def races():
    odd_cases = dict.fromkeys(ODD, LINE | {"x0": None, "starts": {name: [0, 0] for name in ODD}})
    odd_methods = dict(zip(ODD, [FBF(9), FBF(0.5), FBF(0.01), FBF, FBF(0.4), FBF(0.3)], strict=True))
    many_methods = {f"FBF, $\\lambda = {k}/50$": FBF(k / 50) for k in range(1, 46)}
    own_rules = {f"$m = {k}$": LINE | {"tol": 0.1 + k / 1000} for k in range(60)}
    return {
        "small": results({"line": LINE}, {"FBF": FBF(0.5)}),
        "odd": results(odd_cases, odd_methods),
        "budget": results(odd_cases, odd_methods, stop="budget", measures={ODD[1]: sum}, rank_by=ODD[1]),
        "tall": results({f"n = {k}": LINE for k in range(14)}, many_methods, max_iter=3),
        "rules": results(own_rules, {"FBF": FBF(0.5)}),
        "failed": results({"bad": LINE | {"lipschitz": -1}}, None),
    }


def compiled(folder, document_class, body):
    preamble = rf"\documentclass{document_class}\usepackage{{array,booktabs,amssymb}}"
    (folder / "all.tex").write_text(f"{preamble}\\begin{{document}}\n{body}\n\\end{{document}}", encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "all"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return (folder / "all.log").read_text(errors="replace")


@needs_latex
@pytest.mark.parametrize("document_class", CLASSES)
def test_the_floats_fit_the_page_and_are_numbered_in_turn(tmp_path, races, document_class):
    has_class = "article}" in document_class.split("{") or subprocess.getoutput("kpsewhich elsarticle.cls")
    if not (has_class or "CI" in os.environ):
        pytest.skip("needs elsarticle")
    body = "\n\\clearpage\n".join(journal.floats(race, name) for name, race in races.items())
    log = compiled(tmp_path, document_class, body)
    assert re.findall(r"^(?:Overfull|Missing character|.*Float too large).*", log, re.MULTILINE) == []
    labels = dict(re.findall(r"newlabel\{(.*?)\}\{\{(\d+)\}", (tmp_path / "all.aux").read_text()))
    assert sorted(map(int, labels.values())) == list(range(1, body.count(r"\caption") + 1)) and "tab:tall-2" in labels


@needs_latex
def test_the_table_without_floats_fits_the_text_and_a_float_and_takes_no_number(tmp_path, races):
    text = "\n".join(journal.without_floats(race) for race in races.values()) + r"\typeout{tables=\thetable}"
    log = compiled(tmp_path, CLASSES[1], text)
    assert "Overfull" not in log and "tables=0" in log
    in_float = rf"\begin{{table*}}{journal.without_floats(races['small'])}\end{{table*}}"
    assert "Overfull" not in compiled(tmp_path, CLASSES[2], in_float)


def test_every_run_stands_in_one_panel_and_sizes_stand_side_by_side(races):
    for race in races.values():
        shown = [id(finish.attempt) for part in panel.panels(race) for finish in part.finishes]
        assert sorted(shown) == sorted(id(attempt) for case in race.cases for *_, attempt in case.attempts())
    assert len(panel.panels(races["rules"])[0].cases) >= 4


def test_a_failed_run_shows_its_last_error_and_is_never_the_best():
    race = results({"line": LINE}, {"slow": FBF(0.01), "FBF": FBF(0.5)}, max_iter=7)
    error = 0.5**0.5 * (1 - 0.01 + 0.01**2) ** 7
    (row,) = (line for line in journal.floats(race, "a").splitlines() if "slow" in line)
    assert latex(f"{error:.1e}") in row and "textbf" not in row


@pytest.mark.filterwarnings("error:Glyph")
@pytest.mark.parametrize("name", ["small", "odd", "failed"])
def test_no_text_of_a_figure_leaves_it_or_is_small_on_a_page(races, name):
    race = races[name]
    with canvas.our_style():
        for figure in [convergence.overview(race)["convergence"], profiles.figures(race)["profile"]]:
            figure.savefig(io.BytesIO(), dpi=figure.dpi)
            names = [text for ax in figure.axes for text in (ax.xaxis.label, ax.yaxis.label, ax._right_title)]
            for text in names + [text for legend in figure.legends for text in legend.findobj(Text)]:
                assert not text.get_text() or all(figure.bbox.contains(*c) for c in text.get_window_extent().corners())
                assert text.get_fontsize() * min(6.3 / figure.get_figwidth(), 9 / figure.get_figheight()) >= 7


def test_a_large_overview_goes_on_in_further_figures(races):
    figures = convergence.overview(races["tall"])
    assert [len(figures[name].axes) for name in ("convergence", "convergence_2")] == [12, 2]


@pytest.mark.parametrize(
    ("name", "source"),
    [
        (r"FBF, $\rho = 1.3$", r"FBF, $\rho = 1.3$"),
        (r"$\|x_n - y_n\|$", r"$\Vert x_{n} - y_{n}\Vert$"),
        (r"$λ_0 ≤ 10^{-3}$ 5%", r"$\lambda_{0} \leq 10^{-3}$ 5\%"),
        (r"$x'_{\text{a b}}$", r"$x^{\prime}_{\mathrm{a\ b}}$"),
        ("$5 or $6", r"\$5 or \$6"),
        ("US$, AU$", r"US\$, AU\$"),
    ],
)
def test_plain_mathematics_is_set_as_mathematics(name, source):
    assert latex(name) == source


@pytest.mark.parametrize(
    "inside", [r"\input{x}", r"\def\a{}", "x^", "x_a_b", "{x", "x}", "^^5c", "a%", "a&b", r"a\\b", r"\mathbb{r}", "#1"]
)
def test_anything_else_between_dollars_stays_text(inside):
    name = f"${inside}$"
    for text in (latex(name), markdown(name), canvas.label(name, 9)):
        assert text.count("$") == text.count(r"\$") == 2


def formulas():
    """Every command once, and whatever parses among random strings of them."""
    plain = [*sorted(maths.SYMBOLS), *maths.SYNONYMS, *"xfjWM2+-=<>()[],./:;!'"]
    taking = [*maths.ON_ONE_ARGUMENT.split(), *maths.ON_ONE_CAPITAL, r"\frac"]
    texts = [f"$x {token} y$" for token in plain] + [f"${command}{{R}}{{2}}$" for command in taking]
    chance = random.Random(0)
    for _ in range(1500):
        pools = chance.choices([plain, taking, list("^_{}{} xR'")], [2, 1, 4], k=chance.randint(1, 7))
        texts.append(f"${' '.join(map(chance.choice, pools))}$")
    return [text for text in texts if isinstance(maths.parts(text)[0], maths.Formula)]


def test_matplotlib_draws_every_formula(caplog):
    labels = [canvas.label(text, 99) for text in formulas()]  # which it parses, to find their widths
    assert len(labels) > 400 and "does not have a glyph" not in caplog.text


@needs_latex
def test_latex_sets_every_formula_and_letter_within_its_estimated_width(tmp_path):
    texts = [*formulas(), "Nguyễn", "Vương", "Phạm", "Việt"]
    boxes = (rf"\setbox0\hbox{{{latex(text)}}}\typeout{{width=\the\wd0}}" for text in texts)
    log = compiled(tmp_path, CLASSES[0], "\n".join([r"\footnotesize", *boxes]))
    ems = [float(points) / 8.5 for points in re.findall(r"^width=(-?[\d.]+)pt", log, re.MULTILINE)]
    assert [text for text, em in zip(texts, ems, strict=True) if em > width(text) + 0.02] == []
    assert "Missing character" not in log and not any(map(missing_letters, texts))
