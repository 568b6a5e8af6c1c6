"""A second table on a sheet has periods of its own, so its figures must not get the first one's."""

from itertools import pairwise

from raw.formats.headings import Role, role_of
from raw.formats.period_labels import spelled_period
from raw.formats.tables.grid import Grid, is_blank, text_of, texts
from raw.formats.tables.layout import Layout
from transforms.errors import InputError

_ADVICE = "Save each table in a file or on a sheet of its own."


def _are_other_years(labels: list[str], own: list[str], fewest: int) -> bool:
    """Whether the labels are a run of years, but not those beside them, as a time trend is."""
    pairs = [(label, period) for label, period in zip(labels, own, strict=True) if label]
    if len(pairs) < fewest or not all(label.isdigit() for label, _ in pairs):
        return False
    if not all(spelled_period(label) for label, _ in pairs):
        return False
    steps = {int(new) - int(old) for (old, _), (new, _) in pairwise(pairs)}
    return steps in ({1}, {-1}) and any(not period.startswith(label) for label, period in pairs)


def _check_below(grid: Grid, layout: Layout) -> None:
    columns, corner = layout.data_columns, layout.headings[0].lower()
    own = [layout.headings[column] for column in columns]
    for row in layout.body[1:-1]:
        label = text_of(grid.cells[row, 0]).lower()
        is_apart = grid.lines[row] > grid.lines[row - 1] + 1
        is_headed = label == corner or role_of(label) in (Role.TIME, Role.NAME)
        if (is_apart or is_headed) and _are_other_years(
            texts(grid.cells[row, columns].tolist()), own, 2 if is_apart else 3
        ):
            raise InputError(
                f"{grid.place(row)}: a second table starts, with other years. {_ADVICE}"
            )


def _check_beside(grid: Grid, layout: Layout) -> None:
    rows = slice(layout.body.start, layout.body.stop)
    for column in layout.data_columns[1:-1]:
        heading = layout.headings[column]
        is_apart = not layout.headings[column - 1] and is_blank(grid.cells[rows, column - 1])
        if (is_apart or role_of(heading) is Role.TIME) and _are_other_years(
            texts(grid.cells[rows, column].tolist()),
            texts(grid.cells[rows, layout.time.column].tolist()),
            2 if is_apart else 3,
        ):
            raise InputError(
                f"a second table starts in column {column + 1}, with other years. {_ADVICE}"
            )


def check_single_table(grid: Grid, layout: Layout) -> None:
    """Refuse a row or column of other years among the figures."""
    (_check_below if layout.time.across else _check_beside)(grid, layout)
