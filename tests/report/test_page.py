"""The whole report, rendered in a folder with an odd name from the committed figures and tables."""

import json
import re
import shutil
import subprocess
import sys
from html import unescape
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit

import pytest
from ledger_inputs import computed, numbers, plain, verdict_of

from experiments.common.config import ROOT
from experiments.report import parts, render
from experiments.report.what_if import compare
from workflow.job import call


def timing(quadprog, clarabel, **run):
    def spread(milliseconds):
        return dict.fromkeys(("median_ms", "min_ms", "max_ms"), milliseconds) | {"repeats": 1, "hardware": "an abacus"}

    return run | spread(quadprog) | {"interior_point": spread(clarabel)}


TIMES = {
    "comparison_timing": [
        timing(10, 20, L="bound", method="FBF"),
        timing(31.1, 64.4, L="bound", method="Extragradient"),
        timing(33.3, 68.8, L="bound", method="SubgradientExtragradient"),
        timing(1, 1, L="tight", method="FBF"),
    ],
    "fractional_timing": [
        timing(10, 10, method="FBF", constant=148.68),
        timing(5, 5, method="AdaptiveFBF", constant=None),
        timing(1, 1, method="ProximalGradient", constant=1),
        timing(41.1, 42.2, method="ProximalGradient", constant=148.68),
    ],
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Reading the Snakefile writes the provenance."""
    base = tmp_path_factory.mktemp("report")
    folder = base / "mon dépôt #1 & 100%"
    snakemake = [sys.executable, "-m", "snakemake", "verdict", "--dry-run", "--snakefile", ROOT / "Snakefile"]
    subprocess.run([*snakemake, "--config", f"output_dir={folder}"], cwd=base, check=True, capture_output=True)
    for name in ("figures", "paper_tables"):
        shutil.copytree(ROOT / name, folder / name)
    for name, content in (TIMES | {"verdict": plain(verdict_of(computed()))}).items():
        (folder / f"results/{name}.json").write_text(json.dumps(content))
    return folder


@pytest.fixture(scope="module")
def page(folder):
    provenance = json.loads((folder / "results/provenance.json").read_bytes())
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("FBFVI_OUTPUT_DIR", str(folder))  # so that it is restored
        html = call(render.run, {"settings": {"output_dir": str(folder)}, "provenance": provenance})
    return re.sub(r'src="data:.*?"', "", html)


def linked_files(html, folder):
    report = (folder / "results/report.html").as_uri()
    links = [unescape(link) for link in re.findall(r'<a href="([^#].*?)"', html)]
    return [Path(unquote(urlsplit(urljoin(report, link)).path)) for link in links]


def test_every_link_leads_to_a_file_of_the_project(page, folder):
    files = linked_files(page, folder)
    assert ROOT / "docs/paper.md" in files
    assert [path for path in files if not (path.is_file() and path.is_relative_to(ROOT))] == []


def test_each_figure_and_table_links_to_its_own_scripts(page, folder):
    scripts = {}
    for exhibit in re.findall("<figure.*?</figure>", page, re.S):
        name = re.search("<code>.*?/(.*?)</code>", exhibit)[1]
        *computed_by, drawn_by = scripts[name] = linked_files(exhibit, folder)
        assert computed_by and drawn_by not in computed_by
    assert len(re.findall("<img", page)) == len(re.findall("<figure[^>]*><div[^>]*><img", page))
    assert scripts["fig4_replica"] == [ROOT / f"experiments/fig4_extragradient/{n}.py" for n in ("compute", "draw")]
    assert [path.name for path in scripts["fig5_counts_timing"]] == ["compute.py", "timing.py", "draw.py"]


def test_our_exhibits_are_numbered_in_order_and_the_replicas_keep_the_papers_numbers(page):
    titles = re.findall(r"<(?:figcaption><strong|summary)>((?:Figure|Table) [RS]|Replica of \w+ )(\d+)", page)
    assert len(titles) == page.count("<figure")
    for series in {series for series, _ in titles}:
        found = [int(number) for name, number in titles if name == series]
        assert found == list(range(1, len(found) + 1))


def test_the_ratios_of_times_are_those_of_this_run(page):
    prose = re.sub("<details.*?</details>|<table.*?</table>", "", page, flags=re.S)
    ratios = ["3.11", "3.22", "3.33", "3.44", "4.11", "4.22", "8.22", "8.44"]
    assert [number for number in numbers(prose) if number in ratios] == ratios and "an abacus" in page


def test_the_report_has_the_commit_and_the_versions(page, folder):
    provenance = json.loads((folder / "results/provenance.json").read_bytes())
    assert all(f"{name} {version}" in page for name, version in provenance["versions"].items())
    assert (provenance["checkout"] or {"commit": "git"})["commit"] in page


def test_no_symbol_is_left_raw_and_no_l_is_called_a_bound(page):
    assert not re.search(r"L[_ ]v\b|\$", page)
    assert not re.search(r"(?i)bound L\b|>bound<", page)


def test_a_what_if_report_has_the_numbers_and_keeps_the_settings_as_text(folder, tmp_path, monkeypatch):
    claims = verdict_of(computed()).claims
    committed = {claim.id: claim.row() for claim in claims}
    committed["figure-5-adaptive"] |= {"in_words": "not reproduced", "measured": "Iterations: 4321 against 1234."}
    verdict = {"claims": claims, "what_if": compare(claims, ["<b>tie</b>"], committed)}
    (tmp_path / "results").mkdir()
    (tmp_path / "results/verdict.json").write_text(json.dumps(plain(verdict)))
    shutil.copy(folder / "results/provenance.json", tmp_path / "results")
    monkeypatch.setenv("FBFVI_OUTPUT_DIR", str(tmp_path))
    html = parts.summary().source
    assert {"4321", str(computed()["fractional"]["curves"][1]["nit"])} <= set(numbers(html))
    assert "<b>" not in html and parts.findings("{unknown}").source == ""
