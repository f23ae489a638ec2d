"""Say in plain words how the computed figures and tables compare with the committed ones."""

from collections import Counter

from workflow.committed import Source
from workflow.tolerance import File, State, is_of_study

ROUNDING = "differences that another processor's rounding can explain"
REASONS = {  # why a file may have changed although nothing is wrong
    State.TIMING: "this machine's times",
    State.WITHIN: ROUNDING,
    State.NOT_COMPARED: ROUNDING,
}


def counts(files: list[File], source: Source) -> list[str]:
    timings = [file for file in files if file.state is State.TIMING]
    results = [file for file in files if file.state is not State.TIMING]
    lines = [f"Compared with {source.name}:"]
    lines += _group("The paper's own results", [file for file in results if not is_of_study(file.name)])
    lines += _group("Our study beyond the paper", [file for file in results if is_of_study(file.name)])
    if timings:
        lines.append(f"  Times: {_files(len(timings))} with _timing in the name, which we do not compare.")
    return lines


def _group(title: str, files: list[File]) -> list[str]:
    if not files:
        return []
    states = Counter(file.state for file in files)
    identical = states.pop(State.IDENTICAL, 0)
    others = "".join(f", {states[state]} {state.value}" for state in State if states[state])
    return [f"  {title}: {identical} of {_files(len(files))} identical{others}."]


def working_copy(files: list[File], shown: dict[str, bytes], source: Source) -> list[str]:
    """What has changed in the project's own folders, which hold `shown`, and how to undo that."""
    changed = [file for file in files if file.old is not None and shown.get(file.name, file.old) != file.old]
    if not changed or source.restore is None:
        return []
    reasons = Counter(REASONS.get(file.state, "other results") for file in changed)
    listed = ", and ".join(f"{number} with {reason}" for reason, number in reasons.most_common())
    return [
        f"So figures/ and paper_tables/ now have {_files(len(changed))} changed: {listed}.",
        f"To bring the committed ones back, run: {source.restore}",
    ]


def _files(number: int) -> str:
    return "1 file" if number == 1 else f"{number} files"
