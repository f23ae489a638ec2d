"""The pins, and the docs against the code and the committed tables."""

import re
import subprocess
import sys
import tomllib

import pytest
import yaml

import fbfvi
from experiments.common.config import ROOT
from workflow import task

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("[!.]*.md")), *ROOT.glob("[fp]*s/README.md")]
RULES = sorted(ROOT.glob("workflow/rules/[!.]*.smk"))
MANUAL = ("reference", "sets", "methods")
PINS = (ROOT / "requirements.lock").read_text().split()


def text(path):
    return (ROOT / path).read_text(encoding="utf-8")


def test_conda_installs_the_project_at_the_pins():
    constraint, project = yaml.safe_load(text("environment.yml"))["dependencies"][-1]["pip"]
    assert constraint == "--constraint requirements.lock" and project.startswith("--editable .[workflow")
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", pin) for pin in PINS)


def test_the_jobs_conda_environment_has_what_they_import_at_the_pins():
    pins = yaml.safe_load(task.ENVIRONMENT.read_text())["dependencies"][-1]["pip"]
    functions = re.findall(r'task\(\s*"(.*?)"', "".join(map(text, [*RULES, "Snakefile"])))
    imported = {name for function in functions for name in task.describe(function, {}, conda=False)["versions"]}
    assert set(pins) <= set(PINS) and {pin.split("==")[0] for pin in pins} == imported - {"python", *task.OPTIONAL}


def test_every_dependency_is_pinned():
    project = tomllib.loads(text("pyproject.toml"))["project"]
    extras = [name for names in project["optional-dependencies"].values() for name in names]
    wanted = {re.split("[<>=]", name)[0] for name in project["dependencies"] + extras}
    assert wanted <= {pin.split("==")[0] for pin in PINS}


def test_the_library_imports_nothing_of_the_workflow():
    code = "import sys, fbfvi.problems, fbfvi.dynamics, fbfvi.bounds; print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "src", text=True).split()
    assert "fbfvi" in modules and not {"matplotlib", "snakemake", "cvxpy", "yaml", "experiments"} & {*modules}
    assert not {"scipy.sparse", "scipy.linalg", "scipy.optimize"} & {*modules}  # each takes longer than the library


@pytest.mark.parametrize("page", [page for page in PAGES if "```python" in text(page)], ids=lambda page: page.name)
def test_examples_print_what_their_comments_say(page, capsys):
    names = {"__name__": __name__}
    for block in re.findall(r"```python\n(.*?)```", text(page), re.DOTALL):
        exec(block, names)
        assert capsys.readouterr().out.splitlines() == re.findall(r"^print\(.*  # (.*)", block, re.MULTILINE)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!http)([^)#]+)", text(page))
    assert [link for link in links if not (page.parent / link).exists()] == []


@pytest.mark.parametrize("folder", ["figures", "paper_tables"])
def test_each_folders_index_leads_to_every_file_and_starts_with_the_paper(folder):
    index = text(f"{folder}/README.md")
    files = {path.name for path in (ROOT / folder).glob("[!.]*")}
    assert files - {*re.findall(r"\]\((.*?)\)", index)} == {"README.md"}
    assert re.findall("^### (.*)", index, re.M) == [
        "Figure 1",
        "Figure 2",
        "Figure 3",
        "Table 1",
        "Figure 4",
        "Figure 5",
    ]


def test_the_manual_names_all_that_is_public():
    named = set(re.findall(r"[`(](\w+)", "".join(text(f"docs/{page}.md") for page in MANUAL)))
    assert set(fbfvi.__all__) <= named


def test_the_picture_shows_every_rule_of_the_default_target():
    files = [path for path in RULES if path.stem != "compare"]
    rules = re.findall(r"^rule (\w+):", "".join(map(text, files)), re.M)
    assert rules and [rule for rule in rules if f">{rule}<" not in text("docs/workflow.svg")] == []
