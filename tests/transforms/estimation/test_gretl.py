"""Against gretl 2022c's printout on Klein's Model I and on Danish money demand."""

import re
from decimal import Decimal

import pandas as pd
import pytest

from transforms.estimation.api import cointegration, estimate, unit_root

NUMBER = r"-?\d+\.?\d*(?:e[-+]\d+)?"
INSTRUMENTS = "G, T, Wg, A, K[-1], P[-1], X[-1]"
KLEIN = {
    "C 0 P P(-1) W": "C = P, P[-1], W",
    "I 0 P P(-1) K(-1)": "I = P, P[-1], K[-1]",
    "Wp 0 X X(-1) A": "Wp = X, X[-1], A",
}
MONEY = "ols d_LRM 0 d_LRY d_IBO LRM(-1) LRY(-1) IBO(-1)"
STATISTICS = {
    "Sum squared resid": "rss",
    "S.E. of regression": "sigma",
    "\nR-squared": "r2",
    "Adjusted R-squared": "adjusted_r2",
    "Durbin-Watson": "durbin_watson",
}
LIKELIHOOD = {
    "Log-likelihood": "log_likelihood",
    "Akaike criterion": "aic",
    "Schwarz criterion": "bic",
}


@pytest.fixture(scope="module")
def gretl(data):
    """The output of a command; with several, of the first of each after the one before."""
    text = (data / "econometrics/gretl_2022c_results.txt").read_text(encoding="utf-8")

    def output(*commands):
        rest = text
        for command in commands:
            rest = rest.split(f"? {command}\n", 1)[1]
        return rest.split("\n? ")[0]

    return output


def printed(text):
    """Equal to whatever rounds to this text."""
    return pytest.approx(float(text), rel=0, abs=0.5001 * 10.0 ** Decimal(text).as_tuple().exponent)


def after(label, text):
    return printed(re.search(rf"{label}[\s=]+({NUMBER})", text)[1])


def table(text):
    rows = re.findall(
        rf"^  \w+ +({NUMBER}) +({NUMBER}) +({NUMBER}) +({NUMBER})", text, re.MULTILINE
    )
    return [list(map(printed, row)) for row in rows]


def assert_regression(result, text):
    assert result.coefficients.to_numpy().tolist() == table(text)
    for label, key in (STATISTICS | (LIKELIHOOD if result.method == "OLS" else {})).items():
        assert result.statistics[key] == after(label, text), label
    joint = result.tests["Regressors"]
    assert joint.statistic == after(r"F\({}, {}\)".format(*joint.df), text)
    assert joint.p == after(r"P-value\(F\)", text)


@pytest.mark.parametrize("command", KLEIN)
def test_klein_by_least_squares(gretl, klein, command):
    assert_regression(estimate(KLEIN[command], klein, 1921, 1941), gretl(f"ols {command}"))


@pytest.mark.parametrize("instruments", [INSTRUMENTS, f"const, {INSTRUMENTS}"])
@pytest.mark.parametrize("command", KLEIN)
def test_klein_by_two_stage_least_squares(gretl, klein, command, instruments):
    result = estimate(KLEIN[command], klein, 1921, 1941, instruments=instruments)
    text = gretl(f"tsls {command} ; Z")
    assert_regression(result, text)
    assert result.instrumented == re.search(r"Instrumented: (.*)", text)[1].split()
    sargan, hausman = result.tests["Sargan"], result.tests["Hausman"]
    assert sargan.statistic == after("LM", text)
    assert sargan.p == after(rf"P\(Chi-square\({sargan.df[0]}\) > [\d.]+\)", text)
    assert hausman.statistic == after(rf"statistic: Chi-square\({hausman.df[0]}\)", text)
    if len(result.instrumented) == 1:
        first = result.tests[f"First-stage F, {result.instrumented[0]}"]
        assert first.statistic == after(r"F-statistic \({}, {}\)".format(*first.df), text)
    else:
        assert result.tests["Cragg-Donald"].statistic == after("eigenvalue", text)


def test_only_the_outside_instruments_need_listing(gretl, klein):
    result = estimate("Wp = X, X[-1], A", klein, instruments="G, T, Wg, K[-1], P[-1]")
    assert_regression(result, gretl("tsls Wp 0 X X(-1) A ; Z"))


@pytest.mark.parametrize("name", ["klein", "denmark"])
def test_residual_tests(gretl, request, name):
    command, equation = {
        "klein": ("ols C 0 P P(-1) W", "C = P, P[-1], W"),
        "denmark": (MONEY, "dif(LRM) = dif(LRY), dif(IBO), LRM[-1], LRY[-1], IBO[-1]"),
    }[name]
    result = estimate(equation, request.getfixturevalue(name))
    assert_regression(result, gretl(command))
    tests, count = result.tests, len(result.periods)

    text = gretl(command, "modtest 2 --autocorr --quiet")
    assert tests["AR 1-2"].statistic == after("LMF", text)
    assert tests["AR 1-2"].lm == after(r"TR\^2", text)
    assert tests["AR 1-2"].p == after(r"P\(F\({},{}\) > [\d.]+\)".format(*tests["AR 1-2"].df), text)
    assert tests["ARCH 1-1"].lm == after("LM", gretl(command, "modtest 1 --arch"))
    text = gretl(command, "modtest --normality --quiet")
    assert tests["Normality"].statistic == after(r"Chi-square\(2\)", text)
    assert tests["Normality"].p == after("p-value", text)
    assert tests["RESET23"].statistic == after("statistic: F", gretl(command, "reset --quiet"))

    # PcGive's F form follows from the R-squared that gretl prints.
    r2 = after("LM", gretl(command, "modtest 1 --arch")).expected / (count - 1)
    assert tests["ARCH 1-1"].statistic == pytest.approx(r2 / (1 - r2) * (count - 2), rel=1e-5)
    for test, option in (("Hetero", "--white-nocross"), ("Hetero-X", "--white")):
        text = gretl(command, f"modtest {option}")
        terms = int(re.search(r"Chi-square\((\d+)\)", text)[1])
        r2 = after("Unadjusted R-squared", text).expected
        assert tests[test].lm == after(r"TR\^2", text)
        assert tests[test].df == (terms, count - terms - 1)
        form = r2 / (1 - r2) * (count - terms - 1) / terms
        assert tests[test].statistic == pytest.approx(form, rel=1e-5)


def test_residual_tests_with_instruments(gretl, klein):
    tests = estimate("C = P, P[-1], W", klein, instruments=INSTRUMENTS).tests
    command = "tsls C 0 P P(-1) W ; Z"
    text = gretl(command, "modtest 2 --autocorr")
    assert tests["AR 1-2"].statistic == after("Pseudo-LMF", text)
    # gretl labels it F(2,17), but its p-value is that of F(2,15).
    assert tests["AR 1-2"].p == after(r"> [\d.]+\)", text)
    text = gretl(command, "modtest --normality --quiet")
    assert tests["Normality"].statistic == after(r"Chi-square\(2\)", text)
    assert "RESET23" not in tests


@pytest.mark.parametrize(
    ("lags", "command"), [(0, "adf 0 LRM --c --ct"), (2, "adf 2 LRM --c --ct --verbose")]
)
@pytest.mark.parametrize(("series", "part"), [("LRM", 1), ("LRM = trend()", 2)])
def test_dickey_fuller(gretl, denmark, lags, command, series, part):
    test = unit_root(series, denmark, lags=lags)
    text = gretl(command).split("  model:")[part]
    assert len(test.regression.periods) == after("sample size", gretl(command))
    assert test.statistic == after(r"tau_ct?\(1\)", text)
    assert test.regression.coefficients.loc["lag(LRM, 1)", "value"] == after(r"\(a - 1\):", text)
    # gretl's p-values are from MacKinnon's 1996 tables, and statsmodels' from his 1994 formula.
    assert test.p == pytest.approx(after("p-value", text).expected, abs=0.01)
    assert not test.rejected


def test_engle_granger(gretl, denmark):
    steps = re.split(r"Step \d:", gretl("coint 1 LRM LRY IBO IDE"))[1:]
    for name, text in zip(denmark, steps, strict=False):
        assert unit_root(name, denmark, lags=1).statistic == after(r"tau_c\(1\)", text)
    test = cointegration("LRM = LRY, IBO, IDE", denmark, lags=1)
    assert test.levels.coefficients.to_numpy().tolist() == table(steps[4])
    assert test.statistic == after(r"tau_c\(4\)", steps[5])
    assert test.p == pytest.approx(after("p-value", steps[5]).expected, abs=0.001)
    # Against Dickey and Fuller's own -2.9, residuals would pass far too easily.
    assert test.critical["5%"] < -4.1
    assert not test.rejected


def test_kleins_dynamic_simulation(gretl, klein, nrbank, tmp_path):
    """Estimated, fed into the model one equation after another, and solved."""
    klein.to_csv("klein.csv")
    (tmp_path / "klein.frm").write_text(
        "FRML _S C = 0; FRML _S I = 0; FRML _S Wp = 0;\n"
        "FRML _I P = X - T - Wp; FRML _I W = Wp + Wg; FRML _I X = C + I + G;\n"
        "FRML _I K = K[-1] + I;\n",
        encoding="utf-8",
    )
    period = "--bank", "klein.csv", "--from", 1921, "--to", 1941
    for equation in KLEIN.values():
        options = "--instruments", INSTRUMENTS, "--model", "klein.frm", "--out", "klein.frm"
        assert nrbank("estimate", equation, *period, *options).code == 0
    assert nrbank("model", "simulate", "klein.frm", *period, "--out", "solved.csv").code == 0
    solved = pd.read_csv("solved.csv", index_col=0).loc[1921:, ["C", "I", "Wp", "P", "W", "X", "K"]]
    rows = gretl("matrix F = $fcast").splitlines()[2:]
    assert solved.to_numpy().tolist() == [list(map(printed, row.split())) for row in rows]
