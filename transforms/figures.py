"""How figures and tables are shown to people."""

import math
from collections.abc import Sequence


def format_figure(value: float, digits: int = 6) -> str:
    """At least `digits` significant digits, and no exponent at an economist's magnitudes."""
    if math.isnan(value):
        return "missing"
    return (
        f"{value:.0f}" if 10 ** (digits - 1) <= abs(value) < 1e15 else f"{value + 0.0:.{digits}g}"
    )


def format_table(header: Sequence[str], rows: Sequence[Sequence[str | float]]) -> str:
    """Aligned plain text, with the columns that hold figures flush right."""
    numeric = [any(not isinstance(row[i], str) for row in rows) for i in range(len(header))]
    cells = [
        [cell if isinstance(cell, str) else format_figure(cell) for cell in row]
        for row in (header, *rows)
    ]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        "  ".join(
            cell.rjust(width) if right else cell.ljust(width)
            for cell, width, right in zip(row, widths, numeric, strict=True)
        ).rstrip()
        for row in cells
    )
