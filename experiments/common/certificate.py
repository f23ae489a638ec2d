"""One row of the table of certificates."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Certificate:
    """A statement, and whether `method` proved it. A refused statement is unproved, not always false.

    `lower` and `upper` enclose the number that the statement names first, and are empty if it names none.
    """

    id: str
    statement: str
    method: str
    lower: str
    upper: str
    holds: bool
    hypotheses: str = ""  # those that the proof of an identity uses
