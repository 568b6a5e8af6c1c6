import pandas as pd
import pytest

from raw.sample.denmark import sample
from transforms.indices import price_agreement


@pytest.fixture(params=[False, True], ids=["first", "revised"])
def bank(request):
    return sample(revised=request.param).bank


def at_last_years_prices(bank, name):
    return (bank["f" + name] * (bank[name] / bank["f" + name]).shift()).iloc[1:]


def test_it_is_labelled_complete_and_the_same_each_time():
    dataset = sample()
    assert dataset.synthetic and dataset.bank.notna().all(axis=None)
    assert dataset.bank.equals(sample().bank)


def test_every_volume_refers_to_2010(bank):
    assert price_agreement(bank).loc[2010].all()


@pytest.mark.parametrize("s", ["o1", "o"])
def test_value_added_is_the_sum_of_its_costs(bank, s):
    costs = bank.eval(f"Yw{s} + Inv{s} + Spzt_x{s} - Spzu_x{s}")
    assert costs.to_numpy() == pytest.approx(bank[f"Yf{s}"].to_numpy(), abs=1e-5)


@pytest.mark.parametrize(
    ("total", "first", "second"),
    [("Invo1", "Invmo1", "Invbo1"), ("Invo", "Invmo", "Invbo"), ("Vo1", "Veo1", "Vmo1")],
)
def test_parts_add_up_at_both_sets_of_prices(bank, total, first, second):
    for valued in (lambda name: bank[name], lambda name: at_last_years_prices(bank, name)):
        assert (valued(first) + valued(second) - valued(total)).abs().max() < 1e-4


def test_the_two_methods_part_in_2008(bank):
    gap = (bank["fYfo1"] / bank["fYfo1gl"]).pct_change()
    assert gap.loc[:"2007"].abs().max() < 1e-9
    assert gap.loc["2008":].between(0.001, 0.02).all()


def test_cost_shares_are_near_the_real_ones(data, bank):
    real = pd.read_csv(data / "government" / "release_2019.csv", index_col=0).loc[2017]
    ours, costs = bank.loc["2017"], ["Ywo1", "Invo1", "Vo1"]
    assert (ours[costs] / ours["Yfo1"]).tolist() == pytest.approx(
        (real[costs] / real["Yfo1"]).tolist(), abs=0.01
    )


def test_the_revised_release_adds_a_year_and_changes_a_few_late_figures():
    old, new = sample().bank, sample(revised=True).bank
    assert len(new) == len(old) + 1
    assert (new.iloc[:-1] != old).sum(axis=1).tolist() == [0] * (len(old) - 3) + [1, 2, 4]
