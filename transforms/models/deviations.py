"""How a solution differs from its baseline, or from the bank."""

import numpy as np
import pandas as pd

from transforms.bank import spellings

# Smaller relative differences are what two solutions of the same problem may show.
_NOISE = 1e-10


def picked(bank: pd.DataFrame, names: list[str], span: pd.PeriodIndex) -> pd.DataFrame:
    """These series in these periods, missing where the bank has none."""
    known = spellings(bank.columns)
    own = [known.get(name.lower(), name) for name in names]
    return bank.reindex(index=span, columns=own).set_axis(names, axis="columns")


def deviations(levels: pd.DataFrame, reference: pd.DataFrame, percent: bool) -> pd.DataFrame:
    """Absolute, or in per cent of the reference. A change from zero has no percentage."""
    change = levels - reference
    change = change.mask(change.abs() <= _NOISE * reference.abs(), 0.0)
    if not percent:
        return change
    return (100 * change / reference.where(reference != 0)).mask(change == 0, 0.0)


def most_moved(levels: list[pd.DataFrame], reference: pd.DataFrame, count: int) -> list[str]:
    """The series that deviate most in any solution, relative to their own largest size."""
    size = np.fmax.reduce([frame.abs().max() for frame in (*levels, reference)])
    moves = np.fmax.reduce([(frame - reference).abs().max() for frame in levels])
    order = np.argsort(-np.nan_to_num(moves / (1e-9 + size)), kind="stable")
    return reference.columns[order[:count]].tolist()
