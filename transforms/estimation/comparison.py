"""One specification estimated on two banks."""

import pandas as pd

from transforms.estimation.regression import Estimate


def compare(old: Estimate, new: Estimate) -> pd.DataFrame:
    """By term: both estimates, and the change, also as a multiple of the old standard error."""
    before, after = old.coefficients, new.coefficients
    change = after["value"] - before["value"]
    return pd.DataFrame(
        {
            "old": before["value"],
            "old_se": before["se"],
            "new": after["value"],
            "new_se": after["se"],
            "change": change,
            "change_in_se": change / before["se"].where(before["t"].notna()),
        }
    )
