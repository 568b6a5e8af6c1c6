"""Which rows head a table, and which of its columns hold labels and which figures."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from raw.formats.headings import (
    ANNOTATIONS,
    SUBPERIOD_LETTERS,
    Role,
    is_service_value,
    is_statbank_value,
    role_of,
)
from raw.formats.names import is_name
from raw.formats.period_labels import is_period, subperiod
from raw.formats.tables.grid import Grid, is_blank, text_of, texts
from raw.formats.tables.numbers import is_number, is_plain_number, is_word
from raw.formats.tables.time_axis import TimeAxis
from transforms.errors import InputError

_NOTE = re.compile(r"(?:sources?|kilder?|notes?|anm|anmærkning|updated|opdateret)\.? ?:", re.I)
_LIKE_FIGURE = re.compile(r"[-+(<>~]?\d[\d.,]*+ ?\S{0,4}|#[A-Z]\S*|=\S.*")
_LIKE_PERIOD = re.compile(r"\d[\w./:-]*")


@dataclass(frozen=True)
class Layout:
    """Positions in a grid. The periods lie in one of the header rows or label columns."""

    time: TimeAxis
    header_rows: list[int]
    body: range
    label_columns: list[int]
    data_columns: list[int]
    headings: list[str]
    """For each column of the grid, the word that says what it holds."""


def looks_like_period(label: str) -> bool:
    """A period, or one that is mistyped or cut off: not to be passed over as a remark."""
    return is_period(label, headed=True) or _LIKE_PERIOD.fullmatch(label) is not None


def _has_figures(labels: list[str]) -> bool:
    """Also flagged figures, dates, errors and formulas: their row is refused, not passed over."""
    # One date may be a stamp; several are figures that a spreadsheet took for dates.
    if sum(map(is_period, labels)) > 1:
        return True
    return any(label and (_LIKE_FIGURE.fullmatch(label) or not is_word(label)) for label in labels)


def _is_footnote(grid: Grid, row: int, time: TimeAxis) -> bool:
    labels = grid.row(row)
    first = next(filter(None, labels), "")
    if _NOTE.match(first):
        return True
    if not time.across:
        label = labels[time.column]
        is_total = role_of(label) is Role.TOTAL
        return is_total or not (looks_like_period(label) or _has_figures(labels[1:]))
    is_series = is_name(first) and role_of(first) not in (Role.SOURCE, Role.REMARK)
    is_series &= not grid.is_one_cell(row)
    return not (is_series or _has_figures(labels[time.column :]))


def _body(grid: Grid, start: int, time: TimeAxis) -> range:
    end = last = len(grid.cells)
    while end > start + 1 and _is_footnote(grid, end - 1, time):
        end -= 1
    if end < last and grid.ends_in_mid_line and grid.lengths[-1] < grid.lengths[end - 1]:
        # What looks like a footnote may be the stump of one more row.
        stump = text_of(grid.cells[-1, 0])
        if any(label.startswith(stump) for label in set(texts(grid.cells[start:end, 0]))):
            raise InputError(f"{grid.place(-1)}: the file is cut short in the middle of a row.")
    return range(start, end)


def _extend_upwards(grid: Grid, top: int, stub: int) -> int:
    """Outer header rows leave the label columns empty, which titles do not."""
    while top and is_blank(grid.cells[top - 1, :stub]):
        top -= 1
    return top


def _values_of(grid: Grid, body: range) -> Callable[[int], list[object]]:
    return lambda column: grid.cells[body.start : body.stop, column].tolist()


def _holds(test: Callable[[str], bool], cells: list[object]) -> bool:
    return test(text_of(cells[0])) or any(test(text_of(cell)) for cell in dict.fromkeys(cells))


def _is_counter(heading: str, cells: list[object]) -> bool:
    """The row numbers that pandas and R write before a table."""
    if heading and not re.fullmatch(r"Unnamed: \d+|index|id|ID|\.\.\.1", heading):
        return False
    return len(set(cells)) == len(cells) and all(label.isdigit() for label in texts(cells))


def _is_stray(heading: str, cells: list[object], is_in_stub: bool) -> bool:
    """Figures among the label columns: they have lost their period, and are not codes."""
    labels = [label for label in texts(cells) if label] if is_in_stub else []
    if not any(map(is_number, labels)) or 2 * sum(map(is_word, labels)) >= len(labels):
        return False
    if role_of(heading) in (Role.NAME, Role.UNIT):
        return False
    is_coded = all(label.isdigit() or is_word(label) for label in labels)
    repeats = len(set(labels)) < len(labels)
    return not (is_coded and (repeats or is_name(heading.replace(" ", "_"))))


def _across(grid: Grid, time: TimeAxis) -> Layout:
    start = time.row + 1
    while start < len(grid.cells) - 1 and is_blank(grid.cells[start, : time.column]):
        if any(map(is_number, grid.row(start))):
            break
        start += 1
    header_rows = list(range(_extend_upwards(grid, time.row, time.column), start))
    body, headings = _body(grid, start, time), grid.row(time.row)
    cells = _values_of(grid, body)
    labels, data = [], []
    for column, heading in enumerate(headings):
        role = role_of(heading)
        if column and (
            looks_like_period(heading) or _is_stray(heading, cells(column), column < time.column)
        ):
            data.append(column)
        elif column >= time.column and role not in (Role.NAME, *ANNOTATIONS):
            has_header = not heading and not is_blank(grid.cells[header_rows, column])
            if role is not Role.TOTAL and (has_header or _holds(is_number, cells(column))):
                data.append(column)
        elif role is not Role.REMARK and not is_blank(cells(column)):
            labels.append(column)
    if len(labels) > 1 and _is_counter(headings[labels[0]], cells(labels[0])):
        del labels[0]
    return Layout(time, header_rows, body, labels, data, headings)


def _header_above(grid: Grid, time: TimeAxis) -> range:
    end = time.row
    # Outer labels may stand on rows of their own, between the header and the first period.
    while time.column and end > 1 and is_blank(grid.cells[end - 1, time.column :]):
        end -= 1
    top = end - 1 if time.heading_row is None else time.heading_row
    if top < 0 or (time.heading_row is None and is_blank(grid.cells[top, time.column + 1 :])):
        return range(end, end)
    if time.heading_row is None:
        while top and role_of(text_of(grid.cells[top, time.column])) in ANNOTATIONS:
            top -= 1
    end = max(end, top + 1)
    for row in range(top + (time.heading_row is not None), end):
        labels = grid.row(row)
        figures = labels[time.column + 1 :]
        is_figures = any(map(is_number, figures)) and not any(map(is_word, figures))
        if is_figures and (any(labels[: time.column + 1]) or row > top):
            # A row of figures under a faulty period: the body starts here, and will say so.
            return range(max(min(top, row - 1), 0), row)
    return range(_extend_upwards(grid, top, time.column + 1), end)


class _Columns:
    """Sorts the columns of a table whose periods run down."""

    def __init__(self, grid: Grid, body: range, time: int, headings: list[str]) -> None:
        self.cells = _values_of(grid, body)
        self.time, self.headings = time, headings
        periods = self.cells(time)
        self.periods_repeat = 2 * len(set(periods)) <= len(periods)
        self.value = next((n for n, h in enumerate(headings) if role_of(h) is Role.VALUE), None)
        self.is_service = self.value is not None and is_service_value(headings[self.value])
        self.labels: list[int] = []
        self.data: list[int] = []
        last = grid.cells[body.stop - 1].tolist()
        is_wide = self.value is None
        for column, heading in enumerate(headings):
            # The quick way, for the thousands of plain series in a bank.
            is_plain = is_wide and column > time and is_plain_number(last[column])
            if is_plain and heading.lower() not in SUBPERIOD_LETTERS:
                self.data.append(column)
            elif (kind := self._sort(column)) is not None:
                kind.append(column)

    def _sort(self, column: int) -> list[int] | None:
        if column in (self.time, self.value):
            return self.labels if column == self.time else self.data
        heading, cells = self.headings[column], self.cells(column)
        role = role_of(heading)
        if column == 0 and _is_counter(heading, cells):
            return None
        if heading.lower() in SUBPERIOD_LETTERS and all(map(subperiod, texts(set(cells)))):
            return self.labels
        if self.is_service:
            is_remark = role is Role.REMARK and not is_statbank_value(self.headings[-1])
            return None if is_remark else self.labels
        if _holds(is_number, cells):
            return self.labels if self._holds_codes(column, cells) else self.data
        if is_blank(cells):
            return self.data if heading and role not in (Role.REMARK, *ANNOTATIONS) else None
        if role is Role.NAME:
            return self.labels
        if not _holds(is_word, cells):
            is_label = self.periods_repeat and self.value is not None and role is not Role.REMARK
            return self.labels if is_label else self.data if heading else None
        if role is Role.REMARK or (not heading and self.data):
            return None
        is_long = self.periods_repeat or self.value is not None
        is_constant = not self.data and len(cells) > 2 and len(set(cells)) == 1
        is_constant &= text_of(cells[0])[:1].isalpha()
        is_label = column < self.time or is_long or is_constant or not heading
        return self.labels if is_label or role in ANNOTATIONS else self.data

    def _holds_codes(self, column: int, cells: list[object]) -> bool:
        """Whether a column with numbers in it still labels the rows."""
        if column > self.time and (self.value is None or not self.periods_repeat):
            return False
        distinct = texts(set(cells))
        if 2 * sum(is_word(label) or not label for label in distinct) >= len(distinct):
            return self.periods_repeat or not self.headings[column]
        repeats = self.periods_repeat and 2 * len(distinct) <= len(cells)
        return repeats and all(label.isdigit() or not is_number(label) for label in distinct)


def _down(grid: Grid, time: TimeAxis) -> Layout:
    header = _header_above(grid, time)
    body = _body(grid, header.stop, time)
    headings = [""] * grid.cells.shape[1]
    for row in header:
        headings = [new or old for old, new in zip(headings, grid.row(row), strict=True)]
    if time.heading_row is not None and len(header) > 1:
        named = grid.row(time.heading_row)
        headings = [new or old for old, new in zip(headings, named, strict=True)]
    columns = _Columns(grid, body, time.column, headings)
    return Layout(time, list(header), body, columns.labels, columns.data, headings)


def find_layout(grid: Grid, time: TimeAxis) -> Layout:
    """The table around the periods, without its titles and footnotes."""
    layout = _across(grid, time) if time.across else _down(grid, time)
    if not layout.data_columns:
        raise InputError(f"{grid.place(time.row)}: there are periods, but no figures beside them.")
    return layout
