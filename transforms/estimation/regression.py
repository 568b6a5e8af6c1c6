"""Estimates one equation on a sample, by least squares or by two-stage least squares."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.stattools import durbin_watson
from statsmodels.tools import eval_measures

from transforms.bank import Values
from transforms.errors import InputError, listing
from transforms.estimation.diagnostics import Diagnostic, residual_tests
from transforms.estimation.instruments import Instruments, choose_instruments, instrument_tests
from transforms.estimation.least_squares import Solution, independent, solve
from transforms.estimation.long_run import LongRun, long_run
from transforms.estimation.recursive import recursive_estimates
from transforms.estimation.sample import Sample
from transforms.periods import format_periods

WEAK_INSTRUMENTS = 10


@dataclass(frozen=True, repr=False)
class Estimate:
    """An estimated equation. Each result is computed when first asked for."""

    _sample: Sample
    _instruments: Instruments | None
    _fit: Solution

    def __repr__(self) -> str:
        heading = f"{self.method} of {self.dependent}, {format_periods(self.periods)}"
        return f"{heading}\n{self.coefficients}"

    @property
    def dependent(self) -> str:
        return self._sample.specification.left.label

    @property
    def method(self) -> str:
        return "2SLS" if self._instruments else "OLS"

    @property
    def periods(self) -> pd.PeriodIndex:
        return self._sample.periods

    @property
    def instrumented(self) -> list[str]:
        return [term.label for term in self._instruments.endogenous] if self._instruments else []

    @property
    def instruments(self) -> list[str]:
        return [term.label for term in self._instruments.terms] if self._instruments else []

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """`value`, `se`, `t` and `p` by term, the constant first."""
        fit = self._fit
        t = fit.values / (np.nan if self._is_exact else fit.errors)
        terms = pd.Index([term.label for term in self._sample.specification.regressors])
        columns = {"value": fit.values, "se": fit.errors, "t": t}
        return pd.DataFrame(
            columns | {"p": 2 * stats.t.sf(np.abs(t), fit.df)}, terms.rename("term")
        )

    @cached_property
    def fit(self) -> pd.DataFrame:
        """`actual`, `fitted` and `residual` by period."""
        y, u = self._y, self._fit.residuals
        return pd.DataFrame({"actual": y, "fitted": y - u, "residual": u}, self.periods)

    @cached_property
    def statistics(self) -> dict[str, float]:
        """`sigma`, `rss`, `r2`, `adjusted_r2`, `durbin_watson`, `log_likelihood`, `aic`, `bic`."""
        fit, y, constant = self._fit, self._y, self._sample.specification.constant
        count, size = len(y), len(fit.values)
        centred = y - y.mean() * constant
        total = float(centred @ centred)
        r2 = 1 - fit.rss / total if np.ptp(y) or (total and not constant) else math.nan
        if self._instruments and not math.isnan(r2):
            # 1 - RSS/TSS can be negative here; like gretl, give the squared correlation.
            with np.errstate(all="ignore"):
                r2 = float(np.corrcoef(y, y - fit.residuals)[0, 1] ** 2)
        likelihood = math.nan
        if not (self._instruments or self._is_exact):
            likelihood = -count / 2 * (1 + math.log(2 * math.pi * fit.rss / count))
        return {
            "sigma": fit.sigma,
            "rss": fit.rss,
            "r2": r2,
            "adjusted_r2": 1 - (1 - r2) * (count - constant) / fit.df,
            "durbin_watson": math.nan if self._is_exact else float(durbin_watson(fit.residuals)),
            "log_likelihood": likelihood,
            "aic": float(eval_measures.aic(likelihood, count, size)),
            "bic": float(eval_measures.bic(likelihood, count, size)),
        }

    @cached_property
    def tests(self) -> dict[str, Diagnostic]:
        """By name. An exact fit has no residuals to test."""
        if self._is_exact:
            return {}
        fit, constant = self._fit, int(self._sample.specification.constant)
        tests = []
        if slopes := len(fit.values) - constant:
            tests.append(
                Diagnostic("Regressors", fit.wald(slice(constant, None)), (slopes, fit.df))
            )
        if self._instruments:
            tests += instrument_tests(self._instruments, self._sample, fit.residuals)
        tests += residual_tests(self._y, self._x, self._z, fit)
        return {test.name: test for test in tests}

    @cached_property
    def long_run(self) -> LongRun:
        """The lasting effect of each series, where the equation has lags."""
        return long_run(self._sample, self._fit)

    @cached_property
    def recursive(self) -> pd.DataFrame:
        """Columns (`value` or `se`, term), by the last period of a growing sample."""
        values, errors = recursive_estimates(self._y, self._x, self._z)
        frames = {
            name: pd.DataFrame(figures, self.periods, self.coefficients.index)
            for name, figures in (("value", values), ("se", errors))
        }
        return pd.concat(frames, axis=1).dropna(how="all")

    @cached_property
    def warnings(self) -> list[str]:
        notes = list(self._sample.specification.warnings)
        if self._is_exact:
            notes.append("The equation fits exactly, so there are no t-values and no tests.")
        if self._sample.specification.instruments and not self._instruments:
            notes.append("Every regressor is its own instrument, so this is least squares.")
        if self._instruments and self._instruments.redundant:
            idle = listing(term.label for term in self._instruments.redundant)
            notes.append(f"Left out, as adding nothing to the other instruments: {idle}.")
        notes += [
            f"Weak instruments: {name} is {test.statistic:.3g}, below {WEAK_INSTRUMENTS}."
            for name, test in self.tests.items()
            if name.startswith(("First-stage", "Cragg")) and test.statistic < WEAK_INSTRUMENTS
        ]
        return notes

    @cached_property
    def _y(self) -> Values:
        return self._sample.column(self._sample.specification.left)

    @cached_property
    def _x(self) -> Values:
        return self._sample.matrix(self._sample.specification.regressors)

    @cached_property
    def _z(self) -> Values | None:
        return self._sample.matrix(self._instruments.terms) if self._instruments else None

    @cached_property
    def _is_exact(self) -> bool:
        """Whether the residuals are no more than the rounding of the terms."""
        size = np.abs(self._x) @ np.abs(self._fit.values)
        return bool(np.abs(self._fit.residuals).max() <= 1e-14 * size.max())


def regress(sample: Sample) -> Estimate:
    spec = sample.specification
    x = sample.matrix(spec.regressors)
    if not spec.regressors:
        raise InputError(f"{spec.left.label} has no regressors. Write it as: y = x1, x2[-1]")
    if len(x) <= len(spec.regressors):
        raise InputError(
            f"Not enough observations: {len(x)} in {format_periods(sample.periods)}, for "
            f"{len(spec.regressors)} coefficients. Lengthen the sample or drop regressors."
        )
    _refuse_collinear(sample, x)
    chosen = choose_instruments(sample)
    z = sample.matrix(chosen.terms) if chosen else None
    return Estimate(sample, chosen, solve(sample.column(spec.left), x, z))


def _refuse_collinear(sample: Sample, x: Values) -> None:
    terms, span = sample.specification.regressors, format_periods(sample.periods)
    kept = independent(x)
    if len(kept) == len(terms):
        return
    first = next(number for number in range(len(terms)) if number not in kept)
    label, column, earlier = terms[first].label, x[:, first], x[:, :first]
    if not column.any():
        raise InputError(
            f"{label} is zero throughout {span}, so it is collinear with any regressor. "
            "Drop it, or change the sample."
        )
    weights = np.abs(solve(column, earlier).values) * np.linalg.norm(earlier, axis=0)
    partners = [terms[n].label for n in np.flatnonzero(weights > 1e-7 * weights.max())]
    raise InputError(
        f"The regressors are collinear in {span}: {label} is a linear combination of "
        f"{listing(partners)}. Drop one of them, or change the sample."
    )
