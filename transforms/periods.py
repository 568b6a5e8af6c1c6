"""Annual, quarterly and monthly periods: their spellings, and ranges of them."""

import re
from collections.abc import Iterable
from itertools import groupby

import pandas as pd

from transforms.errors import InputError, listing

FIRST_YEAR, LAST_YEAR = 1500, 2500
When = str | int | pd.Period | None
"""An end of a span as a caller gives it. None follows the data."""

_SPELLING = re.compile(
    r"(?P<year>\d{4})(?:a1?|y|[ -]?[qk](?P<quarter>[1-4])|(?:[ -]?m|-(?=\d\d))(?P<month>\d\d?))?",
    re.IGNORECASE | re.ASCII,
)
_PER_YEAR = {"Y": 1, "Q": 4, "M": 12}
FREQUENCY_NAMES = {1: "annual", 4: "quarterly", 12: "monthly"}


def match_period(text: str) -> pd.Period | None:
    """The period that `2020`, `2020a1`, `2020K1`, `2020Q1` or `2020M01` spells, if any."""
    found = _SPELLING.fullmatch(text.strip())
    if found is None or not FIRST_YEAR <= (year := int(found["year"])) <= LAST_YEAR:
        return None
    if found["quarter"]:
        return pd.Period(year=year, quarter=int(found["quarter"]), freq="Q")
    if found["month"]:
        month = int(found["month"])
        return pd.Period(year=year, month=month, freq="M") if 1 <= month <= 12 else None
    return pd.Period(year=year, freq="Y")


def parse_period(text: str | int | pd.Period) -> pd.Period:
    """As `match_period`, but refuses what is no period."""
    period = text if isinstance(text, pd.Period) else match_period(str(text))
    if period is None:
        raise InputError(f"'{text}' is not a period. Write it as 2020, 2020Q1 or 2020M01.")
    return period


def per_year(periods: pd.Period | pd.Index) -> int:
    """1, 4 or 12."""
    count = _PER_YEAR.get(getattr(periods, "freqstr", "?")[0])
    if count is None:
        raise InputError("A bank needs annual, quarterly or monthly periods (a PeriodIndex).")
    return count


def format_period(period: pd.Period) -> str:
    """`2020`, `2020Q1` or `2020M01`."""
    return f"{period.year}M{period.month:02d}" if per_year(period) == 12 else str(period)


def format_periods(periods: Iterable[pd.Period]) -> str:
    """Periods with their runs folded: `1971-1975, 1980`."""
    runs = []
    for _, pairs in groupby(enumerate(sorted(set(periods))), lambda p: p[1].ordinal - p[0]):
        run = [format_period(period) for _, period in pairs]
        runs.append(run[0] if len(run) == 1 else f"{run[0]}-{run[-1]}")
    return listing(runs)


def period_span(
    first: str | int | pd.Period, last: str | int | pd.Period, like: pd.Index
) -> pd.PeriodIndex:
    """The periods from first to last at the frequency of `like`. A year covers its sub-periods."""
    count = per_year(like)
    freq = pd.PeriodIndex(like).freqstr
    start, end = parse_period(first), parse_period(last)
    for period in (start, end):
        if per_year(period) not in (1, count):
            raise InputError(
                f"{format_period(period)} is {FREQUENCY_NAMES[per_year(period)]}, "
                f"but the bank is {FREQUENCY_NAMES[count]}."
            )
    span = pd.period_range(start.asfreq(freq, "start"), end.asfreq(freq, "end"))
    if span.empty:
        raise InputError(
            f"The period {format_period(start)}-{format_period(end)} ends before it starts."
        )
    return span


def rows_of(span: pd.Index, index: pd.Index) -> slice:
    """Where a span lies in a bank's index."""
    start = span[0].ordinal - index[0].ordinal
    return slice(start, start + len(span))
