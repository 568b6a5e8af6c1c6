"""Periods that are known only as a whole row or column, in a table without plainer ones."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from raw.formats.headings import Role, role_of
from raw.formats.names import is_name
from raw.formats.period_labels import GROUPED_YEAR, spelled_period
from raw.formats.tables.grid import Grid, texts

_HEADER_ROWS = 10
Mended = tuple[Grid, tuple[str, ...]]


def _is_run(labels: list[str]) -> bool:
    if len(labels) < 2 or not all(label.isdecimal() and len(label) <= 4 for label in labels):
        return False
    return all(int(new) == int(old) + 1 for old, new in pairwise(labels))


def _with(grid: Grid, place: tuple[int | slice, int | slice], labels: list[str]) -> Grid:
    cells = grid.cells.copy()
    cells[place] = labels
    return replace(grid, cells=cells)


def _grouped_years(grid: Grid, row: int) -> Mended | None:
    """A number format with thousands marks has been put on the whole sheet: `2.020`."""
    labels = [GROUPED_YEAR.sub(r"\1\2", label) for label in grid.row(row)]
    years = [label for label in labels if spelled_period(label)]
    is_header = len(years) > 2 and _is_run(years) and years[-1] == next(filter(None, labels[::-1]))
    return (_with(grid, (row, slice(None)), labels), ()) if is_header else None


def _joined_labels(grid: Grid, row: int) -> Mended | None:
    """PxWeb's CSV joins a column's labels in one cell: `Amount (NOK million) 2013`."""
    labels = grid.row(row)
    parts = [label.rpartition(" ") for label in labels]
    dated = [n for n, (text, _, last) in enumerate(parts) if text and spelled_period(last)]
    if not dated or not dated[0] or dated != [n for n in range(dated[0], len(labels)) if labels[n]]:
        return None
    if len({parts[n][2] for n in dated}) < 2:
        return None
    outer = [""] * dated[0] + [text for text, _, _ in parts[dated[0] :]]
    inner = labels[: dated[0]] + [last for _, _, last in parts[dated[0] :]]
    order = [*range(row + 1), *range(row, len(grid.cells))]
    cells = grid.cells[order]
    cells[row : row + 2] = np.array([outer, inner], dtype=object)
    lines, lengths = ([numbers[n] for n in order] for numbers in (grid.lines, grid.lengths))
    return replace(grid, cells=cells, lines=lines, lengths=lengths), ()


def _short_years(grid: Grid) -> Mended | None:
    """Gekko's layout may have `98` for 1998 and `100` for 2000."""
    corner, *header = grid.row(0)
    stub = texts(grid.cells[1:, 0].tolist())
    if corner and role_of(corner) not in (Role.NAME, Role.TIME):
        return None
    rest = slice(1, None)
    for years, names, place in ((header, stub, (0, rest)), (stub, header, (rest, 0))):
        if _is_run(years) and int(years[0]) >= 40 and all(map(is_name, names)):
            full = [str(1900 + int(year)) for year in years]
            note = f"{years[0]}-{years[-1]} were read as {full[0]}-{full[-1]}, as in Gekko."
            return (_with(grid, place, full), (note,)) if int(years[-1]) < 200 else None
    return None


def mend_header(grid: Grid) -> Mended | None:
    """The grid with its periods spelled plainly, and what the user should know of that."""
    if len(grid.cells) < 2:
        return None
    for row in range(min(_HEADER_ROWS, len(grid.cells) - 1)):
        if mended := _grouped_years(grid, row) or _joined_labels(grid, row):
            return mended
    return _short_years(grid)
