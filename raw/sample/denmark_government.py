"""The Danish sample's detail on general government, public consumption and the public industry."""

import numpy as np

from raw.sample.denmark_flows import Flow, Ledger, lagged

# Depreciation rates, and investment over depreciation, for machinery and buildings.
_ASSETS = {"m": (0.19, 1.15), "b": (0.035, 1.25)}


def enter_accounts(ledger: Ledger) -> None:
    _purchases(ledger)
    _capital(ledger)
    _employment(ledger)
    _industry_value_added(ledger)
    _consumption(ledger)


def _purchases(ledger: Ledger) -> None:
    total = ledger.flow("Vo1")
    energy = ledger.enter("Veo1", ledger.part("Veo1", total, 0.05, swing=0.08))
    materials = ledger.enter("Vmo1", total - energy)
    ledger.enter("Veo", ledger.part("Veo", energy, 0.88))
    ledger.enter("Vmo", ledger.part("Vmo", materials, 0.86))


def _capital(ledger: Ledger) -> None:
    total = ledger.flow("Invo1")
    machinery = ledger.part("Invmo1", total, 0.48)
    for asset, depreciation in (("m", machinery), ("b", total - machinery)):
        rate, expansion = _ASSETS[asset]
        investment = ledger.part(f"I{asset}o1", depreciation, expansion, swing=0.04)
        _accumulate(ledger, asset + "o1", investment, depreciation, rate)
        investment = ledger.part(f"I{asset}o", investment, 0.9)
        _accumulate(
            ledger, asset + "o", investment, ledger.part(f"Inv{asset}o", depreciation, 0.9), rate
        )
    ledger.draw("Ilo1", 150, swing=0.5)


def _accumulate(
    ledger: Ledger, suffix: str, investment: Flow, depreciation: Flow, rate: float
) -> None:
    ledger.enter("I" + suffix, investment)
    ledger.enter("Inv" + suffix, depreciation)
    price = depreciation.value / ledger["fInv" + suffix] * ledger.path("pKn" + suffix, swing=0.004)
    # As in provisional accounts, capital does not take up quite all of the investment.
    net = investment * ledger.path("kpfi" + suffix, swing=0.02) - depreciation
    growth = net.at_last_years_prices / lagged(price)
    volume = depreciation.value[0] / price[0] / rate + np.cumsum(growth)
    ledger.enter("Kn" + suffix, Flow.priced(price * volume, price))


def _employment(ledger: Ledger) -> None:
    agreed = ledger.draw("Hak", 1640, -0.001, swing=0.004)
    working_time = agreed * ledger.path("Hgo1", 0.83, swing=0.004)
    sector = ledger.put("Qo1", 1000 * ledger["Hqo1"] / working_time)
    share = ledger.path("Qo", 0.935, swing=0.004)
    industry = ledger.put("Qo", sector * share)
    ledger.put("Qwo", industry * (1 - ledger.path("bqso", 0.002, swing=0.05)))
    ledger.put("Hgso", agreed * ledger.path("Hgso", 1.1))
    ledger.put("Hqo", ledger["Hqo1"] * share * ledger.path("Hqo", swing=0.002))
    on_leave = ledger.path("leave", 0.03, swing=0.08)
    ledger.put("Qmxo1", sector * on_leave)
    ledger.put("Qmxo", industry * on_leave * ledger.path("Qmxo", 1.01))


def _industry_value_added(ledger: Ledger) -> None:
    hours_share = ledger["Hqo"] / ledger["Hqo1"]
    wages = ledger.put("Ywo", ledger["Ywo1"] * hours_share * ledger.path("klo", 0.99, swing=0.002))
    depreciation = ledger.enter("Invo", ledger.flow("Invmo") + ledger.flow("Invbo"))
    taxes = ledger.put("Spzt_xo", ledger["Spzt_xo1"] * ledger.path("Spzt_xo", 0.92))
    subsidies = ledger.put("Spzu_xo", ledger["Spzu_xo1"] * ledger.path("Spzu_xo", 0.92))
    ledger.put("Spzl_xo", 0.4 * taxes - subsidies)
    price = ledger["Yfo1"] / ledger["fYfo1"] * ledger.path("pyfo", swing=0.002)
    ledger.enter("Yfo", Flow.priced(wages + depreciation.value + taxes - subsidies, price))


def _consumption(ledger: Ledger) -> None:
    output, by_inputs = (ledger.flow("Yfo1", gl) + ledger.flow("Vo1") for gl in ("", "gl"))
    in_kind = ledger.enter("Coim", ledger.part("Coim", output, 0.055, swing=0.02))
    own_use = ledger.enter("Xo1i", ledger.part("Xo1i", output, 0.03, swing=0.02))
    consumption, by_input_method = (
        flow + in_kind - own_use - ledger.part("Xo1_p", flow, 0.095) for flow in (output, by_inputs)
    )
    ledger.enter("Co", consumption)
    ledger.put("fCogl", ledger.volume(by_input_method))
    ledger.put("Coii", consumption.value * ledger.path("Coii", 0.65))
