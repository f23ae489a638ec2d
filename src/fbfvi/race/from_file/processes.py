"""Run tasks in processes of their own: side by side, and so that a crash of the user's code harms nothing else."""

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from ...output.errors import UserError

Value = TypeVar("Value")


def apart(tasks: Sequence[Callable[[], Value]], workers: int = 1) -> list[Value | UserError]:
    """For each task its value, or else its UserError. A process that ends without either gets one too."""
    results: dict[int, Value | UserError] = {}
    running: dict[Any, tuple[int, multiprocessing.Process]] = {}  # by the end of the pipe that we read

    def collect() -> None:
        ready: list[Any] = wait(list(running))
        for pipe in ready:
            index, process = running.pop(pipe)
            try:
                results[index] = pipe.recv()
            except EOFError:
                process.join()
                results[index] = UserError(f"Python crashed or was killed, with the exit code {process.exitcode}.")
            process.join()

    for index, task in enumerate(tasks):
        if len(running) >= workers:
            collect()
        receiver, sender = multiprocessing.Pipe(duplex=False)
        process = multiprocessing.Process(target=_answer, args=(task, sender))
        process.start()
        sender.close()
        running[receiver] = index, process
    while running:
        collect()
    return [results[index] for index in range(len(tasks))]


def _answer(task: Callable[[], object], sender: Connection) -> None:
    try:
        sender.send(task())
    except UserError as error:
        sender.send(error)
    except KeyboardInterrupt:  # the parent has had it too
        sys.exit(130)
