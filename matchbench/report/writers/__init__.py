"""A report as files, in each format."""

import pkgutil
from pathlib import Path

from matchbench.bench.results.record import StoredRun
from matchbench.bench.results.report_options import ReportOptions
from matchbench.report.results import Results

_WRITERS = {
    "markdown": "markdown:write_markdown",
    "latex": "latex:write_latex",
    "csv": "csv:write_csv",
    "html": "html:write_html",
    "github-benchmark": "history:write_github_benchmark",
    "bencher": "history:write_bencher",
}
"""By name, so that each format loads only the libraries that it needs."""


def write_files(run: StoredRun, folder: Path, options: ReportOptions) -> list[Path]:
    """Write each format that is a file, into `options.out` or else the run's folder."""
    target = Path(options.out) if options.out else folder
    results, paths = Results(run, options), []
    for name in dict.fromkeys(options.format):
        if name in _WRITERS:
            paths += pkgutil.resolve_name(f"{__name__}.{_WRITERS[name]}")(results, target)
    return list(dict.fromkeys(paths))
