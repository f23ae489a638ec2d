"""Check the certificates behind the statements that we call proved, and print the bounds that they give.

The exit status is 1 if a certificate is refused.
"""

import sys

from experiments.common.command_line import NoSettings, from_command_line
from experiments.common.config import ROOT
from experiments.theory.certificates.compute import prove
from fbfvi.output.tables import Table

from_command_line(NoSettings)

# The set-up to certify is the one that the search recovered, as the table of constants has it.
constants = Table.from_csv((ROOT / "paper_tables/constants.csv").read_text(encoding="utf-8"))
recovered = {row["quantity"].removeprefix("polyhedral: recovered "): row["measured"] for row in constants.records()}
upper, origin, step = (recovered[name] for name in ("upper bound", "first value of the counter", "step"))
certificates = prove(float(upper), int(origin), float(step))
rows = ({"id": c.id, "lower": c.lower, "upper": c.upper, "holds": c.holds} for c in certificates)
print(Table.of(rows, "The certificates. paper_tables/certificates.md has their statements.").plain())
if refused := [c.id for c in certificates if not c.holds]:
    sys.exit(f"Refused, and so unproved: {', '.join(refused)}")
