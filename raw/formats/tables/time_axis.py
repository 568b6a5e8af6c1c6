"""Finding the row or column that holds a table's periods."""

from itertools import pairwise
from typing import NamedTuple

from raw.formats.headings import Role, is_service_value, is_statbank_value, role_of
from raw.formats.period_labels import count_steps, is_period, spelled_period
from raw.formats.tables.grid import Grid, text_of, texts
from raw.formats.tables.numbers import is_number, is_word
from transforms.errors import InputError
from transforms.periods import per_year

_ROWS, _COLUMNS = 120, 40
Corner = list[list[str]]


class NoTableError(InputError):
    """Cells among which there are no periods."""


class TimeAxis(NamedTuple):
    """Where the first period stands, and which way the others follow."""

    row: int
    column: int
    across: bool = False
    heading_row: int | None = None
    """The row in which a word such as `year` heads the periods."""


def _column(grid: Grid, column: int, start: int = 0) -> list[str]:
    return texts(grid.cells[start : start + _ROWS, column].tolist())


def _headed_column(grid: Grid, row: int, column: int) -> TimeAxis | None:
    below = list(enumerate(_column(grid, column, row + 1), start=row + 1))
    first = next((n for n, label in below if is_period(label, headed=True)), None)
    if first is None or any(role_of(label) is Role.TIME for n, label in below if n < first):
        return None
    # Footnotes and the like have no say.
    labels = [
        label for n, label in below if label and any(map(is_number, _others(grid, n, column)))
    ]
    if 2 * sum(is_period(label, headed=True) for label in labels) < len(labels):
        return None
    return TimeAxis(first, column, heading_row=row)


def _others(grid: Grid, row: int, column: int) -> list[str]:
    cells = grid.cells[row, :_COLUMNS].tolist()
    return [text_of(cell) for number, cell in enumerate(cells) if number != column]


def _by_heading(grid: Grid, corner: Corner) -> TimeAxis | None:
    for row, start in enumerate(corner):
        if sum(map(bool, start)) < 2 or any(is_period(label) for label in start):
            continue
        headings = grid.row(row) if row < 5 and any(map(is_word, start[1:])) else start
        columns = [n for n, heading in enumerate(headings) if role_of(heading) is Role.TIME]
        axes = [axis for n in columns if (axis := _headed_column(grid, row, n))]
        if not axes:
            continue
        best = max(axes, key=lambda axis: _fineness(grid, axis))
        if is_statbank_value(headings[-1]):
            # Another of the table's variables may be made of years too, such as a cohort's.
            best = next((axis for axis in axes if headings[axis.column].upper() == "TID"), best)
        # ADAM has a series called `tid`, which must not oust the periods in the first column.
        first = _column(grid, 0, best.row)[:10]
        leads = count_steps(first) == len(first) - 1 and is_period(first[0])
        is_plain = not headings[0] or len(first) > 1
        if 0 not in columns and leads and is_plain and not any(map(is_service_value, headings)):
            return best._replace(column=0)
        return best
    return None


def _fineness(grid: Grid, axis: TimeAxis) -> int:
    """Where `year` and `quarter` both hold periods, the quarters are meant; a figure never is."""
    label = text_of(grid.cells[axis.row, axis.column])
    period = spelled_period(label)
    return per_year(period) if period else 1 if is_number(label) else 2


def _across(corner: Corner) -> TimeAxis | None:
    single = None
    for row, labels in enumerate(corner[:-1]):
        headed = role_of(labels[0]) is Role.TIME
        periods = [n for n, label in enumerate(labels) if is_period(label, headed)]
        column, count = min(periods, default=0), len(periods)
        filled = [label for label in labels[column:] if label]
        # Words may head further columns, such as `unit`; figures may not.
        figures = sum(is_number(label) and not is_period(label, headed) for label in labels)
        above = corner[row - 1] if row else []
        is_in_body = any(above[:column]) and all(is_number(above[n]) for n in periods)
        if column and not is_in_body and count > 2 * figures and 2 * count >= len(filled):
            if count > 1:
                return TimeAxis(row, column, across=True)
            single = single or TimeAxis(row, column, across=True)
    return single


def _down(corner: Corner) -> TimeAxis | None:
    for column in range(len(corner[0]) - 1):
        with_figures = [n for n, row in enumerate(corner) if any(map(is_number, row[column + 1 :]))]
        rows = [n for n, row in enumerate(corner) if is_period(row[column])]
        if not rows:
            continue
        labels = [corner[n][column] for n in with_figures if n >= rows[0] and corner[n][column]]
        if 2 * sum(map(is_period, labels)) < len(labels):
            continue
        # A year that stands alone above the header is a title.
        body = next((n for n in with_figures if n >= rows[0]), rows[0])
        headers = [
            n
            for n, row in enumerate(corner[:body])
            if n not in rows and _heads(row[column + 1 :], corner[body][column + 1 :])
        ]
        return TimeAxis(next((n for n in rows if n > max(headers, default=-1)), rows[0]), column)
    return None


def _heads(labels: list[str], figures: list[str]) -> bool:
    return any(is_word(a) and not is_word(b) for a, b in zip(labels, figures, strict=True))


def _has_header(corner: Corner, down: TimeAxis) -> bool:
    return any(any(map(is_word, row[down.column + 1 :])) for row in corner[: down.row])


def _is_header_row(corner: Corner, across: TimeAxis, down: TimeAxis) -> bool:
    """Whether the row of periods is plainly no row of figures in a table that runs down."""
    labels = corner[across.row]
    if across.row == down.row and not any(labels[: across.column]):
        return is_period(labels[across.column + 1]) or not _has_header(corner, down)
    starts_long_form = across.row == down.row and all(labels) and not is_period(labels[-1])
    return not (_has_header(corner, down) or starts_long_form)


def _choose(grid: Grid, corner: Corner, across: TimeAxis, down: TimeAxis) -> TimeAxis:
    """Figures can look like years, but they seldom follow one another as years do."""
    if _is_header_row(corner, across, down):
        return across
    steps_across = count_steps(corner[across.row])
    steps_down = count_steps(row[down.column] for row in corner[down.row :])
    if steps_across == steps_down:
        raise InputError(
            f"the periods may run across {grid.place(across.row)} or down column "
            f"{down.column + 1}. Add --layout across or --layout down."
        )
    return across if steps_across > steps_down else down


def _explain_absence(corner: Corner) -> str:
    if len(corner) < 2:
        return (
            "it has a single line, and no table of periods and figures."
            if corner
            else "it is empty."
        )
    for headings, below in pairwise(corner[:10]):
        for heading, label in zip(headings, below, strict=True):
            if role_of(heading) is Role.TIME and label and not is_period(label):
                return (
                    f"'{label[:40]}', under {heading}, is not a period. "
                    "Write periods as 2020, 2020Q1, 2020M01 or 2020-01-01."
                )
    start = " ".join(filter(None, corner[0]))[:60]
    return (
        "it has no time dimension: no row or column holds periods (2020, 2020Q1, 2020M01 or dates) "
        f"beside figures. It begins '{start}'."
    )


def find_time_axis(grid: Grid, layout: str | None) -> TimeAxis:
    """The periods' place: under a heading such as `year`, or else where cells look like them."""
    corner = [texts(row) for row in grid.cells[:_ROWS, :_COLUMNS].tolist()]
    if corner and layout != "across" and (headed := _by_heading(grid, corner)):
        return headed
    across = _across(corner) if layout != "down" else None
    down = _down(corner) if corner and layout != "across" else None
    if across and down:
        return _choose(grid, corner, across, down)
    if axis := across or down:
        return axis
    raise NoTableError(_explain_absence(corner))
