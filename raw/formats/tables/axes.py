"""The labels along a table's two edges, written out in full for each row and column."""

import re
from dataclasses import dataclass

from raw.formats.headings import ANNOTATIONS, SUBPERIOD_LETTERS, Role, role_of
from raw.formats.names import is_name
from raw.formats.period_labels import subperiod
from raw.formats.tables.grid import Grid, is_blank, text_of, texts
from raw.formats.tables.layout import Layout, looks_like_period
from raw.formats.tables.numbers import is_plain_number
from transforms.errors import InputError

_GEKKO_FREQUENCY = re.compile(r"(?<=\w)![aqm]$", re.IGNORECASE)


@dataclass
class Level:
    """One header row or label column."""

    heading: str
    labels: list[str]
    is_time: bool = False

    @property
    def is_annotation(self) -> bool:
        """Whether it is headed as descriptions, units or sources."""
        return not self.is_time and role_of(self.heading) in ANNOTATIONS


@dataclass
class Axis:
    """The rows, or the columns, that hold figures."""

    positions: list[int]
    levels: list[Level]
    """Outermost first, without the periods."""
    periods: list[str] | None

    def keys(self) -> list[tuple[str, ...]]:
        """Each position's labels."""
        labels = [level.labels for level in self.levels]
        return list(zip(*labels, strict=True)) if labels else [()] * len(self.positions)


def _fill(levels: list[Level]) -> None:
    """Repeat outer labels, which are often written only where they change."""
    lists = [level.labels for level in levels if not level.is_annotation]
    if len(lists) < 2 or all(lists[0]):
        return
    for position in range(1, len(lists[0])):
        depth = next((n for n, labels in enumerate(lists) if labels[position]), 0)
        for labels in lists[:depth]:
            labels[position] = labels[position - 1]


def _join_subperiods(years: list[str], levels: list[Level]) -> list[str]:
    """Fold a level of quarters or months into the years beside it."""
    for level in levels:
        letter = SUBPERIOD_LETTERS.get(level.heading.lower(), "")
        labels = set(level.labels)
        parts = {label: found for label in labels if (found := subperiod(label))}
        # Without a heading, Q1 and Q2 alone are as likely to be the names of two series.
        is_clear = letter or (len(parts) in (4, 12) and all(part[0] for part in parts.values()))
        if is_clear and len(parts) == len(labels) and all(map(str.isdigit, years)):
            levels.remove(level)
            pairs = zip(years, (parts[label] for label in level.labels), strict=True)
            return [f"{year}{part[0] or letter}{part[1]}" for year, part in pairs]
    return years


def _axis(positions: list[int], levels: list[Level]) -> Axis:
    others = [level for level in levels if not level.is_time and any(level.labels)]
    periods = next((level.labels for level in levels if level.is_time), None)
    for level in others:
        if "!" in level.labels[0]:
            level.labels = [_GEKKO_FREQUENCY.sub("", label) for label in level.labels]
    return Axis(positions, others, periods and _join_subperiods(periods, others))


def column_axis(grid: Grid, layout: Layout) -> Axis:
    """The data columns, under their header rows."""
    levels = []
    for row in layout.header_rows:
        is_time = layout.time.across and row == layout.time.row
        corner = "" if layout.time.across else text_of(grid.cells[row, layout.time.column])
        heading = corner if role_of(corner) in (Role.NAME, *ANNOTATIONS) else ""
        levels.append(Level(heading, texts(grid.cells[row, layout.data_columns].tolist()), is_time))
    _fill(levels)
    return _axis(layout.data_columns, levels)


def _is_subheading(labels: list[str], layout: Layout) -> bool:
    """Whether a row without figures divides the table, rather than being a row of missing ones."""
    if not labels or not labels[-1]:
        return True
    if layout.time.across:
        return not any(map(is_name, labels))
    return not any(map(looks_like_period, labels))


def _is_header_again(grid: Grid, layout: Layout, row: int) -> bool:
    """Files that were pasted together repeat their header."""
    return any(grid.row(row) == grid.row(header) for header in layout.header_rows)


def row_axis(grid: Grid, layout: Layout) -> Axis:
    """The rows of figures, beside their label columns."""
    rows = slice(layout.body.start, layout.body.stop)
    levels = [
        Level(
            layout.headings[column],
            texts(grid.cells[rows, column].tolist()),
            not layout.time.across and column == layout.time.column,
        )
        for column in layout.label_columns
    ]
    _fill(levels)
    naming = [level.labels for level in levels if not level.is_annotation]
    firsts = grid.cells[rows, layout.data_columns[0]].tolist()
    headed = set(grid.cells[layout.header_rows, layout.data_columns[0]].tolist())
    kept = []
    for number, (row, first) in enumerate(zip(layout.body, firsts, strict=True)):
        if first not in headed and is_plain_number(first):
            kept.append(number)
        elif is_blank([first]) and is_blank(grid.cells[row, layout.data_columns]):
            is_remark = layout.time.across and grid.is_one_cell(row)
            if not (is_remark or _is_subheading([labels[number] for labels in naming], layout)):
                kept.append(number)
        elif first not in headed or not _is_header_again(grid, layout, row):
            kept.append(number)
    if not kept:
        raise InputError(f"{grid.place(layout.time.row)}: there are no figures under the header.")
    for level in levels:
        level.labels = [level.labels[number] for number in kept]
    return _axis([layout.body[number] for number in kept], levels)
