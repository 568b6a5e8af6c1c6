"""Least squares on arrays, with or without instruments, and which columns are independent."""

import math
from dataclasses import dataclass

import numpy as np
from statsmodels.regression.linear_model import OLS

from transforms.bank import Values

# Rounding leaves about 1e-13 of a column that is an exact combination; NIST's worst, over 1e-5.
_COLLINEAR = 1e-10


@dataclass(frozen=True)
class Solution:
    values: Values
    residuals: Values
    unit_covariance: Values
    """The coefficients' covariance for a residual variance of 1."""

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def df(self) -> int:
        return len(self.residuals) - len(self.values)

    @property
    def sigma(self) -> float:
        return math.sqrt(self.rss / self.df)

    @property
    def covariance(self) -> Values:
        return self.unit_covariance * self.sigma**2

    @property
    def errors(self) -> Values:
        return np.sqrt(np.diag(self.covariance))

    def wald(self, tested: slice) -> float:
        """The F statistic for these coefficients all being zero."""
        errors = self.errors[tested]
        ratios = self.values[tested] / errors
        correlation = self.covariance[tested, tested] / np.outer(errors, errors)
        return float(ratios @ np.linalg.lstsq(correlation, ratios)[0]) / len(ratios)


def solve(y: Values, x: Values, instruments: Values | None = None) -> Solution:
    """The columns of `x`, and those of `instruments`, must be independent."""
    stage = x if instruments is None else projection(x, instruments)
    scale = _scales(stage)
    fit = OLS(y, stage / scale, hasconst=False).fit()
    values = fit.params / scale
    # One step of refinement takes NIST's Wampler1 from about 9 correct digits to all of them.
    values += fit.model.pinv_wexog @ _residuals(y, stage, values) / scale
    covariance = fit.normalized_cov_params / np.outer(scale, scale)
    return Solution(values, _residuals(y, x, values), covariance)


def projection(columns: Values, onto: Values) -> Values:
    """The fitted values of each column. Those of `onto` must be independent."""
    basis = np.linalg.qr(onto / _scales(onto))[0]
    fitted: Values = basis @ (basis.T @ columns)
    return fitted


def independent(columns: Values) -> list[int]:
    """The columns that are no combination of those before them."""
    kept: list[int] = []
    basis = np.empty((len(columns), 0))
    for number, column in enumerate((columns / _scales(columns)).T):
        rest = column - basis @ (basis.T @ column)
        rest -= basis @ (basis.T @ rest)
        if (size := np.linalg.norm(rest)) > _COLLINEAR * np.linalg.norm(column):
            kept.append(number)
            basis = np.column_stack([basis, rest / size])
    return kept


def _scales(columns: Values) -> Values:
    """Powers of two, so that dividing by them loses nothing."""
    scales: Values = np.ldexp(1.0, np.frexp(np.abs(columns).max(axis=0, initial=0))[1])
    return scales


def _residuals(y: Values, x: Values, values: Values) -> Values:
    """`y - x @ values` rounded once: halves of a float multiply exactly (Dekker, 1971)."""
    parts = np.column_stack([y, *(-a * b for a in _halves(x) for b in _halves(values))])
    return np.array([math.fsum(row) for row in parts.tolist()])


def _halves(figures: Values) -> tuple[Values, Values]:
    spread = figures * (2.0**27 + 1)
    high = spread - (spread - figures)
    return high, figures - high
