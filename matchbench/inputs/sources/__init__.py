"""Text, sheets and DataFrames as grids of cells. A source knows nothing of matchings."""

from matchbench.inputs.layout import Layout
from matchbench.inputs.numbers.durations import CLOCK
from matchbench.inputs.sources.delimited import delimited_grid
from matchbench.inputs.sources.tuples import opens_as_tuples, tuples_grid
from matchbench.inputs.tables.cells import Duration, is_numeric
from matchbench.inputs.tables.grid import Grid, grid_of_rows
from matchbench.inputs.text.decoding import Text

_CORNER = 40  # so many rows and columns show whether a table's numbers are durations


def grid_of(text: Text, layout: Layout) -> Grid:
    """The cells of a file, within the layout's range."""
    if text.sheet:
        return with_durations(grid_of_rows(text.sheet.cells, layout.area))
    if opens_as_tuples(text) and not layout.released:
        return with_durations(tuples_grid(text, layout.area))
    return with_durations(delimited_grid(text, layout.area))


def with_durations(grid: Grid) -> Grid:
    """Mark the durations as numbers, if the rows go on with no others after their first two cells.

    Beside other numbers, `09:00:00` is more likely the name of a shift or a time of departure.
    """
    rows = ([*filter(None, cells[:_CORNER])] for _, cells in grid.head[:_CORNER])
    later = {cell for row in rows for cell in row[2:]} - {"0"}
    if not any(map(CLOCK.fullmatch, later)) or any(map(is_numeric, later)):
        return grid
    head = [(line, cells[:1] + list(map(_typed, cells[1:]))) for line, cells in grid.head]
    return grid._replace(head=head)


def _typed(cell: str) -> str:
    return Duration(cell) if CLOCK.fullmatch(cell) else cell
