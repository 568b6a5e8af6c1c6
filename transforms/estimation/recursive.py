"""The estimates on a sample that grows one period at a time."""

import numpy as np

from transforms.bank import Values
from transforms.estimation.least_squares import independent, projection, solve

# With fewer, the first bands are so wide that a chart shows nothing else.
_LEAST_DF = 4


def recursive_estimates(y: Values, x: Values, z: Values | None) -> tuple[Values, Values]:
    """Coefficients and standard errors by last period. A dummy joins when its period comes."""
    values, errors = np.full(x.shape, np.nan), np.full(x.shape, np.nan)
    for end in range(1, len(y) + 1):
        active = np.flatnonzero(x[:end].any(axis=0))
        regressors = x[:end, active]
        instruments = None if z is None else z[:end, independent(z[:end])]
        used = (regressors if instruments is None else instruments).shape[1]
        if not len(active) or (end - used < _LEAST_DF and end < len(y)):
            continue
        stage = regressors if instruments is None else projection(regressors, instruments)
        if len(independent(stage)) == len(active):
            fit = solve(y[:end], regressors, instruments)
            values[end - 1, active], errors[end - 1, active] = fit.values, fit.errors
    return values, errors
