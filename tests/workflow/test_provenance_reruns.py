"""A commit or an edit makes the report stale, and nothing else."""

from repository import clone, git, snakemake


def test_a_commit_or_an_edit_rewrites_only_the_reports_provenance(tmp_path):
    folder = clone(tmp_path)
    dates = {}

    def rewritten():
        """Of the files that reading the Snakefile writes, and from whose dates Snakemake decides what to run."""
        snakemake(folder, "verdict", "--dry-run")
        now = {path.name: path.stat().st_mtime_ns for path in folder.glob("results/**/*.json")}
        names = {name for name in now if now[name] != dates.get(name)}
        dates.update(now)
        return names

    assert "provenance.json" in rewritten()
    (folder / "paper_tables/fig4_counts_timing.csv").write_text("this machine's times")
    assert rewritten() == set()
    with (folder / "config.yaml").open("a") as file:
        file.write("# edited\n")
    assert rewritten() == {"provenance.json"}
    git(folder, "commit", "--all", "-m", "Edit a comment")
    assert rewritten() == {"provenance.json"}
    plan = snakemake(folder, "--dry-run").split("\nrule ")
    assert [job.partition(":")[0] for job in plan if "provenance.json" in job] == ["report"]
