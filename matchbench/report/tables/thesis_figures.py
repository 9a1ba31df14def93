"""The figures of chapter 6 of Ander Conselvan de Oliveira's MSc dissertation (IME-USP, 2010).

Times are in seconds. None stands where the dissertation has no time, since no run finished.
"""

from importlib.resources import files

CREDIT = "Ander Conselvan de Oliveira, MSc dissertation, IME-USP, 2010"
FILES_MACHINE = "Intel Core 2 Quad Q6600, 2.4 GHz, 4 GB"
GRID_MACHINE = "Intel Xeon E5440, 2.83 GHz, 32 GB"

DENSITIES = (0.1, 0.3, 0.8, 1.0)

Times = dict[tuple[int, float], tuple[float | None, ...]]
"""By size and density: Edmonds' mean and maximum, then the cutting planes' mean and maximum."""

FILES = {  # Table 6.1, by the number of points: Edmonds, cutting planes
    422: (55.591, 6.271),
    1002: (2270.029, 94.683),
    2392: (90309.627, 1521.680),
    20726: (None, None),
}

_GRID = {
    (int(size), float(density)): tuple(float(cell) if cell else None for cell in cells)
    for line in files(__package__).joinpath("thesis_grid.csv").read_text().splitlines()[1:]
    for size, density, *cells in [line.split(",")]
}


def _by_size(column: int) -> dict[int, tuple[float, ...]]:
    sizes = (size for (size, _), cells in _GRID.items() if cells[column] is not None)
    return {size: tuple(_GRID[size, p][column] or 0 for p in DENSITIES) for size in sizes}


RATIOS, STOPPED = _by_size(0), _by_size(1)  # Tables 6.2 and 6.4; the stopped runs are of ten
WEIGHTED_TIMES: Times = {place: cells[2:6] for place, cells in _GRID.items()}  # Table 6.3
UNIT_TIMES: Times = {place: cells[6:] for place, cells in _GRID.items()}  # Table 6.5
