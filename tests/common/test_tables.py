import pytest
from markdown_it import MarkdownIt

from fbfvi.output.tables import Table
from workflow.job import write

NAMES = ["my_method", "A & B", "x|y", "_lead_", "<b>bold</b>", "50% $a$ #1", r"\input{x}", 'a, "b"', "[1](x)"]
TABLE = Table.of({"method": name, "nit": i} for i, name in enumerate(NAMES))


def test_csv_round_trip():
    assert Table.from_csv(TABLE.render(".csv")) == TABLE


def test_a_name_is_no_formula_in_a_spreadsheet():
    assert Table.of([{"a": "=1+1", "b": -1.5}]).render(".csv") == "a,b\n'=1+1,-1.5\n"


def test_markdown_parser_reads_the_names_back_as_plain_text():
    tokens = MarkdownIt().enable("table").parse(TABLE.render(".md"))
    cells = [token.children for token in tokens if token.type == "inline"][2::2]
    assert [[(child.type, child.content) for child in cell] for cell in cells] == [[("text", n)] for n in NAMES]


def test_headers_are_a_journals_in_latex_alone():
    table = Table.of([{"rho": 1, "nit": 2, "tight_min": 3, "new_name": 4}], headers={"nit": "Steps"})
    assert list(map(table.header, table.columns)) == ["ρ", "Steps", "Tight L, min.", "New name"]
    assert r"\ensuremath{\rho} & Steps & Tight L, min. & New name" in table.render(".tex")
    assert table.render(".csv").startswith("rho,nit,") and table.render(".md").startswith("| rho | nit |")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    class Broken:
        def savefig(self, file, **options):
            file.write(b"half")
            raise KeyboardInterrupt

    write(tmp_path / "a.png", b"whole")
    with pytest.raises(KeyboardInterrupt):
        write(tmp_path / "a.png", Broken())
    assert (tmp_path / "a.png").read_bytes() == b"whole"
