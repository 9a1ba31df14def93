"""Tables as CSV: unrounded values in base units, one value per column."""

from pathlib import Path

from matchbench.report.files import save
from matchbench.report.results import Results
from matchbench.report.table import Table, Value
from matchbench.report.tables import all_tables
from matchbench.support.text import csv_cell


def write_csv(results: Results, folder: Path) -> list[Path]:
    """Write `tables/NAME.csv` for every table."""
    tables = all_tables(results, blank=True)
    return [save(folder / "tables" / f"{table.name}.csv", table_csv(table)) for table in tables]


def table_csv(table: Table) -> str:
    """One table. An entry that shows several values takes a column for each."""
    columns = []
    for position, column in enumerate(table.columns):
        data = [row[position].data for row in table.rows]
        for key in dict.fromkeys(key for values in data for key in values):
            heading = f"{column.heading} ({key})" if key else column.heading
            columns.append([heading, *(values.get(key) for values in data)])
    return "".join(",".join(map(_cell, row)) + "\n" for row in zip(*columns, strict=True))


def _cell(value: Value) -> str:
    if value is None:
        return ""
    return csv_cell(value) if isinstance(value, str) else str(value)
