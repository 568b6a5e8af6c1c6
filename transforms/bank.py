"""A bank is a float64 DataFrame on a gap-free PeriodIndex, one column per series.

Names match without regard to case and keep their spelling; a name in lower case is its *key*.
Missing is NaN.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from transforms.errors import InputError, did_you_mean, listing
from transforms.periods import format_periods, parse_period, per_year

Values = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class SeriesInfo:
    """What is known of a series besides its values."""

    description: str = ""
    unit: str = ""
    source: str = ""


def as_bank(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame as a bank. Its index may hold periods, years or their spellings.

    The result may share its figures with the frame, so it is for reading only.
    """
    index = frame.index
    if len(index) == 0:
        raise InputError("The bank has no periods.")
    if not isinstance(index, pd.PeriodIndex):
        periods = [parse_period(label) for label in index]
        if len({period.freqstr for period in periods}) > 1:
            raise InputError("The bank mixes annual, quarterly or monthly periods.")
        index = pd.PeriodIndex(periods)
    per_year(index)
    if index.has_duplicates:
        raise InputError(f"The bank holds {format_periods(index[index.duplicated()])} twice.")
    columns = frame.columns
    if columns.inferred_type != "string" or columns.hasnans:
        columns = pd.Index([str(name) for name in columns])
    if len(positions(columns)) < len(columns):
        twice = [key for key, count in Counter(map(str.lower, columns)).items() if count > 1]
        raise InputError(f"The bank holds {listing(twice)} twice; names ignore case.")
    try:
        values = frame.to_numpy(dtype=np.float64, na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"The bank holds a value that is not a number: {error}") from None
    bank = pd.DataFrame(values, index, columns, copy=False)
    is_whole = (np.diff(index.astype("int64")) == 1).all()
    return bank if is_whole else bank.reindex(pd.period_range(index.min(), index.max()))


def spellings(names: Iterable[str]) -> dict[str, str]:
    """Each name under its key."""
    # Iterating over an Arrow-backed index is several times slower than over its list.
    return {
        name.lower(): name for name in (names.tolist() if isinstance(names, pd.Index) else names)
    }


_last_positions: tuple[pd.Index, Mapping[str, int]] | None = None


def positions(columns: pd.Index) -> Mapping[str, int]:
    """Each key's column. The last answer is kept, as one layout is often solved many times."""
    global _last_positions
    last = _last_positions
    if last is None or not last[0].equals(columns):
        found = {name.lower(): i for i, name in enumerate(columns.tolist())}
        _last_positions = last = columns.copy(deep=True), found
    return last[1]


def find_series(bank: pd.DataFrame, name: str) -> str:
    """The bank's own spelling of a name."""
    known = spellings(bank.columns)
    if name.lower() not in known:
        raise InputError(f"The bank has no series {name}.{did_you_mean(name, known.values())}")
    return known[name.lower()]


def to_arrays(bank: pd.DataFrame) -> dict[str, Values]:
    """A copy of each series, by key."""
    rows = np.array(bank.to_numpy(dtype=np.float64).T, order="C")
    return dict(zip(spellings(bank.columns), rows, strict=True))


def from_arrays(arrays: Mapping[str, Values], index: pd.Index) -> pd.DataFrame:
    """A bank with the mapping's keys as names."""
    rows = np.array(list(arrays.values()), dtype=np.float64).reshape(len(arrays), len(index))
    return pd.DataFrame(rows.T, index=index, columns=list(arrays), copy=False)
