import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.banks import assert_close, nan
from transforms.bank import as_bank
from transforms.errors import InputError
from transforms.periods import format_period, format_periods, match_period, parse_period


@given(st.integers(1500, 2500), st.integers(1, 12), st.sampled_from("YQM"))
def test_a_period_reads_back(year, month, freq):
    period = pd.Period(year=year, month=month, freq="M").asfreq(freq)
    assert parse_period(format_period(period)) == period


@pytest.mark.parametrize("text", ["2020Q5", "2020M13", "20", "2020.0", "9999", "", "x2020"])
def test_what_is_no_period(text):
    assert match_period(text) is None


def test_runs_are_folded():
    years = map(parse_period, [1980, 1972, 1971, 1973])
    assert format_periods(years) == "1971-1973, 1980"


def test_a_bank_is_sorted_and_has_no_gap_in_its_index():
    bank = as_bank(pd.DataFrame({"x": [3, 1]}, index=[2003, 2001]))
    assert list(map(format_period, bank.index)) == ["2001", "2002", "2003"]
    assert_close(bank["x"], [1, nan, 3])


@pytest.mark.parametrize(
    ("frame", "message"),
    [
        (pd.DataFrame({"x": [1, 2]}, index=[2001, 2001]), "2001 twice"),
        (pd.DataFrame({"x": [1], "X": [2]}, index=[2001]), "x twice"),
        (pd.DataFrame({"x": [1, 2]}, index=["2001", "2001Q2"]), "mixes"),
        (pd.DataFrame({"x": ["one"]}, index=[2001]), "not a number"),
    ],
)
def test_what_is_no_bank(frame, message):
    with pytest.raises(InputError, match=message):
        as_bank(frame)
