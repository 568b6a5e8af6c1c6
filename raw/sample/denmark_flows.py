"""The Danish sample's arithmetic: smooth paths, and flows that add up at two sets of prices."""

import zlib
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from transforms.bank import Values

BASE_YEAR = 2010


def lagged(values: Values) -> Values:
    """Last year's figures. The first year stands in for the one before it."""
    return np.concatenate([values[:1], values[:-1]])


@dataclass(frozen=True)
class Flow:
    """Chained volumes do not add up, but these two valuations do."""

    value: Values
    at_last_years_prices: Values

    @classmethod
    def priced(cls, value: Values, price: Values) -> Self:
        return cls(value, value * lagged(price) / price)

    def __add__(self, other: "Flow") -> "Flow":
        return Flow(
            self.value + other.value, self.at_last_years_prices + other.at_last_years_prices
        )

    def __sub__(self, other: "Flow") -> "Flow":
        return self + other * -1.0

    def __mul__(self, factor: Values | float) -> "Flow":
        return Flow(self.value * factor, self.at_last_years_prices * factor)

    def dearer(self, relative_price: Values) -> "Flow":
        """The same value, with a price that moves apart by this index."""
        change = relative_price / lagged(relative_price)
        return Flow(self.value, self.at_last_years_prices / change)


class Ledger:
    """The series entered so far. A year's figures do not depend on how many years follow."""

    def __init__(self, years: range) -> None:
        self.years = np.array(years)
        self.series: dict[str, Values] = {}

    def __getitem__(self, name: str) -> Values:
        return self.series[name]

    def path(
        self,
        name: str,
        level: float = 1.0,
        growth: float = 0.0,
        swing: float = 0.01,
        year: int = BASE_YEAR,
    ) -> Values:
        """`level` in `year`, with steady growth and two cycles whose timing the name decides."""
        phase = zlib.crc32(name.encode()) % 1000
        since = self.years - year
        cycles = sum(np.sin(phase + speed * since) - np.sin(phase) for speed in (0.45, 1.3))
        return np.asarray(level * np.exp(growth * since + swing * cycles / 2), dtype=np.float64)

    def draw(
        self,
        name: str,
        level: float,
        growth: float = 0.0,
        swing: float = 0.01,
        year: int = BASE_YEAR,
    ) -> Values:
        return self.put(name, self.path(name, level, growth, swing, year))

    def put(self, name: str, values: Values) -> Values:
        self.series[name] = values
        return values

    def part(self, name: str, whole: Flow, share: float, swing: float = 0.01) -> Flow:
        """About this share of the whole, at a price that strays a little from the whole's."""
        relative_price = self.path("p" + name, swing=swing / 2)
        return (whole * self.path(name, share, swing=swing)).dearer(relative_price)

    def volume(self, flow: Flow) -> Values:
        index = np.cumprod(flow.at_last_years_prices / lagged(flow.value))
        base = self.years == BASE_YEAR
        volume: Values = index * (flow.value / index)[base]
        return volume

    def enter(self, name: str, flow: Flow) -> Flow:
        """Enter both the value, X, and the chained volume, fX."""
        self.series |= {name: flow.value, "f" + name: self.volume(flow)}
        return flow

    def flow(self, name: str, suffix: str = "") -> Flow:
        return Flow.priced(self[name], self[name] / self[f"f{name}{suffix}"])

    def bank(self) -> pd.DataFrame:
        index = pd.period_range(str(self.years[0]), periods=len(self.years), freq="Y")
        # Rounding hides the last digits, in which platforms differ.
        return pd.DataFrame(self.series, index=index).round(6)
