"""A table's block of figures: where each cell lies, and whether its rows are whole."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from raw.formats.tables.axes import Axis
from raw.formats.tables.grid import Grid, text_of
from raw.formats.tables.numbers import is_number
from transforms.bank import Values
from transforms.errors import InputError

Positions = NDArray[np.intp]
_COMPARED = 5


@dataclass(frozen=True)
class Block:
    """The block of figures. A cell is known by its position in the block, row by row."""

    grid: Grid
    rows: Axis
    columns: Axis

    @property
    def periods(self) -> list[str]:
        return self.rows.periods or self.columns.periods or []

    def where(self, cell: int) -> str:
        """`line 7, Ywo1 in 1976`."""
        row, column = divmod(int(cell), len(self.columns.positions))
        labels = [level.labels[row] for level in self.rows.levels]
        labels += [level.labels[column] for level in self.columns.levels]
        series = ", ".join(filter(None, labels))[:120] or self._column(column)
        period = self.periods[row if self.rows.periods else column]
        return f"{self.grid.place(self.rows.positions[row])}, {series} in {period}"

    def _column(self, column: int) -> str:
        return f"column {self.columns.positions[column] + 1}"

    def where_period(self, label: str) -> str:
        number = self.periods.index(label)
        if self.rows.periods:
            return self.grid.place(self.rows.positions[number])
        cells = self.grid.cells[self.rows.positions, self.columns.positions[number]]
        row = next((n for n, cell in enumerate(cells) if text_of(cell)), 0)
        above = "above " + self.grid.place(self.rows.positions[row])
        return f"{self._column(number)}, {above}"

    def spread(self, by_row: Positions, by_column: Positions) -> Positions:
        """For each cell, its row's number plus its column's."""
        return np.add.outer(by_row, by_column).ravel()


def check_not_long(block: Block, width: int) -> None:
    """An unquoted `61,9` makes a row too long, also when the cell pushed out is an empty one."""
    grid, rows = block.grid, block.rows.positions
    is_ragged = grid.separator == "," and len({grid.lengths[row] for row in rows}) > 1
    for row in (row for row in rows if grid.lengths[row] > width):
        cells = grid.row(row)
        is_split = is_ragged and any(a.isdigit() and b.isdigit() for a, b in pairwise(cells[1:]))
        if is_split or any(map(is_number, cells[width:])):
            hint = " Is a decimal comma taken for a separator?" if grid.separator == "," else ""
            raise InputError(
                f"{grid.place(row)}: the row has {grid.lengths[row]} cells, "
                f"but the header has {width}.{hint}"
            )


def check_not_short(block: Block) -> None:
    """A row with too few cells may have lost any of them."""
    columns = block.columns.positions
    for number, row in enumerate(block.rows.positions):
        if (length := block.grid.lengths[row]) <= columns[-1]:
            column = next(n for n, column in enumerate(columns) if column >= length)
            raise InputError(
                f"{block.where(number * len(columns) + column)}: the row is cut short, "
                f"with {length} of {columns[-1] + 1} cells. Is the file complete?"
            )


def check_last_figure(block: Block, figures: Values, series: Positions) -> None:
    """A file without a last line end may be cut inside a figure, which then is far too small."""
    grid, row, column = block.grid, block.rows.positions[-1], block.columns.positions[-1]
    is_last = row == len(grid.cells) - 1 and column == grid.lengths[row] - 1
    if not (grid.ends_in_mid_line and is_last and figures[-1]):
        return
    text = text_of(grid.cells[row, column])
    before = np.abs(figures[series == series[-1]][-1 - _COMPARED : -1])
    is_small = len(before) == _COMPARED and (before > 5 * abs(figures[-1])).all()
    if is_small and text.lstrip("-").isdigit():
        raise InputError(
            f"{block.where(len(figures) - 1)}: the file seems cut short inside '{text}', which is "
            "far below the figures before it. If the figure is right, add a line end after it."
        )
