"""Run tasks in processes of their own: side by side, and so that a crash of the user's code harms nothing else."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from ...output.errors import UserError

Value = TypeVar("Value")
GRACE = 5.0  # seconds that a process gets to end, after its answer or after Ctrl-C
GLANCE = 1.0  # seconds between two looks for a crashed process, whose own workers keep its pipe open


def apart(tasks: Sequence[Callable[[], Value]], workers: int = 1) -> list[Value | UserError]:
    """For each task its value, or else its UserError. A process that ends without either gets one too."""
    results: dict[int, Value | UserError] = {}
    running: dict[Any, tuple[int, multiprocessing.Process]] = {}  # by the end of the pipe that we read

    def collect() -> None:
        ready = wait(list(running), GLANCE)
        for pipe, (index, process) in list(running.items()):
            if pipe in ready or not process.is_alive():
                results[index] = _answer_of(process, pipe)
                del running[pipe]

    try:
        for index, task in enumerate(tasks):
            while len(running) >= workers:
                collect()
            receiver, sender = multiprocessing.Pipe(duplex=False)
            process = multiprocessing.Process(target=_answer, args=(task, sender))
            process.start()
            sender.close()
            running[receiver] = index, process
        while running:
            collect()
    finally:
        _interrupt([process for _, process in running.values()])
    return [results[index] for index in range(len(tasks))]


def _answer_of(process: multiprocessing.Process, pipe: Connection) -> Any:
    try:
        answers = [pipe.recv()] if pipe.poll() else []
    except EOFError:
        answers = []
    pipe.close()
    _end(process)
    return answers[0] if answers else UserError(f"Python crashed or was killed, with the exit code {process.exitcode}.")


def _interrupt(processes: Sequence[multiprocessing.Process]) -> None:
    """The signal may have reached this process alone. Each child names its run, and ends."""
    for process in processes:
        if process.pid and process.is_alive():
            os.kill(process.pid, signal.SIGINT)
    for process in processes:
        _end(process)


def _end(process: multiprocessing.Process) -> None:
    process.join(GRACE)
    if process.is_alive():
        process.kill()
        process.join()


def _answer(task: Callable[[], object], sender: Connection) -> None:
    signal.signal(signal.SIGINT, _interrupt_once)
    try:
        sender.send(task())
    except UserError as error:
        sender.send(error)
    except KeyboardInterrupt as interrupt:
        for note in getattr(interrupt, "__notes__", []):
            print(note, file=sys.stderr)
        sys.exit(130)
    finally:
        _close_pools()


def _close_pools() -> None:
    """Tell the pools that the file has left open to stop, as the end of a program does.

    Before Python 3.13, the end of a child process first waits for their idle workers, and only then tells them.
    """
    threading._shutdown()  # type: ignore[attr-defined]


def _interrupt_once(*_: object) -> None:
    """Ctrl-C comes from the terminal and again from the parent. The second must not cut the note short."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    raise KeyboardInterrupt
