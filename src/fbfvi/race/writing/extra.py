"""The packages that only the writing of a race needs."""

from importlib.util import find_spec

EXTRA = ("matplotlib", "msgspec")


def require_extra() -> None:
    missing = [name for name in EXTRA if find_spec(name) is None]
    if missing:
        raise ImportError(
            f"The tables and plots of a race need {' and '.join(missing)}. "
            'Install fbfvi with its extra "race", as in pip install ".[race]" in its folder.'
        )
