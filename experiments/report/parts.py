"""The parts of the report that come from the verdict and from the report's provenance."""

import platform
from html import escape
from importlib.metadata import version

from experiments.common.claim import Claim
from experiments.common.phrases import listed
from experiments.report import outputs, times
from experiments.report.blocks import Html, badge, bullets, folded, grid, joined, prose, say, typeset
from experiments.report.provenance import source_in_words
from experiments.report.verdict import Overview
from experiments.report.what_if import WhatIf
from fbfvi.output.tables import Table

PACKAGES = ("numpy", "scipy", "quadprog", "daqp", "piqp", "clarabel", "python-flint", "matplotlib")


def findings(markdown: str) -> Html:
    """Our account of the default run, with values for the names in braces. A what-if run omits it."""
    overview = outputs.verdict().overview
    if overview is None:
        return Html()
    measured = times.ratios(float(overview.facts["rival_constant"]))
    return prose(markdown.format_map(overview.facts | measured))


def _claim(claim: Claim, is_open: bool) -> Html:
    printed = f" The paper prints {claim.paper_value}." if claim.paper_value else ""
    details = say(f"The rule: {claim.rule}.{printed}")
    details += say(f"{claim.measured}. {claim.beside_table}")
    if claim.cases:
        details += grid(Table.of(claim.cases, headers={"L_v": "L_v"}))
    statement = f"<p>{badge(claim.in_words)} {escape(claim.where)}: {typeset(claim.claim)}</p>"
    return Html(f'<div class="claim">{statement}{folded("Rule and result", details, is_open).source}</div>')


def claims(*prefixes: str) -> Html:
    """The ledger's claims whose id starts with one of the prefixes. In a what-if run they stand for our findings."""
    verdict = outputs.verdict()
    chosen = [claim for claim in verdict.claims if claim.id.startswith(prefixes)]
    return joined(_claim(claim, is_open=verdict.what_if is not None) for claim in chosen)


def _what_if(what_if: WhatIf) -> Html:
    changes = (say(change.in_words()) + bullets(change.numbers()) for change in what_if.changes or [])
    return (
        Html("<h2>What-if run, not a verdict on the paper</h2>")
        + say("Changed settings:")
        + bullets(what_if.settings)
        + say(what_if.summary())
        + joined(changes)
        + say(
            "The test problems are stated as the paper prints them. The figures, tables and verdicts follow your "
            "settings. Our discussion of the results holds for the default settings, and is left out."
        )
    )


def _overview(overview: Overview) -> Html:
    first, *others = overview.lead
    opening = Html(f"<h2>Summary</h2><p><strong>{escape(overview.headline)}</strong> {escape(first)}</p>")
    rows = [[finding.where, finding.says, finding.verdict] for finding in overview.findings]
    table = Table(["where", "the paper says", "verdict"], rows, headers={"where": "Where"})
    return opening + joined(map(say, others)) + grid(table)


def summary() -> Html:
    """The overview, or what a what-if run has changed; and the source that made the report."""
    content = outputs.verdict().summary
    opening = _what_if(content) if isinstance(content, WhatIf) else _overview(content)
    source = escape(source_in_words(outputs.provenance().checkout))
    link = '<a class="screen" href="changes.html">Compare this run with the committed results.</a>'
    return opening + Html(f'<p class="source">{source} {link}</p>')


def versions() -> Html:
    found = outputs.provenance().versions | {name: version(name) for name in PACKAGES}
    software = listed(f"{name} {number}" for name, number in found.items())
    return say(f"Python {platform.python_version()} on {platform.system()}; {software}. Timed on: {times.hardware()}.")
