import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.banks import assert_close, bank, nan, read_csv, run
from transforms.errors import InputError
from transforms.indices import chain, infer_base_year, rereference

SECTIONS = "abcdefghijklmnopqrst"
positive = st.lists(st.floats(0.5, 2), min_size=6, max_size=6).map(np.array)


@given(positive, st.integers(0, 5))
def test_a_chain_is_one_in_the_base_year_and_grows_by_its_factors(growth, base):
    index, _ = chain(growth, slice(base, base + 1))
    assert index[base] == 1
    assert_close(index[1:] / index[:-1], growth[1:])


@pytest.mark.parametrize(
    ("x", "expected", "warning"),
    [
        ([1, 2, 4, 8, nan, 32], [0.25, 0.5, 1, 2, nan, nan], "from 2005 on"),
        ([1, 2, 4, 8, 0, 32], [0.25, 0.5, 1, 2, nan, nan], "from 2005 on"),
        ([0, 2, 4, 8, 16, 32], [nan, 0.5, 1, 2, 4, 8], "before 2002"),
    ],
)
def test_a_break_loses_only_the_years_beyond_it(x, expected, warning):
    result = run("p = chain(x/x[-1]);", bank(x=x), base_year=2003)
    assert_close(result.bank["p"], expected)
    assert any(text.startswith("p is missing") and warning in text for text in result.warnings)


def test_a_late_start_is_no_break():
    result = run("p = chain(x/x[-1]);", bank(x=[nan, nan, 4, 8]), base_year=2003)
    assert_close(result.bank["p"], [nan, nan, 1, 2])
    assert result.warnings == []


def test_a_quarterly_chain_averages_one_in_the_base_year():
    result = run("p = chain(x/x[-1]);", bank("2001Q1", "Q", x=[1, 2, 3, 4, 5]), base_year=2001)
    assert_close(result.bank["p"], [0.4, 0.8, 1.2, 1.6, 2])


def test_splicing_and_rebasing():
    frame = bank(new=[nan, nan, 10, 12], old=[2, 4, 5, 7])
    result = run("s = splice(new, old); r = rebase(old, 2002);", frame)
    assert_close(result.bank["s"], [4, 8, 10, 12])
    assert_close(result.bank["r"], [0.5, 1, 1.25, 1.75])
    assert "before 2003 it follows the growth of old" in result.warnings[0]


def test_the_base_year_is_where_prices_agree():
    assert infer_base_year(bank(X=[90, 100, 120], fX=[95, 100, 110])) == 2002
    with pytest.raises(InputError, match="--base-year"):
        run("p = rebase(X);", bank(X=[90, 101, 120], fX=[95, 100, 110]))


def test_a_new_reference_year_keeps_growth():
    moved = rereference(bank(X=[90, 100, 121], fX=[95, 100, 110]), 2002, 2003)
    assert_close(moved["fX"], [104.5, 110, 121])
    assert_close(moved["X"], [90, 100, 121])


def test_an_aggregate_with_a_subtracted_item():
    # 2002 at 2001's prices is 1*12 - 2*2 = 8, against 1*10 - 2*1 = 8 in 2001; 2003 is 22/18.
    frame = bank(pa=[1, 2, 2], qa=[10, 12, 14], pb=[2, 3, 4], qb=[1, 2, 2])
    text = "list p = pa, pb; list q = qa, -qb; (series P, series Q) = laspchain(#p, #q, 2002);"
    result = run(text, frame).bank
    assert_close(result["Q"], [18, 18, 22])
    assert_close(result["P"], [8 / 18, 1, 20 / 22])


def test_an_aggregate_may_take_the_name_of_one_of_its_prices():
    # 2002 at 2001's prices is 12 + 4 = 16, against 12 in 2001; at its own prices it is 30.
    frame = bank(pa=[1, 2], qa=[10, 12], pb=[2, 3], qb=[1, 2])
    text = "list p = pa, pb; list q = qa, qb; (pa, Q) = laspchain(#p, #q, 2001);"
    result = run(text, frame).bank
    assert_close(result["Q"], [12, 16])
    assert_close(result["pa"], [1, 30 / 16])


@pytest.mark.parametrize(
    ("volume", "base_year", "remark"),
    [
        ([9500, 10_000, 11_000], None, "differ more than 5 times: fV and V."),
        ([9, 9.5, 11], None, None),
        ([9, 9.5, 11], 2003, "The chained prices of fX, fV refer to another year"),
    ],
)
def test_a_volume_that_is_not_in_base_year_prices_is_named(volume, base_year, remark):
    frame = bank(X=[90, 100, 120], fX=[95, 100, 110], V=[8, 10, 12], fV=volume)
    warnings = run("p = V/fV;", frame, base_year).warnings
    assert [remark in warning for warning in warnings] == [True] * bool(remark)


@given(positive, positive, positive, positive)
def test_contributions_add_up_to_the_growth_of_the_aggregate(pa, qa, pb, qb):
    text = """list p = pa, pb; list q = qa, -qb; A = pa*qa; B = pb*qb; T = A - B;
    fT = laspq(#p, #q, 2003); growth = pch(fT);
    parts = contribution(A, qa, T) - contribution(B, qb, T);"""
    result = run(text, bank(pa=pa, qa=100 * qa, pb=pb, qb=qb)).bank
    assert result["growth"].count() == 5
    assert_close(result["parts"], result["growth"], 1e-10)


def test_eurostats_sections_chain_to_the_published_total(data):
    frame = read_csv(data / "eurostat" / "dk_value_added.csv")
    text = f"""list s = {", ".join(SECTIONS)};
    for x = #s; p{{x}} = Yf_{{x}}/fYf_{{x}}; end;
    list prices = #s prefix='p'; list volumes = #s prefix='fYf_';
    linked = laspq(#prices, #volumes); added = sum(#volumes);
    total = chainvolume(Yf_total, d_Yf_total);"""
    result = run(text, frame).bank
    assert_close(result["linked"], frame["fYf_total"], 1e-5)
    assert_close(result["total"], frame["fYf_total"], 1e-5)
    assert (result["added"] / frame["fYf_total"] - 1).abs().max() > 0.05
