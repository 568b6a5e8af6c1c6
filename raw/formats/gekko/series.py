"""Gekko keeps each series with its own span and frequency; a bank has one of each."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from raw.formats import limits
from raw.formats.dataset import Category, Dataset, ReadOptions, says_synthetic
from raw.formats.names import name_series
from raw.formats.period_labels import numbered_period, pick_frequency
from transforms.bank import SeriesInfo, Values
from transforms.errors import InputError, listing
from transforms.periods import FIRST_YEAR, FREQUENCY_NAMES, LAST_YEAR, format_period


@dataclass(frozen=True, slots=True)
class StoredSeries:
    """One series as Gekko stores it."""

    name: str
    per_year: int
    start: int | None
    """Counted in periods from the start of year 0. None for a constant, which has no periods."""
    values: Values
    info: SeriesInfo


def _period(count: int, per_year: int) -> pd.Period:
    year, number = divmod(count, per_year)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise InputError(f"it holds the year {year}, outside {FIRST_YEAR}-{LAST_YEAR}.")
    return numbered_period(year, number + 1, per_year)


def _bank(series: Sequence[StoredSeries]) -> tuple[pd.PeriodIndex, dict[str, Values]]:
    spans = [(s.start, s.start + len(s.values)) for s in series if s.start and len(s.values)]
    first, end = min(start for start, _ in spans), max(end for _, end in spans)
    per_year = series[0].per_year
    index = pd.period_range(_period(first, per_year), _period(end - 1, per_year))
    limits.check_cells(len(index) * len(series))
    columns: dict[str, Values] = {}
    for one in series:
        column = np.full(len(index), np.nan)
        if len(one.values) and one.start is None:
            column[:] = one.values[0]
        elif len(one.values) and one.start is not None:
            column[one.start - first : one.start - first + len(one.values)] = one.values
        if (earlier := columns.get(one.name.lower())) is not None:
            for row in np.flatnonzero(np.abs(earlier - column) > 0)[:1]:
                raise InputError(
                    f"it holds {one.name} twice, as {earlier[row]:.15g} and "
                    f"{column[row]:.15g} in {format_period(index[int(row)])}."
                )
            column = np.where(np.isnan(earlier), column, earlier)
        columns[one.name.lower()] = column
    return index, columns


def to_dataset(stored: Sequence[StoredSeries], skipped: list[str], options: ReadOptions) -> Dataset:
    """The series of one frequency. `skipped` names what the file holds that no bank can."""
    held = {FREQUENCY_NAMES[one.per_year] for one in stored if one.start and len(one.values)}
    if not held:
        raise InputError("it holds no annual, quarterly or monthly figures.")
    frequency, notes = pick_frequency(held, options.frequency)
    series = [one for one in stored if FREQUENCY_NAMES[one.per_year] == frequency]
    index, columns = _bank(series)
    firsts = {one.name.lower(): one for one in reversed(series)}
    series = [firsts[key] for key in columns]
    names = name_series([[Category("", one.name, "")] for one in series])
    values = np.array(list(columns.values())).T
    if (infinite := np.isinf(values)).any():
        values[infinite] = np.nan
        culprits = listing(names[n] for n in np.flatnonzero(infinite.any(axis=0)))
        notes += (f"infinite values of {culprits} were read as missing.",)
    if skipped:
        notes += (
            f"only plain annual, quarterly and monthly series are read, not {listing(skipped)}.",
        )
    return Dataset(
        bank=pd.DataFrame(values, index=index, columns=names),
        info={
            n.lower(): s.info for n, s in zip(names, series, strict=True) if s.info != SeriesInfo()
        },
        notes=notes,
        synthetic=any(says_synthetic(one.info.source) for one in series),
    )
