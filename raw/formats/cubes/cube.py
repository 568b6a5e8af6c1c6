"""A cube's dimensions, and its cells as series."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np
import pandas as pd

from raw.formats import limits
from raw.formats.assemble import assemble_bank
from raw.formats.dataset import Category, Dataset, ReadOptions
from raw.formats.headings import Role, role_of
from raw.formats.names import name_series
from raw.formats.period_labels import (
    count_steps,
    frequency_of,
    is_period,
    pick_frequency,
    read_periods,
)
from transforms.bank import SeriesInfo, Values
from transforms.errors import InputError, listing


@dataclass(frozen=True)
class Dimension:
    """One of a cube's variables, with its categories in the order of the cells."""

    code: str
    label: str
    categories: Sequence[Category]
    is_time: bool = False
    is_measure: bool = False
    """It says what is measured, like `ContentsCode`."""
    is_optional: bool = False
    """A service totals it away when it is not selected."""
    subperiod: str = ""
    """`Q` or `M`, if the file says what the last digits of a period such as `20201` count."""

    def period_labels(self) -> list[str]:
        """The codes, unless only the labels are periods."""
        codes = [self._spelled(category.code) for category in self.categories]
        labels = [self._spelled(category.label) for category in self.categories]
        return labels if all(map(is_period, labels)) and not all(map(is_period, codes)) else codes

    def _spelled(self, text: str) -> str:
        text = text.strip()
        is_packed = text.isdigit() and len(text) in (5, 6)
        return text[:4] + self.subperiod + text[4:] if is_packed else text


def find_time(dimensions: Sequence[Dimension]) -> Dimension:
    """The dimension that is marked as time, or else named as it, or else made of periods."""
    dated = [d for d in dimensions if all(is_period(label, True) for label in d.period_labels())]
    marked = [d for d in dimensions if d.is_time]
    named = [d for d in dated if Role.TIME in (role_of(d.code), role_of(d.label))]
    # Postcodes can look like years, but do not follow one another.
    running = [d for d in dated if count_steps(d.period_labels())]
    for dimension in (*(d for d in marked if d in dated), *marked, *named, *running):
        return dimension
    names = listing(dimension.label for dimension in dimensions)
    raise InputError(f"it has no time dimension, so it holds no series. Its dimensions: {names}.")


def nil_value(options: ReadOptions) -> float:
    """What a dash stands for. The cube formats define it as zero."""
    return np.nan if options.nil == "missing" else 0.0


def count_cells(dimensions: Sequence[Dimension]) -> int:
    """The cube's size, within the limit."""
    for dimension in dimensions:
        codes = [category.code for category in dimension.categories]
        if not codes or len(set(codes)) < len(codes):
            raise InputError(f"dimension {dimension.label} has no values, or has one twice.")
    count = prod(len(dimension.categories) for dimension in dimensions)
    limits.check_cells(count)
    return count


def _periods(time: Dimension, wanted: str | None) -> tuple[dict[pd.Period, int], tuple[str, ...]]:
    """The position of each period that is read, and a note on those that are not."""
    labels = time.period_labels()
    by_label = read_periods(labels, wanted, lambda _: f"dimension {time.label}")
    if len(set(by_label.values())) < len(labels):
        raise InputError(f"dimension {time.label} holds a period twice.")
    frequency, notes = pick_frequency(map(frequency_of, by_label.values()), wanted)
    periods = enumerate(by_label[label] for label in labels)
    return {period: n for n, period in periods if frequency_of(period) == frequency}, notes


def _naming_positions(others: Sequence[Dimension], table: str) -> list[int]:
    """A lone measure adds nothing to a name if it is the table's own code, or beside one list."""
    kept = [
        position
        for position, dimension in enumerate(others)
        if not dimension.is_measure
        or len(dimension.categories) > 1
        or (len(others) > 2 and dimension.categories[0].code != table)
    ]
    return kept or list(range(len(others)))


def cube_to_dataset(
    dimensions: Sequence[Dimension],
    cells: Values,
    table: str,
    about: SeriesInfo,
    options: ReadOptions,
) -> Dataset:
    """One series for each combination of categories. The cells run with the last one fastest."""
    time = find_time(dimensions)
    others = [dimension for dimension in dimensions if dimension is not time]
    limits.check_series(prod(len(dimension.categories) for dimension in others))
    periods, notes = _periods(time, options.frequency)
    shaped = cells.reshape([len(dimension.categories) for dimension in dimensions])
    values = np.moveaxis(shaped, dimensions.index(time), 0).reshape(len(time.categories), -1)
    series = list(product(*(dimension.categories for dimension in others)))
    positions = _naming_positions(others, table)
    whole = [Category("", table or "value", "")]
    names = name_series([[parts[n] for n in positions] or whole for parts in series])
    info = {
        name.lower(): SeriesInfo(
            ", ".join(parts[n].label for n in positions) or about.description,
            next((part.unit for part in parts if part.unit), about.unit),
            about.source,
        )
        for name, parts in zip(names, series, strict=True)
    }
    return Dataset(
        bank=assemble_bank(names, list(periods), values[list(periods.values())]),
        info=info,
        notes=notes,
        categories=dict(zip(info, series, strict=True)),
    )
