"""The README of figures/ and of paper_tables/: the paper's own first, then all the others."""

import tomllib
from dataclasses import dataclass
from pathlib import Path

from fbfvi.output.tables import markdown

READS = "captions.toml"  # which tells the workflow to watch that file
CAPTIONS = tomllib.loads(Path(__file__).with_name(READS).read_text(encoding="utf-8"))
FORMATS = {"figures": ("png", "pdf"), "paper_tables": ("md", "csv", "tex")}


@dataclass(frozen=True)
class Settings:
    output_dir: str


def _links(folder: str, name: str) -> str:
    first, *others = FORMATS[folder]
    other_links = ", ".join(f"[{suffix}]({name}.{suffix})" for suffix in others)
    return f"[{name}]({name}.{first}) ({other_links})"


def _of_the_paper(folder: str, part: dict[str, str], tables: Path) -> list[str]:
    """In each folder its own kind of output is shown. Table 1 is shown as a table in both."""
    figure, table = part["figure"], part.get("table")
    parts = [f"### {part['place']}", markdown(part["caption"])]
    if folder == "figures" or not table:
        parts.append(f"![{part['place']}](../figures/{figure}.png)")
    if table and (folder == "paper_tables" or part["place"].startswith("Table")):
        parts.append((tables / f"{table}.md").read_text(encoding="utf-8").rstrip())
    if folder == "figures":
        parts.append(f"Files: {_links(folder, figure)}.")
    elif table:
        parts.append(f"Files: {_links(folder, table)}. [The figure](../figures/{figure}.png).")
    return parts


def _page(folder: str, tables: Path) -> str:
    parts = [CAPTIONS["introduction"][folder].strip(), "## The paper's figures and table"]
    parts += [block for part in CAPTIONS["paper"] for block in _of_the_paper(folder, part, tables)]
    for section in CAPTIONS["section"]:
        if files := section.get(folder):
            rows = (f"| {_links(folder, name)} | {markdown(caption)} |" for name, caption in files.items())
            parts += [
                f"## {section['title']}",
                section["text"],
                "\n".join(["| file | content |", "| --- | --- |", *rows]),
            ]
    return "\n\n".join(parts) + "\n"


def run(settings: Settings) -> dict[str, str]:
    return {f"{folder}/README.md": _page(folder, Path(settings.output_dir, "paper_tables")) for folder in FORMATS}
