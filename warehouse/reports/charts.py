"""Lays out line charts, which a template draws as inline SVG.

A plotting library would take longer to import than the rest of a report takes to make.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from transforms.bank import Values
from transforms.periods import format_period, per_year
from transforms.recipes.derivation import Chart

WIDTH, HEIGHT = 480, 240
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 462, 10, 214
# Lines differ by dashes as well as colour, so that they can be told apart in print.
_DASHES = ("none", "7 4", "2 3", "10 3 2 3", "4 4", "12 5")


@dataclass(frozen=True)
class Line:
    label: str
    path: str
    dashes: str
    dots: list[tuple[float, float]]
    """Figures without a neighbour, which a line would not show."""


@dataclass(frozen=True)
class Drawing:
    title: str
    note: str
    lines: list[Line]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    box: tuple[int, int, int, int] = (_LEFT, _TOP, _RIGHT, _BOTTOM)
    size: tuple[int, int] = (WIDTH, HEIGHT)


def _round_step(rough: float) -> float:
    power: float = 10.0 ** math.floor(math.log10(rough))
    return next(power * step for step in (1, 2, 5, 10) if power * step >= rough)


def _y_axis(values: Values) -> tuple[Values, int]:
    """Tick values that enclose the figures, and the decimals that tell them apart."""
    low, high = float(values.min()), float(values.max())
    least = max(abs(low), abs(high)) * 1e-6 or 1.0
    if high - low < least:
        low, high = low - least, high + least
    step = _round_step((high - low) / 5)
    ticks = np.arange(math.floor(low / step), math.ceil(high / step) + 1, dtype=np.float64)
    ticks *= step
    return ticks, max(0, -math.floor(math.log10(step)))


def _x_ticks(index: pd.PeriodIndex, xs: Values) -> list[tuple[float, str]]:
    count = per_year(index)
    if len(index) <= 2 * count:
        every = math.ceil(len(index) / 6)
        return [(x, format_period(p)) for x, p in zip(xs[::every], index[::every], strict=True)]
    years = max(1, round(_round_step(len(index) / count / 7)))
    return [
        (x, str(period.year))
        for x, period in zip(xs, index, strict=True)
        if period.year % years == 0 and period.ordinal % count == 0
    ]


def _line(label: str, number: int, xs: Values, ys: Values) -> Line:
    known = np.pad(np.isfinite(ys), 1)
    path = "".join(
        f"{'L' if known[i] else 'M'}{xs[i]:.1f} {ys[i]:.1f}" for i in np.flatnonzero(known[1:-1])
    )
    alone = np.flatnonzero(known[1:-1] & ~known[:-2] & ~known[2:])
    dots = [(round(xs[i], 1), round(ys[i], 1)) for i in alone]
    return Line(label, path, _DASHES[number % len(_DASHES)], dots)


def draw(chart: Chart) -> Drawing:
    frame = pd.DataFrame(chart.lines)
    values = frame.to_numpy(dtype=np.float64)
    # Near the largest float, the axis arithmetic itself would overflow.
    values = np.where(np.abs(values) < 1e300, values, np.nan)
    rows = np.flatnonzero(~np.isnan(values).all(axis=1))
    if len(rows) == 0:
        return Drawing(chart.title, "There are no figures to draw.", [], [], [])
    shown = slice(rows[0], rows[-1] + 1)
    index, values = pd.PeriodIndex(frame.index[shown]), values[shown]
    ticks, decimals = _y_axis(values[~np.isnan(values)])
    xs = np.linspace(_LEFT, _RIGHT, len(index))

    def height(figures: Values) -> Values:
        share: Values = (figures - ticks[0]) / (ticks[-1] - ticks[0])
        return _BOTTOM - share * (_BOTTOM - _TOP)

    plain = decimals <= 6 and np.abs(ticks).max() < 1e8
    labels = [f"{tick + 0.0:,.{decimals}f}" if plain else f"{tick:.3g}" for tick in ticks]
    lines = [_line(str(label), n, xs, height(values[:, n])) for n, label in enumerate(frame)]
    y_ticks = list(zip(height(ticks).round(1).tolist(), labels, strict=True))
    return Drawing(chart.title, chart.note, lines, _x_ticks(index, xs.round(1)), y_ticks)
