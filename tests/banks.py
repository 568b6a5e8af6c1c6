"""Small banks, written by hand."""

import numpy as np
import pandas as pd

from transforms.bank import as_bank
from transforms.recipes.method import method_of_text
from transforms.recipes.runner import derive

nan = np.nan


def bank(first=2001, freq="Y", **series):
    frame = pd.DataFrame(series, dtype=float)
    return frame.set_axis(pd.period_range(str(first), periods=len(frame), freq=freq))


def read_csv(path):
    """By pandas, so that expected figures do not pass through the readers under test."""
    return as_bank(pd.read_csv(path, index_col=0))


def write_csv(path, frame):
    frame.to_csv(path, index_label="year")
    return path


def run(text, frame, base_year=None):
    return derive(method_of_text(text, base_year=base_year), frame)


def assert_close(actual, expected, tolerance=1e-12):
    np.testing.assert_allclose(actual, expected, rtol=tolerance, atol=tolerance, equal_nan=True)
