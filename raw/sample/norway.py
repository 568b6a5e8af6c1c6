"""Synthetic accounts of Norwegian local government, 1978-2013, as inputs to the modag edition.

Spending, capital and fees follow the thesis's four equations, with noise of the size that it
reports. Income is drawn first and state transfers fill the gap, so no solver is needed, and the
model file gets an independent check. Observed figures are rounded, which hides the last digits
in which platforms differ; totals are then exact sums and products of them.
"""

from collections import defaultdict
from math import exp, log

import pandas as pd

from raw.formats.dataset import Dataset
from raw.sample.norway_setting import BASE_YEAR, YEARS, Setting

FIRST_YEAR = 1978
_HOSPITALS, _ROADS = 2002, 2010
# Brings the price of fees to 1 in the base year.
_FIRST_FEE_PRICE = 0.166649
# Small items, as shares of net disposable income.
_SHARES = {
    "YTAK": 0.033,
    "RT452": 0.006,
    "RAM040": 0.018,
    "YEN230": 0.007,
    "NLGR040": 0.005,
    "RV999040": 0.016,
    "RV040015": 0.009,
    "RV040040": 0.012,
    "RVORG040": 0.04,
    "RVPFAG040": 0.01,
    "RU668": 0.025,
    "YTUK": -0.03,
    "NKO040": -0.004,
    "VJNE040": -0.005,
}


def sample(*, revised: bool = False) -> Dataset:
    """The revised release draws the last three years anew."""
    accounts = _Accounts(Setting(revised))
    for year in YEARS:
        accounts.add_year(year)
    bank = pd.DataFrame(accounts.figures, dtype="float64").loc[FIRST_YEAR:]
    bank.index = pd.period_range(str(FIRST_YEAR), periods=len(bank), freq="Y")
    # Names in lower case are working figures, which no statistician would publish.
    return Dataset(
        bank[sorted(name for name in accounts.figures if name.isupper())], synthetic=True
    )


class _Accounts:
    def __init__(self, setting: Setting) -> None:
        self._setting = setting
        self.figures: dict[str, dict[int, float]] = defaultdict(dict)
        self._year = YEARS[0]

    def add_year(self, year: int) -> None:
        self._year = year
        self._households()
        self._operations()
        self._capital()
        self._fees()
        self._finances()
        self._revenue()

    def __getitem__(self, name: str) -> float:
        return self.figures[name][self._year]

    def __setitem__(self, name: str, value: float) -> None:
        self.figures[name][self._year] = value

    def _given(self, name: str) -> float:
        return self._setting.paths[name][self._year]

    def _noise(self, name: str, size: float) -> float:
        return self._setting.noise(name, self._year, size)

    def _past(self, name: str, lag: int = 1, start: float | None = None) -> float:
        """Before the first year, a series stands at its first figure, or at `start`."""
        known = self.figures[name]
        return known.get(self._year - lag, known.get(YEARS[0], 0.0) if start is None else start)

    def _growth(self, name: str, lag: int = 0) -> float:
        if self._year - lag <= YEARS[0]:
            return 0.0
        return log(self._past(name, lag) / self._past(name, lag + 1))

    def _shift(self, by_year: dict[int, float]) -> float:
        return by_year.get(self._year, 0.0)

    def _households(self) -> None:
        for name, decimals in (("NB", 1), ("KPI", 4), ("GS", 0), ("GB", 0), ("NSOS", 1)):
            self[name] = round(self._given(name), decimals)
        self["RD300"] = round(self._given("real_RD300") * self["KPI"])
        self["real_RD300"] = self["RD300"] / self["KPI"]
        self["C"] = round(0.94 * self["real_RD300"] * exp(self._noise("C", 0.012)))
        self["RTN"] = round(0.33 * self["RD300"] * exp(self._noise("RTN", 0.02)))
        self["NF300"] = round(1.1 * self["RD300"] * exp(self._noise("NF300", 0.04)))

    def _operations(self) -> None:
        # Income answers to last year's boom, and to the financial crisis.
        cycle = 0.6 * (self._growth("C", 1) - 0.025) + self._shift({2008: -0.057, 2009: 0.03})
        cycle += self._noise("income", 0.012)
        heads = self["NB"] * self["KPI"]
        self["RD040"] = round(self._given("real_income") * exp(cycle) * heads)
        self["income"] = self["RD040"] / heads
        spent = self._past("spending", start=35)
        growth = (
            0.2735
            + 0.1094 * self._growth("income")
            - 0.1663 * log(spent)
            + (0.1116 - 0.0090 * (self._year > _HOSPITALS)) * log(self._past("income"))
            + self._shift({_HOSPITALS: -0.2302})
        )
        self["DU90K"] = round(spent * exp(growth + self._noise("DU90K", 0.00912)) * self["NB"])
        self["spending"] = self["DU90K"] / self["NB"]
        self._split_between_labour_and_goods()

    def _split_between_labour_and_goods(self) -> None:
        def hourly_cost(year: int) -> float:
            paths = self._setting.paths
            return paths["WW90K"][year] * (1 + paths["TFF90K"][year] + paths["TFR90K"][year]) / 1000

        self["PM90K"] = round(self._given("PM90K"), 4)
        self["NRG90K"] = round(0.022 * self["DU90K"] * exp(self._noise("NRG90K", 0.04)))
        self["VNRG90K"] = round(self["NRG90K"] * self._given("energy_price"))
        share = self._given("labour_share")
        hours_per_good = share / (1 - share) * self["PM90K"] / hourly_cost(self._year)
        volume_per_hour = hourly_cost(BASE_YEAR) * 1.005 ** (self._year - BASE_YEAR)
        goods = (self["DU90K"] - self["NRG90K"]) / (1 + hours_per_good * volume_per_hour)
        self["M90K"], self["LW90K"] = round(goods), round(goods * hours_per_good)
        self["NW90K"] = round(self["LW90K"] / self._given("HW90K"), 1)
        self["YWW90K"] = round(self["LW90K"] * self._given("WW90K") / 1000)
        self["YWTF90K"] = round(self["YWW90K"] * self._given("TFF90K"))
        self["YWTR90K"] = round(self["YWW90K"] * self._given("TFR90K"))
        self["YW90K"] = self["YWW90K"] + self["YWTF90K"] + self["YWTR90K"]
        self["VH90K"] = self["VNRG90K"] + self["PM90K"] * self["M90K"]
        self["VDU90K"] = self["YW90K"] + self["VH90K"]

    def _capital(self) -> None:
        cost = self["VDU90K"] - self["VNRG90K"]
        share = self["YW90K"] / cost
        self["inputs"] = (self["LW90K"] / 1000) ** share * self["M90K"] ** (1 - share)
        price = self["PJKS90K"] = round(self._given("PJKS90K"), 4)
        self["RSTAT5"] = round(self._given("RSTAT5"), 4)
        user_cost = price * (self["RSTAT5"] + 0.04 - (price / self._past("PJKS90K") - 1))
        start = 270_000
        before = self._past("K90K", start=start)
        growth = (
            0.2153
            + (1 - 0.6014) * self._growth("inputs")
            - 0.0147 * log(user_cost * self["inputs"] / cost)
            - 0.0551 * log(self._past("K90K", 2, start) / self._past("inputs", 2))
            + self._shift({1991: -0.0209, _ROADS: 0.1912})
        )
        self["K90K"] = round(before * exp(growth + self._noise("K90K", 0.00607)))
        self["FD90K"] = round(0.04 * before * exp(self._noise("FD90K", 0.01)))
        self["YD90K"] = round(price * self["FD90K"] * exp(self._noise("YD90K", 0.005)))
        # Hospitals and roads changed hands unpaid, so they are no part of investment.
        moved = self["K90K"] - before * 1.025 if self._year in (_HOSPITALS, _ROADS) else 0
        self["JKS90K"] = round(self["K90K"] - before + self["FD90K"] - moved)
        self["VJKS90K"] = price * self["JKS90K"]

    def _fees(self) -> None:
        self["YTS90K"], self["YE90K"] = round(0.0002 * self["VDU90K"]), 0
        taxes = self["YTS90K"] * (self["M90K"] + self["NRG90K"]) / self["VH90K"]
        output = self["DU90K"] + self["FD90K"] + taxes
        self["unit_cost"] = self["VDU90K"] / output
        growth = (
            0.0111
            + 0.2728 * self._growth("BH90K", 1)
            + 0.3226 * self._growth("BH90K", 2)
            + 0.5006 * self._growth("unit_cost")
            - 0.3288 * self._growth("unit_cost", 2)
            + self._shift({1987: 0.0264, 2006: -0.0180})
        )
        before = self._past("BH90K", start=_FIRST_FEE_PRICE)
        self["BH90K"] = round(before * exp(growth + self._noise("BH90K", 0.0091)), 6)
        self["real_fee"] = self["BH90K"] / self["KPI"]
        before = self._past("XZ90K", start=13_000)
        growth = (
            0.1949
            - 0.0691 * log(before)
            - 0.6973 * self._growth("real_fee", 1)
            + 0.0416 * log(self._past("real_RD300", 2))
            + self._shift({1988: 0.0960, 1991: 0.0677, 2001: 0.0547, _HOSPITALS: -0.0623})
        )
        self["XZ90K"] = round(before * exp(growth + self._noise("XZ90K", 0.0128)))
        self["VXZ90K"] = self["BH90K"] * self["XZ90K"]
        self._consumption(output)

    def _consumption(self, output: float) -> None:
        self["GN90K"] = round(0.42 * self["XZ90K"] * exp(self._noise("GN90K", 0.02)))
        self["PGN90K"] = round(self["BH90K"] * (1 + 0.002 * (self._year - BASE_YEAR)), 4)
        self["X95KB"] = round(0.005 * output)
        self["VX95KB"] = round(self["X95KB"] * self["PJKS90K"])
        unchained = 1 + 0.0003 * (self._year - BASE_YEAR)
        self["G90K"] = round((output + self["GN90K"] - self["XZ90K"] - self["X95KB"]) * unchained)
        self["VX90K"] = self["VDU90K"] + self["YD90K"] + self["YTS90K"]
        bought, sold = self["PGN90K"] * self["GN90K"], self["VXZ90K"] + self["VX95KB"]
        self["VG90K"] = self["VX90K"] + bought - sold

    def _finances(self) -> None:
        income = self["RD040"]
        for name, share in _SHARES.items():
            self[name] = round(share * income * exp(self._noise(name, 0.05)))
        invested = self["VJKS90K"] - self["YD90K"] + self["VJNE040"]
        self["NFI040"] = income - self["VG90K"] + self["NKO040"] - invested
        usual_income = self._given("real_income") * self["NB"] * self["KPI"]
        self["BF040"] = round(self._given("asset_ratio") * usual_income)
        self["BFINNSKUDDMV040"] = round(0.5 * self["BF040"] * exp(self._noise("deposits", 0.02)))
        net_debt = self._past("net_debt", start=0.35 * income) - self["NFI040"]
        # Shares gain in value, which lowers net debt without any lending.
        net_debt -= self["BF040"] * (0.015 + self._noise("gains", 0.015))
        self["BG040"] = round(self["BF040"] + net_debt)
        self["net_debt"] = self["BG040"] - self["BF040"]
        rate = 0.85 * (self["RSTAT5"] + self._past("RSTAT5")) / 2 + 0.003
        self["RRB040"] = round(rate * (self["BG040"] + self._past("BG040")) / 2)
        deposits = (self["BFINNSKUDDMV040"] + self._past("BFINNSKUDDMV040")) / 2
        self["RRM040"] = round(0.95 * rate * deposits)

    def _revenue(self) -> None:
        self["RT422"] = round(self._given("tax_rate") * (self["RD300"] + self["RTN"]))
        self["RT407"] = round(0.006 * self["NF300"] * exp(self._noise("RT407", 0.03)))
        self["RTK"] = self["RT422"] + self["RT407"] + self["RT452"]
        self["RU667"] = round(0.00055 * self["NSOS"] * self["GB"] * exp(self._noise("RU667", 0.03)))
        self["RU040"] = self["RU667"] + self["RU668"]
        self["FISIM040"] = round(0.02 * self["VH90K"] * exp(self._noise("FISIM040", 0.1)))
        received = ("RTK", "YTAK", "RRM040", "RAM040", "YEN230", "NLGR040", "RV999040", "FISIM040")
        paid = ("RRB040", "RU040", "RV040015", "RVORG040")
        own = sum(self[name] for name in received) - sum(self[name] for name in paid)
        self["RV015040"] = self["RD040"] - own - self["YTUK"]
