"""Each test finds the fault that it is for, and passes an equation that has none."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from transforms.estimation.api import estimate

COUNT = 300
X, W, Z, U = np.random.default_rng(3).normal(size=(4, COUNT))


def run(disturbance, equation="y = x, w", **options):
    columns = {"y": 1 + X + W + disturbance, "x": X, "w": W, "z": X + Z, "u": U, "noise": Z[::-1]}
    return estimate(equation, pd.DataFrame(columns, range(1700, 1700 + COUNT)), **options)


def clustered():
    u = U.copy()
    for t in range(1, COUNT):
        u[t] *= np.sqrt(0.3 + 0.7 * u[t - 1] ** 2)
    return u


@pytest.mark.parametrize(
    ("name", "disturbance"),
    [
        ("AR 1-2", lfilter([1], [1, 0, -0.6], U)),
        ("ARCH 1-1", clustered()),
        ("Normality", np.exp(U)),
        ("Hetero", U * X),
        ("Hetero-X", U * (X + W)),
        ("RESET23", U + (X + W) ** 2 / 4),
    ],
)
def test_a_planted_fault(name, disturbance):
    assert run(U).tests[name].p > 0.01
    assert run(disturbance).tests[name].p < 0.001


def test_an_invalid_instrument():
    assert run(U, instruments="w, z, noise").tests["Sargan"].p > 0.05
    assert run(U, instruments="w, z, u").tests["Sargan"].p < 0.001
    assert run(U, instruments="w, z").tests["Sargan"].note == "exactly identified"


def test_a_weak_instrument():
    assert run(U, instruments="w, z").warnings == []
    assert "Weak instruments" in run(U, instruments="w, noise").warnings[0]


def test_hetero_leaves_out_the_periods_of_impulse_dummies():
    dummied, shorter = run(U, "y = x, w, dummy(1700)"), run(U, first=1701)
    for name in ("Hetero", "Hetero-X"):
        assert dummied.tests[name].df == shorter.tests[name].df
        assert dummied.tests[name].statistic == pytest.approx(shorter.tests[name].statistic)


def test_hetero_counts_a_step_dummy_once():
    assert run(U, "y = x, step(1800)").tests["Hetero"].df == (3, COUNT - 4)


@pytest.mark.parametrize("count", range(4, 14))
@pytest.mark.parametrize("instruments", ["", "w, z"])
def test_short_samples_give_a_figure_or_a_reason(count, instruments):
    for test in run(U, last=1699 + count, instruments=instruments).tests.values():
        assert test.note or (0 <= test.p <= 1 and min(test.df) > 0), test
