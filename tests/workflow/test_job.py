"""A job that outlives its Snakemake must not write over the next run, nor edited code pass for the task's."""

import json
from pathlib import Path

import pytest

from fbfvi.output.errors import UserError
from workflow import job
from workflow.digest import digest


def overtaken(settings: dict, earlier: int) -> int:
    """The next run changes a file while this job computes."""
    path = Path(settings["file"])
    path.unlink()
    if settings["text"]:
        path.write_text(settings["text"])
    return earlier + 1


def run(folder, file, text, on_disk="the code of the task"):
    task, earlier, result = (folder / f"{name}.json" for name in ("task", "earlier", "result"))
    settings = {"file": str(folder / file), "text": text}
    code = {str(folder / "draw.py"): digest(b"the code of the task")}
    described = {"function": f"{__name__}.overtaken", "settings": settings, "versions": {}, "code": code}
    task.write_text(json.dumps(described))
    (folder / "draw.py").write_text(on_disk)
    earlier.write_text("1")
    result.write_text("of the next run")
    job.run(task, [earlier, task], [result], [])


@pytest.mark.parametrize(
    ("file", "text"), [("task.json", "{}"), ("earlier.json", "5"), ("earlier.json", None), ("draw.py", "an edit")]
)
def test_a_job_whose_task_input_or_code_has_changed_writes_nothing(tmp_path, file, text):
    with pytest.raises(UserError, match=f"{file} changed during the run"):
        run(tmp_path, file, text)
    assert (tmp_path / "result.json").read_text() == "of the next run"


def test_an_input_that_is_written_again_is_no_change(tmp_path):
    run(tmp_path, "earlier.json", "1")
    assert (tmp_path / "result.json").read_text() == "2"


def test_code_that_was_edited_before_the_job_does_not_count_even_if_the_edit_is_undone(tmp_path):
    with pytest.raises(UserError, match=r"draw\.py changed during the run"):
        run(tmp_path, "draw.py", "the code of the task", on_disk="an edit")
    assert (tmp_path / "result.json").read_text() == "of the next run"
