"""The cells of a file, before anything is known of their layout."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from raw.formats import limits

_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u2060\ufeff]")
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'(.*?)'?")


@dataclass(frozen=True)
class Grid:
    """Rows that hold something, padded with empty texts to one width."""

    cells: NDArray[Any]
    """Texts, and from a workbook also numbers and dates."""
    lines: Sequence[int]
    """Each row's number in the file."""
    lengths: Sequence[int]
    """Each row's number of cells before the padding."""
    separator: str | None = None
    comments: Sequence[str] = ()
    ends_in_mid_line: bool = False

    def place(self, row: int) -> str:
        """`line 7` or `row 7`."""
        return f"{'line' if self.separator else 'row'} {self.lines[row]}"

    def is_one_cell(self, row: int) -> bool:
        """Whether the row is a whole line without a separator: a heading or a remark."""
        is_whole = row < len(self.cells) - 1 or not self.ends_in_mid_line
        return self.lengths[row] == 1 and is_whole

    def row(self, row: int) -> list[str]:
        """The row as cleaned texts."""
        return texts(self.cells[row].tolist())


def text_of(cell: object) -> str:
    """A cell as a label, without stray blanks or the marks that keep Excel from changing it."""
    if isinstance(cell, str):
        if not cell.isascii():
            cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
        text = " ".join(cell.split())
        kept = _KEPT_AS_TEXT.fullmatch(text) if text.startswith(("=", "'")) else None
        return (kept[1] or kept[2] or "").strip() if kept else text
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    return cell.isoformat()[:10] if isinstance(cell, date) else str(cell)


def texts(cells: Iterable[object]) -> list[str]:
    """`text_of` each cell; quick where labels repeat."""
    listed = list(cells)
    cleaned = {cell: text_of(cell) for cell in set(listed)}
    return [cleaned[cell] for cell in listed]


def is_blank(cells: Iterable[object]) -> bool:
    """Whether no cell holds anything."""
    for cell in cells:
        if not isinstance(cell, str) or cell[-1:].isalnum() or (cell and text_of(cell)):
            return False
    return True


def pad(rows: Sequence[list[Any]]) -> NDArray[Any]:
    """The rows as one array."""
    width = max(map(len, rows), default=0)
    limits.check_cells(len(rows) * width)
    padded = [row if len(row) == width else row + [""] * (width - len(row)) for row in rows]
    return np.array(padded, dtype=object).reshape(len(rows), width)
