"""Run a user's problem file, find its cases, and point to its line when something in it fails."""

import difflib
import os
import sys
import traceback
from dataclasses import dataclass
from importlib.machinery import PathFinder
from pathlib import Path
from types import ModuleType
from typing import Any

from ...output.errors import UserError
from .. import cases

WITH_X0 = (*cases.REQUIRED, "lipschitz", "solution", "methods")  # all that is read from a file with the REQUIRED names


@dataclass(frozen=True)
class ProblemFile:
    path: Path
    names: dict[str, Any]
    source: str | bytes
    lines: list[str]

    @property
    def has_x0(self) -> bool:
        """Whether the file is one problem from one start. All names but WITH_X0 are then its own business."""
        return all(self.names.get(name) is not None for name in cases.REQUIRED)

    @property
    def has_cases(self) -> bool:
        return "cases" in self.names and not self.has_x0

    @property
    def keys(self) -> tuple[str, ...]:
        """The names that a race reads from it."""
        if self.has_cases:
            return "cases", *cases.SHARED
        return WITH_X0 if self.has_x0 else (*WITH_X0, *cases.SHARED)

    def descriptions(self) -> dict[str, cases.Description]:
        """The cases by name. A file without `cases` is one case, which is named after the file."""
        if self.has_cases:
            try:
                return cases.descriptions(self.names["cases"], self.names)
            except cases.Fault as fault:
                raise self.refuse(fault.key, fault) from None
        missing = cases.missing(self.names)
        if missing:
            raise self._incomplete(missing)
        return {self.path.stem: {key: self.names[key] for key in self.keys if self.names.get(key) is not None}}

    def _incomplete(self, missing: list[str]) -> UserError:
        cause = f"{', '.join(missing)} must be defined, but the file ends at line {len(self.lines)} without"
        cause += f" {'it' if len(missing) == 1 else 'them'}. For several problems, define cases."
        wanted = [*missing, "cases"] if len(missing) > 1 else missing
        near = [match for name in wanted for match in difflib.get_close_matches(name, self.names, 1, 0.7)]
        if near:
            return self.refuse(near[0], f"{cause} Is {near[0]} a misspelling?")
        return self.refuse(missing[0], cause)

    def line_of(self, error: BaseException) -> int | None:
        """The deepest line of the file on the error's way."""
        if isinstance(error, SyntaxError) and error.filename == str(self.path):
            return error.lineno
        frames = traceback.extract_tb(error.__traceback__)
        return next((frame.lineno for frame in reversed(frames) if frame.filename == str(self.path)), None)

    def explain(self, error: BaseException) -> str:
        line = self.line_of(error)
        text = error.msg if isinstance(error, SyntaxError) and line == error.lineno else str(error)
        place = f"{self.path.name}, line {line}" if line else self.path.name
        return f"{place}: {type(error).__name__}: {text}"

    def refuse(self, name: str, cause: object) -> UserError:
        """An error at the line that assigns `name`."""
        found = [i for i, line in enumerate(self.lines, 1) if line.split("=")[0].split(":")[0].strip() == name]
        place = f"{self.path}, line {found[-1]}" if found else self.path
        return UserError(f"{place}: {cause}")


def load(name: str) -> ProblemFile:
    """Run the file as a module that can import its neighbours. The process moves to its folder, to find its data."""
    path = Path(name).expanduser().resolve()
    try:
        data = path.read_bytes()
    except OSError as error:
        raise UserError(f"Cannot read the problem file {name}: {error.strerror}.") from None
    os.chdir(path.parent)
    module = ModuleType("problem_file")
    module.__file__ = str(path)
    sys.modules["problem_file"] = module
    sys.dont_write_bytecode = True
    sys.path.append(str(path.parent))
    is_wide = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    text = data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")
    file = ProblemFile(path, vars(module), text if is_wide else data, text.splitlines())
    try:
        exec(compile(file.source, str(path), "exec"), file.names)
    except (Exception, SystemExit) as error:
        raise UserError(f"{path.parent}/{file.explain(error)}{_hidden_neighbour(error, path.parent)}") from None
    return file


def _hidden_neighbour(error: BaseException, folder: Path) -> str:
    """Advice, if the file has sought something in a module that has the name of one of its neighbours."""
    owner = getattr(error, "obj", None)  # of a missing attribute
    sought = error.name if isinstance(error, ImportError) else getattr(owner, "__name__", None)
    name = str(sought).partition(".")[0]
    neighbour = PathFinder.find_spec(name, [str(folder)])
    loaded = getattr(sys.modules.get(name), "__spec__", None)
    if neighbour and neighbour.origin and loaded and loaded.origin != neighbour.origin:
        return f". Another module called {name} hides {neighbour.origin}. Rename yours."
    return ""
