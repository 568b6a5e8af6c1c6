import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from raw.gather import gather_sources
from raw.sources.config import builtin_sources
from tests.banks import read_csv
from tests.raw.sources.server import Table, years
from transforms.errors import InputError

PRODUCTION = {"D1D": "Ywo1", "B1GD": "Yfo1", "P51CD": "Invo1", "P2D": "Vo1"}


def labelled(*codes):
    return {code: f"Label of {code}" for code in codes}


def statbank_tables(release):
    """The reference release, laid out in the tables and units that StatBank has it in."""

    def cell(name, period):
        return release[name][int(period)] if name in release else None

    def production(TRANSAKT, BRANCHE, PRISENHED, Tid):
        if BRANCHE == "VC":
            return cell("lnakk", Tid) * 500
        return cell(("f" if PRISENHED == "LAN" else "") + PRODUCTION[TRANSAKT], Tid)

    def employment(SOCIO, BRANCHE, Tid):
        hours = {("EMPH_DC", "VMEMO"): cell("Hqo1", Tid) * 1000, ("SALH_DC", "VC"): 500_000}
        return hours.get((SOCIO, BRANCHE), -1)

    time, prices = {"Tid": years(1971, 2018)}, {"PRISENHED": labelled("V", "LAN")}
    industries = {"BRANCHE": labelled("VC", "VMEMO")}
    return {
        "NABP10": Table(
            {"TRANSAKT": labelled(*PRODUCTION), **industries, **prices, **time}, production
        ),
        "NABB10": Table(
            {"SOCIO": labelled("EMPH_DC", "SALH_DC"), **industries, **time}, employment
        ),
        "OFF26": Table(
            {"UDGIFT": labelled("4", "5"), "SEKTOR": labelled("TOTAL"), **time},
            lambda UDGIFT, SEKTOR, Tid: cell({"4": "Spzt_xo1", "5": "Spzu_xo1"}[UDGIFT], Tid),
            updated="2025-06-04T08:00:00",
        ),
        "NOF1": Table(
            {"TRANSAKT": labelled("P1K", "P2D"), **prices, "Tid": years(2014, 2018)},
            lambda TRANSAKT, PRISENHED, Tid: 10 * (TRANSAKT == "P1K") + (PRISENHED == "LAN"),
        ),
    }


@pytest.fixture
def reference(data, server):
    release = pd.read_csv(data / "government/release_2019.csv", index_col=0)
    server.tables = statbank_tables(release)
    return release.drop(columns="fYfo1gl")


def test_jun14_gives_back_the_release_that_the_tables_hold(reference, landing, server):
    release = gather_sources("jun14", landing)
    assert release.bank.columns.tolist() == reference.columns.tolist()
    np.testing.assert_allclose(release.bank, reference, rtol=1e-14)
    assert (str(release.released), len(server.downloads)) == ("2025-06-04", 3)
    names = [release.origins[position].name for position in release.cell_origins[0]]
    assert dict(zip(reference, names, strict=True))["Hqo1"] == "NABB10"
    assert release.info["hqo1"].unit == "m hours"
    assert "NABP10" in release.info["lnakk"].source
    assert "NABB10: SOCIO=SALH_DC" in release.info["lnakk"].source


def test_okt18_adds_the_input_method(reference, landing):
    bank = gather_sources("okt18", landing).bank
    added = bank.drop(columns=reference.columns)
    assert added.loc["2014"].to_dict() == {"Xo1gl": 10, "fXo1gl": 11, "Vo1gl": 0, "fVo1gl": 1}
    assert added.loc[:"2013"].isna().all(axis=None)


def test_a_file_can_include_a_built_in_and_replace_a_series(reference, gather):
    release = gather(
        'include = ["jun14"]\n[series.SPZU_XO1]\nsource = "consumption"\n'
        "select = { UDGIFT = 5 }\nsign = -1"
    )
    assert release.bank.shape[1] == reference.shape[1]
    np.testing.assert_allclose(release.bank["SPZU_XO1"], -reference["Spzu_xo1"])


@pytest.fixture
def norway(data, server):
    real = json.loads((data / "norway/ssb_10721.jsonstat1.json").read_bytes())["dataset"]
    categories = {code: real["dimension"][code]["category"] for code in ("Sektor", "Art", "Tid")}
    cube = np.reshape(real["value"], [len(category["index"]) for category in categories.values()])
    server.tables["10721"] = Table(
        {code: category["label"] for code, category in categories.items()},
        lambda **codes: int(cube[tuple(categories[v]["index"][c] for v, c in codes.items())]),
        unit="NOK million",
    )


def test_modag_adds_up_on_the_real_table(norway, landing):
    release = gather_sources("modag", landing)
    k = release.bank.rename(columns=lambda name: name.removeprefix("k_"))
    assert k.loc["2013", ["A", "F"]].tolist() == [443_904, -23_919]
    for total, count in (("A", 7), ("B", 9), ("D", 3)):
        parts = k[[f"{total}{n}" for n in range(1, count + 1)]].sum(axis=1)
        np.testing.assert_allclose(parts, k[total], atol=3)
    assert {"C", "E", "A51", "A52", "A53", "A55", "A711", "A74", "B41", "B811", "B82"} < set(k)
    assert release.info["k_a"].unit == "NOK million"
    assert "Total revenue" in release.info["k_a"].description


def test_the_built_in_names(landing):
    assert list(builtin_sources()) == ["jun14", "modag", "okt18"]
    with pytest.raises(InputError, match="built-in sources: jun14, modag, okt18"):
        gather_sources("../jun14", landing)


@pytest.mark.slow
def test_one_command_gives_the_expected_bank(nrbank, reference, server, data):
    refreshed = nrbank("refresh", "--sources", "jun14", "--direct")
    assert refreshed.code == 0, refreshed.err
    assert nrbank("export", "out.csv").code == 0
    bank = pd.read_csv("out.csv", index_col=0)
    expected = pd.read_csv(data / "government/expected_jun14_2019.csv", index_col=0)
    np.testing.assert_allclose(bank[expected.columns], expected, rtol=1e-8)
    assert nrbank("refresh", "--sources", "jun14", "--direct").code == 0
    assert len(server.downloads) == 3
    assert len(json.loads(nrbank("vintages", "--json").out)) == 1


def input_method_table(release, first):
    """NOF1 as it must be if output less intermediate consumption is the release's fYfo1gl."""
    output = release["Yfo1"] + release["Vo1"]
    at_last_years_prices = sum(
        release[volume] * (release[value] / release[volume]).shift()
        for value, volume in (("Yfo1", "fYfo1gl"), ("Vo1", "fVo1"))
    )
    index = (at_last_years_prices / output.shift()).fillna(1).cumprod()
    series = {
        ("P1K", "V"): output,
        ("P1K", "LAN"): output[2010] * index / index[2010],
        ("P2D", "V"): release["Vo1"],
        ("P2D", "LAN"): release["fVo1"],
    }
    codes = {"TRANSAKT": labelled("P1K", "P2D"), "PRISENHED": labelled("V", "LAN")}
    return Table(
        codes | {"Tid": years(first, 2018)},
        lambda TRANSAKT, PRISENHED, Tid: series[TRANSAKT, PRISENHED][int(Tid)],
    )


@pytest.mark.parametrize("first", [2007, 2014])
def test_one_command_gives_the_okt18_bank(nrbank, exported, reference, server, government, first):
    release = pd.read_csv(government / "release_2019.csv", index_col=0)
    server.tables["NOF1"] = input_method_table(release, first)
    command = ("refresh", "--sources", "okt18", "--edition", "okt18", "--direct")
    refreshed = nrbank(*command)
    assert refreshed.code == 0, refreshed.err
    assert f"fYfo1gl is spliced: before {first}" in refreshed.out
    bank, expected = exported(), read_csv(government / "expected_okt18_2019.csv")
    if first == 2007:  # The two methods are one until then, so the splice loses nothing.
        np.testing.assert_allclose(bank[expected.columns], expected, rtol=1e-8)
    for name in ("pywo1gl", "dtlo1", "tfpo1"):
        growth = [frame[name].loc[str(first) :].pct_change() for frame in (bank, expected)]
        np.testing.assert_allclose(*growth, atol=1e-8)
    assert "Nothing has changed" in nrbank(*command).out
    assert (len(server.downloads), nrbank("verify").code) == (4, 0)


def test_one_command_gives_norways_accounts(nrbank, exported, norway, server):
    refreshed = nrbank("refresh", "--sources", "modag", "--direct")
    assert refreshed.code == 0, refreshed.err
    assert "(modag)" in refreshed.out
    assert exported().loc["2013", ["k_A", "NFI040"]].tolist() == [443_904, -23_919]
    assert "Nothing has changed" in nrbank("refresh").out

    table = server.tables["10721"]
    server.tables["10721"] = replace(
        table,
        figure=lambda **codes: table.figure(**codes) + 100 * (codes["Art"] == "A"),
        updated="2026-03-01T08:00:00",
    )
    broken = nrbank("refresh", "--direct")
    assert (broken.code, "k_A " in broken.err) == (1, True)
    assert exported().at["2013", "k_A"] == 443_904
