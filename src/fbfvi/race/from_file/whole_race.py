"""The last step of a race, which writes its tables and figures, and all its steps in one program."""

import sys
from dataclasses import dataclass
from pathlib import Path

from ...output.errors import UserError
from ...output.files import write
from ..results import CaseRecord, CaseTimes
from ..writing.folder import ALWAYS
from . import steps


@dataclass(frozen=True)
class Machine:
    cores: int


def draw(
    settings: Machine, plan: steps.Plan, runs: list[CaseRecord], comparison: dict[str, CaseTimes]
) -> dict[str, bytes]:
    """Write all files, and return those that every race has, for Snakemake."""
    from ..writing import outputs  # only now, so that the processes of the cases need not carry matplotlib

    folder = Path(plan.folder)
    remarks = outputs.write_all(steps.results(plan, runs, comparison), folder, plan.warnings, settings.cores)
    steps.say([f"Warning: {remark}" for remark in remarks])
    return {name: (folder / name).read_bytes() for name in ALWAYS}


def run(request: steps.Request, cores: int) -> None:
    """Print the table, or end the program with a message."""
    folder = Path(request.folder)
    try:
        plan = steps.make_plan(request)
        write(folder / "plan.json", plan)
        records = steps.count_cases(plan, plan.cases, cores)
        for index, record in enumerate(records):
            write(folder / f"cases/{index}.json", record)
        times = steps.time_cases(plan, records)
        write(folder / "comparison.json", times)
        files = draw(Machine(cores), plan, records, times)
    except UserError as error:
        sys.exit(str(error))
    except OSError as error:
        sys.exit(f"Cannot write to {folder}: {error.strerror}. Set another output_dir.")
    except KeyboardInterrupt:  # each child has named its run
        print("The race was interrupted.", file=sys.stderr)
        sys.exit(130)
    print(f"\n{files['message.txt'].decode()}\nWritten to {folder}")
