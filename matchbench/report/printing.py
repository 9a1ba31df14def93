"""A table made fit to print: one unit for a kind of figure, the best in bold, and few parts."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from matchbench.report.table import Column, Entry, Table
from matchbench.report.words import Scale, figure

Spanning = tuple[list[str], int]
"""The lines of a heading, and how many columns it spans. Marks have columns of their own."""


def for_print(table: Table) -> Table:
    """The table with its units in its head, and the best of each row marked."""
    amounts: dict[Scale, list[float]] = {}
    for amount in (entry.amount for row in table.rows for entry in row):
        if amount and amount.scale.units:
            amounts.setdefault(amount.scale, []).append(amount.value)
    units = {scale: _shortest_unit(scale, values) for scale, values in amounts.items()}

    def bare(entry: Entry) -> Entry:
        if not entry.amount or entry.amount.scale not in units:
            return entry
        text = figure(entry.amount.value / units[entry.amount.scale][1])
        return replace(entry, text=f"> {text}" if entry.amount.bounded else text)

    rows = [_with_best(table.columns, list(map(bare, row))) for row in table.rows]
    stated = ", ".join(f"{scale.noun} in {unit}" for scale, (unit, _) in units.items())
    return replace(table, rows=rows, units=stated)


def _shortest_unit(scale: Scale, values: list[float]) -> tuple[str, float]:
    return min(scale.units, key=lambda unit: sum(len(figure(value / unit[1])) for value in values))


def _with_best(columns: list[Column], row: list[Entry]) -> list[Entry]:
    """Columns with one label compete. Where the least figure is only a bound, none is the best."""
    rivals = Counter(column.label for column in columns)
    contests: dict[str, list[tuple[float, bool, str]]] = {}
    for column, entry in zip(columns, row, strict=True):
        if entry.amount and entry.amount.merit is not None and rivals[column.label] > 1:
            standing = entry.amount.merit, entry.amount.bounded, entry.text
            contests.setdefault(column.label, []).append(standing)
    leaders = {label: min(standings) for label, standings in contests.items()}
    winning = {(label, text) for label, (_, bounded, text) in leaders.items() if not bounded}

    def is_best(column: Column, entry: Entry) -> bool:
        competes = entry.amount is not None and entry.amount.merit is not None
        return competes and (column.label, entry.text) in winning

    return [
        replace(e, best=True) if is_best(c, e) else e for c, e in zip(columns, row, strict=True)
    ]


def fewest_parts(table: Table, fits: Callable[[Table], bool]) -> list[Table]:
    """The table in parts that fit. It is stacked where that keeps more solvers side by side."""
    parts = list(table.split(fits))
    if len(parts) == 1 or not _can_stack(table):
        return parts
    return min(parts, list(_stacked(table).split(fits)), key=len)


def _can_stack(table: Table) -> bool:
    """Whether there are several solvers, and the last has several columns like the one before."""
    labels = [{table.columns[i].label for i in block} for block in table.blocks()]
    groups = [column.group for column in table.columns if column.group and column.label]
    return len(set(groups)) > 1 and len(set().union(*labels[-2:])) == len(labels[-1]) > 1


def _stacked(table: Table) -> Table:
    """A column for each solver, and a row for each of the labels that stood under its name."""
    keys = [i for i, column in enumerate(table.columns) if not column.group]
    under = {(c.group, c.label): i for i, c in enumerate(table.columns) if c.group}
    groups, labels = (dict.fromkeys(names) for names in zip(*under, strict=True))
    rows = []
    for row in table.rows:
        names = [row[i] for i in keys]
        for label in labels:
            found = (under.get((group, label)) for group in groups)
            rows.append(
                [*names, Entry(label), *(Entry("") if i is None else row[i] for i in found)]
            )
            names = [names[0], *(Entry("") for _ in names[1:])]
    columns = [table.columns[i] for i in keys] + [Column("", numeric=False)]
    legends = {column.group: column.legend for column in table.columns}
    columns += [Column("", group, legend=legends[group]) for group in groups]
    return replace(table, columns=columns, rows=rows, keys=len(keys) + 1)


def head_of(table: Table, width: int) -> tuple[list[list[Spanning]], list[list[str]]]:
    """The rows of shared headings, and below them each column's own lines.

    A column with no label takes its group's name as its own.
    """
    spans = [2 if table.marked(position) else 1 for position in range(len(table.columns))]
    rows, groups, labels = [], [], []
    for block in table.blocks():
        name, first = table.heading_lines(block, width), table.columns[block[0]]
        groups.append((name if first.group and first.label else [], sum(spans[i] for i in block)))
        labels += [[table.columns[i].label] if first.label else name for i in block]
    if table.units:
        keys = next((i for i, column in enumerate(table.columns) if column.group), -1)
        rows.append([([], sum(spans[:keys])), ([table.units], sum(spans[keys:]))])
    if any(lines for lines, _ in groups):
        rows.append(groups)
    return rows, labels
