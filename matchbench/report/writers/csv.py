"""Tables as CSV: unrounded values in base units, one value per column."""

from pathlib import Path

import pandas as pd

from matchbench.bench.results.record import StoredRun
from matchbench.report.files import save
from matchbench.report.results import Results
from matchbench.report.table import Table, Value
from matchbench.report.tables import all_tables
from matchbench.support import inert


def write_csv(run: StoredRun, folder: Path) -> list[Path]:
    """Write `tables/NAME.csv` for every table."""
    tables = all_tables(Results(run), blank=True)
    return [save(folder / "tables" / f"{table.name}.csv", table_csv(table)) for table in tables]


def table_csv(table: Table) -> str:
    """One table. An entry that shows several values takes a column for each."""
    headings, columns = [], []
    for position, column in enumerate(table.columns):
        data = [row[position].data for row in table.rows]
        for key in dict.fromkeys(key for values in data for key in values):
            headings.append(_inert(f"{column.heading} ({key})" if key else column.heading))
            columns.append([_inert(values.get(key)) for values in data])
    frame = pd.DataFrame(zip(*columns, strict=True), columns=headings, dtype=object)
    return frame.to_csv(index=False, lineterminator="\n")


def _inert(value: Value) -> Value:
    return inert(value) if isinstance(value, str) else value
