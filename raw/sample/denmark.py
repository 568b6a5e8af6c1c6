"""Synthetic accounts of Danish general government, as inputs to the jun14 and okt18 editions.

The sizes and cost shares resemble Denmark's, but no figure is real. The accounts are built by
their own arithmetic, so the recipes and models get an independent check.
"""

import numpy as np
import pandas as pd

from raw.formats.dataset import Dataset
from raw.sample import denmark_government, denmark_surroundings
from raw.sample.denmark_flows import Flow, Ledger, lagged
from transforms.library import builtin_text
from transforms.models.varlist import read_varlist

FIRST_YEAR, LAST_YEAR = 1985, 2023
_OUTPUT_METHOD_FROM = 2008
# What the later release adds to earlier figures. Value added moves with its costs.
_REVISIONS = {
    2021: {"Hqo1": 3.0},
    2022: {"Ywo1": 900.0, "Yfo1": 900.0},
    2023: {"Ywo1": 1500.0, "Spzu_xo1": 200.0, "Yfo1": 1300.0, "fYfo1": -1100.0},
}


def sample(*, revised: bool = False) -> Dataset:
    """The revised release adds a year, and changes seven figures in the three before it."""
    bank = around(_sector(range(FIRST_YEAR, LAST_YEAR + 1 + revised)))
    if revised:
        for year, changes in _REVISIONS.items():
            for name, change in changes.items():
                bank[name] += change * (pd.PeriodIndex(bank.index).year == year)
    described = read_varlist(builtin_text("models", "sipur"))
    described |= read_varlist(builtin_text("models", "okt18"))
    info = {key: described[key] for key in map(str.lower, bank.columns) if key in described}
    return Dataset(bank.round(6), info, synthetic=True)


def around(sector: pd.DataFrame) -> pd.DataFrame:
    """The sector's twelve main series, and synthetic accounts for the rest that fit them."""
    first = pd.PeriodIndex(sector.index)[0].year
    ledger = Ledger(range(first, first + len(sector)))
    for name in sector.columns:
        ledger.put(name, sector[name].to_numpy())
    denmark_government.enter_accounts(ledger)
    denmark_surroundings.enter_accounts(ledger)
    return ledger.bank()


def _sector(years: range) -> pd.DataFrame:
    ledger = Ledger(years)
    hours = ledger.draw("Hqo1", 1150, 0.003)
    hourly_wage = ledger.draw("lnakk", 255, 0.029) * ledger.path("klo1", 1.06, -0.002)
    wage_index = hourly_wage / ledger.path("quality", growth=0.005, swing=0.005)
    wages = Flow.priced(ledger.put("Ywo1", hours * hourly_wage), wage_index)

    def share_of_wages(name: str, share: float, inflation: float) -> Flow:
        value = wages.value * ledger.path(name, share)
        return Flow.priced(value, ledger.path("p" + name, growth=inflation))

    depreciation = ledger.enter("Invo1", share_of_wages("Invo1", 0.177, 0.016))
    ledger.enter("Vo1", share_of_wages("Vo1", 0.575, 0.018))
    taxes = ledger.put("Spzt_xo1", wages.value * ledger.path("taxes", 0.007, swing=0.05))
    subsidies = wages * ledger.path("subsidies", 0.014, 0.005, swing=0.08)
    ledger.put("Spzu_xo1", subsidies.value)

    costs = wages + depreciation + Flow(taxes, lagged(taxes)) - subsidies
    gains = (ledger.years >= _OUTPUT_METHOD_FROM) * ledger.path("productivity", 0.006, swing=0.7)
    ledger.enter("Yfo1", costs.dearer(1 / np.cumprod(1 + gains)))
    ledger.put("fYfo1gl", ledger.volume(costs))
    return ledger.bank()
