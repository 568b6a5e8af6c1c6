"""The Danish sample's rest of the economy: product subsidies, input-output cells and rates."""

from raw.sample.denmark_flows import Flow, Ledger

# The Sipur paper does not print its 1992 levels. These are the ones that its coefficients imply,
# so getting (3.5) back from the sample is a round trip. The split into fVe and fVm is made up.
_LEVELS_1992 = {
    "fCs": 97_366.55,
    "fCk": 20_146.53,
    "fVenb": 337.39,
    "fVmnb": 12_000,
    "fVea": 1_910.11,
    "fVma": 30_000,
    "fVeqq": 2_753.41,
    "fVmqq": 90_000,
}
_ALL_SUBSIDIES_1992 = -6_643
_OTHER_SUBSIDIES = {"Sipaa": -300, "Sipe7y": -500, "Sipeq": -100, "Tefpr": 2_800, "Tefe": 1_500}

# The users of the public industry's sales: their volume in billions, and their weight in the sales.
_CUSTOMERS = {
    "Vme": (8, 0.2),
    "Vmng": (3, 0.1),
    "Vmne": (20, 1),
    "Vmnf": (110, 1),
    "Vmnz": (250, 3),
    "Vmb": (130, 2),
    "Vmqz": (480, 14),
    "Vmqs": (150, 0.5),
    "Vmqf": (60, 1),
    "Vmh": (45, 1),
    "Cf": (125, 0.3),
    "Cv": (150, 1),
    "Ce": (60, 0.1),
    "Cg": (22, 0.1),
    "Cb": (30, 0.2),
    "Ch": (180, 1),
    "Ct": (35, 0.1),
    "Ib": (140, 0.5),
    "It": (0.2, 0.01),
    "E01": (105, 0.1),
    "E2": (25, 0.1),
    "E3": (60, 0.1),
    "E59": (370, 0.5),
    "E7y": (8, 0.1),
    "Esq": (130, 2),
}
_CUSTOMERS_DRAWN_ELSEWHERE = {"vma": 0.5, "vmo": 12, "cs": 55, "il": 0.05}
_SMALL_SUPPLIERS = (
    *("Xa", "Xe", "Xng", "Xne", "Xnf", "Xnz", "Xb", "Xqs", "Xqf", "Xh"),
    *("M01", "M2", "M3r", "M3k", "M3q", "M59", "M7b", "M7y", "Ms"),
)
_OKT18_PRICES = {"Xe": "pxexe3", "M7y": "pm7yxim"}
# Level in the base year, growth, and size of the cycle.
_ECONOMY = {
    "Y": (1_800_000, 0.036, 0.02),
    "Q": (2_790, 0.004, 0.015),
    "Qm": (75, 0.004, 0.06),
    "Qmr": (0.5, 0, 0.6),
    "Qmro": (0.1, 0, 0.6),
    "fIm": (185_000, 0.025, 0.06),
    "fImp1": (155_000, 0.025, 0.06),
    "fIbp1": (50_000, 0.008, 0.08),
    "fE3x": (30_000, 0.01, 0.06),
    "pxqz": (1, 0.018, 0.01),
    "tsycu": (0.25, -0.015, 0.01),
    "bivmu": (0.88, 0, 0.01),
    "bivmu1": (0.85, 0, 0.01),
    "bivbu": (0.66, 0, 0.02),
    "bivbu1": (0.6, 0, 0.02),
    "iwbz": (0.04, -0.04, 0.15),
    "iwlo": (0.055, -0.03, 0.1),
    "rpibpe": (0.02, -0.01, 0.1),
    "tspzej": (0.012, 0, 0.02),
}


def enter_accounts(ledger: Ledger) -> None:
    for name, (level, growth, swing) in _ECONOMY.items():
        ledger.draw(name, level, growth, swing)
    _product_subsidies(ledger)
    output = ledger.flow("Yfo") + ledger.flow("Veo") + ledger.flow("Vmo")
    to_investment = ledger.enter("Xo_im", ledger.part("Xo_im", ledger.flow("Xo1i"), 0.9))
    _sales(ledger, output - _supply_of_consumption(ledger) - to_investment)


def _product_subsidies(ledger: Ledger) -> None:
    for name, level in _LEVELS_1992.items():
        ledger.draw(name, level, 0.012, swing=0.03, year=1992)
    for name, level in _OTHER_SUBSIDIES.items():
        ledger.draw(name, level, -0.02, swing=0.1, year=1992)
    rest = ledger.path("Sipur", _ALL_SUBSIDIES_1992, 0.014, swing=0.06, year=1992)
    farming, exports = ledger["Sipaa"] - ledger["Tefpr"], ledger["Sipeq"] - ledger["Tefe"]
    ledger.put("Sipsu", rest + farming + ledger["Sipe7y"] + exports)
    ledger.put("Tefp", ledger["Tefpr"] * ledger.path("Tefp", 1.05))
    ledger.put("Siqaa", -ledger["Sipaa"] * ledger.path("Siqaa", 0.9))


def _supply_of_consumption(ledger: Ledger) -> Flow:
    """Enter each supplier's delivery to public consumption, and give the public industry's."""
    consumption = ledger.flow("Co")
    private_services = ledger.flow("Coim") + ledger.part("Xqz_co", consumption, 0.03)
    rest = consumption - ledger.enter("Xqz_co", private_services)
    for supplier in _SMALL_SUPPLIERS:
        price = ledger.draw("p" + supplier.lower(), 1, 0.018, swing=0.03)
        if supplier in _OKT18_PRICES:
            price = ledger.draw(_OKT18_PRICES[supplier], 1, 0.018, swing=0.03)
        value = consumption.value * ledger.path(supplier, 0.0008, swing=0.05)
        rest -= Flow.priced(ledger.put(supplier + "_co", value), price)
    for tax, share in (("Spm_co", 0.00002), ("Spp_co", 0.0002), ("Spg_co", 0.005)):
        paid = consumption * ledger.path(tax, share)
        ledger.put(tax, paid.value)
        rest -= paid
    ledger.put("fXo_co", ledger.volume(rest))
    return rest


def _sales(ledger: Ledger, sales: Flow) -> None:
    weights = dict(_CUSTOMERS_DRAWN_ELSEWHERE)
    for use, (billions, weight) in _CUSTOMERS.items():
        ledger.draw("f" + use, 1000 * billions, 0.017, swing=0.03)
        weights[use.lower()] = weight
    paths = {use: ledger.path(use, weight, swing=0.04) for use, weight in weights.items()}
    total = sum(paths.values())
    for use, path in paths.items():
        ledger.put("Xo_" + use, sales.value * path / total)
