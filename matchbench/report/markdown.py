"""What `run` calls to write `report.md`."""

from matchbench.report.writers.markdown import write_report

__all__ = ["write_report"]
