"""Tests on the residuals, in the form and with the degrees of freedom that PcGive prints."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import stats
from statsmodels.tsa.tsatools import lagmat

from transforms.bank import Values
from transforms.estimation.least_squares import Solution, independent, projection, solve
from transforms.estimation.sample import is_impulse

TOO_FEW = "not enough observations"


@dataclass(frozen=True)
class Diagnostic:
    """One degree of freedom in `df` makes it a chi-square test, two an F test."""

    name: str
    statistic: float = math.nan
    df: tuple[int, ...] = ()
    lm: float = math.nan
    """The same test as observations times R-squared, which is how gretl prints it."""
    note: str = ""
    """Why there is no statistic."""

    @property
    def p(self) -> float:
        if not self.df:
            return math.nan
        distribution = stats.f if len(self.df) == 2 else stats.chi2
        return float(distribution.sf(self.statistic, *self.df))


def residual_tests(y: Values, x: Values, z: Values | None, fit: Solution) -> list[Diagnostic]:
    u = fit.residuals / fit.sigma
    tests = [
        autocorrelation(u, x, z),
        arch(u),
        normality(u),
        heteroscedasticity(u, x, cross_products=False),
        heteroscedasticity(u, x, cross_products=True),
    ]
    return tests if z is not None else [*tests, reset(u, x, y - fit.residuals)]


def added_terms(name: str, y: Values, base: Values, added: Values) -> Diagnostic:
    """The F test of further columns in a regression; those that add nothing are not counted."""
    columns = np.column_stack([base, added])
    columns = columns[:, independent(columns)]
    tested, df = columns.shape[1] - base.shape[1], len(y) - columns.shape[1]
    if df < 1:
        return Diagnostic(name, note=TOO_FEW)
    if tested < 1:
        return Diagnostic(name, note="no terms to test")
    before, after = (float(np.sum((y - projection(y, x)) ** 2)) for x in (base, columns))
    if before <= 1e-24 * float(y @ y):
        return Diagnostic(name, note="no variation to explain")
    gain = max(before - after, 0.0)
    statistic = gain / tested / (after / df) if after else math.inf
    return Diagnostic(name, statistic, (tested, df), len(y) * gain / before)


def autocorrelation(u: Values, x: Values, z: Values | None, order: int = 2) -> Diagnostic:
    """Residuals before the sample count as zero. With instruments it is Godfrey's (1994) test."""
    name = f"AR 1-{order}"
    if len(u) <= (x if z is None else z).shape[1] + order:
        return Diagnostic(name, note=TOO_FEW)
    lags = lagmat(u, order)
    if z is None:
        return added_terms(name, u, x, lags)
    x, z = np.column_stack([x, lags]), np.column_stack([z, lags])
    if len(independent(z)) < z.shape[1] or len(independent(projection(x, z))) < x.shape[1]:
        return Diagnostic(name, note="the lagged residuals are collinear with the instruments")
    fit = solve(u, x, z)
    return Diagnostic(name, fit.wald(slice(-order, None)), (order, fit.df))


def arch(u: Values) -> Diagnostic:
    squares = u**2
    test = added_terms("ARCH 1-1", squares[1:], np.ones((len(u) - 1, 1)), squares[:-1])
    if test.note:
        return test
    # PcGive counts T - 2 degrees of freedom, one more than the auxiliary regression has.
    df = len(u) - 2
    return Diagnostic(test.name, test.statistic * df / test.df[1], (1, df), test.lm)


def normality(u: Values) -> Diagnostic:
    """Doornik and Hansen (2008): transformed skewness and kurtosis, squared and added."""
    n = float(len(u))
    if n < 8:
        return Diagnostic("Normality", note=TOO_FEW)
    if np.ptp(u) < 1e-9:
        return Diagnostic("Normality", note="no variation to explain")
    skew, kurtosis = stats.skew(u), stats.kurtosis(u, fisher=False)
    # SciPy's transformation takes a skewness of exactly zero for one.
    z1 = stats.skewtest(u).statistic if skew else 0.0
    delta = (n - 3) * (n + 1) * (n**2 + 15 * n - 4)
    a = (n - 2) * (n + 5) * (n + 7) * (n**2 + 27 * n - 70) / (6 * delta)
    c = (n - 7) * (n + 5) * (n + 7) * (n**2 + 2 * n - 5) / (6 * delta)
    k = (n + 5) * (n + 7) * (n**3 + 37 * n**2 + 11 * n - 313) / (12 * delta)
    alpha = a + c * skew**2
    chi = 2 * k * (kurtosis - 1 - skew**2)
    z2 = (np.cbrt(chi / (2 * alpha)) - 1 + 1 / (9 * alpha)) * math.sqrt(9 * alpha)
    return Diagnostic("Normality", float(z1**2 + z2**2), (2,))


def heteroscedasticity(u: Values, x: Values, *, cross_products: bool) -> Diagnostic:
    """White's test. A period with an impulse dummy has no residual to speak of, and is left out."""
    name = "Hetero-X" if cross_products else "Hetero"
    kept = ~x[:, [is_impulse(column) for column in x.T]].any(axis=1)
    if kept.sum() < 3:
        return Diagnostic(name, note=TOO_FEW)
    varying = [column for column in x[kept].T if np.ptp(column) > 0]
    # Centring changes nothing but rounding, which would hide the square of a trending series.
    levels = [column - column.mean() for column in varying]
    terms = [*levels, *(column**2 for column in levels)]
    terms += [a * b for a, b in combinations(levels, 2)] if cross_products else []
    added = np.array(terms).reshape(len(terms), kept.sum()).T
    test = added_terms(name, u[kept] ** 2, np.ones((kept.sum(), 1)), added)
    if cross_products and test.df and test.df[1] < min(test.df[0], 10):
        return Diagnostic(name, note=TOO_FEW)
    return test


def reset(u: Values, x: Values, fitted: Values) -> Diagnostic:
    if len(independent(np.column_stack([x, np.ones(len(u))]))) == x.shape[1]:
        flat = np.ptp(fitted) <= 1e-12 * np.abs(fitted).max()
        fitted = np.zeros(len(u)) if flat else fitted - fitted.mean()
    return added_terms("RESET23", u, x, np.column_stack([fitted**2, fitted**3]))
