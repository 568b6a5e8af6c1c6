"""Estimation for callers in Python: an equation and a bank in, results out."""

import re
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from transforms.bank import as_bank
from transforms.estimation.regression import Estimate, regress
from transforms.estimation.sample import draw_sample
from transforms.estimation.specification import Specification, SpecificationReader
from transforms.estimation.unit_roots import UnitRoot, dickey_fuller, engle_granger
from transforms.library import builtin_names, builtin_text
from transforms.periods import When, per_year

Terms = str | Sequence[str] | None

_STATEMENTS = re.compile(r"(^|;)\s*(estimate|include)\s+[\w(]", re.IGNORECASE | re.MULTILINE)


def estimate(
    equation: str,
    bank: pd.DataFrame,
    first: When = None,
    last: When = None,
    *,
    instruments: Terms = None,
    endogenous: Terms = None,
    constant: bool = True,
) -> Estimate:
    """Estimate `y = x1, x2[-1]`, a built-in specification by name, or a specification's text.

    Instruments make it two-stage least squares. An end of the sample that neither the
    specification nor the caller states follows the data.
    """
    bank = as_bank(bank)
    spec = specify(equation, bank, first, last, instruments, endogenous, constant)
    return regress(draw_sample(spec, bank))


def unit_root(
    series: str,
    bank: pd.DataFrame,
    first: When = None,
    last: When = None,
    *,
    lags: int = 0,
    constant: bool = True,
) -> UnitRoot:
    """The Dickey-Fuller test of `log(x)`, or of `log(x) = trend(), dummy(2002)`."""
    bank = as_bank(bank)
    return dickey_fuller(specify(series, bank, first, last, constant=constant), bank, lags)


def cointegration(
    equation: str,
    bank: pd.DataFrame,
    first: When = None,
    last: When = None,
    *,
    lags: int = 0,
) -> UnitRoot:
    """The Engle-Granger test of an equation in levels."""
    bank = as_bank(bank)
    return engle_granger(specify(equation, bank, first, last), bank, lags)


def specify(
    text: str,
    bank: pd.DataFrame,
    first: When = None,
    last: When = None,
    instruments: Terms = None,
    endogenous: Terms = None,
    constant: bool = True,
    source: str = "",
) -> Specification:
    """What the caller states overrides the text. `source` names the file that it came from."""
    reader = SpecificationReader(per_year(bank.index))
    if not source and text in builtin_names("specifications"):
        source, text = text, builtin_text("specifications", text)
    if source or _STATEMENTS.search(text):
        reader.read_file(text, source or "the specification")
    else:
        reader.read_option("estimate", text)
    for statement, terms in (("instruments", instruments), ("endogenous", endogenous)):
        if terms is not None:
            reader.read_option(statement, terms if isinstance(terms, str) else ", ".join(terms))
    spec = reader.result(source)
    return replace(
        spec, first=first or spec.first, last=last or spec.last, constant=spec.constant and constant
    )
