"""The scripts that the Snakefile runs, and what they share."""

import sys
from pathlib import Path

# They run on the library beside them. An installed one may be that of a folder since moved, or of another copy.
sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "src"))
