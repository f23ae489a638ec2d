"""Run the notebook in a Jupyter kernel, and write it as one HTML page that needs no network and no scripts."""

import os
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

import jupytext
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from experiments.common.page import page
from experiments.report.markup import PROJECT, to_html
from experiments.report.provenance import Provenance
from experiments.report.stylesheet import STYLE

READS = "notebook.py"  # which tells the workflow to watch that file
NOTEBOOK = Path(__file__).with_name(READS)
TITLE = "FBF for pseudo-monotone variational inequalities: a replication"


@dataclass(frozen=True)
class Settings:
    output_dir: str


def with_contents(body: str) -> str:
    """Give each section an anchor, and list the sections after the first, which is the summary."""
    title, *sections = re.split(r"<h2>(.*?)</h2>", body)
    links = []
    parts = []
    for heading, text in zip(sections[::2], sections[1::2], strict=True):
        anchor = re.sub(r"\W+", "-", heading.lower())
        links.append(f'<li><a href="#{anchor}">{heading}</a></li>')
        parts.append(f'<h2 id="{anchor}">{heading}</h2>{text}')
    summary, *others = parts
    contents = f'<nav aria-label="Contents"><strong>Contents</strong><ul>{"".join(links)}</ul></nav>'
    return "".join([title, summary, contents, *others])


def with_links_from_report(body: str, project_url: str) -> str:
    """The notebook's links into the project start from its own folder, and the report may lie anywhere."""
    return body.replace(f'href="{PROJECT}', f'href="{project_url}')


def _executed_cells() -> list[str]:
    """Each as HTML."""
    notebook = jupytext.read(NOTEBOOK)
    with tempfile.TemporaryDirectory(dir="/tmp") as sockets:  # the path of a socket must be short
        this_python = KernelSpecManager(kernel_dirs=[])
        kernel = AsyncKernelManager(kernel_spec_manager=this_python, transport="ipc", ip=f"{sockets}/kernel")
        client = NotebookClient(notebook, km=kernel, resources={"metadata": {"path": NOTEBOOK.parent}})
        client.execute(cleanup_kc=True)
    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cells.append(to_html(cell.source))
        else:
            cells += (output["data"]["text/html"] for output in cell.outputs if "data" in output)
    return cells


def run(settings: Settings, provenance: Provenance) -> str:
    os.environ["FBFVI_OUTPUT_DIR"] = str(Path(settings.output_dir).resolve())
    body = "\n".join(_executed_cells())
    body = with_contents(body)
    body = with_links_from_report(body, provenance.project_url)
    return page(TITLE, STYLE, body)
