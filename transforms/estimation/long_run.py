"""The lasting effect on the explained series of a lasting change in each of the others.

The equation is differentiated with respect to each series at each lag, in a steady state, so a
term may be any formula: `dlog(y/n)` and `step(2002)*log(x[-1]/n[-1])` need no special case.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from transforms.bank import Values
from transforms.estimation.least_squares import Solution
from transforms.estimation.sample import Sample, is_deterministic
from transforms.language.algebra import derivative
from transforms.language.evaluate import Scope, evaluate
from transforms.language.tree import Call, Expr, Var, children, moving_series, substitute, var


@dataclass(frozen=True)
class Effect:
    term: str
    """`log(x)` where the equation has x in logs only; on a log, its effect is an elasticity."""
    value: float
    se: float
    period: pd.Period | None = None
    """Where the effect differs between the sample's ends, as with a step dummy: which end."""


@dataclass(frozen=True)
class LongRun:
    on: str = ""
    effects: tuple[Effect, ...] = ()
    note: str = ""


class _Slopes:
    """For one series: by lag, the slope of the left side and of each regressor."""

    def __init__(self, series: Var, sample: Sample, steady: Scope) -> None:
        spec = sample.specification
        sides = [term.expr for term in (spec.left, *spec.regressors)]
        mentions = [m for side in sides for m in _mentions(side) if m[0].key == series.key]
        in_logs = all(logged for _, logged in mentions)
        self.label = f"log({series.name})" if in_logs else series.name
        lagged = list(dict.fromkeys(mention for mention, _ in mentions))
        self.lags = np.array([mention.periods_back(steady.per_year) for mention in lagged])
        slopes = [[_at_rest(derivative(side, m), steady) for side in sides] for m in lagged]
        self._slopes: Values = np.array(slopes) * (steady.series[series.key] if in_logs else 1.0)

    def at(self, row: int) -> Values:
        return self._slopes[:, :, row]

    def total(self, row: int, differenced: bool = False) -> Values:
        """Summed over the lags; if `differenced`, with one difference divided out first."""
        slopes = self.at(row) * (-self.lags[:, None] if differenced else 1)
        sums = slopes.sum(axis=0)
        return np.where(np.abs(sums) <= 1e-12 * np.abs(slopes).sum(axis=0), 0.0, sums)


def long_run(sample: Sample, fit: Solution) -> LongRun:
    spec = sample.specification
    reads = [s for t in (spec.left, *spec.regressors) for s in moving_series(t.expr)]
    explained = spec.explained
    if explained is None or all(series.is_current or series.is_calendar for series in reads):
        return LongRun()
    filled = pd.DataFrame({s.key: sample.scope.series[s.key] for s in reads if not s.is_calendar})
    arrays = {str(key): column.to_numpy() for key, column in filled.ffill().bfill().items()}
    steady = Scope(arrays, sample.scope.index, sample.scope.base_year)
    others = [
        series
        for series in dict.fromkeys(var(series.name) for series in reads)
        if series != explained and not is_deterministic(series, replace(sample, scope=steady))
    ]
    try:
        own, *slopes = (_Slopes(series, sample, steady) for series in (explained, *others))
    except ValueError as error:
        return LongRun(note=f"No long run is given: {error}.")
    rows = sample.rows.start, sample.rows.stop - 1
    if not all(_settles(own, fit, row) for row in rows):
        return LongRun(own.label, note=f"No long run: {own.label} does not settle after a shock.")
    effects: list[Effect] = []
    for other in slopes:
        first, last = (_effect(own, other, fit, row) for row in rows)
        if np.allclose(first, last, rtol=1e-9, atol=1e-12):
            effects += [Effect(other.label, *last)] if last != (0, 0) else []
        else:
            ends = zip((first, last), steady.index[list(rows)], strict=True)
            effects += [Effect(other.label, *end, at) for end, at in ends if np.isfinite(end[0])]
    return LongRun(own.label, tuple(effects))


def _mentions(expr: Expr, logged: bool = False) -> Iterator[tuple[Var, bool]]:
    if isinstance(expr, Var):
        yield expr, logged
    for child in children(expr):
        yield from _mentions(child, logged or (isinstance(expr, Call) and expr.function == "log"))


def _at_rest(expr: Expr, steady: Scope) -> Values:
    return evaluate(substitute(expr, lambda s: s if s.is_calendar else var(s.name)), steady)


def _weights(fit: Solution) -> Values:
    """The equation as left side less regressors."""
    return np.concatenate([[1.0], -fit.values])


def _settles(own: _Slopes, fit: Solution, row: int) -> bool:
    """Whether the roots of the lag polynomial lie inside the unit circle, a difference apart."""
    polynomial = np.zeros(np.ptp(own.lags) + 1)
    np.add.at(polynomial, own.lags - own.lags.min(), own.at(row) @ _weights(fit))
    if not own.total(row).any():
        polynomial = np.cumsum(polynomial)[:-1]
    if own.lags.min() < 0 or not np.isfinite(polynomial).all() or not polynomial.any():
        return False
    return bool((np.abs(np.roots(polynomial)) < 1 - 1e-9).all())


def _effect(own: _Slopes, other: _Slopes, fit: Solution, row: int) -> tuple[float, float]:
    """The effect, and its standard error by the delta method."""
    differenced = not own.total(row).any()
    if differenced and other.total(row).any():
        return np.nan, np.nan  # A level that drives a growth rate has no finite effect.
    a, b = own.total(row, differenced), other.total(row, differenced)
    weights = _weights(fit)
    if a @ weights == 0 or not np.isfinite(b).all():
        return np.nan, np.nan
    value = -(b @ weights) / (a @ weights)
    gradient = (b + value * a)[1:] / (a @ weights)
    gradient[np.abs(b + value * a)[1:] <= 1e-12 * np.abs(b[1:])] = 0
    return float(value) + 0.0, float(np.sqrt(np.abs(gradient @ fit.covariance @ gradient)))
