"""The invented economy around the synthetic municipalities: prices, people, rates and shares."""

import math
import random
from statistics import NormalDist

import numpy as np

# The first years only give the lags something to start from.
YEARS = range(1975, 2014)
BASE_YEAR = 2010
REVISED_FROM = 2011
# Chosen for a plausible debt, and for estimates that lie near the equations behind the figures.
_SEED = 23

Path = dict[int, float]

# Round figures of a plausible size, joined by steady growth; and the noise around that path.
_LEVELS: dict[str, tuple[Path, float]] = {
    "NB": ({1975: 4010, 1988: 4210, 2004: 4590, 2007: 4710, 2013: 5080}, 0.0002),
    "KPI": ({1975: 0.21, 1979: 0.29, 1983: 0.45, 1989: 0.63, 2002: 0.86, 2013: 1.05}, 0.004),
    "WW90K": ({1975: 26, 1983: 57, 1989: 90, 1996: 121, 2002: 166, 2013: 272}, 0.005),
    "PM90K": ({1975: 0.19, 1983: 0.40, 1989: 0.57, 2002: 0.80, 2013: 1.08}, 0.004),
    "PJKS90K": ({1975: 0.22, 1983: 0.40, 1988: 0.54, 1993: 0.55, 2003: 0.76, 2013: 1.1}, 0.003),
    "energy_price": ({1975: 0.10, 1985: 0.36, 2000: 0.50, 2013: 1.1}, 0.05),
    "real_income": (
        {1975: 24, 1983: 29, 1990: 34.5, 2001: 48, 2002: 40.5, 2006: 47.5, 2013: 65},
        0.004,
    ),
    "labour_share": ({1975: 0.77, 2013: 0.745}, 0.001),
    "real_RD300": ({1975: 430e3, 1990: 590e3, 2002: 850e3, 2013: 1200e3}, 0.012),
    "GS": ({1975: 95e3, 2001: 180e3, 2002: 245e3, 2013: 290e3}, 0.012),
    "GB": ({1975: 10.8e3, 1989: 32e3, 2002: 53e3, 2013: 84e3}, 0.003),
    "NSOS": ({1975: 60, 1980: 62, 1993: 165, 2008: 110, 2013: 120}, 0.03),
    "HW90K": ({1975: 1400, 1990: 1270, 2013: 1250}, 0.003),
    "TFF90K": ({1975: 0.155, 1992: 0.15, 1994: 0.125, 2013: 0.125}, 0.005),
    "TFR90K": ({1975: 0.05, 1998: 0.06, 2003: 0.11, 2013: 0.135}, 0.03),
    "RSTAT5": (
        {1975: 0.09, 1982: 0.13, 1987: 0.135, 1992: 0.10, 1994: 0.07, 1998: 0.055, 2000: 0.064}
        | {2002: 0.064, 2004: 0.038, 2007: 0.048, 2011: 0.027, 2012: 0.018, 2013: 0.02},
        0.02,
    ),
    "asset_ratio": ({1975: 0.5, 2001: 0.7, 2002: 0.85, 2013: 1.0}, 0.01),
    "tax_rate": ({1975: 0.14, 2001: 0.125, 2002: 0.095, 2013: 0.088}, 0.02),
}
_PRICES = ("KPI", "PM90K", "PJKS90K", "energy_price")


class Setting:
    """Each named stream of noise has its own seed, so that one can change without the others."""

    def __init__(self, revised: bool) -> None:
        self._revised = revised
        self.paths = {name: self._path(name, *shape) for name, shape in _LEVELS.items()}
        for name in _PRICES:
            base = self.paths[name][BASE_YEAR]
            self.paths[name] = {year: level / base for year, level in self.paths[name].items()}

    def noise(self, name: str, year: int, size: float) -> float:
        # Of `random`, only `random()` itself is promised to stay the same in later Pythons.
        release = "revised" if self._revised and year >= REVISED_FROM else "first"
        return size * NormalDist().inv_cdf(
            random.Random(f"{_SEED} {name} {year} {release}").random()
        )

    def _path(self, name: str, knots: Path, size: float) -> Path:
        logs = np.interp(YEARS, list(knots), [math.log(level) for level in knots.values()])
        return {
            year: math.exp(level + self.noise(name, year, size))
            for year, level in zip(YEARS, logs, strict=True)
        }
