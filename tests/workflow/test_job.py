"""A job that outlives its Snakemake must not write over the results of the next run."""

import json
from pathlib import Path

import pytest

from experiments.common.errors import UserError
from workflow import job


def overtaken(settings: dict, earlier: int) -> int:
    """The next run changes a file while this job computes."""
    path = Path(settings["file"])
    path.unlink()
    if settings["text"]:
        path.write_text(settings["text"])
    return earlier + 1


def run(folder, file, text):
    task, earlier, result = (folder / f"{name}.json" for name in ("task", "earlier", "result"))
    settings = {"file": str(folder / file), "text": text}
    task.write_text(json.dumps({"function": f"{__name__}.overtaken", "settings": settings, "versions": {}}))
    earlier.write_text("1")
    result.write_text("of the next run")
    job.run(task, [earlier, task], [result], [])


@pytest.mark.parametrize(("file", "text"), [("task.json", "{}"), ("earlier.json", "5"), ("earlier.json", None)])
def test_a_job_whose_task_or_input_has_changed_writes_nothing(tmp_path, file, text):
    with pytest.raises(UserError, match=f"{file} changed while this job ran"):
        run(tmp_path, file, text)
    assert (tmp_path / "result.json").read_text() == "of the next run"


def test_an_input_that_is_written_again_is_no_change(tmp_path):
    run(tmp_path, "earlier.json", "1")
    assert (tmp_path / "result.json").read_text() == "2"
