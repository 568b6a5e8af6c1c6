"""How much the readers take. ADAM's bank, of some 5,000 series, is far below every limit."""

from transforms.errors import InputError

FILE_BYTES = 256 * 2**20
UNPACKED_BYTES = 512 * 2**20
CELLS = 20_000_000
SERIES = 500_000
NESTING = 50
SOURCES_BYTES = 8 * 2**20


def check_cells(count: int) -> None:
    """Refuse a table, cube or bank of too many cells, before memory is taken for it."""
    if count > CELLS:
        raise InputError(
            f"it holds {count:,} cells or more; the limit is {CELLS:,}. "
            "Select fewer series or periods."
        )


def check_series(count: int) -> None:
    """Refuse too many series, before they are named."""
    if count > SERIES:
        raise InputError(f"it holds {count:,} series; the limit is {SERIES:,}. Select fewer.")
