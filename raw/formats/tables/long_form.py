"""A long table with a column of names: what its other columns mean for its series."""

from raw.formats.headings import Role, role_of
from raw.formats.tables.axes import Axis, Level
from transforms.errors import listing


def _varies_within(names: list[str], level: Level) -> bool:
    """Whether some series has two labels. A unit or description may be written just once."""
    labelled = set(zip(names, level.labels, strict=True))
    pairs = {(name, label) for name, label in labelled if label or not level.is_annotation}
    own = dict(pairs)
    if len(own) == len(pairs):
        level.labels = [own.get(name, "") for name in names]
    return len(own) < len(pairs)


def keep_series_whole(rows: Axis, columns: Axis) -> list[str]:
    """Where name and period tell the rows apart, further columns do not split a series.

    A unit still does: figures in two units are not one series.
    """
    naming = next((level for level in rows.levels if role_of(level.heading) is Role.NAME), None)
    headings = columns.levels[0].labels if len(columns.levels) == 1 else []
    values = [n for n, heading in enumerate(headings) if role_of(heading) is Role.VALUE]
    if naming is None or rows.periods is None or len(values) != 1:
        return []
    if len(headings) > 1:
        # The series itself, beside `x_weight` and the like.
        headings[values[0]] = ""
    names = [label.lower() for label in naming.labels]
    others = [level for level in rows.levels if level is not naming]
    if not others or len(set(zip(names, rows.periods, strict=True))) < len(names):
        return []
    varying = [level for level in others if _varies_within(names, level)]
    left_out = [level for level in varying if role_of(level.heading) is not Role.UNIT]
    rows.levels = [level for level in rows.levels if not any(level is out for out in left_out)]
    if not left_out:
        return []
    return [
        f"column {listing(level.heading for level in left_out)} changes within a series and was "
        "passed over. Check that it marks no break."
    ]
