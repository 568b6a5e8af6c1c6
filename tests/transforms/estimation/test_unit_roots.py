import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.stattools import adfuller, coint

from transforms.errors import InputError
from transforms.estimation.api import cointegration, unit_root


def draw(seed):
    a, b, noise = np.random.default_rng(seed).normal(size=(3, 120))
    columns = {"x": a.cumsum(), "apart": b.cumsum(), "tied": 2 * a.cumsum() + noise, "noise": noise}
    return pd.DataFrame(columns, range(1890, 2010))


@pytest.fixture
def walks():
    return draw(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("test", "true_null", "false_null"),
    [(unit_root, "x", "noise + trend() = trend()"), (cointegration, "apart = x", "tied = x")],
)
def test_size_and_power(test, true_null, false_null):
    banks = [draw(seed) for seed in range(100)]
    assert 1 <= sum(test(true_null, bank).rejected for bank in banks) <= 10
    assert all(test(false_null, bank).rejected for bank in banks[:10])


@pytest.mark.filterwarnings("ignore:adfuller:FutureWarning")
@pytest.mark.parametrize(("series", "kind"), [("x", "n"), ("x", "c"), ("x = trend()", "ct")])
def test_dickey_fuller_agrees_with_statsmodels(walks, series, kind):
    test = unit_root(series, walks, lags=3, constant=kind != "n")
    statistic, p, _, _, critical = adfuller(walks["x"], 3, kind, autolag=None)[:5]
    assert (test.statistic, test.p) == pytest.approx((statistic, p))
    assert test.critical == pytest.approx(critical)


def test_engle_granger_with_a_trend_agrees_with_statsmodels(walks):
    test = cointegration("apart = x, trend()", walks)
    statistic, p, critical = coint(walks["apart"], walks["x"], "ct", maxlag=0, autolag=None)
    assert [test.statistic, test.p, *test.critical.values()] == pytest.approx(
        [statistic, p, *critical]
    )


def test_the_critical_values_for_25_observations_are_fullers(walks):
    """Table D.1 of the thesis, at 5 per cent."""
    for series, constant, value in (
        ("x", False, -1.95),
        ("x", True, -3),
        ("x = trend()", True, -3.6),
    ):
        test = unit_root(series, walks, 1900, 1924, constant=constant)
        assert test.critical["5%"] == pytest.approx(value, abs=0.015)


def test_a_break_draws_a_warning(walks):
    assert unit_root("x = dummy(1950), trend()", walks).warnings == ()
    assert "step(1950)" in unit_root("x = step(1950)", walks).warnings[0]
    assert "step(1950)*x" in cointegration("tied = x, step(1950)*x", walks).warnings[0]


@pytest.mark.parametrize(
    ("test", "text", "options", "message"),
    [
        (unit_root, "x = tied", {}, "--cointegration"),
        (unit_root, "x", {"lags": -1}, "from 0 to 99"),
        (unit_root, "x", {"lags": 70}, "Not enough observations"),
        (unit_root, "trend()", {}, "no random part"),
        (unit_root, "x = trend()", {"constant": False}, "need the constant"),
        (cointegration, "x = trend()", {}, "series on both sides"),
        (cointegration, "x = 2*x", {}, "fits exactly"),
        (cointegration, "x = tied", {"lags": 70}, "Not enough observations"),
        (
            cointegration,
            "x = tied, apart, apart[-1], apart[-2], apart[-3], apart[-4]",
            {},
            "at most",
        ),
    ],
)
def test_refusals(walks, test, text, options, message):
    with pytest.raises(InputError, match=message):
        test(text, walks, **options)
