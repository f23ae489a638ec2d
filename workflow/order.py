"""The order of a whole run: first the jobs that the verdict needs, and no others. It follows from the rules' files."""

import os
from collections.abc import Callable
from typing import Any

TIMED = 100  # a priority above any chain's: timed jobs run in a row, and then the jobs that draw them side by side
FIRST = 1000  # and one above that


def arrange(rules: list[Any], verdict: str, last: str, whole_run: Callable[[], bool]) -> None:
    """Let all else wait for the first verdict, and start with the jobs that have the longest chain behind them.

    Priorities alone would not do. A timed job needs every core, and Snakemake fills a free one with any other job.
    """
    first = _chains(rules, verdict)
    for rule, length in _chains(rules, last).items():
        rule.priority += length + FIRST * (rule in first)
        if rule not in first and verdict not in rule.input:
            rule.set_input(after=_after(verdict, rule, whole_run))


def _chains(rules: list[Any], path: str) -> dict[Any, int]:
    """The rules that a file needs, each with the number of rules on its longest way there."""
    lengths: dict[Any, int] = {}
    paths = {path}
    for length in range(1, len(rules) + 1):  # no way is longer, unless it is a cycle, which Snakemake reports
        makers = [rule for rule in rules if any(map(rule.is_producer, paths))]
        lengths |= dict.fromkeys(makers, length)
        paths = {str(path) for rule in makers for path in rule.input}
    return lengths


def _after(verdict: str, rule: Any, whole_run: Callable[[], bool]) -> Callable[[Any], list[str]]:
    """An input that delays a job until there is a verdict. That also reruns the job, so one that has run goes without.

    `ancient` would not do: while such an input is remade, Snakemake overlooks every other reason to rerun the job.
    """

    def inputs(wildcards: Any) -> list[str]:
        has_run = all(os.path.exists(path.apply_wildcards(wildcards)) for path in (*rule.output, *rule.log))
        return [verdict] if whole_run() and not (has_run or os.path.exists(verdict)) else []

    return inputs
