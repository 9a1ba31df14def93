"""What `run` calls to write `report.md`."""

from pathlib import Path

from matchbench.bench.results.record import StoredRun
from matchbench.report.results import Results
from matchbench.report.writers.markdown import write_markdown


def write_report(run: StoredRun, folder: Path) -> list[Path]:
    """Write all that the run holds."""
    return write_markdown(Results(run), folder)
