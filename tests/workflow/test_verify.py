import io
import os
import re
import shutil

import pytest
from matplotlib.image import imread, imsave
from repository import clone, git

from workflow import changes, committed, verify
from workflow.committed import AS_COMPUTED
from workflow.tolerance import File, State, compare, judge, same

TABLE = "paper_tables/example.csv"
FIGURE = "figures/example.png"


def picture(pixels):
    imsave(buffer := io.BytesIO(), pixels, format="png")
    return buffer.getvalue()


FILES = {
    TABLE: b"rho,tight,time\n0.5,321,97.421\n",
    "paper_tables/example.md": b"| 0.5 | 321 | 97.421 |\n",
    "paper_tables/example.tex": b"0.5 & 321 & 97.421 \\\\\n",
    "paper_tables/example_timing.csv": b"ms\n3\n",
    FIGURE: picture([[0, 1], [0, 1]]),
    "figures/example.pdf": b"a drawing",
}


@pytest.fixture
def folder(tmp_path):
    for name, content in FILES.items():
        for path in (tmp_path / name, tmp_path / AS_COMPUTED / name):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    return clone(tmp_path, [])


def edit(folder, name, old, new, places=("", AS_COMPUTED)):
    for path in (folder / place / name for place in places):
        path.write_bytes(path.read_bytes().replace(old, new, 1))


def compared(folder, changed=()):
    settings = verify.Settings(str(folder), list(FILES), list(changed))
    text, passed = verify.comparison(settings, folder, folder)
    assert ("Results match" in text) == passed
    return text, passed, (folder / "results/changes.html").read_text(encoding="utf-8")


def test_the_summary_counts_the_files(folder):
    text, passed, page = compared(folder)
    assert passed and "5 of 5 files identical" in text and "git restore" not in text and "<h2>" not in page
    edit(folder, "paper_tables/example_timing.csv", b"3", b"9")
    edit(folder, TABLE, b"97.421", b"97.422")
    edit(folder, "paper_tables/example.md", b"97.421", b"97.422")
    edit(folder, "paper_tables/example.tex", b"97.421", b"97.422 in a new layout")
    text, passed, page = compared(folder)
    assert passed and "2 of 5 files identical, 3 within tolerance." in text
    changed = len(git(folder, "status", "--short").splitlines())
    assert re.search(f"{changed} files changed: 3 with .*rounding.* 1 with .*times", text)
    assert re.findall('<td><mark class="within">(.*?)<', page) == ["97.421", "97.422", "3", "9"]


@pytest.mark.parametrize("places", [[AS_COMPUTED], ["", AS_COMPUTED]], ids=["restored from git", "computed"])
def test_a_changed_cell_is_named_and_fails(folder, places):
    edit(folder, TABLE, b"321", b"322", places)
    text, passed, page = compared(folder, ["study_tol = 1 (default 2)"])
    assert not passed and f"{TABLE}: line 2 (0.5), column tight: committed 321, computed 322" in text
    assert "study_tol = 1" in text and re.findall('<td><mark class="beyond">(.*?)<', page) == ["321", "322"]


@pytest.mark.parametrize(
    ("name", "old"), [(TABLE, b"321"), ("paper_tables/example.tex", b"321"), ("figures/example.pdf", b"drawing")]
)
def test_an_edit_of_any_format_fails(folder, name, old):
    edit(folder, name, old, b"322", [""])
    assert not compared(folder)[1]


def test_missing_and_uncommitted_files_fail(folder):
    (folder / AS_COMPUTED / "figures/example.pdf").unlink()
    git(folder, "rm", "--cached", TABLE)
    git(folder, "commit", "-m", "Drop a table")
    text, passed, _ = compared(folder)
    assert not passed and f"{TABLE}: computed, but not committed" in text and "example.pdf: not computed" in text


def test_without_git_results_are_not_compared_with_themselves(folder):
    shutil.rmtree(folder / ".git")
    committed.put_aside(folder, set(FILES))  # too late: a run has written here
    text, passed, page = compared(folder)
    assert not passed and "neither git nor .shipped/ holds them" in text and "Cannot compare" in page


def test_line_ends_are_no_edit_where_the_last_digits_differ(folder):
    for name in (TABLE, "paper_tables/example.tex"):
        edit(folder, name, b"\n", b"\r\n", [""])
    edit(folder, TABLE, b"97.421", b"97.422", [AS_COMPUTED])
    edit(folder, "paper_tables/example.tex", b"97.421", b"97.422 in a new layout", [AS_COMPUTED])
    assert compared(folder)[1]


@pytest.mark.parametrize(
    ("variable", "value", "cause"),
    [("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1", "git says"), ("PATH", "", "could not be run")],
)
def test_a_git_that_does_not_answer_is_named(folder, monkeypatch, variable, value, cause):
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)  # which may trust every folder
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv(variable, value)
    text, passed, _ = compared(folder)
    assert not passed and cause in text


def test_a_changed_figure_is_found_and_shown(folder):
    edit(folder, FIGURE, FILES[FIGURE], picture(imread(folder / FIGURE)[:, [0, 0]].copy()))
    text, passed, page = compared(folder)
    assert not passed and "50.0% of the pixels differ" in text and len(set(re.findall('<img src="(.*?)"', page))) == 2


def test_the_page_marks_only_a_new_row_and_escapes_it():
    file = File("paper_tables/<i>.csv", State.BEYOND, b"a,b\nx,1\ny,2\n", b"a,b\n<script>,7\nx,1\ny,2\n")
    page = changes.page([file], "<u>")
    assert re.findall('<td><mark class="beyond">(.+?)</mark>', page.replace('"beyond"></', "")) == [
        "&lt;script&gt;",
        "7",
    ]
    assert not re.search("<(i|u|script)>", page)


@pytest.mark.parametrize(
    ("old", "new", "equal"),
    [
        ("97.421", "97.422", True),
        ("97.421", "97.431", False),
        ("0.5", "0.6", False),
        ("228", "229", False),
        ("1e-17", "0", True),
        ("reproduced", "not reproduced", False),
    ],
)
def test_tolerance(old, new, equal):
    assert same(old, new) == equal


@pytest.mark.parametrize(
    ("old", "new", "equal"),
    [
        ("AcceleratedFBF,solved,100", "AcceleratedFBF,solved,290", True),
        ("AcceleratedFBF,solved,100", "AcceleratedFBF,solved,310", False),
        ("AdaptiveFBF(0.1),solved,100", "AdaptiveFBF(0.1),solved,140", True),
        ("FBF,solved,100", "FBF,solved,110", False),
        ("FBF,solved,100", "FBF,stalled,100", False),
        ("FBF,stalled,100", "FBF,stalled,900", True),
        ("hybr,solved,100", "hybr,stalled,900", True),
        ("hybr,solved,100", "Newton,solved,100", False),
    ],
)
def test_tolerance_of_the_study(old, new, equal):
    files = (f"problem,seed,method,outcome,nfev\nsun-4,0,{row}\n".encode() for row in (old, new))
    assert (not list(compare("paper_tables/study_results.csv", *files))) == equal


@pytest.mark.parametrize(
    ("old", "new", "state"),
    [
        ("AcceleratedFBF,solved,248", "AcceleratedFBF,solved,323", State.WITHIN),
        ("Newton,solved,248", "Newton,solved,323", State.NOT_COMPARED),
        ("FBF,stalled,248", "FBF,stalled,323", State.NOT_COMPARED),
    ],
)
def test_a_count_that_was_not_compared_is_not_called_within_tolerance(old, new, state):
    def files(row):
        table = f"problem,seed,method,outcome,nfev\nsun-4,0,{row}\nsun-4,0,hybr,solved,9\n".encode()
        return {"paper_tables/study_results.csv": table, "paper_tables/study_results.tex": row.encode()}

    assert [file.state for file in judge(files(old), files(new))] == [state, state]


def test_an_empty_last_cell_of_a_markdown_row_is_a_cell():
    head = "| problem | seed | method | outcome | nit | check |\n"
    rows = "| a-4 | 0 | hybr | solved |  | passed |\n", "| a-4 | 0 | hybr | not converged |  |  |\n"
    assert not list(compare("paper_tables/study_results.md", *((head + row).encode() for row in rows)))
