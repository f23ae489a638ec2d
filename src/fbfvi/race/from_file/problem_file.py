"""Run a user's problem file, and point to its line when something in it fails."""

import os
import sys
import traceback
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from ...output.errors import UserError


@dataclass(frozen=True)
class ProblemFile:
    path: Path
    names: dict[str, Any]
    lines: list[str]

    def line_of(self, error: BaseException) -> int | None:
        """The deepest line of the file on the error's way."""
        if isinstance(error, SyntaxError) and error.filename == str(self.path):
            return error.lineno
        frames = traceback.extract_tb(error.__traceback__)
        return next((frame.lineno for frame in reversed(frames) if frame.filename == str(self.path)), None)

    def explain(self, error: BaseException) -> str:
        line = self.line_of(error)
        text = error.msg if isinstance(error, SyntaxError) and line == error.lineno else str(error)
        return f"{self.path.name}{f', line {line}' if line else ''}: {type(error).__name__}: {text}"

    def refuse(self, name: str, cause: object) -> UserError:
        """An error at the line that assigns `name`."""
        found = [i for i, line in enumerate(self.lines, 1) if line.split("=")[0].split(":")[0].strip() == name]
        return UserError(f"{self.path}{f', line {found[-1]}' if found else ''}: {cause}")


def load(name: str) -> ProblemFile:
    """Run the file as a module that can import its neighbours. The process moves to its folder, to find its data."""
    path = Path(name).expanduser().resolve()
    try:
        source = path.read_bytes()
    except OSError as error:
        raise UserError(f"Cannot read the problem file {name}: {error.strerror}.") from None
    os.chdir(path.parent)
    module = sys.modules["problem_file"] = ModuleType("problem_file")
    module.__file__ = str(path)
    sys.dont_write_bytecode = True
    sys.path.append(str(path.parent))
    is_wide = source[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = source.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    file = ProblemFile(path, vars(module), text.splitlines())
    try:
        exec(compile(text if is_wide else source, str(path), "exec"), file.names)
    except (Exception, SystemExit) as error:
        raise UserError(f"{path.parent}/{file.explain(error)}") from None
    return file
