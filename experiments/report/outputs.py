"""Read what the workflow wrote. The report computes no result of its own."""

import os
from pathlib import Path

import msgspec

from experiments.common.config import ROOT
from experiments.report.provenance import Provenance
from experiments.report.verdict import Verdict
from fbfvi.output.tables import Table


def read(name: str) -> bytes:
    path = Path(os.environ.get("FBFVI_OUTPUT_DIR", ROOT), name)
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise FileNotFoundError(f"{path} is missing: run `snakemake --cores 4` first") from None


def load(name: str) -> Table:
    return Table.from_csv(read(f"paper_tables/{name}.csv").decode())


def verdict() -> Verdict:
    return msgspec.json.decode(read("results/verdict.json"), type=Verdict)


def provenance() -> Provenance:
    return msgspec.json.decode(read("results/provenance.json"), type=Provenance)
