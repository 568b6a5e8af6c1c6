"""From a grid to a dataset: every cell's series and period, and its figure."""

import math
import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from raw.formats import limits
from raw.formats.assemble import assemble_bank
from raw.formats.dataset import SYNTHETIC_CORNER, Dataset, ReadOptions, says_synthetic
from raw.formats.headings import Role, is_service_value, role_of
from raw.formats.period_labels import frequency_of, pick_frequency, read_periods
from raw.formats.tables.axes import Axis, column_axis, row_axis
from raw.formats.tables.block import (
    Block,
    Positions,
    check_last_figure,
    check_not_long,
    check_not_short,
)
from raw.formats.tables.grid import Grid
from raw.formats.tables.layout import Layout, find_layout
from raw.formats.tables.long_form import keep_series_whole
from raw.formats.tables.naming import Labels, name_table
from raw.formats.tables.numbers import GEKKO_MISSING, NumberReader
from raw.formats.tables.odd_headers import mend_header
from raw.formats.tables.second_table import check_single_table
from raw.formats.tables.time_axis import NoTableError, TimeAxis, find_time_axis
from transforms.bank import SeriesInfo, Values
from transforms.errors import InputError

_UNIT = re.compile(r"(?:units?|enhed|enhet) ?:,? ?(.*)", re.IGNORECASE)


def _number_keys(axis: Axis) -> tuple[Positions, list[Labels]]:
    """Each position's number among the distinct labels, which match without regard to case."""
    keys = axis.keys()
    numbers: dict[Labels, int] = {}
    distinct: dict[str, tuple[int, Labels]] = {}
    for key in dict.fromkeys(keys):
        numbers[key] = distinct.setdefault("\n".join(key).lower(), (len(distinct), key))[0]
    return np.array([numbers[key] for key in keys]), [key for _, key in distinct.values()]


def _number_series(block: Block) -> tuple[Positions, list[Labels]]:
    """Each cell's series, and each series' labels."""
    by_row, row_keys = _number_keys(block.rows)
    by_column, column_keys = _number_keys(block.columns)
    limits.check_series(len(row_keys) * len(column_keys))
    series = [row + column for row in row_keys for column in column_keys]
    numbers = block.spread(by_row * len(column_keys), by_column)
    for number in [n for n, labels in enumerate(series) if not any(labels)][:1]:
        raise InputError(
            f"{block.where(int(np.argmax(numbers == number)))}: the figures have no name. "
            "Give every series a name in the header or the first column."
        )
    return numbers, series


def _number_periods(block: Block, wanted: str | None) -> tuple[Positions, list[pd.Period]]:
    """Each cell's period, or -1 where it is of a frequency that is not wanted."""
    by_label = read_periods(block.periods, wanted, block.where_period)
    examples = {frequency_of(period): label for label, period in reversed(by_label.items())}
    frequency, left_out = pick_frequency(examples, wanted)
    if left_out:
        mix = " and ".join(f"{label} ({block.where_period(label)})" for label in examples.values())
        raise InputError(f"it mixes frequencies, as in {mix}. Pick one with --frequency.")
    periods = sorted({p for p in by_label.values() if frequency_of(p) == frequency})
    position = {period: number for number, period in enumerate(periods)}
    by_text = {label: position.get(period, -1) for label, period in by_label.items()}
    numbers = np.array([by_text[label] for label in block.periods])
    if block.rows.periods:
        return np.repeat(numbers, len(block.columns.positions)), periods
    return np.tile(numbers, len(block.rows.positions)), periods


def _scatter(block: Block, figures: Values, slots: Positions, size: int, absent: float) -> Values:
    """Put each figure in its slot. A slot may be given twice, but only with one value."""
    values = np.full(size, absent)
    values[slots[slots >= 0]] = np.nan
    cells = np.flatnonzero((slots >= 0) & ~np.isnan(figures))
    values[slots[cells]] = figures[cells]
    for first in cells[values[slots[cells]] != figures[cells]][:1]:
        second = cells[(slots[cells] == slots[first]) & (figures[cells] != figures[first])][0]
        first, second = sorted((first, second))
        raise InputError(
            f"{block.where(second)}: the figure is given twice, here as {figures[second]:.15g} and "
            f"at {block.where(first)} as {figures[first]:.15g}. Remove or rename one of them."
        )
    return values


def _outside(grid: Grid, rows: Sequence[int]) -> list[str]:
    return [", ".join(filter(None, grid.row(row))) for row in rows]


def _table_info(titles: list[str]) -> tuple[SeriesInfo, bool]:
    """The table's unit and title, and whether they are written as StatBank writes them."""
    units = [found[1] for title in titles if (found := _UNIT.fullmatch(title))]
    title = next((title for title in titles if not _UNIT.fullmatch(title)), "")
    return SeriesInfo("", units[0].strip("- ") if units else "", title), bool(units)


def _read_figures(
    block: Block, layout: Layout, options: ReadOptions, is_statbank: bool, is_service: bool
) -> tuple[Values, list[str]]:
    grid = block.grid
    corner = layout.headings[0].lower()
    is_prn = grid.separator == " " and corner in ("name", "date")
    nil = options.nil or ("zero" if is_statbank or is_service else None)
    dash = {"zero": 0.0, "missing": math.nan, None: None}[nil]
    reader = NumberReader(block.where, options.decimal, grid.separator, is_service or is_prn, dash)
    cells = grid.cells[np.ix_(block.rows.positions, block.columns.positions)]
    figures = reader.read(cells.ravel().tolist())
    # Only a file written here, with its `period` column, can mean this number.
    if (
        corner not in ("period", SYNTHETIC_CORNER)
        and (marked := np.flatnonzero(figures == GEKKO_MISSING)).size
    ):
        figures[marked] = np.nan
        if corner and not is_prn:
            reader.notes.append(
                f"1e15 was read as missing, as in Gekko ({block.where(marked[0])})."
            )
    return figures, reader.notes


def locate_periods(grid: Grid, layout: str | None) -> tuple[Grid, TimeAxis, tuple[str, ...]]:
    """The periods' place, in the grid as it is or else with its header mended, and any notes."""
    try:
        return grid, find_time_axis(grid, layout), ()
    except NoTableError:
        if (mended := mend_header(grid)) is None:
            raise
    return mended[0], find_time_axis(mended[0], layout), mended[1]


def read_table(grid: Grid, options: ReadOptions) -> Dataset:
    """The series in a grid: across, down or in long form, under any number of labels."""
    grid, time, header_notes = locate_periods(grid, options.layout)
    layout = find_layout(grid, time)
    check_single_table(grid, layout)
    rows, columns = row_axis(grid, layout), column_axis(grid, layout)
    label_notes = keep_series_whole(rows, columns)
    heading = layout.headings[columns.positions[0]]
    is_long = len(columns.positions) == 1 and role_of(heading) is Role.VALUE
    is_service = is_long and is_service_value(heading)
    if is_long and rows.levels:
        columns.levels = []
    block = Block(grid, rows, columns)
    if layout.header_rows:
        check_not_long(block, max(grid.lengths[row] for row in layout.header_rows))
    check_not_short(block)
    period_numbers, periods = _number_periods(block, options.frequency)
    series_numbers, series = _number_series(block)
    size = len(periods) * len(series)
    limits.check_cells(size)

    titles = _outside(grid, range(min(layout.header_rows, default=layout.body.start)))
    about, is_statbank = _table_info(titles)
    figures, notes = _read_figures(block, layout, options, is_statbank, is_service)
    check_last_figure(block, figures, series_numbers)
    slots = np.where(period_numbers < 0, -1, period_numbers * len(series) + series_numbers)
    absent = 0.0 if is_service and options.nil == "zero" else math.nan
    values = _scatter(block, figures, slots, size, absent).reshape(len(periods), len(series))
    if is_service and not options.nil and (gaps := size - len(np.unique(slots[slots >= 0]))):
        notes.append(
            f"{gaps:,} of {size:,} figures have no row and were read as missing. "
            "StatBank's BULK format leaves out zeros; if this is such a file, add --nil zero."
        )

    headings = tuple(level.heading for level in (*rows.levels, *columns.levels))
    named = name_table(headings, series, about, is_service)
    footnotes = _outside(grid, range(layout.body.stop, len(grid.cells)))
    remarks = (*titles, *grid.comments, *footnotes, layout.headings[0])
    return Dataset(
        bank=assemble_bank(named.names, periods, values),
        info=named.info,
        notes=(*header_notes, *label_notes, *notes),
        synthetic=any(map(says_synthetic, remarks)),
        categories=named.categories,
    )
