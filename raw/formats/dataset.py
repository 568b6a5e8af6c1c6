"""What a reader gives and a writer takes, and the options that settle an ambiguous file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

import pandas as pd

from transforms.bank import SeriesInfo

SYNTHETIC_LABEL = "SYNTHETIC DATA: generated for demonstration, not official statistics"


@dataclass(frozen=True)
class Dataset:
    """The series of one file."""

    bank: pd.DataFrame
    info: Mapping[str, SeriesInfo] = field(default_factory=dict)
    """By key."""
    released: date | None = None
    """The release date that the file states itself."""
    notes: tuple[str, ...] = ()
    """What the reader wants the user to know; shown as warnings."""
    synthetic: bool = False


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """What a file may leave open. None means that the content decides."""

    decimal: str | None = None
    """`.` or `,`."""
    encoding: str | None = None
    frequency: str | None = None
    """`annual`, `quarterly` or `monthly`."""
    sheet: str | None = None
    """A sheet's name, or its number from 1."""
    separator: str | None = None
    layout: str | None = None
    """Where the periods run: `down` a column or `across` a row."""
