import numpy as np
import pandas as pd
import pytest
from statsmodels.regression.linear_model import OLS
from statsmodels.sandbox.regression.gmm import IV2SLS

from transforms.errors import InputError
from transforms.estimation.api import estimate


def test_a_line_by_hand():
    # Means 2.5 and 4, Sxx = 5, Sxy = 7; the residuals 0.1, -0.3, 0.3, -0.1 give a variance of 0.1.
    bank = pd.DataFrame({"y": [2, 3, 5, 6], "x": [1, 2, 3, 4]}, range(2000, 2004))
    result = estimate("Y = X", bank)
    assert result.coefficients["value"].to_dict() == pytest.approx({"const": 0.5, "X": 1.4})
    assert result.coefficients.loc["X", "se"] == pytest.approx((0.1 / 5) ** 0.5)
    assert result.fit["residual"].tolist() == pytest.approx([0.1, -0.3, 0.3, -0.1])
    for name in ("AR 1-2", "Normality", "RESET23"):
        assert result.tests[name].note == "not enough observations"


def test_without_a_constant(bank):
    result, expected = (
        estimate("y = x, w", bank, constant=False),
        OLS(bank["y"], bank[["x", "w"]]).fit(),
    )
    np.testing.assert_allclose(result.coefficients["se"], expected.bse)
    assert result.statistics["adjusted_r2"] == pytest.approx(expected.rsquared_adj)
    assert result.tests["Regressors"].statistic == pytest.approx(expected.fvalue)


@pytest.mark.parametrize("equation", ["y = x, 1", "y = const, x", "y = x;", " y=x "])
def test_the_constant_comes_first_and_once(bank, equation):
    assert list(estimate(equation, bank).coefficients.index) == ["const", "x"]


def test_a_mean_alone(bank):
    result = estimate("y", bank)
    assert result.coefficients["value"].tolist() == pytest.approx([bank["y"].mean()])
    assert result.tests["Hetero"].note == result.tests["RESET23"].note == "no terms to test"


def test_dummies_and_a_trend_are_recovered(bank):
    year = bank.index.year
    bank["y"] = 3 + 0.5 * (year - 1969) + 7 * (year == 1980) - 2 * (year >= 1990)
    result = estimate("y = trend(), dummy(1980), step(1990)", bank)
    assert result.coefficients["value"].tolist() == pytest.approx([3, 0.5, 7, -2])
    assert result.tests == {}
    assert "fits exactly" in result.warnings[0]


def test_the_sample_follows_the_data(bank):
    bank.loc["2008":, "w"] = np.nan
    assert estimate("y = x[-2], w", bank).periods.year[[0, -1]].tolist() == [1972, 2007]


def test_the_units_do_not_matter(bank):
    plain, scaled = estimate("y = x, w", bank), estimate("y*1e12 = x*1e-12, w*1e15", bank)
    np.testing.assert_allclose(scaled.coefficients["t"], plain.coefficients["t"], 1e-10)
    for name, test in plain.tests.items():
        assert scaled.tests[name].statistic == pytest.approx(test.statistic), name


@pytest.mark.parametrize(
    ("options", "instrumented"),
    [
        ({"instruments": "z1, z2, z3"}, ["x", "w"]),
        ({"instruments": ["z1", "z2", "w"]}, ["x"]),
        ({"instruments": "z1, z2, W*1"}, ["x"]),
        ({"instruments": "z1, z2", "endogenous": "x"}, ["x"]),
        ({"instruments": "z1, z2", "endogenous": "y[-1]"}, ["y[-1]"]),
    ],
)
def test_which_regressors_are_instrumented(bank, options, instrumented):
    bank["reform"], bank["time"] = (bank.index.year > 1995) * 1.0, bank.index.year
    result = estimate("y = x, w, y[-1], dummy(1980), reform, time", bank, **options)
    assert result.instrumented == instrumented


@pytest.mark.parametrize("term", ["x[+1]", "dif(x)", "x > 0", "step(1990)*x"])
def test_what_reads_the_present_or_the_future_is_endogenous(bank, term):
    bank["t"] = bank.index.year
    assert estimate(f"y = {term}, t*w[-1]", bank, instruments="z1").instrumented == [term]


def test_two_stage_least_squares_agrees_with_statsmodels(bank):
    result, columns = (
        estimate("y = x, w", bank, instruments="w, z1, z2, z1 + z2"),
        bank.assign(c=1.0),
    )
    expected = IV2SLS(bank["y"], columns[["c", "x", "w"]], columns[["c", "w", "z1", "z2"]]).fit()
    np.testing.assert_allclose(result.coefficients["value"], expected.params)
    np.testing.assert_allclose(result.coefficients["se"], expected.bse)
    assert result.tests["Sargan"].df == (1,)
    assert "z1 + z2" in result.warnings[0]


def test_instruments_that_are_the_regressors_give_least_squares(bank):
    result = estimate("y = x", bank, instruments="x")
    assert result.method == "OLS"
    assert "own instrument" in result.warnings[0]


def test_recursive_estimates_are_those_of_the_shorter_samples(bank):
    options = {"instruments": "z1, z2, w, dummy(2000)"}
    path = estimate("y = x, w, dummy(1995)", bank, **options).recursive
    early = estimate("y = x, w", bank, last=1990, instruments="z1, z2, w").coefficients
    late = estimate("y = x, w, dummy(1995)", bank, last=2003, **options).coefficients
    for column in ("value", "se"):
        np.testing.assert_allclose(path[column].loc["1990"], [*early[column], np.nan])
        np.testing.assert_allclose(path[column].loc["2003"], late[column])


@pytest.mark.parametrize(
    ("equation", "options", "message"),
    [
        ("y = x, w, z1, 2*x - w", {}, r"collinear.*2\*x - w is a linear combination of x, w\."),
        ("y = x, x", {}, "collinear"),
        ("y = dif(x), x, x[-1]", {}, "collinear"),
        ("y = x, step(1960)", {}, r"step\(1960\) is a linear combination of const"),
        ("y = x, dummy(1960)", {}, r"dummy\(1960\) is zero throughout 1970-2009"),
        ("y = x, w", {"instruments": "z1"}, r"Too few instruments: 2 endogenous \(x, w\), but 1"),
        ("y = x, w", {"instruments": "z1, 2*z1"}, r"Too few.*Adding nothing to the others: 2\*z1"),
        ("y = x, w", {"instruments": "w"}, "Too few instruments"),
        ("y = x", {"endogenous": "x"}, "Too few instruments"),
        ("y = x[-1]", {"instruments": "z1"}, "--endogenous"),
        ("y = x", {"instruments": "z1", "endogenous": "w"}, "w is named as endogenous"),
        ("y = x", {"instruments": "z1", "endogenous": "nil"}, "no series nil"),
        ("y = x", {"instruments": "x, z1", "endogenous": "x"}, "both endogenous and an instrument"),
        ("y = x", {"instruments": "z1, z2, z3", "last": 1973}, "Not enough observations: 4"),
        ("y = x, w", {"last": 1972}, "Not enough observations: 3 in 1970-1972, for 3"),
        ("y = x[-1]", {"first": 1970}, r"x\[-1\] needs x in 1969.*\n.*figures in 1971-2009"),
        ("y = x", {"last": 2015}, "reaches 2015, but the bank covers 1970-2009"),
        ("y = x", {"first": 1990, "last": 1980}, "ends before it starts"),
        ("y = x", {"first": "1990Q1"}, "the bank is annual"),
        ("y = log(x)", {}, r"log\(x\) cannot be computed in"),
        ("y = x*1e200", {}, "Rescale"),
        ("y = z11", {}, "no series z11. Did you mean z1"),
        ("y = 0, x", {}, "--no-constant"),
        ("y", {"constant": False}, "no regressors"),
    ],
)
def test_what_cannot_be_estimated_is_refused(bank, equation, options, message):
    with pytest.raises(InputError, match=message):
        estimate(equation, bank, **options)


@pytest.mark.parametrize("series", ["y", "x", "z1"])
def test_a_gap_is_never_passed_over(bank, series):
    bank.loc["1985", series] = np.nan
    with pytest.raises(InputError, match=rf"{series} is missing in 1985.\n.*1970-1984, 1986-2009"):
        estimate("y = x", bank, instruments="z1")


def test_a_year_absent_from_the_frame_is_a_gap(bank):
    with pytest.raises(InputError, match="missing in 1985"):
        estimate("y = x", bank.drop(pd.Period("1985")))


def test_an_instrument_unrelated_to_the_regressor():
    bank = pd.DataFrame(
        {"x": [1, -1] * 4, "z": [1, 1, -1, -1] * 2, "y": range(8)}, range(2000, 2008)
    )
    with pytest.raises(InputError, match="do not identify x"):
        estimate("y = x", bank, instruments="z", endogenous="x")
