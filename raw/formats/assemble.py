"""From a reader's figures to a bank."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from raw.formats import limits
from transforms.bank import Values


def assemble_bank(
    names: Sequence[str], periods: Sequence[pd.Period], values: Values
) -> pd.DataFrame:
    """A bank from distinct periods in any order, one row of values each. Gaps become missing."""
    index = pd.period_range(min(periods), max(periods))
    limits.check_cells(len(index) * len(names))
    filled = np.full((len(index), len(names)), np.nan)
    first = index[0].ordinal
    filled[[period.ordinal - first for period in periods]] = values
    return pd.DataFrame(filled, index=index, columns=list(names), copy=False)
