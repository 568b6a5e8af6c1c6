import numpy as np
import pytest

from raw.sample.norway import sample
from tests.banks import read_csv


def test_it_is_labelled_whole_and_repeatable():
    dataset = sample()
    assert dataset.synthetic
    assert dataset.bank.index.year.tolist() == list(range(1978, 2014))
    assert np.isfinite(dataset.bank).all(axis=None)
    assert dataset.bank.equals(sample().bank)


def test_prices_are_one_in_2010():
    prices = sample().bank.loc["2010", ["KPI", "PM90K", "PJKS90K", "BH90K", "PGN90K"]]
    np.testing.assert_allclose(prices, 1, atol=1e-4)


def test_the_two_reforms_break_the_series():
    growth = np.log(sample().bank[["DU90K", "K90K"]]).diff()
    assert growth.index[growth["DU90K"] < -0.05].year.tolist() == [2002]
    assert growth.index[growth["K90K"] > 0.1].year.tolist() == [2010]


@pytest.mark.parametrize(
    ("series", "column"),
    [
        ("RD040", "disposable_income"),
        ("VG90K", "consumption"),
        ("YW90K", "compensation_employees"),
        ("YD90K", "consumption_fixed_capital"),
        ("VJKS90K", "gross_investment"),
        ("RTK", "income_wealth_taxes_received"),
    ],
)
def test_the_magnitudes_are_norways(data, series, column):
    real = read_csv(data / "norway/web_local_gov_accounts_2009_2013.csv")[column]
    np.testing.assert_allclose(sample().bank.loc["2009":, series].mean(), real.mean(), rtol=0.1)


def test_the_revision_changes_the_last_three_years_only():
    changed = (sample().bank != sample(revised=True).bank).any(axis=1)
    assert changed.index[changed].year.tolist() == [2011, 2012, 2013]
