"""What made a report: the state of the source, and the scripts behind each figure and table."""

from dataclasses import dataclass

LISTED = 5  # edited files that the report names


@dataclass(frozen=True)
class Checkout:
    commit: str
    edited: list[str]  # the files that differ from the commit, but for the figures and tables


@dataclass(frozen=True)
class Scripts:
    """Paths from the project's folder."""

    computed: list[str]
    drew: str


@dataclass(frozen=True)
class Provenance:
    checkout: Checkout | None  # None if git cannot tell
    versions: dict[str, str]  # of the project and of Snakemake
    project_url: str  # the project's folder, as a link from the report
    scripts: dict[str, Scripts]  # by figure or table, as folder/name


def source_in_words(checkout: Checkout | None) -> str:
    if checkout is None:
        return (
            "This report was made without git's history, so it cannot name the commit or tell if the source was edited."
        )
    made = f"This report was made from commit {checkout.commit}"
    apart = "The figures and tables do not count as source, since a run writes them anew."
    if not checkout.edited:
        return f"{made}, and the source was not edited. {apart}"
    names = ", ".join(checkout.edited[:LISTED])
    unnamed = len(checkout.edited[LISTED:])
    if unnamed:
        names += f" and {unnamed} more"
    return f"{made}, with uncommitted edits to the source: {names}. {apart}"
